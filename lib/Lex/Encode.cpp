//===- Encode.cpp - From characters to UTF-8 bytes ------------------------===//
//
// Each state gets a trie of the sequences beyond ASCII, and equal subtries are
// shared. A lead byte may turn out to start no sequence, so a state inside a
// trie also has a fallback: the state reached by reading its bytes as malformed
// characters. It acts as its fallback on any byte that breaks the sequence.
//
// A class such as [^"] treats sequences and malformed bytes alike, so its trie
// is equivalent to its state, and minimisation leaves a plain loop on bytes.
//
//===----------------------------------------------------------------------===//

#include "DFA.h"

#include "llgen/Runtime/Detail/CodePoint.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

namespace {

/// How many states may lie in the middle of a sequence.
constexpr size_t MaxPartials = 50000;

/// Marks a byte that cannot continue a sequence.
constexpr StateId Breaks = ~0u;

/// By byte - 0x80 for a continuation byte, or by byte - 0xC0 for the rest.
using Row = std::array<StateId, 64>;

/// A state in the middle of a sequence.
struct Partial {
  StateId Fallback;
  Row Next;

  bool operator<(const Partial &Other) const {
    return std::tie(Fallback, Next) < std::tie(Other.Fallback, Other.Next);
  }
};

/// Whether a state accepts, from the weakest answer to the strongest.
enum class Accepts : std::uint8_t { No, IfTestHolds, Yes };

/// Where one state goes on the code points from First up to the next span.
struct Span {
  Char First;
  StateId To;
};

class Encoder {
public:
  Encoder(const DFA &D, const Alphabet &Letters)
      : D(D), Letters(Letters), MalformedSymbol(Letters.symbolOf(Malformed)) {
    for (Char C = 0; C < ASCIISymbols.size(); ++C)
      ASCIISymbols[C] = Letters.symbolOf(C);
  }

  std::optional<ByteDFA> run(const LexRule &Suspect, Reporter &Report);

private:
  bool buildTries();
  Row buildLeads(StateId From);
  StateId buildTrie(Char First, unsigned Left, unsigned Length,
                    StateId Fallback);
  StateId buildUniform(StateId To, unsigned Left, StateId Fallback);
  StateId intern(const Partial &P);
  std::vector<unsigned> classifyBytes(ByteDFA &Result) const;
  StateId step(StateId From, unsigned Byte) const;

  StateId afterMalformed(StateId From) const {
    return D.step(From, MalformedSymbol);
  }
  /// The fallback one byte later. No context is tested between the bytes of a
  /// sequence, so the tests at \p Fallback fail.
  StateId nextFallback(StateId Fallback) const {
    return afterMalformed(D.afterFailing(Fallback));
  }
  /// A token may end in a broken sequence only if it would go on over a whole
  /// one. Otherwise the longest match could cut a character in two. A test is
  /// safe sooner, since it is made only once the sequence has broken off.
  bool mayAccept(StateId State) const {
    return Endings[State] >= (D.isTest(Partials[State - D.size()]->Fallback)
                                  ? Accepts::IfTestHolds
                                  : Accepts::Yes);
  }
  /// The state of D that \p State acts as where its sequence breaks off. Its
  /// tests are made only if it may accept.
  StateId fallbackOf(StateId State) const {
    if (State < D.size())
      return State;
    StateId Fallback = Partials[State - D.size()]->Fallback;
    return mayAccept(State) ? Fallback : D.afterFailing(Fallback);
  }

  const DFA &D;
  const Alphabet &Letters;
  Symbol MalformedSymbol;
  std::array<Symbol, 0x80> ASCIISymbols;
  /// Of the state whose trie is being built.
  std::vector<Span> Spans;

  /// Partial states are numbered after those of D.
  std::map<Partial, StateId> PartialIds;
  std::vector<const Partial *> Partials;
  std::map<std::tuple<StateId, unsigned, StateId>, StateId> Uniform;
  /// By state of either kind, the weakest of the ways to end the sequence.
  std::vector<Accepts> Endings;
  /// By a state's targets beyond ASCII, and by state.
  std::map<std::vector<StateId>, Row> LeadRows;
  std::vector<const Row *> Leads;
};

} // namespace

StateId Encoder::intern(const Partial &P) {
  if (P.Fallback == Dead &&
      all_of(P.Next, [](StateId To) { return To == Dead || To == Breaks; }))
    return Dead;
  auto [Entry, IsNew] = PartialIds.try_emplace(P, D.size() + Partials.size());
  if (IsNew) {
    Partials.push_back(&Entry->first);
    Accepts Weakest = Accepts::Yes;
    for (StateId To : P.Next)
      if (To != Breaks)
        Weakest = std::min(Weakest, Endings[To]);
    Endings.push_back(Weakest);
  }
  return Entry->second;
}

/// The state that any \p Left continuation bytes take to \p To.
StateId Encoder::buildUniform(StateId To, unsigned Left, StateId Fallback) {
  if (Left == 0 || (To == Dead && Fallback == Dead))
    return To;
  auto [Entry, IsNew] = Uniform.try_emplace({To, Left, Fallback});
  if (IsNew) {
    Partial P{Fallback, {}};
    P.Next.fill(buildUniform(To, Left - 1, nextFallback(Fallback)));
    Entry->second = intern(P);
  }
  return Entry->second;
}

