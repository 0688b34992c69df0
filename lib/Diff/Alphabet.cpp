//===- Alphabet.cpp - The texts that two lexers tell apart ----------------===//
//
// Walks the product of the two DFAs breadth first. Tokens are so paired by what
// they match, and their names play no part. Trailing context is followed in
// step where both lexers make the same test at the same place. Any other test
// is followed both ways, and then the letters prove nothing.
//
//===----------------------------------------------------------------------===//

#include "Alphabet.h"

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringMap.h"

#include <set>

using namespace llgen;
using namespace llgen::diff;
using detail::TestEdge;

/// A walk gives up when it has seen so many pairs of states.
static constexpr std::size_t MaxPairs = 1 << 18;

namespace {
using StatePair = std::pair<std::uint32_t, std::uint32_t>;

class AlphabetBuilder {
public:
  AlphabetBuilder(const Compilation &Ours, const Compilation &Theirs)
      : Ours(Ours), Theirs(Theirs) {}

  Alphabet build();

private:
  struct Visit {
    std::uint32_t Our, Their;
    /// The text that leads here is the parent's and one more byte.
    std::size_t Parent, Length;
    char Byte;
  };

  void chooseBytes();
  void walk(std::uint32_t OurStart, std::uint32_t TheirStart);
  void reach(Visit To);
  bool testAlike(std::uint32_t Our, std::uint32_t Their);
  void followTests(const Visit &From);
  std::string textOf(Visit At) const;
  void record(const Visit &At);
  std::vector<TerminalId> lexAsTheirs(const std::string &Text) const;
  void addTextless();
  bool isNew(const Letter &L) const;
  void add(Letter L);

  const Compilation &Ours, &Theirs;
  /// One byte for each pair of byte classes.
  std::string Bytes;
  /// Of the current walk, in order.
  std::vector<Visit> Visits;
  llvm::DenseSet<StatePair> Seen;
  /// By the first states of two contexts, whether they match alike.
  llvm::DenseMap<StatePair, bool> SameContexts;
  /// The bytes of texts that they cut otherwise, which alone are lexed.
  std::size_t BytesLexed = 0;
  /// The rules of ours that have had such a text. The first is always lexed.
  std::set<const LexRule *> Sampled;
  std::set<std::pair<std::optional<TerminalId>, std::vector<TerminalId>>> Known;
  Alphabet Result;
};
} // namespace

static bool isTest(const Compilation &C, std::uint32_t State) {
  return C.Table.View.Lex.ruleAt(State).isTest();
}

static const LexRule *acceptedAt(const Compilation &C, std::uint32_t State) {
  std::uint32_t Accept = C.Lexer.Accept[State];
  return Accept ? &C.Written.LexRules[Accept - 1] : nullptr;
}

/// Whether two rules leave their lexers at the same place, in the same mode.
static bool cutAlike(const LexRule *A, const LexRule *B) {
  if (!A || !B)
    return A == B;
  if (A->What == LexRule::Kind::Nested &&
      (A->Pattern.Text != B->Pattern.Text || A->Text != B->Text))
    return false;
  return A->What == B->What && A->Push == B->Push && A->Pop == B->Pop &&
         A->Hook == B->Hook;
}

/// The most readable bytes come first, and so make the sample texts.
void AlphabetBuilder::chooseBytes() {
  std::set<std::pair<std::uint32_t, std::uint32_t>> Classes;
  const std::pair<unsigned, unsigned> Runs[] = {
      {'x', 'x'}, {'a', 'z'}, {'A', 'Z'},   {'1', '9'}, {'0', '0'},
      {'!', '~'}, {' ', ' '}, {'\t', '\n'}, {0, 255}};
  for (auto [First, Last] : Runs)
    for (unsigned C = First; C <= Last; ++C)
      if (Classes.emplace(Ours.Lexer.ByteClass[C], Theirs.Lexer.ByteClass[C])
              .second)
        Bytes += static_cast<char>(C);
}

std::vector<TerminalId>
AlphabetBuilder::lexAsTheirs(const std::string &Text) const {
  if (!Theirs.Written.Hooks.empty())
    return {NoTerminal};
  Source Src("", Text);
  auto Scanner = detail::makeTableLexer(Theirs.Table.View.Lex, Src, nullptr);
  std::vector<TerminalId> Tokens;
  for (Lexeme L = Scanner->next(); L.Kind != EndKind; L = Scanner->next()) {
    if (L.Kind == InvalidKind)
      return {NoTerminal};
    Tokens.push_back(TerminalId{L.Kind});
  }
  return Tokens;
}

bool AlphabetBuilder::isNew(const Letter &L) const {
  return (L.Ours || !L.Theirs.empty()) && !Known.count({L.Ours, L.Theirs});
}

void AlphabetBuilder::add(Letter L) {
  if (!isNew(L))
    return;
  Known.emplace(L.Ours, L.Theirs);
  Result.Letters.push_back(std::move(L));
}

std::string AlphabetBuilder::textOf(Visit At) const {
  std::string Text(At.Length, 0);
  for (; At.Length; At = Visits[At.Parent])
    Text[At.Length - 1] = At.Byte;
  return Text;
}

