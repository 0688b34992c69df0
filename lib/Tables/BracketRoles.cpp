//===- BracketRoles.cpp - Brackets that always nest -----------------------===//
//
// The fast path passes over brackets in one step, when it looks ahead from a
// fork and when it looks back from a contextual token or a %newline. It can
// count on the pairs that every written alternative opens and closes together.
// In most languages that leaves out `<` and `>`.
//
//===----------------------------------------------------------------------===//

#include "Builders.h"

#include "llgen/Grammar/Walk.h"

using namespace llgen;
using detail::BracketRole;
using detail::Nesting;

namespace {

class RoleFinder {
public:
  explicit RoleFinder(const Grammar &G)
      : Roles(G.Terminals.size()), G(G), IsFree(G.Terminals.size(), true),
        CloserOf(G.Terminals.size()) {
    // Such a token's kind does not say which terminal it is matched as.
    for (TerminalId T : G.Terminals.ids()) {
      if (std::optional<TerminalId> Base = G.Terminals[T].Base)
        IsFree[T] = IsFree[*Base] = false;
      if (G.isLayout(T))
        IsFree[T] = false;
    }
    for (const ImpliedToken &Implied : G.Implied)
      IsFree[Implied.Kind] = false;
    IsPlain = IsFree;
  }

  /// Makes the two a pair, if they nest with those that are pairs already.
  void tryPair(TerminalId Opener, TerminalId Closer) {
    if (Opener == Closer || !IsFree[Opener] || !IsFree[Closer])
      return;
    Roles[Opener].Does = Nesting::Opens;
    Roles[Closer].Does = Nesting::Closes;
    CloserOf[Opener] = Closer;
    if (walkRules())
      IsFree[Opener] = IsFree[Closer] = false;
    else
      Roles[Opener].Does = Roles[Closer].Does = Nesting::None;
  }

  /// Fills in BracketRole::Within.
  void finish() {
    walkRules();
    for (TerminalId T : G.Terminals.ids())
      if (IsPlain[T])
        Roles[T].Within = index(Innermost[T].value_or(EndTerminal));
  }

  IndexedVector<TerminalId, BracketRole> Roles;

private:
  bool walkRules() {
    Innermost.assign(G.Terminals.size(), std::nullopt);
    return llvm::all_of(G.Rules, [&](const Rule &R) {
      return walk(R.Alternatives, EndTerminal);
    });
  }

  void noteUse(TerminalId T, TerminalId Opener) {
    Innermost[T] =
        Innermost[T].value_or(Opener) == Opener ? Opener : EndTerminal;
  }

  /// Whether each of \p Alternatives closes just the brackets that it opens.
  /// They stand within \p Outer, if that is known.
  bool walk(llvm::ArrayRef<Alternative> Alternatives, TerminalId Outer) {
    for (const Alternative &A : Alternatives) {
      llvm::SmallVector<TerminalId> Open = {Outer};
      for (const Element &E : A.Elements) {
        if (E.Separator)
          noteUse(*E.Separator, Open.back());
        if ((E.Separator && Roles[*E.Separator].Does != Nesting::None) ||
            !walk(E.Alternatives, Open.back()))
          return false;
        if (E.What != Element::Kind::Terminal)
          continue;
        noteUse(E.Term, Open.back());
        if (Roles[E.Term].Does == Nesting::Opens)
          Open.push_back(E.Term);
        else if (Roles[E.Term].Does == Nesting::Closes &&
                 (Open.size() == 1 || CloserOf[Open.pop_back_val()] != E.Term))
          return false;
      }
      if (Open.size() != 1)
        return false;
    }
    return true;
  }

  const Grammar &G;
  /// Whether a terminal may still join a pair, and whether it ever could.
  IndexedVector<TerminalId, bool> IsFree, IsPlain;
  IndexedVector<TerminalId, TerminalId> CloserOf;
  /// The opener around all the uses so far, or EndTerminal if they differ.
  IndexedVector<TerminalId, std::optional<TerminalId>> Innermost;
};

} // namespace

/// By nonterminal, as Tables::SurplusClosers has it. Lowering may leave a
/// closer in a helper and its opener in the caller.
static Numbers countSurplusClosers(const BNF &B,
                                   llvm::ArrayRef<BracketRole> Roles) {
  IndexedVector<NonterminalId, std::optional<std::uint32_t>> Counts(
      B.Nonterminals.size());
  auto CountIn = [&](const Production &P) -> std::optional<std::uint32_t> {
    std::uint32_t Count = 0;
    for (Item I : llvm::reverse(P.Items)) {
      Nesting Does = I.isTerminal() ? Roles[I.Value].Does : Nesting::None;
      if (I.isNonterminal() ? !Counts[I.nonterminal()]
                            : Does == Nesting::Opens && !Count)
        return std::nullopt;
      Count += I.isNonterminal() ? *Counts[I.nonterminal()] : 0;
      Count = Count + (Does == Nesting::Closes) - (Does == Nesting::Opens);
    }
    return Count;
  };
  // Each count comes from one production, and stays if all the others agree.
  for (bool Confirms : {false, true})
    for (bool Changed = true; std::exchange(Changed, false);)
      for (const Production &P : llvm::reverse(B.Productions)) {
        std::optional<std::uint32_t> &Known = Counts[P.Left];
        if (Known.has_value() != Confirms || CountIn(P) == Known)
          continue;
        Known = Confirms ? std::nullopt : CountIn(P);
        Changed = true;
      }

  Numbers Words;
  for (std::optional<std::uint32_t> Count : Counts)
    Words.push_back(Count ? 1 + *Count : 0);
  return Words;
}

void llgen::buildBracketRoles(const Grammar &G, const BNF &B, TableSet &Out) {
  detail::Tables &T = Out.View;
  bool HasNewline = llvm::any_of(B.Productions, [](const Production &P) {
    return llvm::any_of(P.When, std::mem_fn(&Condition::isNewline));
  });
  if (!T.HasForks && !HasNewline && !T.Lex.hasContextual())
    return;

  // Each try walks the whole grammar.
  constexpr std::size_t MaxTries = 256;
  std::vector<std::pair<TerminalId, TerminalId>> Pairs;
  for (const Rule &R : G.Rules)
    forEachAlternative(R.Alternatives, [&](const Alternative &A) {
      std::optional<TerminalId> First;
      for (const Element &E : A.Elements) {
        if (E.What != Element::Kind::Terminal)
          continue;
        if (First && G.Terminals[E.Term].IsContextual &&
            Pairs.size() < MaxTries / 2)
          Pairs.emplace_back(*First, E.Term);
        First = First.value_or(E.Term);
      }
    });
  for (std::size_t I = 0; I < T.Brackets.size() && Pairs.size() < MaxTries;
       I += 2)
    Pairs.emplace(Pairs.begin(), TerminalId{T.Brackets[I]},
                  TerminalId{T.Brackets[I + 1]});

  RoleFinder Finder(G);
  for (auto [Opener, Closer] : Pairs)
    Finder.tryPair(Opener, Closer);
  Finder.finish();
  Numbers Words;
  for (BracketRole Role : Finder.Roles)
    Words.push_back(Role.encode());
  T.BracketRoles = Out.pack(Words);
  T.SurplusClosers = Out.pack(countSurplusClosers(B, Finder.Roles));
}
