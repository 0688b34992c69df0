//===- Guards.cpp - Checks of %peek, %not and %eof ------------------------===//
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

/// A position of a window that its alternative cannot meet.
struct Mismatch {
  std::size_t Position;
  /// The tokens that the alternative allows there.
  BitVector Possible;
};

/// What the copies of one written %peek or %not have shown.
struct Verdict {
  ProductionId Copy{};
  const Condition *Test = nullptr;
  /// Whether some input that the alternative matches is in the window, and
  /// whether some is not. The second is found only for a %not.
  bool MayMatch = false, MayDiffer = false;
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
  BitVector peekedAt(llvm::ArrayRef<Condition> Tests, std::size_t At) const;
  void judge(ProductionId P, std::size_t Number, Verdict &Out);
  void addOperandNote(ProductionId P, Diagnostic &D) const;
  void reportDead(const Verdict &Found);
  bool isCutShort(RuleId R, const BitVector &Next);
  void checkRules(const Verdict &Found);

  std::vector<BitVector> window(ProductionId P, std::size_t Length);
  bool holdsOnAll(const Condition &Test, TerminalId Next,
                  llvm::ArrayRef<BitVector> Window);
  bool mayDiffer(ProductionId P, const Condition &Test);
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

static bool isWrittenWindow(const Condition &Test) {
  return !Test.Window.empty() && Test.isWritten();
}

/// The tokens that every %peek among \p Tests allows at position \p At.
BitVector GuardChecker::peekedAt(llvm::ArrayRef<Condition> Tests,
                                 std::size_t At) const {
  BitVector Allowed(S.NumTerminals, true);
  for (const Condition &Test : Tests)
    if (Test.isPeek() && At < Test.Window.size())
      Allowed &= peekTokens(S, Test.Window[At]);
  return Allowed;
}

/// Looks for an input of \p P that is in the window of its condition \p Number,
/// and passes each %peek before that one.
void GuardChecker::judge(ProductionId P, std::size_t Number, Verdict &Out) {
  llvm::ArrayRef<Condition> Tests = B.Productions[P].When;
  const std::vector<PeekSet> &Peek = Tests[Number].Window;
  Ahead.startAt(P);
  for (std::size_t I = 0; I != Peek.size(); ++I) {
    bool IsLast = I + 1 == Peek.size();
    const BitVector Earlier = peekedAt(Tests.take_front(Number), I);
    BitVector Wanted = peekTokens(S, Peek[I]);
    Wanted &= Earlier;
    BitVector Possible = IsLast ? Ahead.finish() : Ahead.read(Wanted);
    if (Ahead.isExhausted())
      break;
    if (!Possible.anyCommon(Wanted)) {
      if (Possible.anyCommon(Earlier))
        Possible &= Earlier;
      if (!Out.Failure || Out.Failure->Position < I)
        Out.Failure = {I, std::move(Possible)};
      return;
    }
    for (RuleId R : Peek[I].Rules)
      if (Ahead.hasEntered(R))
        Out.CalledRules.emplace(I, R);
  }
  Out.MayMatch = true;
}

static std::string explainRule(const Grammar &G, const Condition &Test,
                               RuleId R) {
  return std::string("in ") + Test.keyword() + ", '" + G.Rules[R].Name +
         "' stands for its first token only, not for all that it matches";
}

static Diagnostic &warnOfDeadGuard(const Condition &Test, Reporter &Report) {
  return Report.warning("dead-guard", rangeOf(Test.Window),
                        "this guard can never hold for its alternative");
}

void GuardChecker::addOperandNote(ProductionId Id, Diagnostic &D) const {
  const Production &P = B.Productions[Id];
  if (Nonterminal::Role Is = B.Nonterminals[P.Left].Is;
      Is == Nonterminal::Role::Operators || Is == Nonterminal::Role::Suffixes)
    D.Notes.push_back({P.Where, "the guard of a left-recursive alternative is "
                                "tested after the left operand"});
}

/// Reports a window that no input of its alternative is in.
void GuardChecker::reportDead(const Verdict &Found) {
  const Condition &Test = *Found.Test;
  const std::vector<PeekSet> &Peek = Test.Window;
  Diagnostic &D =
      Test.isPeek()
          ? warnOfDeadGuard(Test, Report)
          : Report.warning("idle-guard", rangeOf(Peek),
                           "this guard always holds for its alternative");
  if (Found.Failure->Possible.any())
    D.Notes.push_back({Peek[Found.Failure->Position].Where,
                       "if the alternative matches, this token is " +
                           listTokens(G, tokenList(Found.Failure->Possible))});
  for (auto [Position, R] : Found.CalledRules)
    if (isCutShort(R, peekTokens(S, Peek[Position + 1])))
      D.Notes.push_back({Peek[Position].Where, explainRule(G, Test, R)});
  addOperandNote(Found.Copy, D);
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
  const std::vector<PeekSet> &Peek = Found.Test->Window;
  for (auto [Position, R] : Found.CalledRules) {
    BitVector Next = peekTokens(S, Peek[Position + 1]);
    if (withRefinements(S, S.Follow[nonterminalOf(R)]).anyCommon(Next) &&
        isCutShort(R, Next))
      Report
          .warning("rule-in-guard", Peek[Position].Where,
                   explainRule(G, *Found.Test, R))
          .Notes.push_back({Peek[Position].Where,
                            "if one token is what you mean, list the tokens "
                            "in place of the rule"});
  }
}

/// Whether \p P may match an input that is not in the window of \p Test.
bool GuardChecker::mayDiffer(ProductionId P, const Condition &Test) {
  if (Test.testsGap())
    return true;
  const std::vector<BitVector> Window = window(P, Test.Window.size());
  for (auto [Possible, Set] : llvm::zip(Window, Test.Window))
    if (Possible.test(peekTokens(S, Set)))
      return true;
  return Ahead.isExhausted();
}

void GuardChecker::checkWindows() {
  std::map<Place, Verdict> Verdicts;
  for (ProductionId Id : B.Productions.ids()) {
    const Production &P = B.Productions[Id];
    for (std::size_t I = 0; I != P.When.size(); ++I) {
      const Condition &Test = P.When[I];
      if (!isWrittenWindow(Test) || !S.Reachable[P.Left])
        continue;
      Verdict &Found = Verdicts[placeOf(rangeOf(Test.Window))];
      if (!Found.Test) {
        Found.Copy = Id;
        Found.Test = &Test;
      }
      if (!Found.MayMatch)
        judge(Id, I, Found);
      if (Test.isNot() && !Found.MayDiffer)
        Found.MayDiffer = mayDiffer(Id, Test);
    }
  }
  for (const Verdict &Found : llvm::make_second_range(Verdicts)) {
    if (!Found.MayMatch)
      reportDead(Found);
    else if (Found.Test->isNot() && !Found.MayDiffer)
      addOperandNote(Found.Copy, warnOfDeadGuard(*Found.Test, Report));
    else
      checkRules(Found);
  }
}

/// By position, the tokens that an input which \p P matches can have there.
std::vector<BitVector> GuardChecker::window(ProductionId P,
                                            std::size_t Length) {
  std::vector<BitVector> Window;
  Ahead.startAt(P);
  for (std::size_t I = 0; I != Length; ++I) {
    BitVector Allowed = peekedAt(B.Productions[P].When, I);
    Window.push_back(I + 1 == Length ? Ahead.finish() : Ahead.read(Allowed));
    Window.back() &= Allowed;
  }
  return Window;
}

/// Whether \p Test holds on each input in \p Window that starts with \p Next.
/// The predict table has already tested a %peek against that token.
bool GuardChecker::holdsOnAll(const Condition &Test, TerminalId Next,
                              llvm::ArrayRef<BitVector> Window) {
  const std::vector<PeekSet> &Peek = Test.Window;
  Ahead.charge(Peek.size());
  if (Test.isNot() && !peekTokens(S, Peek.front())[index(Next)])
    return true;
  for (std::size_t I = 1; I != Peek.size(); ++I) {
    const BitVector Listed = peekTokens(S, Peek[I]);
    if (Window[I].none())
      return false;
    if (Test.isPeek() && Window[I].test(Listed))
      return false;
    if (Test.isNot() && !Window[I].anyCommon(Listed))
      return true;
  }
  return Test.isPeek();
}

/// If earlier guards take all the input of \p P on \p Tokens, returns one.
std::optional<ProductionId> GuardChecker::findShadow(ProductionId P,
                                                     const BitVector &Tokens) {
  std::vector<BitVector> Window;
  auto Shadows = [&](ProductionId Earlier, TerminalId Next) {
    const Guard &When = B.Productions[Earlier].When;
    auto Holds = [&](const Condition &Test) {
      if (Test.Window.empty() || Ahead.isExhausted())
        return false;
      if (Window.size() < Test.Window.size())
        Window = window(P, Test.Window.size());
      return holdsOnAll(Test, Next, Window);
    };
    return llvm::any_of(When, isWrittenWindow) && llvm::all_of(When, Holds) &&
           !Ahead.isExhausted();
  };
  std::optional<ProductionId> Shadow;
  for (unsigned T : Tokens.set_bits()) {
    PredictTable::Cell Before =
        Table.cell(B.Productions[P].Left, TerminalId{T})
            .take_until([&](ProductionId Other) { return Other == P; });
    const auto *Found = llvm::find_if(Before, [&](ProductionId Earlier) {
      return Shadows(Earlier, TerminalId{T});
    });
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
        .Notes.push_back(
            {rangeOf(llvm::find_if(B.Productions[By].When, isWrittenWindow)
                         ->Window),
             "this guard comes first and holds on the same input; "
             "let it look further, or reorder the alternatives"});
}

static void checkEofs(const BNF &B, const Sets &S, Reporter &Report) {
  for (const Production &P : B.Productions)
    if (P.IsEof && S.Reachable[P.Left] && !predicts(S, EndTerminal, P))
      Report.warning("dead-guard", P.Where,
                     "this %eof can never match, since a token must follow it");
}

void llgen::checkGuards(const Grammar &G, const BNF &B, const Sets &S,
                        const PredictTable &Table, Reporter &Report) {
  checkEofs(B, S, Report);
  if (llvm::none_of(B.Productions, [](const Production &P) {
        return llvm::any_of(P.When, isWrittenWindow);
      }))
    return;
  GuardChecker Checker(G, B, S, Table, Report);
  Checker.checkWindows();
  Checker.checkShadows();
}
