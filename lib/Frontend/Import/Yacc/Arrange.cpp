//===- Arrange.cpp - Making llgen choose as yacc does ---------------------===//

#include "Arrange.h"

#include "llgen/Grammar/Components.h"

#include "llvm/ADT/MapVector.h"

using namespace llgen;
using namespace llgen::import;
using llvm::ArrayRef;
using llvm::BitVector;

static bool isLeftRecursive(const Alternative &Alt, RuleId R) {
  return !Alt.Elements.empty() &&
         Alt.Elements.front().What == Element::Kind::Rule &&
         Alt.Elements.front().Rule == R;
}

/// Where yacc takes the level of the last token, llgen takes that of the last
/// token that has one.
static Precedence levelInLLGen(const Grammar &G, const Alternative &Alt) {
  if (Alt.Prec)
    return *Alt.Prec;
  for (const Element &E : llvm::reverse(Alt.Elements))
    if (E.What == Element::Kind::Terminal && G.Terminals[E.Term].Prec)
      return *G.Terminals[E.Term].Prec;
  return NoLevel;
}

/// The left operand of each alternative that has one. Under `%lookahead auto`
/// that is any rule which can in turn start with the alternative's own.
static llvm::MapVector<Alternative *, RuleId> findLeftOperands(Grammar &G) {
  auto CornerOf = [](const Alternative &Alt) {
    auto First = llvm::find_if(Alt.Elements, std::mem_fn(&Element::isSymbol));
    return First != Alt.Elements.end() && First->What == Element::Kind::Rule
               ? std::optional(First->Rule)
               : std::nullopt;
  };
  IndexedVector<RuleId, std::vector<RuleId>> Corners(G.Rules.size());
  for (RuleId R : G.Rules.ids())
    for (const Alternative &Alt : G.Rules[R].Alternatives)
      if (std::optional<RuleId> Corner = CornerOf(Alt);
          Corner && G.AutoLookahead)
        Corners[R].push_back(*Corner);
  const IndexedVector<RuleId, unsigned> CycleOf = findComponents(Corners).Of;

  llvm::MapVector<Alternative *, RuleId> Operands;
  for (RuleId R : G.Rules.ids())
    for (Alternative &Alt : G.Rules[R].Alternatives)
      if (auto Corner = CornerOf(Alt); Corner && CycleOf[*Corner] == CycleOf[R])
        Operands[&Alt] = *Corner;
  return Operands;
}

void import::writeLevels(
    Grammar &G, const YaccOptions &Options,
    llvm::function_ref<BitVector(ArrayRef<Element>)> First) {
  Precedence Highest{1, Associativity::Right};
  auto Raise = [&](const std::optional<Precedence> &Prec) {
    if (Prec)
      Highest.Level = std::max(Highest.Level, Prec->Level + 1);
  };
  for (const Terminal &T : G.Terminals)
    Raise(T.Prec);

  IndexedVector<RuleId, bool> HasOperators(G.Rules.size());
  std::vector<Alternative *> Unranked, Operators;
  for (RuleId R : G.Rules.ids())
    for (Alternative &Alt : G.Rules[R].Alternatives) {
      llvm::erase_if(Alt.Elements,
                     [](const Element &E) { return !E.isSymbol(); });
      Raise(Alt.Prec);
      if (levelInYacc(G, Alt).Level == NoLevel.Level) {
        Alt.Prec.reset();
        Unranked.push_back(&Alt);
      }
    }
  for (auto [Alt, Operand] : findLeftOperands(G)) {
    HasOperators[Operand] = true;
    Operators.push_back(Alt);
  }
  // An alternative's level only limits the operators of its last operand.
  llvm::erase_if(Unranked, [&](const Alternative *Alt) {
    return Alt->Elements.empty() ||
           Alt->Elements.back().What != Element::Kind::Rule ||
           !HasOperators[Alt->Elements.back().Rule];
  });

  // Each of these two edits can call for the other.
  for (bool Changed = true; std::exchange(Changed, false);) {
    for (Alternative *Alt : Unranked)
      if (levelInLLGen(G, *Alt).Level != NoLevel.Level) {
        Alt->Prec = NoLevel;
        Alt->PrecName = Options.NoLevelName;
      }
    // yacc shifts a token with no level, but llgen gives it the operator's
    // %prec. A level above all others has it shifted too.
    for (const Alternative *Alt : Operators) {
      if (!Alt->Prec &&
          (!G.AutoLookahead || levelInLLGen(G, *Alt).Level == NoLevel.Level))
        continue;
      const BitVector Tokens =
          First(ArrayRef<Element>(Alt->Elements).drop_front());
      for (unsigned T : Tokens.set_bits())
        if (!G.Terminals[TerminalId{T}].Prec) {
          G.Terminals[TerminalId{T}].Prec = Highest;
          Changed = true;
        }
    }
  }
}

