//===- Simulation.cpp - A proof that one parser follows another -----------===//
//
// The proof is by coinduction: assume that a pair of nonterminals is related,
// and check that on each token they expand to related symbols. It sees through
// names and order, and lets their table have more cells than ours.
//
// Where our parser forks, theirs must fork too, or it could pass over the side
// that leads to a parse. It may fork where ours does not.
//
// An edit can change how a rule is factored, and so its whole row. But if their
// parser accepts all that its rules derive, it is enough to relate the rules as
// they are written. That proof is tried second.
//
// To prove that trees are kept, the markers must agree too. Only texts that
// both parsers accept matter then, so a cell that one lacks needs no partner.
// That does not hold for a parser that forks: when one side fails, another
// gives the tree. Such tables must agree in full, and in order.
//
//===----------------------------------------------------------------------===//

#include "Simulation.h"
#include "Trees.h"

#include "llgen/Analysis/Forks.h"
#include "llgen/Grammar/Spelling.h"
#include "llgen/Grammar/Walk.h"
#include "llgen/Transform/Lower.h"

#include <set>

using namespace llgen;
using namespace llgen::diff;

static bool isOneToOne(const Letter &L) {
  return L.Ours && L.Theirs.size() == 1 && L.Theirs.front() != NoTerminal;
}

/// Whether a way that fails can change which tokens or which tree \p C gives.
static bool hasFallbacks(const Compilation &C) {
  return C.Table.View.HasForks || C.Table.View.Lex.hasContextual() ||
         C.Written.needsCompiler();
}

namespace {
class Simulation {
public:
  Simulation(const Compilation &Ours, const BNF &OurRules,
             const Compilation &Theirs, const BNF &TheirRules,
             const Alphabet &A)
      : Ours(Ours), Theirs(Theirs), OurRules(OurRules), TheirRules(TheirRules),
        Paired(Ours.Written.Terminals.size()), Fitting(Paired.size()) {
    pair(EndTerminal, EndTerminal);
    for (const Letter &L : A.Letters)
      if (isOneToOne(L))
        pair(*L.Ours, L.Theirs.front());
    for (auto [Our, Their] : A.LineTokens)
      pair(Our, Their);
  }

  /// Compares the tables, so the rules must be those that the parsers run.
  bool relateRows(NonterminalId Our, NonterminalId Their);
  /// Compares the productions alone.
  bool relateRules(NonterminalId Our, NonterminalId Their);
  /// Compares the tables and the nodes that they build. Ours must be the old.
  bool relateTrees(NonterminalId Our, NonterminalId Their);

  /// Whether \p Relate holds of the two rules, and of all the pairs that it
  /// assumes.
  bool holds(RuleId Our, RuleId Their,
             bool (Simulation::*Relate)(NonterminalId, NonterminalId));

private:
  void pair(TerminalId Our, TerminalId Their);
  bool relate(Item Our, Item Their);
  bool relate(const Condition &Our, const Condition &Their) const;
  bool relate(ProductionId Our, ProductionId Their);
  bool relate(const Marker &Our, const Marker &Their);
  bool takeSameTexts(TerminalId Our, TerminalId Their) const;
  bool buildAlike(ProductionId Our, ProductionId Their);
  bool looksAlike(ProductionId Our, ProductionId Their) const;
  bool relateCells(PredictTable::Cell Our, TerminalId OurToken,
                   PredictTable::Cell Their, TerminalId TheirToken);

  const Compilation &Ours, &Theirs;
  const BNF &OurRules, &TheirRules;
  /// By terminal of ours, what they make of its texts, and of all the texts
  /// that can be read where a production has it.
  IndexedVector<TerminalId, llvm::SmallVector<TerminalId, 1>> Paired, Fitting;
  std::set<std::pair<NonterminalId, NonterminalId>> Assumed;
  std::set<std::pair<ProductionId, ProductionId>> Checked;
  std::vector<std::pair<NonterminalId, NonterminalId>> Work;
  TreeMatcher Matcher{Ours.Written, Theirs.Written};
  const bool MustAgreeInFull = hasFallbacks(Ours) || hasFallbacks(Theirs);
};
} // namespace

void Simulation::pair(TerminalId Our, TerminalId Their) {
  Paired[Our].push_back(Their);
  Fitting[Our].push_back(Their);
  if (std::optional<TerminalId> Base = Ours.Written.Terminals[Our].Base)
    Fitting[*Base].push_back(Their);
}

bool Simulation::relate(Item Our, Item Their) {
  if (Our.What != Their.What)
    return false;
  if (Our.isTerminal())
    return llvm::all_of(Fitting[Our.terminal()], [&](TerminalId T) {
      return fits(Theirs.Written, T, Their.terminal());
    });
  if (!Our.isNonterminal())
    return Our.Value == Their.Value;
  if (Assumed.emplace(Our.nonterminal(), Their.nonterminal()).second)
    Work.emplace_back(Our.nonterminal(), Their.nonterminal());
  return true;
}

