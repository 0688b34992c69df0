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
    /// Returns false if the change will never be taken back, so that the member
    /// need not remember it.
    bool record() {
      if (Owner.IsRecording)
        Owner.Journal.push_back(this);
      return Owner.IsRecording;
    }

  private:
    friend class State;
    /// Takes back this member's latest change.
    virtual void undo() = 0;
    /// Says that no change so far will be taken back.
    virtual void forget() {}

    State &Owner;
  };

  State() = default;
  State(const State &) = delete;
  State &operator=(const State &) = delete;
  virtual ~State() = default;

  /// Called once, before the first token is read. A parse that starts over
  /// makes a new object.
  virtual void start(const Source &) {}

  /// \name For the parser.
  /// @{
  std::uint32_t mark() const {
    return static_cast<std::uint32_t>(Journal.size());
  }

  void rollBack(std::uint32_t Mark) {
    for (; Journal.size() > Mark; Journal.pop_back())
      Journal.back()->undo();
  }

  /// Makes all changes final. Marks start again from 0.
  void forget() {
    for (Member *Changed : Journal)
      Changed->forget();
    Journal.clear();
  }

  /// Makes later changes final too.
  void stopRecording() { IsRecording = false; }
  /// @}

private:
  std::vector<Member *> Journal;
  bool IsRecording = true;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_STATE_H