namespace {

/// An alternative of the rule that is being arranged.
struct Candidate {
  Alternative Written;
  const NextTokens *Next = nullptr;
};
using Candidates = std::vector<Candidate>;

/// llgen factors common prefixes, so it chooses among alternatives at the first
/// symbol where they differ. A branch is those that have the same symbol there,
/// or that end there.
struct Branch {
  /// Indices of the candidates.
  std::vector<std::size_t> Members;
  /// The tokens on which llgen can take it, and on which yacc does.
  BitVector Predicted, Wanted;
  bool IsNullable = false, Ends = false;

  /// The tokens that it takes wrongly if it comes first.
  BitVector unwanted() const { return BitVector(Predicted).reset(Wanted); }
};

class Arranger {
public:
  Arranger(const Grammar &G, const YaccOptions &Options, const Sets &S,
           RuleId Current)
      : G(G), Options(Options), S(S), Current(Current) {}

  /// In these two, all candidates have the same first \p Depth symbols.
  void order(Candidates &All, std::size_t Depth) const;
  void guard(Candidates &All, std::size_t Depth) const;

private:
  /// Both recurse, so they leave choices after a longer prefix as they are.
  static constexpr std::size_t MaxDepth = 64;

  std::vector<Branch> branch(const Candidates &All, std::size_t &Depth) const;
  bool isTopChoice(const Candidates &All, std::size_t Depth) const {
    return Depth == isLeftRecursive(All.front().Written, Current);
  }
  Candidate merge(Candidates All, std::size_t Depth) const;

  const Grammar &G;
  const YaccOptions &Options;
  const Sets &S;
  const RuleId Current;
};

} // namespace

/// Adds the tokens that can start \p Elements, and returns whether they can be
/// empty.
static bool addFirst(const Sets &S, ArrayRef<Element> Elements,
                     BitVector &Tokens) {
  Production P;
  for (const Element &E : Elements) {
    P.Items.push_back(Item::of(E));
    if (!S.isNullable(P.Items.back()))
      break;
  }
  Tokens |= firstOf(S, P);
  return S.isNullable(P);
}

static Candidates take(Candidates &All, const Branch &B) {
  Candidates Result;
  for (std::size_t I : B.Members)
    Result.push_back(std::move(All[I]));
  return Result;
}

