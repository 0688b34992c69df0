//===- Sequence.h - An alternative on its way to a production ---*- C++ -*-===//
//
// A sequence has its markers but still refers to written symbols and groups, so
// it can be split, merged and copied before any helper nonterminal exists.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_TRANSFORM_SEQUENCE_H
#define LLGEN_LIB_TRANSFORM_SEQUENCE_H

#include "llgen/Grammar/BNF.h"

#include <deque>

namespace llgen::transform {

/// yacc's precedence of a rule: its %prec, or that of its last token with one.
struct Binding {
  std::optional<Precedence> Prec;
  bool IsExplicit = false;
};

struct Part {
  /// Null for a marker.
  const Element *Written = nullptr;
  Marker Mark;
  /// Set on a rule or a group that can end its top-level alternative, to the
  /// precedence that the alternative has when it gets there.
  std::optional<Binding> Ending;
  /// Whether that precedence keeps operators from an operand here.
  bool IsLimited = false;
  /// Set on a loop whose first round is written out before it.
  bool IsLaterRounds = false;
  /// Set on an Open or a Reopen that may stand for that of another rule.
  bool IsShareable = false;

  static Part of(const Element &E) { return {&E, {}, {}}; }
  static Part of(MarkerKind Kind, unsigned Arg) {
    return {nullptr, {Kind, Arg, 0}, {}};
  }

  bool is(Element::Kind Kind) const { return Written && Written->What == Kind; }
  bool is(MarkerKind Kind) const { return !Written && Mark.Kind == Kind; }
  /// Whether this is a terminal, a rule or a group.
  bool reads() const {
    return Written && (Written->isSymbol() || is(Element::Kind::Group));
  }
  /// Whether this is a group that may have no round.
  bool isOptional() const;
};

struct Sequence {
  std::deque<Part> Parts;
  Guard When;
  Range Where;
  Binding Binds;
  /// The rule that it is written in.
  RuleId Owner{};
  /// What its production ends with, however factoring splits it.
  std::vector<Item> Then = {};

  /// The index of the first part that reads, or Parts.size().
  std::size_t head() const;
  bool reads() const { return head() != Parts.size(); }
};

/// The marker that ends the scope of \p Symbols.
Marker popOf(std::vector<Item> Symbols);

/// Adds \p R to the rules that the Open or Reopen \p M involves.
void involve(Marker &M, RuleId R);

/// `Open items Close`, for each alternative of \p R.
std::vector<Sequence> expandRule(const Grammar &G, RuleId R);

/// `items Pop`, for an alternative of a group.
Sequence expandMember(const Alternative &A, RuleId Owner);

/// Replaces the group at the head of \p D by each of its alternatives in turn.
/// A loop keeps its later rounds. Returns nothing for a group that has a guard,
/// is such a remainder, or is not there.
std::vector<Sequence> distribute(const Sequence &D);

/// Works out D.Binds and the Ending of each part. \p Outer is the Ending of the
/// group that \p D is in, or an empty Binding at the top level.
void bind(const Grammar &G, Sequence &D, const std::optional<Binding> &Outer);

/// Whether \p E can be left out by the way it is written.
bool isOptional(const Element &E);
/// Whether \p E is a group that may have several rounds.
bool isLoop(const Element &E);
/// Whether \p E is a group, and none of its own alternatives has a guard.
bool isUnguardedGroup(const Element &E);

} // namespace llgen::transform

#endif // LLGEN_LIB_TRANSFORM_SEQUENCE_H
