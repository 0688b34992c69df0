//===- GeneralParser.cpp - A parser for any grammar -----------------------===//
//
// Follows Earley, "An Efficient Context-Free Parsing Algorithm" (1970). The
// chart memoises each rule at each place. It keeps only the first two ways to
// reach an entry, which is enough for two trees and keeps it quadratic. A first
// way uses only older entries, so following first ways ends even if the grammar
// has cycles. One token of lookahead filters predictions and completions, which
// makes lists and most right recursion linear.
//
//===----------------------------------------------------------------------===//

#include "llgen/Analysis/GeneralParser.h"

#include "Digraph.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SmallVector.h"

using namespace llgen;
using detail::Gap;

namespace {
using Index = std::uint32_t;
constexpr Index None = ~Index{0};

/// How a dot moved: from an entry, over a phrase or else a token.
struct Link {
  Index From = None, Over = None;
};

/// An Earley item.
struct Entry {
  ProductionId In;
  Index Dot, Origin;
  std::array<Link, 2> Ways;
};

/// A nonterminal that derives the tokens [Begin, End).
struct Phrase {
  NonterminalId Of;
  Index Begin, End;
  /// Finished entries.
  std::array<Index, 2> Ways;
};

class Chart {
public:
  Chart(const Grammar &G, const BNF &B, const Sets &S,
        llvm::ArrayRef<TerminalId> Tokens, std::size_t MaxSize, GapFinder GapAt)
      : G(G), B(B), S(S), Tokens(Tokens), MaxSize(MaxSize), GapAt(GapAt) {}

  /// Reads as far as it can, with no lookahead at token \p Unfiltered. Returns
  /// the phrase that covers all it read, if there is one.
  Index fill(NonterminalId Start, Index Unfiltered = None);
  /// See readGenerally(). It leaves no derivation that can be extracted.
  void fillBy(NonterminalId Start, TokenReader Read);
  Index position() const { return Position; }
  bool isFull() const { return Entries.size() > MaxSize; }
  /// The terminals that the last set waits for.
  std::vector<TerminalId> awaited() const;

  /// Fills in the derivations of \p Root. Returns false if one is too long.
  bool extract(Index Root, GeneralParse &Out) const;

private:
  /// The first place with a second way, and the written rule around it.
  struct Fork {
    const void *At = nullptr;
    Index Rule = None;
  };

  const Item *afterDot(const Entry &E) const {
    const std::vector<Item> &Items = B.Productions[E.In].Items;
    return E.Dot == Items.size() ? nullptr : &Items[E.Dot];
  }
  /// Whether lookahead leaves a way on, given the tokens that \p Allows.
  bool admits(llvm::function_ref<bool(TerminalId)> Allows) const {
    return !Filters || llvm::any_of(Next, Allows);
  }
  bool mayStart(const Production &P) const;
  void add(ProductionId P, Index Dot, Index Origin, Link Way);
  void advance(Index From, Index Over);
  void predict(NonterminalId N);
  void await(Index Caller, NonterminalId N);
  void complete(Index Finished);
  void closeSet();
  void closeSetBefore(TerminalId T, NonterminalId Start);
  bool takes(TerminalId T, NonterminalId Start);
  bool scan();
  bool derive(Index Root, const void *Turn, Derivation &Out, Fork &Found) const;

  const Grammar &G;
  const BNF &B;
  const Sets &S;
  llvm::ArrayRef<TerminalId> Tokens;
  std::size_t MaxSize;
  GapFinder GapAt;

  std::vector<Entry> Entries;
  std::vector<Phrase> Phrases;
  /// By position and nonterminal, the entries whose dots stand before it.
  llvm::DenseMap<std::pair<Index, Index>, llvm::SmallVector<Index, 2>> Callers;

  // The set being built.
  Index Position = 0, SetBegin = 0;
  bool Filters = true, PassesNewline = true;
  /// The terminals that the next token can be.
  llvm::SmallVector<TerminalId, 2> Next;
  llvm::DenseMap<std::tuple<Index, Index, Index>, Index> EntryAt;
  /// By origin and nonterminal.
  llvm::DenseMap<std::pair<Index, Index>, Index> PhraseAt;
};
} // namespace

void Chart::add(ProductionId P, Index Dot, Index Origin, Link Way) {
  const std::vector<Item> &Items = B.Productions[P].Items;
  while (Dot != Items.size() && !Items[Dot].isSymbol())
    ++Dot;
  auto [Known, IsNew] =
      EntryAt.try_emplace({index(P), Dot, Origin}, Entries.size());
  if (IsNew)
    Entries.push_back({P, Dot, Origin, {Way, Link()}});
  else if (Link &Second = Entries[Known->second].Ways[1]; Second.From == None)
    Second = Way;
}