/// Moves \p Depth past the symbols that two or more candidates all share, and
/// gives the branches there. The rule's own choice is never passed over.
std::vector<Branch> Arranger::branch(const Candidates &All,
                                     std::size_t &Depth) const {
  using Key = std::optional<std::pair<Item::Kind, std::uint32_t>>;
  auto KeyOf = [&](const Candidate &C) -> Key {
    if (Depth == C.Written.Elements.size())
      return std::nullopt;
    const Item Symbol = Item::of(C.Written.Elements[Depth]);
    return {{Symbol.What, Symbol.Value}};
  };
  auto IsLikeFirst = [&](const Candidate &C) {
    return KeyOf(C) && KeyOf(C) == KeyOf(All.front());
  };
  while (!isTopChoice(All, Depth) && llvm::all_of(All, IsLikeFirst))
    ++Depth;

  llvm::MapVector<Key, Branch, std::map<Key, unsigned>> Branches;
  for (std::size_t I = 0; I != All.size(); ++I) {
    Branch &B = Branches[KeyOf(All[I])];
    B.Members.push_back(I);
    B.Ends = !KeyOf(All[I]);
    B.Wanted |= (*All[I].Next)[Depth];
    if (addFirst(S,
                 ArrayRef<Element>(All[I].Written.Elements).drop_front(Depth),
                 B.Predicted)) {
      B.IsNullable = true;
      B.Predicted |= S.Follow[NonterminalId{index(Current)}];
    }
  }
  std::vector<Branch> Result;
  llvm::append_range(Result, llvm::make_second_range(Branches));
  return Result;
}

/// Keeps the written order as far as it can, and moves a branch behind those
/// that want a token which it would take wrongly. Returns whether any moved.
static bool sortBranches(std::vector<Branch> &Branches) {
  bool Moved = false;
  for (auto Next = Branches.begin(); Next != Branches.end(); ++Next) {
    const auto Rest = llvm::make_range(Next, Branches.end());
    auto Best = llvm::find_if(Rest, [&](const Branch &B) {
      const BitVector Unwanted = B.unwanted();
      return Unwanted.none() || llvm::none_of(Rest, [&](const Branch &Other) {
               return Other.Wanted.anyCommon(Unwanted);
             });
    });
    // No order will do, so the next one needs a guard. It must read a token,
    // since a guard cannot name the end of input.
    if (Best == Rest.end())
      Best = llvm::find_if(Rest, [](const Branch &B) { return !B.IsNullable; });
    if (Best != Rest.end() && Best != Next) {
      std::rotate(Next, Best, std::next(Best));
      Moved = true;
    }
  }
  return Moved;
}

void Arranger::order(Candidates &All, std::size_t Depth) const {
  if (All.size() < 2 || Depth > MaxDepth)
    return;
  std::vector<Branch> Branches = branch(All, Depth);
  for (const Branch &B : Branches) {
    if (B.Ends)
      continue;
    Candidates Members = take(All, B);
    order(Members, Depth + 1);
    for (auto [I, Member] : llvm::zip(B.Members, Members))
      All[I] = std::move(Member);
  }
  // After a shared prefix, llgen tries the end last wherever it is written.
  std::vector<Branch> Last;
  if (auto End =
          llvm::find_if(Branches, [](const Branch &B) { return B.Ends; });
      End != Branches.end() && !isTopChoice(All, Depth)) {
    Last.push_back(std::move(*End));
    Branches.erase(End);
  }
  if (!sortBranches(Branches))
    return;
  Candidates Sorted;
  for (const Branch &B : llvm::concat<Branch>(Branches, Last))
    llvm::move(take(All, B), std::back_inserter(Sorted));
  All = std::move(Sorted);
}

/// Gives \p Alt a %prec for the level that it has anyway.
static void spellLevel(const Grammar &G, const YaccOptions &Options,
                       Alternative &Alt) {
  if (Alt.Prec)
    return;
  Alt.Prec = levelInLLGen(G, Alt);
  Alt.PrecName = Options.NoLevelName;
  for (const Element &E : Alt.Elements)
    if (E.What == Element::Kind::Terminal && G.Terminals[E.Term].Prec)
      Alt.PrecName = G.Terminals[E.Term].spelling();
}

