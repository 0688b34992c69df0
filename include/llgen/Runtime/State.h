//===- State.h - State that a retry can roll back ---------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_STATE_H
#define LLGEN_RUNTIME_STATE_H

#include "llgen/Runtime/Source.h"

#include <cstdint>
#include <vector>

namespace llgen {

/// The base of a grammar's %state type: a journal of the changes to its
/// members.
class State {
public:
  /// A part of the state. It calls record() for each change that it makes.
  class Member {
  public:
    explicit Member(State &Journal) : Owner(Journal) {}
    Member(const Member &) = delete;
    Member &operator=(const Member &) = delete;
    virtual ~Member() = default;

  protected:
    void record() { Owner.Journal.push_back(this); }

  private:
    friend class State;
    /// Takes back this member's latest change.
    virtual void undo() = 0;

    State &Owner;
  };

  State() = default;
  State(const State &) = delete;
  State &operator=(const State &) = delete;
  virtual ~State() = default;

  /// Called once, before the first token is read.
  virtual void start(const Source &) {}

  std::uint32_t mark() const {
    return static_cast<std::uint32_t>(Journal.size());
  }

  void rollBack(std::uint32_t Mark) {
    for (; Journal.size() > Mark; Journal.pop_back())
      Journal.back()->undo();
  }

private:
  std::vector<Member *> Journal;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_STATE_H
