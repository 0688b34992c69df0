//===- Editor.h - The edits that the passes share ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_TRANSFORM_PASSES_EDITOR_H
#define LLGEN_LIB_TRANSFORM_PASSES_EDITOR_H

#include "llgen/Grammar/Walk.h"
#include "llgen/Transform/Passes.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/ADT/StringSet.h"

namespace llgen::passes {

using Sequence = std::vector<Element>;
using Choice = std::vector<Alternative>;
using RuleSet = IndexedVector<RuleId, char>;

inline bool isGroup(const Element &E) { return E.What == Element::Kind::Group; }
inline bool calls(const Element &E, RuleId R) {
  return E.What == Element::Kind::Rule && E.Rule == R;
}
inline bool isOptional(const Element &Group) {
  return Group.Times == Element::Repeat::Optional ||
         Group.Times == Element::Repeat::Star;
}

Element callTo(RuleId R);

/// \p Alt with \p With in place of its element \p At.
Alternative splice(Alternative Alt, std::size_t At, const Sequence &With);

/// \p Alt once for each of \p Parts in place of its element \p At.
Choice distribute(const Alternative &Alt, std::size_t At, const Choice &Parts);

/// A text that is the same for elements that parse alike.
std::string keyOf(const Element &E, bool WithLabels);

/// Whether \p Alt has a %prec or a token with a precedence.
bool hasPrecedence(const Grammar &G, const Alternative &Alt);

enum class Goal {
  EmptyString,
  EmptyWithoutEof, ///< The empty string before any token, not just at the end.
  AnyString,
};

/// Whether \p E derives \p Wanted, given the rules that do.
bool derives(const Element &E, Goal Wanted, const RuleSet &Known);
bool derives(const Alternative &Alt, Goal Wanted, const RuleSet &Known);
RuleSet rulesThatDerive(const Grammar &G, Goal Wanted);
RuleSet rulesReachedFrom(const Grammar &G, std::vector<RuleId> Roots);

/// A grammar under a pass. Rules keep their numbers until finish(), but adding
/// one moves them all, so a pass works on copies of alternatives.
class Editor {
public:
  Editor(Grammar &G, Reporter &Report);

  /// Prepares \p R for a change of shape, which no action survives: `$1` and
  /// `$$` would mean something else.
  void touch(RuleId R);

  /// A new rule that serves \p Owner, named \p Stem and \p Suffix.
  RuleId addHelper(RuleId Owner, std::string Stem, llvm::StringRef Suffix);
  bool isHelper(RuleId R) const { return Owners[R] != R; }
  std::string writtenName(RuleId R) const { return G.Rules[Owners[R]].Name; }

  /// Whether a %without or a %with lists \p Name.
  bool isBanned(llvm::StringRef Name) const { return Banned.count(Name); }

  /// Symbols that derive what \p Group, a part of \p Owner, does.
  Sequence expand(RuleId Owner, const Element &Group);

  /// Removes the rules that derive no string, and the alternatives that need
  /// them. Fails if one is a start rule.
  bool removeUnproductive();
  void remove(RuleId R) { G.Rules[R].Alternatives.clear(); }

  /// Makes each instance a rule of its own, with a name that a rule can have.
  /// A changed one would no longer follow from its template.
  void dissolveTemplates();

  /// Puts each helper after its owner, and numbers the rules afresh. Fails if
  /// the result is too large to be read back.
  bool finish();

  /// Reports that \p R needs more than \p Limit symbols, and returns false.
  bool reportTooLarge(RuleId R, std::size_t Limit);

  Grammar &G;
  Reporter &Report;

private:
  std::string stemFor(RuleId Owner, const Element &Group) const;
  RuleId helperFor(RuleId Owner, const Element &Group, llvm::StringRef Suffix);
  Sequence roundOf(RuleId Owner, const Element &Loop);
  void prune(RuleId R, const RuleSet &Productive);
  std::string uniqueName(const std::string &Stem);
  void renameCopies();
  void dropExpects();

  /// The written rule that each rule serves.
  IndexedVector<RuleId, RuleId> Owners;
  llvm::StringSet<> Names, Banned;
  /// The last number that made each name unique.
  llvm::StringMap<unsigned> Numbers;
  /// The helper of each group, by keyOf().
  llvm::StringMap<RuleId> Expanded;
  bool Changed = false;
};

} // namespace llgen::passes

#endif // LLGEN_LIB_TRANSFORM_PASSES_EDITOR_H