bool Simulation::relate(const Condition &Our, const Condition &Their) const {
  if (Our.What != Their.What || Our.Predicate != Their.Predicate ||
      Our.Test != Their.Test || Our.Window.size() != Their.Window.size())
    return false;
  for (std::size_t I = 0; I != Our.Window.size(); ++I) {
    if (Our.Window[I].Before != Their.Window[I].Before)
      return false;
    llvm::BitVector A = peekTokens(Ours.Analysis, Our.Window[I]);
    llvm::BitVector B = peekTokens(Theirs.Analysis, Their.Window[I]);
    for (TerminalId OurToken : Paired.ids())
      for (TerminalId TheirToken : Paired[OurToken])
        if (A[index(OurToken)] != B[index(TheirToken)])
          return false;
  }
  return true;
}

/// The items that bear on what is accepted.
static std::vector<Item> movesOf(const Production &P) {
  std::vector<Item> Moves;
  llvm::copy_if(P.Items, std::back_inserter(Moves), [](Item I) {
    return I.isSymbol() || I.What == Item::Kind::Now;
  });
  return Moves;
}

bool Simulation::relate(ProductionId Our, ProductionId Their) {
  if (!Checked.emplace(Our, Their).second)
    return true;
  const Production &P = OurRules.Productions[Our];
  const Production &Q = TheirRules.Productions[Their];
  std::vector<Item> A = movesOf(P), B = movesOf(Q);
  auto Relate = [&](const auto &X, const auto &Y) {
    return this->relate(X, Y);
  };
  return std::equal(P.When.begin(), P.When.end(), Q.When.begin(), Q.When.end(),
                    Relate) &&
         std::equal(A.begin(), A.end(), B.begin(), B.end(), Relate);
}

/// Whether the two have the same tokens, and call rules of the same names.
bool Simulation::looksAlike(ProductionId Our, ProductionId Their) const {
  auto RuleOf = [](const Grammar &G, const BNF &Rules, Item I) {
    return llvm::StringRef(
        G.Rules[Rules.Nonterminals[I.nonterminal()].Origin].Name);
  };
  std::vector<Item> A = movesOf(OurRules.Productions[Our]);
  std::vector<Item> B = movesOf(TheirRules.Productions[Their]);
  return std::equal(
      A.begin(), A.end(), B.begin(), B.end(), [&](Item X, Item Y) {
        if (X.What != Y.What)
          return false;
        if (X.isTerminal())
          return llvm::is_contained(Paired[X.terminal()], Y.terminal());
        return !X.isNonterminal() || RuleOf(Ours.Written, OurRules, X) ==
                                         RuleOf(Theirs.Written, TheirRules, Y);
      });
}

bool Simulation::relateCells(PredictTable::Cell Our, TerminalId OurToken,
                             PredictTable::Cell Their, TerminalId TheirToken) {
  auto WeFork = [&](ProductionId P) {
    return P != Our.back() && forksAt(OurRules, P, OurToken);
  };
  auto TheyFork = [&](ProductionId Q) {
    return Q != Their.back() && forksAt(TheirRules, Q, TheirToken);
  };
  if (Our.size() > Their.size())
    return false;
  // A fork puts off a %now, which a predicate could notice.
  const bool HasState = !Ours.Written.NowBlocks.empty();
  // If they try all their productions, the order does not matter.
  if (!HasState && Their.size() > 1 &&
      llvm::all_of(Their.drop_back(), TheyFork))
    return llvm::all_of(llvm::zip(Our, Their), [&](auto Pair) {
      const ProductionId P = std::get<0>(Pair), Q = std::get<1>(Pair);
      auto IsLike = [&](ProductionId Other) { return looksAlike(P, Other); };
      const auto *Like = IsLike(Q) ? &Q : llvm::find_if(Their, IsLike);
      return relate(P, Like == Their.end() ? Q : *Like);
    });
  return llvm::all_of(llvm::zip(Our, Their), [&](auto Pair) {
    const ProductionId P = std::get<0>(Pair), Q = std::get<1>(Pair);
    return (WeFork(P) == TheyFork(Q) || (TheyFork(Q) && !HasState)) &&
           relate(P, Q);
  });
}

bool Simulation::relateRows(NonterminalId Our, NonterminalId Their) {
  bool AllHold = true;
  Ours.Choices.forEachCell(Our, [&](TerminalId OurToken, PredictTable::Cell A) {
    for (TerminalId TheirToken : Paired[OurToken])
      AllHold = AllHold &&
                relateCells(A, OurToken, Theirs.Choices.cell(Their, TheirToken),
                            TheirToken);
  });
  return AllHold;
}