/// One alternative for \p All, with a group for what follows their common
/// prefix. Groups do not show in trees.
Candidate Arranger::merge(Candidates All, std::size_t Depth) const {
  Candidate Merged = All.front();
  Merged.Written.When = {};
  Merged.Written.Prec.reset();
  Merged.Written.Elements.resize(Depth);
  Element &Group = Merged.Written.Elements.emplace_back();
  Group.What = Element::Kind::Group;

  // The alternative that ends here becomes the way out of an option, so that
  // its level still limits the operand before the group.
  for (const Candidate &C : All)
    if (C.Written.Elements.size() == Depth) {
      Group.Times = Element::Repeat::Optional;
      Merged.Written.Prec = C.Written.Prec;
      Merged.Written.PrecName = C.Written.PrecName;
    }
  for (Candidate &C : All) {
    std::vector<Element> &Elements = C.Written.Elements;
    if (Elements.size() == Depth)
      continue;
    if (Merged.Written.Prec && Elements.back().What != Element::Kind::Terminal)
      spellLevel(G, Options, C.Written);
    Elements.erase(Elements.begin(), Elements.begin() + Depth);
    Group.Alternatives.push_back(std::move(C.Written));
  }
  return Merged;
}

/// Merging keeps one copy of the prefix, which must not lose a label.
static bool canMerge(const Candidates &All, std::size_t Depth) {
  const std::vector<Element> &First = All.front().Written.Elements;
  return llvm::all_of(All, [&](const Candidate &C) {
    return std::equal(
        First.begin(), First.begin() + Depth, C.Written.Elements.begin(),
        [](const Element &A, const Element &B) { return A.Label == B.Label; });
  });
}

/// llgen does not factor an alternative that has a guard. So a guarded branch
/// is merged into one alternative, and so are all that share a prefix with it.
void Arranger::guard(Candidates &All, std::size_t Depth) const {
  if (All.empty() || Depth > MaxDepth ||
      (All.size() == 1 && !isTopChoice(All, Depth)))
    return;
  const std::vector<Branch> Branches = branch(All, Depth);
  const bool IsTop = isTopChoice(All, Depth);
  const bool MayGuard = IsTop || canMerge(All, Depth);
  bool HasGuard = false;
  Candidates Result;
  BitVector Taken;
  for (const Branch &B : Branches) {
    Candidates Members = take(All, B);
    const bool NeedsGuard = MayGuard && !B.IsNullable &&
                            B.unwanted().test(Taken) &&
                            canMerge(Members, Depth + 1);
    if (!B.Ends)
      guard(Members, Depth + 1);
    if (NeedsGuard) {
      if (Members.size() > 1)
        Members = {merge(std::move(Members), Depth + 1)};
      Guard &When = Members.front().Written.When;
      When.resize(1);
      PeekSet &Next = When.front().Window.emplace_back();
      for (unsigned T : B.Wanted.set_bits())
        Next.Terminals.push_back(TerminalId{T});
      HasGuard = true;
    }
    if (!B.Ends || IsTop)
      Taken |= NeedsGuard ? B.Wanted : B.Predicted;
    llvm::move(Members, std::back_inserter(Result));
  }
  if (HasGuard && !IsTop)
    All = {merge(std::move(Result), Depth)};
  else
    All = std::move(Result);
}

/// A token that can start \p Operator, if all those have the same level.
static const Terminal *leadingToken(const Grammar &G, const Sets &S,
                                    ArrayRef<Element> Operator) {
  if (Operator.empty() || !Operator.front().isSymbol())
    return nullptr;
  BitVector Tokens;
  addFirst(S, Operator.front(), Tokens);
  const Terminal *Found = nullptr;
  for (unsigned T : Tokens.set_bits()) {
    const Terminal &Token = G.Terminals[TerminalId{T}];
    if (!Token.Prec || (Found && Found->Prec->Level != Token.Prec->Level))
      return nullptr;
    Found = &Token;
  }
  return Found;
}

/// Puts \p E in a group, whose one alternative has the %prec of \p Like.
static void enclose(Element &E, const Alternative &Like) {
  Alternative Inner;
  Inner.Where = Like.Where;
  Inner.Prec = Like.Prec;
  Inner.PrecName = Like.PrecName;
  Inner.Elements = {std::exchange(E, {})};
  E.What = Element::Kind::Group;
  E.Alternatives = {std::move(Inner)};
}

