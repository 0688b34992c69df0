//===- Costs.cpp - Brackets and the costs of edits ------------------------===//
//
// A token's default costs come from the part that it plays in the written
// rules. The less a token says, the cheaper it is to make up: a separator or a
// closer only confirms the structure, while a name is a guess.
//
//===----------------------------------------------------------------------===//

#include "Builders.h"

#include "llgen/Grammar/Walk.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llgen;

namespace {
struct Costs {
  unsigned Insert, Delete;
};

constexpr Costs SeparatorCosts{1, 3};
constexpr Costs CloserCosts{2, 3};
constexpr Costs PunctuationCosts{4, 4};
constexpr Costs KeywordCosts{5, 6};
constexpr Costs PatternCosts{7, 6};
/// A made-up text seldom satisfies the predicate.
constexpr Costs ComputedCosts{10, 6};
/// `error` has no text, so any real repair is better.
constexpr Costs ErrorCosts{255, 1};

/// Finds the brackets and separators of a grammar.
class TokenRoles {
public:
  explicit TokenRoles(const Grammar &G);

  Costs defaultCosts(TerminalId T) const;
  bool isSeparator(TerminalId T) const { return Separators.count(T); }

  std::set<std::pair<TerminalId, TerminalId>> Brackets;

private:
  void collect(const Alternative &A);
  void findMirroredPairs(const Sequence &Parts);
  void findOtherPairs(std::set<TerminalId> &Paired);
  void findEnding(const Sequence &Parts);
  void findKeywordPair(const Sequence &Parts);

  bool isKeyword(TerminalId T) const {
    return Fixed[T] && hasLetter(*Fixed[T]);
  }
  bool isKeyword(const Element *E) const {
    return E->What == Element::Kind::Terminal && isKeyword(E->Term);
  }
  bool isPunctuation(const Element *E) const {
    return E->What == Element::Kind::Terminal && Fixed[E->Term] &&
           !isKeyword(E->Term);
  }

  const Grammar &G;
  Spellings Fixed;
  std::vector<Sequence> Sequences;
  std::set<TerminalId> Closers, Terminators, Separators;
  /// The tokens that stand after a `**` or a `++`.
  std::set<TerminalId> InLists;
};
} // namespace

TokenRoles::TokenRoles(const Grammar &G) : G(G), Fixed(fixedSpellings(G)) {
  for (const Rule &R : G.Rules)
    forEachAlternative(R.Alternatives,
                       [&](const Alternative &A) { collect(A); });
  for (const Sequence &Parts : Sequences) {
    findMirroredPairs(Parts);
    findEnding(Parts);
  }
  for (const Sequence &Parts : Sequences)
    findKeywordPair(Parts);
  std::set<TerminalId> Paired;
  for (auto [Opener, Closer] : Brackets)
    Paired.insert({Opener, Closer});
  findOtherPairs(Paired);
  Separators = findSeparators(G, Fixed, Paired);
}

void TokenRoles::collect(const Alternative &A) {
  Sequences.push_back(partsOf(A));
  for (const Element &E : A.Elements)
    if (E.Separator)
      InLists.insert(*E.Separator);
}

/// Pairs such as `(` `)` and `${` `}`, which nest within the alternative.
void TokenRoles::findMirroredPairs(const Sequence &Parts) {
  constexpr llvm::StringLiteral Left = "([{<", Right = ")]}>";
  std::vector<std::pair<TerminalId, char>> Open;
  for (const Element *E : Parts) {
    if (!isPunctuation(E))
      continue;
    llvm::StringRef Text = *Fixed[E->Term];
    if (!Open.empty() && Text.contains(Open.back().second)) {
      Brackets.emplace(Open.back().first, E->Term);
      Closers.insert(E->Term);
      Open.pop_back();
    }
    std::size_t Last = Text.find_last_of("([{<)]}>");
    if (Last != Text.npos && Left.contains(Text[Last]))
      Open.emplace_back(E->Term, Right[Left.find(Text[Last])]);
  }
}