void Chart::advance(Index From, Index Over) {
  const Entry &E = Entries[From];
  add(E.In, E.Dot + 1, E.Origin, {From, Over});
}

/// With no lookahead the next token may be any, but not the end of input.
bool Chart::mayStart(const Production &P) const {
  for (const Condition &When : P.When)
    if ((GapAt && When.isGap() && !passes(When.Test, GapAt(Position))) ||
        (When.isNewline() && !PassesNewline))
      return false;
  if (!Filters)
    return !P.IsEof;
  return admits([&](TerminalId T) { return predicts(S, T, P); }) &&
         (!isException(P.When) ||
          admittedTokens(S, P.When)[index(Next.front())]);
}

void Chart::predict(NonterminalId N) {
  if (!Callers.try_emplace({Position, index(N)}).second)
    return;
  for (ProductionId P : B.Nonterminals[N].Productions)
    if (mayStart(B.Productions[P]))
      add(P, 0, Position, {});
}

/// An empty phrase may be finished before its caller arrives.
void Chart::await(Index Caller, NonterminalId N) {
  predict(N);
  Callers[{Position, index(N)}].push_back(Caller);
  if (auto Empty = PhraseAt.find({Position, index(N)}); Empty != PhraseAt.end())
    advance(Caller, Empty->second);
}

void Chart::complete(Index Finished) {
  NonterminalId N = B.Productions[Entries[Finished].In].Left;
  if (!admits([&](TerminalId T) { return S.Follow[N][index(T)]; }))
    return;
  std::pair Key(Entries[Finished].Origin, index(N));
  auto [Known, IsNew] = PhraseAt.try_emplace(Key, Phrases.size());
  if (!IsNew) {
    Index &Second = Phrases[Known->second].Ways[1];
    Second = std::min(Second, Finished);
    return;
  }
  Phrases.push_back({N, Key.first, Position, {Finished, None}});
  for (Index Caller : Callers[Key])
    advance(Caller, Known->second);
}

void Chart::closeSet() {
  for (Index I = SetBegin; I != Entries.size() && !isFull(); ++I) {
    const Item *Wanted = afterDot(Entries[I]);
    if (!Wanted)
      complete(I);
    else if (Wanted->isNonterminal())
      await(I, Wanted->nonterminal());
  }
}

/// Starts the next set, unless it would be empty.
bool Chart::scan() {
  Index SetEnd = Entries.size();
  EntryAt.clear();
  for (Index I = SetBegin; I != SetEnd; ++I)
    if (const Item *Wanted = afterDot(Entries[I]);
        Wanted && Wanted->isTerminal() &&
        llvm::is_contained(Next, Wanted->terminal()))
      advance(I, None);
  if (Entries.size() == SetEnd)
    return false;
  PhraseAt.clear();
  SetBegin = SetEnd;
  ++Position;
  return true;
}

void Chart::closeSetBefore(TerminalId T, NonterminalId Start) {
  Next.clear();
  if (index(T) < G.Terminals.size()) {
    Next.push_back(T);
    if (std::optional<TerminalId> Base = G.Terminals[T].Base)
      Next.push_back(*Base);
  }
  if (Position == 0)
    predict(Start);
  closeSet();
}

/// Whether the set that is being built would scan a \p T. It is left unclosed.
bool Chart::takes(TerminalId T, NonterminalId Start) {
  size_t NumEntries = Entries.size(), NumPhrases = Phrases.size();
  closeSetBefore(T, Start);
  bool Does = llvm::any_of(
      awaited(), [&](TerminalId T) { return llvm::is_contained(Next, T); });
  for (const Entry &E : llvm::drop_begin(Entries, NumEntries))
    EntryAt.erase({index(E.In), E.Dot, E.Origin});
  for (NonterminalId N : B.Nonterminals.ids())
    Callers.erase({Position, index(N)});
  Entries.resize(NumEntries);
  Phrases.resize(NumPhrases);
  PhraseAt.clear();
  return Does;
}

void Chart::fillBy(NonterminalId Start, TokenReader Read) {
  TerminalId T{};
  Gap Before{};
  auto LastGap = [&](size_t) { return Before; };
  GapAt = LastGap;
  do {
    std::tie(T, Before) = Read([&](TerminalId Asked, Gap Its, bool Passes) {
      Before = Its;
      PassesNewline = Passes;
      return takes(Asked, Start);
    });
    PassesNewline = true;
    closeSetBefore(T, Start);
  } while (T != EndTerminal && !isFull() && scan());
  GapAt = nullptr;
}