/// Guards and tests only narrow what our production matches, so ours may have
/// more of them.
bool Simulation::relateRules(NonterminalId Our, NonterminalId Their) {
  auto GapTests = [](const Production &P) {
    unsigned Mask = 0;
    for (const Condition &When : P.When)
      Mask |= When.isGap() ? 1U << static_cast<unsigned>(When.Test) : 0;
    return Mask;
  };
  // Most alternatives keep their order, so each search starts at the last find.
  llvm::ArrayRef<ProductionId> Offered =
      TheirRules.Nonterminals[Their].Productions;
  std::size_t At = 0;
  for (ProductionId Id : OurRules.Nonterminals[Our].Productions) {
    const Production &P = OurRules.Productions[Id];
    auto Suits = [&](ProductionId Other) {
      const Production &Q = TheirRules.Productions[Other];
      return (P.IsEof || !Q.IsEof) && !(GapTests(Q) & ~GapTests(P)) &&
             looksAlike(Id, Other);
    };
    std::size_t NumLeft = Offered.size();
    for (; NumLeft && !Suits(Offered[At % Offered.size()]); --NumLeft)
      ++At;
    if (!NumLeft)
      return false;
    const Production &Q =
        TheirRules.Productions[Offered[At++ % Offered.size()]];
    for (auto [X, Y] : llvm::zip(movesOf(P), movesOf(Q)))
      if (!relate(X, Y))
        return false;
  }
  return true;
}

bool Simulation::relate(const Marker &Our, const Marker &Their) {
  const Grammar &A = Ours.Written, &B = Theirs.Written;
  if (Our.Kind != Their.Kind)
    return false;
  if (Our.Kind == MarkerKind::Label)
    return Our.Back == Their.Back &&
           Matcher.Labels.matches(A.Labels[Our.Arg], B.Labels[Their.Arg]);
  return Our.Kind != MarkerKind::Close ||
         Matcher.Rules.matches(A.Rules[A.ruleOfAlternative(Our.Arg)].Name,
                               B.Rules[B.ruleOfAlternative(Their.Arg)].Name);
}

/// The items that bear on what is accepted, or on the tree.
static std::vector<Item> stepsOf(const BNF &B, const Production &P) {
  std::vector<Item> Steps;
  llvm::copy_if(P.Items, std::back_inserter(Steps), [&](Item I) {
    if (I.What != Item::Kind::Marker)
      return I.What != Item::Kind::Commit;
    const MarkerKind Kind = B.Markers[I.Value].Kind;
    return Kind == MarkerKind::Open || Kind == MarkerKind::Reopen ||
           Kind == MarkerKind::Close || Kind == MarkerKind::Label;
  });
  return Steps;
}

bool Simulation::takeSameTexts(TerminalId Our, TerminalId Their) const {
  for (TerminalId T : Paired.ids())
    for (TerminalId U : Paired[T])
      if (fits(Ours.Written, T, Our) != fits(Theirs.Written, U, Their))
        return false;
  return true;
}

bool Simulation::buildAlike(ProductionId Our, ProductionId Their) {
  if (!Checked.emplace(Our, Their).second)
    return true;
  const Production &P = OurRules.Productions[Our];
  const Production &Q = TheirRules.Productions[Their];
  if (!std::equal(
          P.When.begin(), P.When.end(), Q.When.begin(), Q.When.end(),
          [&](const auto &X, const auto &Y) { return this->relate(X, Y); }))
    return false;

  auto IsLabel = [](const BNF &B, Item I) {
    return I.What == Item::Kind::Marker &&
           B.Markers[I.Value].Kind == MarkerKind::Label;
  };
  auto IsAdded = [&](Item I) { return IsLabel(TheirRules, I); };
  const std::vector<Item> Steps = stepsOf(TheirRules, Q);
  llvm::ArrayRef<Item> Rest = Steps;
  for (Item X : stepsOf(OurRules, P)) {
    if (!IsLabel(OurRules, X))
      Rest = Rest.drop_while(IsAdded);
    if (Rest.empty() || Rest.front().What != X.What)
      return false;
    const Item Y = Rest.front();
    Rest = Rest.drop_front();
    // With no fallback, both take the token or else one refuses the text.
    if (X.isTerminal()) {
      if (MustAgreeInFull && !takeSameTexts(X.terminal(), Y.terminal()))
        return false;
    } else if (X.What == Item::Kind::Marker
                   ? !relate(OurRules.Markers[X.Value],
                             TheirRules.Markers[Y.Value])
                   : !relate(X, Y)) {
      return false;
    }
  }
  return llvm::all_of(Rest, IsAdded);
}