/// Two marks that mirror nothing are a pair too if they start and end an
/// alternative with a rule in it, and neither is ever used without the other.
void TokenRoles::findOtherPairs(std::set<TerminalId> &Paired) {
  std::map<TerminalId, unsigned> Uses;
  std::map<std::pair<TerminalId, TerminalId>, unsigned> Together;
  std::set<std::pair<TerminalId, TerminalId>> Enclosing;
  for (const Sequence &Parts : Sequences) {
    const Element *Last = nullptr;
    for (const Element *E : Parts) {
      if (!isPunctuation(E) || Paired.count(E->Term))
        continue;
      ++Uses[E->Term];
      if (Last && Last->Term != E->Term) {
        ++Together[{Last->Term, E->Term}];
        if (Last == Parts.front() && E == Parts.back() && Parts.size() > 2 &&
            Parts[1]->What != Element::Kind::Terminal)
          Enclosing.emplace(Last->Term, E->Term);
      }
      Last = E;
    }
  }
  for (auto [Opener, Closer] : Enclosing)
    if (unsigned Count = Together[{Opener, Closer}];
        Uses[Opener] == Count && Uses[Closer] == Count) {
      Brackets.emplace(Opener, Closer);
      Closers.insert(Closer);
      Paired.insert({Opener, Closer});
    }
}

/// A keyword that ends what another starts is a closer, like `end`. Punctuation
/// that ends three parts or more is a terminator, not a postfix operator.
void TokenRoles::findEnding(const Sequence &Parts) {
  if (Parts.size() < 3)
    return;
  const Element *Last = Parts.back();
  if (isPunctuation(Last))
    Terminators.insert(Last->Term);
  else if (isKeyword(Last) && isKeyword(Parts.front()) &&
           Parts.end()[-2]->What != Element::Kind::Terminal)
    Closers.insert(Last->Term);
}

/// Pairs an alternative's first keyword with a closing keyword after it.
void TokenRoles::findKeywordPair(const Sequence &Parts) {
  std::optional<TerminalId> Opener;
  for (const Element *E : Parts) {
    if (!isKeyword(E))
      continue;
    if (Closers.count(E->Term)) {
      if (Opener)
        Brackets.emplace(*Opener, E->Term);
      Opener.reset();
    } else if (!Opener) {
      Opener = E->Term;
    }
  }
}

Costs TokenRoles::defaultCosts(TerminalId T) const {
  if (T == G.ErrorTerminal)
    return ErrorCosts;
  if (G.Terminals[T].Predicate)
    return ComputedCosts;
  if (T == EndTerminal || isSeparator(T))
    return SeparatorCosts;
  if (Closers.count(T) || Terminators.count(T) || InLists.count(T) ||
      G.isLayout(T))
    return CloserCosts;
  if (!Fixed[T])
    return PatternCosts;
  return isKeyword(T) ? KeywordCosts : PunctuationCosts;
}

static void buildChanges(const Grammar &G, TableSet &Out) {
  std::vector<Numbers> From, To;
  std::vector<std::string> Texts, Messages;
  auto Encode = [&](const Change::Part &P) -> std::uint32_t {
    if (P.Text.empty())
      return index(P.Token);
    auto Known = llvm::find(Texts, P.Text);
    if (Known == Texts.end())
      Known = Texts.insert(Known, P.Text);
    return G.Terminals.size() + (Known - Texts.begin());
  };
  for (const Change &C : G.Changes) {
    llvm::transform(C.From, std::back_inserter(From.emplace_back()), Encode);
    llvm::transform(C.To, std::back_inserter(To.emplace_back()), Encode);
    Messages.push_back(C.Message ? C.Message->Text : "");
  }
  Out.View.ChangeFrom = Out.packLists(From);
  Out.View.ChangeTo = Out.packLists(To);
  Out.View.ChangeTexts = Out.packStrings(Texts);
  Out.View.ChangeMessages = Out.packStrings(Messages);
}

void llgen::buildCostTables(const Grammar &G, TableSet &Out) {
  TokenRoles Roles(G);
  Numbers Insert, Delete, Brackets, Separators;
  for (TerminalId T : G.Terminals.ids()) {
    const Terminal &Term = G.Terminals[T];
    Costs Default = Roles.defaultCosts(T);
    Insert.push_back(std::max(1u, Term.InsertCost.value_or(Default.Insert)));
    Delete.push_back(std::max(1u, Term.DeleteCost.value_or(Default.Delete)));
    if (Roles.isSeparator(T))
      Separators.push_back(index(T));
  }
  for (auto [Opener, Closer] : Roles.Brackets)
    Brackets.insert(Brackets.end(), {index(Opener), index(Closer)});
  Out.View.InsertCost = Out.pack(Insert);
  Out.View.DeleteCost = Out.pack(Delete);
  Out.View.Brackets = Out.pack(Brackets);
  Out.View.Separators = Out.pack(Separators);
  buildChanges(G, Out);
}
