//===- Guards.cpp - Checks of %peek ---------------------------------------===//
//
// A guard is compared with every input that the rules allow where it is tested,
// including what can follow its alternative. Lowering may copy an alternative,
// so there is a warning only if all its copies earn it.
//
//===----------------------------------------------------------------------===//

#include "Continuations.h"
#include "Digraph.h"
#include "Wording.h"
#include "llgen/Analysis/Checks.h"

using namespace llgen;
using llvm::BitVector;

namespace {

/// A position of a %peek that its alternative cannot meet.
struct Mismatch {
  std::size_t Position;
  /// The tokens that the alternative allows there.
  BitVector Possible;
};

/// What the copies of one written %peek have shown.
struct Verdict {
  ProductionId Copy{};
  bool MayHold = false;
  /// The one that comes latest.
  std::optional<Mismatch> Failure;
  /// The rules before the last position that the alternative calls at their
  /// positions.
  std::map<std::size_t, RuleId> CalledRules;
};

class GuardChecker {
public:
  GuardChecker(const Grammar &G, const BNF &B, const Sets &S,
               const PredictTable &Table, Reporter &Report)
      : G(G), B(B), S(S), Table(Table), Report(Report), Ahead(B, S) {}

  void checkWindows();
  void checkShadows();

private:
  const std::vector<PeekSet> &peekOf(ProductionId P) const {
    return B.Productions[P].When.Peek;
  }
  void judge(ProductionId P, Verdict &Out);
  void reportDead(const Verdict &Found);
  bool isCutShort(RuleId R, const BitVector &Next);
  void checkRules(const Verdict &Found);

  std::vector<BitVector> window(ProductionId P, std::size_t Length);
  bool covers(ProductionId Guarded, llvm::ArrayRef<BitVector> Window);
  std::optional<ProductionId> findShadow(ProductionId P,
                                         const BitVector &Tokens);

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  const PredictTable &Table;
  Reporter &Report;
  Continuations Ahead;
};

} // namespace

static Range rangeOf(llvm::ArrayRef<PeekSet> Peek) {
  return {Peek.front().Where.Begin, Peek.back().Where.End};
}

void GuardChecker::judge(ProductionId P, Verdict &Out) {
  const std::vector<PeekSet> &Peek = peekOf(P);
  Ahead.startAt(P);
  for (std::size_t I = 0; I != Peek.size(); ++I) {
    bool IsLast = I + 1 == Peek.size();
    BitVector Wanted = peekTokens(S, Peek[I]);
    BitVector Possible = IsLast ? Ahead.finish() : Ahead.read(Wanted);
    if (Ahead.isExhausted())
      break;
    if (!Possible.anyCommon(Wanted)) {
      if (!Out.Failure || Out.Failure->Position < I)
        Out.Failure = {I, std::move(Possible)};
      return;
    }
    for (RuleId R : Peek[I].Rules)
      if (Ahead.hasEntered(R))
        Out.CalledRules.emplace(I, R);
  }
  Out.MayHold = true;
}

static std::string explainRule(const Grammar &G, RuleId R) {
  return "in %peek, '" + G.Rules[R].Name +
         "' stands for its first token only, not for all that it matches";
}

void GuardChecker::reportDead(const Verdict &Found) {
  const Production &P = B.Productions[Found.Copy];
  const std::vector<PeekSet> &Peek = P.When.Peek;
  Diagnostic &D =
      Report.warning("dead-guard", rangeOf(Peek),
                     "this guard can never hold for its alternative");
  D.Notes.push_back({Peek[Found.Failure->Position].Where,
                     "if the alternative matches, this token is " +
                         listTokens(G, tokenList(Found.Failure->Possible))});
  for (auto [Position, R] : Found.CalledRules)
    if (isCutShort(R, peekTokens(S, Peek[Position + 1])))
      D.Notes.push_back({Peek[Position].Where, explainRule(G, R)});
  if (B.Nonterminals[P.Left].Is == Nonterminal::Role::Operators)
    D.Notes.push_back({P.Where, "the guard of a left-recursive alternative is "
                                "tested after the left operand"});
}

/// Whether \p R has a phrase that fails a guard which wants one token of it and
/// then one of \p Next.
bool GuardChecker::isCutShort(RuleId R, const BitVector &Next) {
  NonterminalId N = nonterminalOf(R);
  Ahead.startInside(N);
  Ahead.read(S.First[N]);
  return S.Nullable[N] || Ahead.finish().test(Next);
}

