//===- Semantics.h - A grammar's own C++ ------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_SEMANTICS_H
#define LLGEN_RUNTIME_DETAIL_SEMANTICS_H

#include "llgen/Runtime/Detail/Inlining.h"
#include "llgen/Runtime/Detail/Log.h"
#include "llgen/Runtime/State.h"

namespace llgen::detail {

/// The C++ of one grammar, for one parse. Generated code derives from it.
class Semantics {
public:
  virtual ~Semantics() = default;

  /// The object that %state names, if any.
  virtual State *state() { return nullptr; }
  /// Replaces that object with a new one.
  virtual void resetState() {}
  virtual bool predicate(std::uint32_t, const Token & /*Prev*/,
                         const Token & /*Next*/) {
    return true;
  }
  virtual void now(std::uint32_t, const Token & /*Prev*/,
                   const Token & /*Next*/) {}

  /// Whether act() needs the log.
  virtual bool hasActions() const { return false; }
  /// Whether %if or %now can tell when a %commit runs the actions.
  virtual bool observesCommits() const { return false; }
  /// Runs the events that earlier calls have not, stopping short of an action
  /// whose $next is not consumed yet. Returns how many it has finished with.
  virtual std::size_t act(const Source &, const Log &Record) {
    return Record.Events.size();
  }
  /// Says that finished events and their tokens are about to be dropped from
  /// the front of the log, along with their text.
  virtual void release(const Source &, std::size_t /*NumEvents*/,
                       std::size_t /*NumTokens*/) {}
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_SEMANTICS_H
