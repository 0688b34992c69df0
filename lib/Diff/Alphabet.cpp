//===- Alphabet.cpp - The texts that two lexers tell apart ----------------===//
//
// Walks the product of the two DFAs breadth first. Tokens are so paired by what
// they match, and their names play no part. A test of trailing context is
// followed each way that it can come out. If only one lexer makes it, the
// letters prove nothing.
//
//===----------------------------------------------------------------------===//

#include "Alphabet.h"

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/Sequence.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringMap.h"

#include <map>
#include <set>

using namespace llgen;
using namespace llgen::diff;
using detail::TestEdge;

/// A walk gives up when it has seen so many pairs of states.
static constexpr std::size_t MaxPairs = 1 << 18;

namespace {
using StatePair = std::pair<std::uint32_t, std::uint32_t>;
/// Pairs of whether our context is found, and whether theirs is.
using Findings = std::set<std::pair<bool, bool>>;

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
  const Findings &compareContexts(StatePair First);
  void followTests(const Visit &From);
  std::string textOf(Visit At) const;
  void record(const Visit &At);
  std::vector<TerminalId> lexAsTheirs(const std::string &Text) const;
  void addContextual();
  void addRecursive();
  void addTextless();
  void pairLineTokens();
  bool isNew(const Letter &L) const;
  void add(Letter L);