/// yacc compares an operator's first token with what is on its left, and the
/// level of its alternative with what is on its right. Under `%lookahead auto`
/// the alternative's level does for both. Where the two differ, this gives the
/// alternative that of the token, and its right operand a %prec of its own.
static void splitLevels(Grammar &G, const YaccOptions &Options, const Sets &S) {
  auto LastRule = [](Alternative &Alt) {
    return !Alt.Elements.empty() &&
                   Alt.Elements.back().What == Element::Kind::Rule
               ? &Alt.Elements.back()
               : nullptr;
  };
  // Only a rule that can be a right operand is ever limited on its left.
  std::set<RuleId> Limited;
  for (Rule &R : G.Rules)
    for (Alternative &Alt : R.Alternatives)
      if (LastRule(Alt) && (Alt.Prec || levelInLLGen(G, Alt).Level))
        Limited.insert(LastRule(Alt)->Rule);

  for (auto [Alt, Operand] : findLeftOperands(G)) {
    const Terminal *Token =
        leadingToken(G, S, ArrayRef<Element>(Alt->Elements).drop_front());
    if (!Limited.count(Operand) || !Token ||
        Token->Prec->Level == levelInLLGen(G, *Alt).Level)
      continue;
    if (Element *Last = LastRule(*Alt)) {
      spellLevel(G, Options, *Alt);
      enclose(*Last, *Alt);
      // A group right after the left operand would pass its level to the whole.
      if (Alt->Elements.size() == 2)
        enclose(*Last, {});
    }
    Alt->Prec = Token->Prec;
    Alt->PrecName = Token->spelling();
  }
}

Grammar import::arrange(Grammar G, const YaccOptions &Options,
                        const LALRParser &Yacc, const Usage &Used,
                        bool UseGuards) {
  const Sets &S = Yacc.sets();
  IndexedVector<RuleId, std::vector<const NextTokens *>> Next(G.Rules.size());
  for (RuleId R : G.Rules.ids()) {
    // A rule that no start rule leads to does no harm, and stays as it is.
    if (!S.Reachable[NonterminalId{index(R)}])
      continue;
    std::uint32_t Number = G.Rules[R].FirstAlternative;
    for (Alternative &Alt : std::exchange(G.Rules[R].Alternatives, {}))
      if (const NextTokens &Tokens = Used[ProductionId{Number++}];
          !Tokens.empty()) {
        G.Rules[R].Alternatives.push_back(std::move(Alt));
        Next[R].push_back(&Tokens);
      }
  }
  writeLevels(G, Options, [&](ArrayRef<Element> Elements) {
    BitVector Tokens;
    addFirst(S, Elements, Tokens);
    return Tokens;
  });

  for (RuleId R : G.Rules.ids()) {
    if (Next[R].empty())
      continue;
    // Primaries and operators are separate choices, whose first symbols are at
    // depth 0 and 1. Each kind stays in the places that it has in the rule.
    std::vector<Alternative> &Alternatives = G.Rules[R].Alternatives;
    Candidates Kinds[2];
    std::vector<bool> Places;
    for (auto [Alt, Tokens] : llvm::zip(Alternatives, Next[R])) {
      Places.push_back(isLeftRecursive(Alt, R));
      Kinds[Places.back()].push_back({std::move(Alt), Tokens});
    }
    const Arranger Edit(G, Options, S, R);
    for (std::size_t Depth : {0, 1}) {
      Edit.order(Kinds[Depth], Depth);
      if (UseGuards)
        Edit.guard(Kinds[Depth], Depth);
    }
    Alternatives.clear();
    std::size_t NumPlaced[2] = {};
    for (bool Kind : Places)
      if (NumPlaced[Kind] != Kinds[Kind].size())
        Alternatives.push_back(
            std::move(Kinds[Kind][NumPlaced[Kind]++].Written));
  }
  if (G.AutoLookahead)
    splitLevels(G, Options, S);
  return G;
}
