//===- Regex.cpp - Regular expressions ------------------------------------===//

#include "Regex.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/MathExtras.h"

using namespace llgen::lex;
using namespace llvm;

static bool matchesEmpty(const Regex *R) { return R->MatchesEmpty; }

Regex &RegexPool::make(Regex::Kind What, std::vector<const Regex *> Operands) {
  Regex &R = Nodes.emplace_back();
  R.What = What;
  R.Operands = std::move(Operands);
  for (const Regex *Operand : R.Operands) {
    R.Height = std::max(R.Height, Operand->Height + 1);
    R.Size = SaturatingAdd(R.Size, Operand->Size);
    R.HasLazy |= Operand->HasLazy;
    R.HasAhead |= Operand->HasAhead;
    R.ReadsAhead |= Operand->ReadsAhead;
    R.HasReference |= Operand->HasReference;
    R.IsRecursive |= Operand->IsRecursive;
    if (What == Regex::Kind::Sequence &&
        (!Operand->MatchesEmpty || Operand->HasAhead))
      R.EndsLazily = false;
    R.EndsLazily |= Operand->EndsLazily;
  }
  return R;
}

const Regex *RegexPool::set(const CharSet &Members) {
  auto [Entry, IsNew] = SetNodes.try_emplace(Members);
  if (IsNew) {
    Regex &R = make(Regex::Kind::Set, {});
    R.Set = Sets.size();
    Sets.push_back(&Entry->first);
    Entry->second = &R;
  }
  return Entry->second;
}

const Regex *RegexPool::sequence(std::vector<const Regex *> Operands) {
  if (Operands.size() == 1)
    return Operands[0];
  Regex &R = make(Regex::Kind::Sequence, std::move(Operands));
  R.MatchesEmpty = all_of(R.Operands, matchesEmpty);
  return &R;
}

const Regex *RegexPool::choice(std::vector<const Regex *> Operands) {
  if (Operands.size() == 1)
    return Operands[0];
  Regex &R = make(Regex::Kind::Choice, std::move(Operands));
  R.MatchesEmpty = any_of(R.Operands, matchesEmpty);
  return &R;
}

const Regex *RegexPool::repeat(const Regex *Operand, unsigned Min, unsigned Max,
                               bool IsLazy) {
  Regex &R = make(Regex::Kind::Repeat, {Operand});
  R.Min = Min;
  R.Max = Max;
  R.IsLazy = IsLazy;
  R.HasLazy |= IsLazy;
  R.EndsLazily |= IsLazy;
  R.MatchesEmpty = Min == 0 || Operand->MatchesEmpty;
  unsigned Copies = std::max(Max == Regex::Unbounded ? Min : Max, 1u);
  R.Size = SaturatingMultiply<std::uint64_t>(R.Size, Copies);
  return &R;
}

const Regex *RegexPool::ahead(const Regex *Context, bool IsNegated) {
  Regex &R = make(Regex::Kind::Ahead, {Context});
  R.IsNegated = IsNegated;
  R.MatchesEmpty = R.HasAhead = true;
  R.ReadsAhead = !IsNegated || Context->What != Regex::Kind::Set ||
                 !Sets[Context->Set]->complement().bounds().empty();
  // Laziness does not change whether a context has a match.
  R.HasLazy = R.EndsLazily = false;
  return &R;
}

Regex *RegexPool::call() {
  Regex &R = make(Regex::Kind::Call, {});
  R.IsRecursive = true;
  return &R;
}

const Regex *RegexPool::group(const Regex *Contents) {
  Regex &R = make(Regex::Kind::Sequence, {Contents});
  R.MatchesEmpty = Contents->MatchesEmpty;
  R.IsGroup = true;
  return &R;
}

const Regex *RegexPool::reference(const Regex *Group) {
  Regex &R = make(Regex::Kind::Sequence, {});
  R.MatchesEmpty = Group->MatchesEmpty;
  R.Named = Group;
  R.HasReference = true;
  return &R;
}