/// The state for the sequences of \p Length bytes that have \p Left to go, the
/// least of which encodes \p First.
StateId Encoder::buildTrie(Char First, unsigned Left, unsigned Length,
                           StateId Fallback) {
  Char Last = First + (1u << 6 * Left) - 1;
  // Overlong forms, surrogates and excess values lie at one end of a block.
  bool FirstIsValid = llgen::detail::isEncodable(First, Length);
  bool LastIsValid = llgen::detail::isEncodable(Last, Length);
  if (!FirstIsValid && !LastIsValid)
    return Breaks;
  auto After = partition_point(Spans, [&](Span S) { return S.First <= First; });
  if (FirstIsValid && LastIsValid &&
      (After == Spans.end() || After->First > Last))
    return buildUniform(std::prev(After)->To, Left, Fallback);

  Partial P{Fallback, {}};
  for (unsigned Bits = 0; Bits < P.Next.size(); ++Bits)
    P.Next[Bits] = buildTrie(First + (Bits << 6 * (Left - 1)), Left - 1, Length,
                             nextFallback(Fallback));
  return intern(P);
}

Row Encoder::buildLeads(StateId From) {
  Spans.clear();
  for (Alphabet::Run R : Letters.runs())
    if (StateId To = D.step(From, R.Class);
        Spans.empty() || Spans.back().To != To)
      Spans.push_back({R.First, To});

  Row Result;
  Result.fill(afterMalformed(From));
  for (unsigned Byte = 0xC0; Byte <= 0xFF; ++Byte)
    if (unsigned Length = llgen::detail::sequenceLength(Byte)) {
      Char First = (Byte & 0x7Fu >> Length) << 6 * (Length - 1);
      Result[Byte - 0xC0] =
          buildTrie(First, Length - 1, Length, afterMalformed(From));
    }
  return Result;
}

/// Returns false if they are too large.
bool Encoder::buildTries() {
  std::vector<Symbol> Wide = Letters.symbolsOf(CharSet(0x80, Malformed));
  for (StateId State = 0; State < D.size(); ++State)
    Endings.push_back(D.Accept[D.afterFailing(State)] ? Accepts::Yes
                      : D.isTest(State)               ? Accepts::IfTestHolds
                                                      : Accepts::No);
  std::vector<StateId> Targets;
  for (StateId From = 0; From < D.size(); ++From) {
    Targets.clear();
    for (Symbol On : Wide)
      Targets.push_back(D.step(From, On));
    auto [Entry, IsNew] = LeadRows.try_emplace(Targets);
    if (IsNew)
      Entry->second = buildLeads(From);
    Leads.push_back(&Entry->second);
    if (Partials.size() > MaxPartials)
      return false;
  }
  return true;
}

StateId Encoder::step(StateId From, unsigned Byte) const {
  if (From >= D.size()) {
    const Partial &P = *Partials[From - D.size()];
    if (Byte >> 6 == 2 && P.Next[Byte - 0x80] != Breaks)
      return P.Next[Byte - 0x80];
    From = fallbackOf(From);
  }
  if (Byte < 0x80)
    return D.step(From, ASCIISymbols[Byte]);
  return Byte < 0xC0 ? afterMalformed(From) : (*Leads[From])[Byte - 0xC0];
}

/// Groups bytes that are sure to act alike, and returns one of each group.
std::vector<unsigned> Encoder::classifyBytes(ByteDFA &Result) const {
  std::vector<unsigned> Examples;
  std::map<std::vector<std::uint32_t>, Symbol> Classes;
  for (unsigned Byte = 0; Byte <= 0xFF; ++Byte) {
    std::vector<std::uint32_t> Key = {Byte >> 6};
    if (Byte < 0x80)
      Key.push_back(ASCIISymbols[Byte]);
    else if (Byte < 0xC0)
      for (const Partial *P : Partials)
        Key.push_back(P->Next[Byte - 0x80]);
    else
      for (const auto &Entry : LeadRows)
        Key.push_back(Entry.second[Byte - 0xC0]);
    auto [Entry, IsNew] = Classes.try_emplace(std::move(Key), Examples.size());
    if (IsNew)
      Examples.push_back(Byte);
    Result.ByteClass[Byte] = Entry->second;
  }
  return Examples;
}

std::optional<ByteDFA> Encoder::run(const LexRule &Suspect, Reporter &Report) {
  if (!buildTries()) {
    reportTooLarge(Suspect, MaxPartials, "states within UTF-8 sequences",
                   Report);
    return std::nullopt;
  }
  ByteDFA Result;
  std::vector<unsigned> Examples = classifyBytes(Result);
  unsigned NumSymbols = Examples.size() + D.NumSymbols - D.numLetters();
  size_t NumCells = (D.size() + Partials.size()) * NumSymbols;
  if (NumCells > MaxCells) {
    reportTooLarge(Suspect, MaxCells, "transitions", Report);
    return std::nullopt;
  }

  DFA &Machine = Result.Machine;
  Machine.Next.reserve(NumCells);
  Machine.NumSymbols = NumSymbols;
  Machine.NumRules = D.NumRules;
  Machine.HasTests = D.HasTests;
  Machine.Starts = D.Starts;
  Machine.Accept = D.Accept;
  for (const Partial *P : Partials)
    Machine.Accept.push_back(mayAccept(Machine.size()) ? D.Accept[P->Fallback]
                                                       : 0);
  for (StateId From = 0; From < Machine.size(); ++From) {
    for (unsigned Byte : Examples)
      Machine.Next.push_back(step(From, Byte));
    for (Symbol Edge = D.numLetters(); Edge < D.NumSymbols; ++Edge)
      Machine.Next.push_back(D.step(fallbackOf(From), Edge));
  }
  if (!Partials.empty())
    Machine = minimize(Machine);
  return Result;
}

std::optional<ByteDFA> lex::encodeUTF8(const DFA &D, const Alphabet &Letters,
                                       const LexRule &Suspect,
                                       Reporter &Report) {
  return Encoder(D, Letters).run(Suspect, Report);
}