  const Compilation &Ours, &Theirs;
  /// One byte for each pair of byte classes.
  std::string Bytes;
  /// Of the current walk, in order.
  std::vector<Visit> Visits;
  llvm::DenseSet<StatePair> Seen;
  /// By the first states of two contexts.
  std::map<StatePair, Findings> Compared;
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

/// Where \p State leads if its context is found or not. A state that is no test
/// stays as it is.
static std::uint32_t afterTest(const detail::LexTables &T, std::uint32_t State,
                               bool IsFound) {
  if (!T.ruleAt(State).isTest())
    return State;
  bool Holds = IsFound == T.ruleAt(State).does(detail::LexAction::TestFor);
  return T.follow(State, Holds ? TestEdge::Holds : TestEdge::Fails);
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
  auto IsSame = [](ModeStep X, ModeStep Y) {
    return X.What == Y.What && X.Mode == Y.Mode;
  };
  return A->What == B->What && A->More == B->More && A->Hook == B->Hook &&
         A->Joins == B->Joins &&
         std::equal(A->ModeSteps.begin(), A->ModeSteps.end(),
                    B->ModeSteps.begin(), B->ModeSteps.end(), IsSame);
}

/// What ends a match of \p Rule, if it has `\1`.
static llvm::ArrayRef<std::uint32_t> closerOf(const Compilation &C,
                                              const LexRule *Rule) {
  if (!Rule || C.Lexer.Closers.empty())
    return {};
  return C.Lexer.Closers[Rule - C.Written.LexRules.data()];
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
  bool EndAlike = closerOf(Ours, Our) == closerOf(Theirs, Their);
  bool Alike = EndAlike && cutAlike(Our, Their);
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
  bool NeedsLexing = !Alike && (!IsTheirToken || !EndAlike);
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
  if (!closerOf(Ours, Our).empty())
    L.Text = detail::Closer(Ours.Table.View.Lex.Closers,
                            Ours.Lexer.Accept[At.Our] - 1)
                 .complete(L.Text);
  if (NeedsLexing)
    L.Theirs = lexAsTheirs(L.Text);
  // After %more this text is only the token's end, so the writer picks one.
  if (L.Ours && !llvm::is_contained(Our->Modes, 0) &&
      llvm::any_of(Ours.Written.LexRules, std::mem_fn(&LexRule::More)))
    L.Text.clear();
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

/// The ways in which two contexts can be found, or not, before one text. This
/// walks their product, in which a context that has matched stays where it is.
const Findings &AlphabetBuilder::compareContexts(StatePair First) {
  auto [Entry, IsNew] = Compared.try_emplace(First);
  Findings &Ways = Entry->second;
  if (!IsNew)
    return Ways;
  const detail::LexTables &A = Ours.Table.View.Lex, &B = Theirs.Table.View.Lex;
  llvm::SetVector<StatePair> Pairs;
  Pairs.insert(First);
  for (std::size_t I = 0; I != Pairs.size(); ++I) {
    if (I == MaxPairs)
      return Ways = {
                 {false, false}, {false, true}, {true, false}, {true, true}};
    auto [Our, Their] = Pairs[I];
    bool WeFind = bool(A.ruleAt(Our)), TheyFind = bool(B.ruleAt(Their));
    Ways.emplace(WeFind, TheyFind);
    for (char Byte : Bytes)
      Pairs.insert({WeFind ? Our : A.step(Our, Byte),
                    TheyFind ? Their : B.step(Their, Byte)});
  }
  return Ways;
}

void AlphabetBuilder::followTests(const Visit &From) {
  const detail::LexTables &A = Ours.Table.View.Lex, &B = Theirs.Table.View.Lex;
  auto Take = [&](bool WeFind, bool TheyFind) {
    Visit To = From;
    To.Our = afterTest(A, From.Our, WeFind);
    To.Their = afterTest(B, From.Their, TheyFind);
    Result.IsComplete &= To.Our || !To.Their;
    reach(To);
  };
  bool WeTest = isTest(Ours, From.Our), TheyTest = isTest(Theirs, From.Their);
  if (WeTest && TheyTest) {
    for (auto [WeFind, TheyFind] :
         compareContexts({A.follow(From.Our, TestEdge::Context),
                          B.follow(From.Their, TestEdge::Context)}))
      Take(WeFind, TheyFind);
  } else if (WeTest || TheyTest) {
    Result.IsComplete = false;
    Take(true, true);
    Take(false, false);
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

static bool areEqual(const detail::Packed &A, const detail::Packed &B) {
  return A.size() == B.size() &&
         llvm::all_of(llvm::seq(0U, A.size()),
                      [&](unsigned I) { return A[I] == B[I]; });
}

/// Whether the two parsers give their lexers the same answers.
static bool askAlike(const detail::Tables &A, const detail::Tables &B) {
  auto Parts = [](const detail::Tables &T) {
    const detail::ContextualTables &Own = T.Lex.Contextual;
    return std::vector{T.Code,
                       T.Entries,
                       T.FirstProduction,
                       T.Predict,
                       T.PredictRows,
                       T.PredictOwners,
                       T.Peeks.Items,
                       T.Peeks.Offsets,
                       T.PeekSets.Items,
                       T.PeekSets.Offsets,
                       T.GuardedChoices,
                       T.Base,
                       T.Lex.ByteClass,
                       T.Lex.Next,
                       T.Lex.Accept,
                       T.Lex.RuleArg,
                       Own.Terminals,
                       Own.Starts,
                       Own.RuleRanks};
  };
  return llvm::all_of(llvm::zip(Parts(A), Parts(B)), [](const auto &Pair) {
    return areEqual(std::get<0>(Pair), std::get<1>(Pair));
  });
}

/// How a text is cut then depends on what the parser takes. A parser that takes
/// more may refuse a text that the other accepts, so the letters prove nothing
/// unless the two are alike.
void AlphabetBuilder::addContextual() {
  const detail::Tables &A = Ours.Table.View, &B = Theirs.Table.View;
  if (!A.Lex.hasContextual() && !B.Lex.hasContextual())
    return;
  Result.IsComplete &= askAlike(A, B);
  for (std::uint32_t Mode = 0; Mode != A.Lex.ModeStart.size(); ++Mode)
    for (std::uint32_t I = 0; I != A.Lex.Contextual.size(); ++I) {
      const bool HasMode = Mode < B.Lex.ModeStart.size();
      std::uint32_t Their = HasMode ? B.Lex.ModeStart[Mode] : 0;
      for (std::uint32_t J = 0; HasMode && J != B.Lex.Contextual.size(); ++J)
        if (B.TerminalNames[B.Lex.Contextual.terminal(J)] ==
            A.TerminalNames[A.Lex.Contextual.terminal(I)])
          Their = B.Lex.Contextual.Starts[Mode * B.Lex.Contextual.size() + J];
      walk(A.Lex.Contextual.Starts[Mode * A.Lex.Contextual.size() + I], Their);
    }
}

/// Recursive rules are no part of the DFAs. So their letters prove nothing,
/// unless both lexers have the same rules in the same order.
void AlphabetBuilder::addRecursive() {
  const Automaton &A = Ours.Lexer, &B = Theirs.Lexer;
  const detail::RecursionTables &Nests = Ours.Table.View.Lex.Recursion;
  if (A.Recursion.Nodes.empty() && B.Recursion.Nodes.empty())
    return;
  const auto &OurRules = Ours.Written.LexRules;
  const auto &TheirRules = Theirs.Written.LexRules;
  const bool IsSame =
      std::tie(A.Recursion.Nodes, A.Recursion.Sets, A.Recursion.Starts,
               A.Accept, A.Next, A.ByteClass, A.Closers) ==
          std::tie(B.Recursion.Nodes, B.Recursion.Sets, B.Recursion.Starts,
                   B.Accept, B.Next, B.ByteClass, B.Closers) &&
      std::equal(OurRules.begin(), OurRules.end(), TheirRules.begin(),
                 TheirRules.end(), [](const LexRule &X, const LexRule &Y) {
                   return cutAlike(&X, &Y) && X.IsLiteral == Y.IsLiteral;
                 });
  Result.IsComplete &= IsSame;
  for (const std::vector<std::uint32_t> &Entries : A.Recursion.Starts)
    for (std::uint32_t Entry : Entries) {
      const std::uint32_t Rule = Nests.node(Entry).Rule;
      if (OurRules[Rule].What != LexRule::Kind::Token)
        continue;
      const std::string &Text = A.RuleSample[Rule];
      add({Text, OurRules[Rule].Yields,
           IsSame ? std::vector{TheirRules[Rule].Yields} : lexAsTheirs(Text)});
    }
}

/// Computed tokens, and those of a user's lexer, are paired by name.
void AlphabetBuilder::addTextless() {
  const Grammar &G = Ours.Written;
  std::set<TerminalId> Lexed = {EndTerminal,
                                G.ErrorTerminal.value_or(EndTerminal)};
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      Lexed.insert(R.Yields);
  for (const ImpliedToken &Implied : G.Implied)
    Lexed.insert(Implied.Kind);
  llvm::StringMap<TerminalId> BySpelling;
  for (TerminalId T : Theirs.Written.Terminals.ids())
    BySpelling[Theirs.Written.Terminals[T].spelling()] = T;
  for (TerminalId T : G.Terminals.ids()) {
    if (Lexed.count(T) || G.isLayout(T))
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

/// Line tokens are paired by the places where they come.
void AlphabetBuilder::pairLineTokens() {
  auto EffectOf = [](const Compilation &C, TerminalId T) {
    const detail::LexTables &Lex = C.Table.View.Lex;
    return Lex.hasLineTokens() ? Lex.Lines.effectOf(index(T))
                               : detail::LineEffect();
  };
  auto Pair = [&](TokenKind Our, TokenKind Their) {
    Result.IsComplete &= (Our == EndKind) == (Their == EndKind);
    if (Our != EndKind && Their != EndKind)
      Result.LineTokens.emplace(TerminalId{Our}, TerminalId{Their});
  };
  const detail::LineTables &A = Ours.Table.View.Lex.Lines,
                           &B = Theirs.Table.View.Lex.Lines;
  Pair(A.Newline, B.Newline);
  Pair(A.Indent, B.Indent);
  Pair(A.Dedent, B.Dedent);
  for (const Letter &L : Result.Letters) {
    if (!L.Ours || L.Theirs.size() != 1 || L.Theirs.front() == NoTerminal)
      continue;
    const detail::LineEffect Our = EffectOf(Ours, *L.Ours),
                             Their = EffectOf(Theirs, L.Theirs.front());
    Result.IsComplete &= Our.Opens == Their.Opens && Our.Closes == Their.Closes;
    Pair(Our.Implies, Their.Implies);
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
  addContextual();
  addRecursive();
  addTextless();
  pairLineTokens();
  if (Theirs.Written.StrictUTF8 && !Ours.Written.StrictUTF8)
    Result.IsComplete = false;
  return std::move(Result);
}

Alphabet diff::buildAlphabet(const Compilation &Ours,
                             const Compilation &Theirs) {
  return AlphabetBuilder(Ours, Theirs).build();
}