bool Simulation::relateTrees(NonterminalId Our, NonterminalId Their) {
  for (TerminalId T : Paired.ids())
    for (TerminalId U : Paired[T]) {
      const PredictTable::Cell A = Ours.Choices.cell(Our, T);
      const PredictTable::Cell B = Theirs.Choices.cell(Their, U);
      if (MustAgreeInFull && A.size() != B.size())
        return false;
      for (auto [P, Q] : llvm::zip(A, B))
        if (!buildAlike(P, Q) ||
            (P != A.back() && Q != B.back() &&
             forksAt(OurRules, P, T) != forksAt(TheirRules, Q, U)))
          return false;
    }
  return true;
}

bool Simulation::holds(RuleId Our, RuleId Their,
                       bool (Simulation::*Relate)(NonterminalId,
                                                  NonterminalId)) {
  Work = {{NonterminalId{index(Our)}, NonterminalId{index(Their)}}};
  while (!Work.empty()) {
    auto [A, B] = Work.back();
    Work.pop_back();
    if (!(this->*Relate)(A, B))
      return false;
  }
  return true;
}

/// Whether predicates and hooks of the same number do the same.
static bool haveSameCode(const Grammar &A, const Grammar &B) {
  auto Same = [&](std::vector<Snippet> Grammar::*Code) {
    return std::equal((A.*Code).begin(), (A.*Code).end(), (B.*Code).begin(),
                      (B.*Code).end(), [](const Snippet &X, const Snippet &Y) {
                        return withLineFeeds(X.Text) == withLineFeeds(Y.Text);
                      });
  };
  auto Computed = [](const Grammar &G) {
    std::set<std::string> Facts = {
        G.StateType ? codeOnOneLine(G.StateType->Text) : ""};
    for (const Terminal &T : G.Terminals)
      if (T.Predicate && T.Base)
        Facts.insert(T.Name + ":" + G.Terminals[*T.Base].spelling());
    return Facts;
  };
  return Same(&Grammar::Predicates) && Same(&Grammar::NowBlocks) &&
         Same(&Grammar::Hooks) && Same(&Grammar::Declarations) &&
         Same(&Grammar::Headers) && Computed(A) == Computed(B);
}

/// Whether the parser of \p G accepts every sentence of its rules and bans.
static bool acceptsAllDerived(const Grammar &G) {
  bool IsNarrowed = llvm::any_of(
      G.Terminals, [](const Terminal &T) { return T.Prec.has_value(); });
  for (const Rule &R : G.Rules)
    forEachAlternative(R.Alternatives, [&](const Alternative &Alt) {
      IsNarrowed |= Alt.Prec || !Alt.When.empty();
      // A stack that passes %newline may yield to one that leads nowhere.
      for (const Element &E : Alt.Elements)
        IsNarrowed |=
            E.What == Element::Kind::Gap && E.Test == GapTest::Newline;
    });
  return G.AutoLookahead && !IsNarrowed && !G.needsCompiler();
}

bool diff::simulates(const Compilation &Ours, RuleId OurStart,
                     const Compilation &Theirs, RuleId TheirStart,
                     const Alphabet &A) {
  if (!A.IsComplete || !llvm::all_of(A.Letters, isOneToOne))
    return false;
  if ((Ours.Written.needsCompiler() || Theirs.Written.needsCompiler()) &&
      !haveSameCode(Ours.Written, Theirs.Written))
    return false;
  if (Simulation(Ours, Ours.Lowered, Theirs, Theirs.Lowered, A)
          .holds(OurStart, TheirStart, &Simulation::relateRows))
    return true;
  if (!acceptsAllDerived(Theirs.Written))
    return false;
  Reporter Ignored;
  const auto OurRules = lower(Ours.Written, {/*Strict=*/true}, Ignored);
  const auto TheirRules = lower(Theirs.Written, {/*Strict=*/true}, Ignored);
  return OurRules && TheirRules &&
         Simulation(Ours, *OurRules, Theirs, *TheirRules, A)
             .holds(OurStart, TheirStart, &Simulation::relateRules);
}

bool diff::keepsTrees(const Compilation &Old, RuleId OldStart,
                      const Compilation &New, RuleId NewStart,
                      const Alphabet &A) {
  // A text of both has no letter that one of them cannot read.
  if (!A.IsComplete || !llvm::all_of(A.Letters, [](const Letter &L) {
        return isOneToOne(L) || llvm::is_contained(L.Theirs, NoTerminal);
      }))
    return false;
  if ((Old.Written.needsCompiler() || New.Written.needsCompiler()) &&
      !haveSameCode(Old.Written, New.Written))
    return false;
  return Simulation(Old, Old.Lowered, New, New.Lowered, A)
      .holds(OldStart, NewStart, &Simulation::relateTrees);
}