Index Chart::fill(NonterminalId Start, Index Unfiltered) {
  do {
    Filters = Position != Unfiltered;
    closeSetBefore(Position == Tokens.size() ? EndTerminal : Tokens[Position],
                   Start);
  } while (!isFull() && Position != Tokens.size() && scan());
  auto Root = PhraseAt.find({0, index(Start)});
  return Root == PhraseAt.end() ? None : Root->second;
}

std::vector<TerminalId> Chart::awaited() const {
  std::vector<TerminalId> Found;
  for (const Entry &E : llvm::drop_begin(Entries, SetBegin))
    if (const Item *Wanted = afterDot(E); Wanted && Wanted->isTerminal())
      Found.push_back(Wanted->terminal());
  llvm::sort(Found);
  Found.erase(std::unique(Found.begin(), Found.end()), Found.end());
  return Found;
}

/// Takes the first way everywhere, but the second on first meeting \p Turn.
bool Chart::derive(Index Root, const void *Turn, Derivation &Out,
                   Fork &Found) const {
  // Phrases to derive, each with the written rule around it.
  std::vector<std::pair<Index, Index>> Work = {{Root, Root}};
  Index Rule = Root;
  auto Choose = [&](const auto &Ways, bool HasSecond) {
    if (HasSecond && !Found.At)
      Found = {&Ways, Rule};
    bool Turns = Turn == &Ways;
    if (Turns)
      Turn = nullptr;
    return Ways[Turns];
  };
  while (!Work.empty() && Out.size() <= MaxSize) {
    const Phrase &P = Phrases[Work.back().first];
    bool IsWritten = B.Nonterminals[P.Of].Is == Nonterminal::Role::Rule;
    Rule = IsWritten ? Work.back().first : Work.back().second;
    Work.pop_back();
    Index At = Choose(P.Ways, P.Ways[1] != None);
    Out.push_back(Entries[At].In);
    while (At != None) {
      Link Way = Choose(Entries[At].Ways, Entries[At].Ways[1].From != None);
      if (Way.Over != None)
        Work.emplace_back(Way.Over, Rule);
      At = Way.From;
    }
  }
  return Work.empty();
}

/// A tree with no second way anywhere in it is the only tree.
bool Chart::extract(Index Root, GeneralParse &Out) const {
  Fork Found;
  if (!derive(Root, nullptr, Out.Whole[0], Found))
    return false;
  if (!Found.At)
    return true;
  Out.Begin = Phrases[Found.Rule].Begin;
  Out.End = Phrases[Found.Rule].End;
  return derive(Root, Found.At, Out.Whole[1], Found) &&
         derive(Found.Rule, nullptr, Out.Phrase[0], Found) &&
         derive(Found.Rule, Found.At, Out.Phrase[1], Found);
}

void llgen::readGenerally(const Grammar &G, const BNF &B, const Sets &S,
                          RuleId Start, TokenReader Read, std::size_t MaxSize) {
  Chart(G, B, S, {}, MaxSize, nullptr).fillBy(nonterminalOf(Start), Read);
}

GeneralParse llgen::parseGenerally(const Grammar &G, const BNF &B,
                                   const Sets &S, RuleId Start,
                                   llvm::ArrayRef<TerminalId> Tokens,
                                   std::size_t MaxSize, GapFinder GapAt) {
  GeneralParse Result;
  {
    Chart Filtered(G, B, S, Tokens, MaxSize, GapAt);
    Index Root = Filtered.fill(nonterminalOf(Start));
    bool Accepts = Root != None && Filtered.position() == Tokens.size();
    if (Filtered.isFull() || (Accepts && !Filtered.extract(Root, Result)))
      Result.Status = GeneralParse::Outcome::TooLarge;
    if (Accepts || Filtered.isFull())
      return Result;
    Result.ErrorAt = Filtered.position();
  }

  // Lookahead has hidden what else could have come there.
  Chart Exact(G, B, S, Tokens, MaxSize, GapAt);
  bool CanEnd = Exact.fill(nonterminalOf(Start), Result.ErrorAt) != None;
  Result.Status = GeneralParse::Outcome::Refused;
  Result.Expected = Exact.awaited();
  if (!CanEnd && B.hasEof()) {
    Chart Cut(G, B, S, Tokens.take_front(Result.ErrorAt), MaxSize, GapAt);
    CanEnd = Cut.fill(nonterminalOf(Start)) != None;
  }
  if (CanEnd)
    Result.Expected.insert(Result.Expected.begin(), EndTerminal);
  return Result;
}