void AlphabetBuilder::record(const Visit &At) {
  const LexRule *Our = acceptedAt(Ours, At.Our);
  const LexRule *Their = acceptedAt(Theirs, At.Their);
  bool Alike = cutAlike(Our, Their);
  Result.IsComplete &= Alike;
  if (!Our || Our->What == LexRule::Kind::Invalid)
    return;
  Letter L;
  if (Our->What == LexRule::Kind::Token)
    L.Ours = Our->Yields;
  bool IsTheirToken = Their && Their->What == LexRule::Kind::Token;
  if (IsTheirToken)
    L.Theirs = {Their->Yields};

  // A text may be as long as the walk, so few are written out.
  constexpr std::size_t MaxBytesLexed = 1 << 20;
  bool NeedsLexing = !IsTheirToken && !Alike;
  if (NeedsLexing) {
    BytesLexed += At.Length;
    if (!Sampled.insert(Our).second && BytesLexed > MaxBytesLexed)
      return;
  } else if (!isNew(L)) {
    return;
  }
  L.Text = textOf(At);
  if (Our->What == LexRule::Kind::Nested)
    L.Text += " " + Our->Text;
  if (NeedsLexing)
    L.Theirs = lexAsTheirs(L.Text);
  add(std::move(L));
}

void AlphabetBuilder::reach(Visit To) {
  // They may read on where we stop, but a byte that starts no lexeme of ours
  // starts none in our sentences.
  if (!To.Our && To.Their && To.Length > 1)
    Result.IsComplete = false;
  if (!To.Our || !Seen.insert({To.Our, To.Their}).second)
    return;
  Visits.push_back(To);
  if (!isTest(Ours, To.Our) && !isTest(Theirs, To.Their))
    record(To);
}

/// Whether two states are tests that hold before just the same texts.
bool AlphabetBuilder::testAlike(std::uint32_t Our, std::uint32_t Their) {
  const detail::LexTables &A = Ours.Table.View.Lex, &B = Theirs.Table.View.Lex;
  if (!isTest(Ours, Our) || !B.ruleAt(Their).does(A.ruleAt(Our).action()))
    return false;
  llvm::SetVector<StatePair> Pairs;
  Pairs.insert(
      {A.follow(Our, TestEdge::Context), B.follow(Their, TestEdge::Context)});
  auto [Answer, IsNew] = SameContexts.try_emplace(Pairs[0], false);
  if (!IsNew)
    return Answer->second;
  for (std::size_t I = 0; I != Pairs.size(); ++I) {
    auto [OurAt, TheirAt] = Pairs[I];
    if (I == MaxPairs || bool(A.ruleAt(OurAt)) != bool(B.ruleAt(TheirAt)))
      return false;
    for (char Byte : Bytes)
      Pairs.insert({A.step(OurAt, Byte), B.step(TheirAt, Byte)});
  }
  return Answer->second = true;
}

void AlphabetBuilder::followTests(const Visit &From) {
  bool IsOurs = isTest(Ours, From.Our);
  if (!IsOurs && !isTest(Theirs, From.Their))
    return;
  bool InStep = testAlike(From.Our, From.Their);
  Result.IsComplete &= InStep;
  for (TestEdge Edge : {TestEdge::Holds, TestEdge::Fails}) {
    Visit To = From;
    if (IsOurs)
      To.Our = Ours.Table.View.Lex.follow(From.Our, Edge);
    if (!IsOurs || InStep)
      To.Their = Theirs.Table.View.Lex.follow(From.Their, Edge);
    Result.IsComplete &= To.Our || !To.Their;
    reach(To);
  }
}

void AlphabetBuilder::walk(std::uint32_t OurStart, std::uint32_t TheirStart) {
  Seen.clear();
  Visits = {{OurStart, TheirStart, 0, 0, 0}};
  std::size_t Next = 0;
  for (; Next != Visits.size() && Seen.size() < MaxPairs; ++Next) {
    Visit From = Visits[Next];
    followTests(From);
    // A test state takes no bytes, so the other lexer waits until it is passed.
    if (isTest(Ours, From.Our) != isTest(Theirs, From.Their))
      continue;
    for (char Byte : Bytes)
      reach({Ours.Lexer.step(From.Our, Byte),
             Theirs.Lexer.step(From.Their, Byte), Next, From.Length + 1, Byte});
  }
  Result.IsComplete &= Next == Visits.size();
}

/// Computed tokens, and those of a user's lexer, are paired by name.
void AlphabetBuilder::addTextless() {
  const Grammar &G = Ours.Written;
  std::set<TerminalId> Lexed = {EndTerminal,
                                G.ErrorTerminal.value_or(EndTerminal)};
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      Lexed.insert(R.Yields);
  llvm::StringMap<TerminalId> BySpelling;
  for (TerminalId T : Theirs.Written.Terminals.ids())
    BySpelling[Theirs.Written.Terminals[T].spelling()] = T;
  for (TerminalId T : G.Terminals.ids()) {
    if (Lexed.count(T))
      continue;
    const Terminal &Our = G.Terminals[T];
    Result.NeedsUserLexer |= !Our.Predicate;
    Letter L{Our.Name, T, {NoTerminal}};
    if (auto Same = BySpelling.find(Our.spelling());
        Same != BySpelling.end() &&
        Theirs.Written.Terminals[Same->second].Predicate == Our.Predicate)
      L.Theirs = {Same->second};
    add(std::move(L));
  }
}

Alphabet AlphabetBuilder::build() {
  chooseBytes();
  const Automaton &Our = Ours.Lexer, &Their = Theirs.Lexer;
  for (std::size_t Mode = 0; Mode != Our.ModeStart.size(); ++Mode)
    walk(Our.ModeStart[Mode],
         Mode < Their.ModeStart.size() ? Their.ModeStart[Mode] : 0);
  if (Our.InputStart || Their.InputStart)
    walk(Our.InputStart ? Our.InputStart : Our.ModeStart[0],
         Their.InputStart ? Their.InputStart : Their.ModeStart[0]);
  addTextless();
  if (Theirs.Written.StrictUTF8 && !Ours.Written.StrictUTF8)
    Result.IsComplete = false;
  return std::move(Result);
}

Alphabet diff::buildAlphabet(const Compilation &Ours,
                             const Compilation &Theirs) {
  return AlphabetBuilder(Ours, Theirs).build();
}