void GuardChecker::checkRules(const Verdict &Found) {
  const std::vector<PeekSet> &Peek = peekOf(Found.Copy);
  for (auto [Position, R] : Found.CalledRules) {
    BitVector Next = peekTokens(S, Peek[Position + 1]);
    if (withRefinements(S, S.Follow[nonterminalOf(R)]).anyCommon(Next) &&
        isCutShort(R, Next))
      Report.warning("rule-in-guard", Peek[Position].Where, explainRule(G, R))
          .Notes.push_back({Peek[Position].Where,
                            "if one token is what you mean, list the tokens "
                            "in place of the rule"});
  }
}

void GuardChecker::checkWindows() {
  std::map<Place, Verdict> Verdicts;
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    if (!P.When.hasWrittenPeek() || !S.Reachable[P.Left])
      continue;
    auto [Entry, IsNew] = Verdicts.try_emplace(placeOf(rangeOf(P.When.Peek)));
    if (IsNew)
      Entry->second.Copy = Id;
    if (!Entry->second.MayHold)
      judge(Id, Entry->second);
  }
  for (const Verdict &Found : llvm::make_second_range(Verdicts)) {
    if (Found.MayHold)
      checkRules(Found);
    else
      reportDead(Found);
  }
}

/// By position, the tokens that an input which \p P matches can have there.
std::vector<BitVector> GuardChecker::window(ProductionId P,
                                            std::size_t Length) {
  std::vector<BitVector> Window;
  Ahead.startAt(P);
  for (std::size_t I = 0; I != Length; ++I) {
    BitVector Allowed = I < peekOf(P).size() ? peekTokens(S, peekOf(P)[I])
                                             : BitVector(S.NumTerminals, true);
    Window.push_back(I + 1 == Length ? Ahead.finish() : Ahead.read(Allowed));
    Window.back() &= Allowed;
  }
  return Window;
}

/// Whether the %peek of \p Guarded holds on all of \p Window after its first
/// token, which the predict table has already tested.
bool GuardChecker::covers(ProductionId Guarded,
                          llvm::ArrayRef<BitVector> Window) {
  const std::vector<PeekSet> &Peek = peekOf(Guarded);
  Ahead.charge(Peek.size());
  for (std::size_t I = 1; I != Peek.size(); ++I)
    if (Window[I].none() || Window[I].test(peekTokens(S, Peek[I])))
      return false;
  return !Ahead.isExhausted();
}

/// If earlier guards take all the input of \p P on \p Tokens, returns one.
std::optional<ProductionId> GuardChecker::findShadow(ProductionId P,
                                                     const BitVector &Tokens) {
  std::vector<BitVector> Window;
  auto Shadows = [&](ProductionId Earlier) {
    const Guard &When = B.Productions[Earlier].When;
    if (!When.hasWrittenPeek() || When.Predicate || Ahead.isExhausted())
      return false;
    if (Window.size() < When.Peek.size())
      Window = window(P, When.Peek.size());
    return covers(Earlier, Window);
  };
  std::optional<ProductionId> Shadow;
  for (unsigned T : Tokens.set_bits()) {
    PredictTable::Cell Before =
        Table.cell(B.Productions[P].Left, TerminalId{T})
            .take_until([&](ProductionId Other) { return Other == P; });
    const auto *Found = llvm::find_if(Before, Shadows);
    if (Found == Before.end())
      return std::nullopt;
    Shadow = *Found;
  }
  return Shadow;
}

void GuardChecker::checkShadows() {
  std::map<std::pair<Place, Place>, std::pair<Range, ProductionId>> Shadowed;
  std::vector<ProductionId> Live;
  for (ProductionId P : B.Productions.ids()) {
    if (Ahead.isExhausted())
      return;
    BitVector Tokens = Table.tokensOf(P);
    if (isWayOut(B, P) || !S.Reachable[B.Productions[P].Left] || Tokens.none())
      continue;
    if (std::optional<ProductionId> By = findShadow(P, Tokens))
      Shadowed.try_emplace(placeInChoice(B, P), B.Productions[P].Where, *By);
    else
      Live.push_back(P);
  }
  for (ProductionId P : Live)
    Shadowed.erase(placeInChoice(B, P));
  for (auto [Where, By] : llvm::make_second_range(Shadowed))
    Report
        .warning("dead-alternative", Where, "this alternative can never match")
        .Notes.push_back({rangeOf(peekOf(By)),
                          "this guard comes first and holds on the same input; "
                          "let it look further, or reorder the alternatives"});
}

void llgen::checkGuards(const Grammar &G, const BNF &B, const Sets &S,
                        const PredictTable &Table, Reporter &Report) {
  if (llvm::none_of(B.Productions, [](const Production &P) {
        return P.When.hasWrittenPeek();
      }))
    return;
  GuardChecker Checker(G, B, S, Table, Report);
  Checker.checkWindows();
  Checker.checkShadows();
}
