//===- PropertyTest.cpp - The guarantees, on grammars of every kind -------===//
//
// A case is a random grammar that may use any directive, and a broken text for
// it. It is checked against the Reference under every method. LLGEN_CASES sets
// how many cases there are.
//
//===----------------------------------------------------------------------===//

#include "Harness.h"
#include "Support/Reference.h"
#include "llgen/Runtime/Detail/Lexer/TokenWriter.h"
#include "llgen/Runtime/DiagnosticPrinter.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

constexpr unsigned CasesPerGrammar = 10;

/// Tokens, and the text of each.
struct Reading {
  Sentence Kinds;
  std::vector<std::string> Texts;
  /// These two also have an entry for the end of input.
  std::vector<Range> Places;
  std::vector<detail::Gap> Gaps;

  void add(const Token &T, detail::Gap Before = detail::Gap::Blank) {
    Places.push_back(T.range());
    Gaps.push_back(Before);
    if (T.kind() == EndKind)
      return;
    Kinds.push_back(TerminalId{T.kind()});
    Texts.emplace_back(T.text());
  }
};

/// The rivals that the Reference's first stack takes, after the tokens \p Read
/// and the gap \p Before.
detail::ContextualSet choose(const Compilation &C, Reading Read,
                             detail::Gap Before, const detail::Contest &Asked) {
  Read.Gaps.push_back(Before);
  Read.Kinds.emplace_back();
  std::map<Reference::Rank, detail::ContextualSet> ByRank;
  auto Try = [&](TokenKind Kind, detail::ContextualSet Label) {
    Read.Kinds.back() = TerminalId{Kind};
    if (auto Rank = Reference(C, Read.Gaps).rankOf(Read.Kinds))
      ByRank[*Rank] |= Label;
  };
  detail::forEachContextual(Asked.Rivals, [&](std::uint32_t I) {
    Try(C.Table.View.Lex.Contextual.terminal(I), detail::onlyContextual(I));
  });
  Try(Asked.Ordinary, 0);
  return ByRank.empty() ? 0 : ByRank.begin()->second;
}

Reading lexAfresh(const Compilation &C, const std::string &Text) {
  Source Src("", Text);
  Reading Result;
  Lexeme L{Src.start(), 0, InvalidKind};
  auto Lex = detail::makeTableLexer(
      C.Table.View.Lex, Src, nullptr, [&](const detail::Contest &Asked) {
        Lexeme Next{static_cast<std::uint32_t>(Asked.Offset)};
        return choose(C, Result,
                      detail::gapBetween(C.Table.View.Lex, Src, L, Next),
                      Asked);
      });
  while (L.Kind != EndKind) {
    Lexeme Last = std::exchange(L, Lex->next());
    Result.add({Src, L.Kind, detail::rangeOf(L)},
               detail::gapBetween(C.Table.View.Lex, Src, Last, L));
  }
  return Result;
}

Reading repairedTokens(const Compilation &C, const Attempt &Run) {
  Reading Result;
  Lexeme Last{Run.Src.start()};
  for (const Lexeme &L : Run.Result.Record->Tokens)
    Result.add(Run.Result.Record->token(Run.Src, L, L.Kind),
               detail::gapBetween(C.Table.View.Lex, Run.Src,
                                  std::exchange(Last, L), L));
  return Result;
}

/// Keeps in its state a hash of each %now block that runs, and of the text
/// before it.
struct NowRecorder : detail::Semantics {
  State *state() override { return Kept.get(); }
  void resetState() override { Kept = std::make_unique<Trace>(); }
  void now(std::uint32_t Block, const Token &Prev, const Token &) override {
    Kept->Hash.set(mix(Kept->Hash.get(), Block, Prev.text()));
  }
  static std::size_t mix(std::size_t Hash, unsigned Block,
                         std::string_view Before) {
    return llvm::hash_combine(Hash, Block, llvm::StringRef(Before));
  }

  struct Trace : State {
    Tracked<std::size_t> Hash{*this};
  };
  std::unique_ptr<Trace> Kept = std::make_unique<Trace>();
};

/// Has an action on every token.
struct TokenRecorder : detail::Semantics {
  explicit TokenRecorder(const Compilation &C) : T(C.Table.View) {}
  bool hasActions() const override { return true; }
  std::size_t act(const Source &Src, const detail::Log &Record) override {
    for (; NextEvent != Record.Events.size(); ++NextEvent)
      if (!T.isMarker(Record.Events[NextEvent])) {
        const Lexeme &L = Record.Tokens[Seen.Places.size()];
        Seen.add(Record.token(Src, L, L.Kind));
      }
    return NextEvent;
  }

  const detail::Tables &T;
  std::size_t NextEvent = 0;
  Reading Seen;
};

/// A random grammar that accepts some text, and a source of broken ones.
class Subject {
public:
  /// The grammar of an odd seed has forks.
  explicit Subject(std::uint64_t Seed) : Rng(Seed) {
    GrammarShape Shape = GrammarShape::everything();
    Shape.Auto = Seed % 2;
    while (Valid.empty()) {
      G.Text = randomGrammarText(Rng, Shape);
      G.Compiled = compileText(G.Text);
      if (Shape.Auto && G.Compiled && !G.Compiled->Table.View.HasForks)
        continue;
      for (unsigned I = 0; G.Compiled && I != 8; ++I) {
        std::string Text = sentence();
        Reading Read = lexAfresh(*G.Compiled, Text);
        if (Reference(*G.Compiled, Read.Gaps).parse(Read.Kinds))
          Valid.push_back(Text);
      }
    }
  }

  /// A text with up to four slips, each of a token or of a few characters.
  std::string brokenText() {
    std::string Text =
        Rng.oneIn(3) ? sentence() : Valid[Rng.below(Valid.size())];
    for (unsigned N = Rng.below(5); N--;) {
      std::size_t At = Rng.below(Text.size() + 1);
      if (Rng.oneIn(2))
        Text.erase(At, 1 + Rng.below(2));
      if (!Rng.oneIn(3))
        Text.insert(At, slip());
    }
    return Text;
  }

  std::string slip() {
    const char *Marks[] = {" ", "\n", "@", " # c", " # c\n", "A",           "x",
                           "'", "\"", "!", "(-",   "\xFF",   "\xEF\xBB\xBF"};
    const char *Lines[] = {"\n", "\n ",  "\n    ", "\n\t", "\r\n",
                           "  ", "\\\n", "(",      ")"};
    if (detail::heedsLines(G.Compiled->Table.View) && Rng.oneIn(3))
      return Lines[Rng.below(std::size(Lines))];
    if (Rng.oneIn(2))
      return Marks[Rng.below(std::size(Marks))];
    const detail::Tables &T = G.Compiled->Table.View;
    std::string Text(T.TerminalText[Rng.below(T.NumTerminals)]);
    return Rng.oneIn(2) ? Text : " " + Text + " ";
  }

  RandomGrammar G;

private:
  std::string sentence() {
    std::vector<TokenKind> Kinds;
    for (TerminalId T :
         randomSentence(G.Compiled->Written, Rng).value_or(Sentence()))
      Kinds.push_back(index(T));
    const detail::Tables &T = G.Compiled->Table.View;
    std::vector<detail::GapNeed> Gaps;
    while (detail::hasGapTests(T) && Gaps.size() <= Kinds.size())
      Gaps.push_back(Rng.oneIn(3) ? detail::GapNeed::Any
                     : detail::heedsLines(T) && Rng.oneIn(2)
                         ? detail::GapNeed::LineEnd
                         : detail::GapNeed::None);
    return detail::writeSentence(T, Kinds, nullptr, Gaps);
  }

  Random Rng;
  std::vector<std::string> Valid;
};

/// Whether \p Run has met the stated limit on the steps of open choices. About
/// one random grammar in thousands is so ambiguous.
bool isTooAmbiguous(const Attempt &Run) {
  return Run.Result.Status == ParseStatus::Failed &&
         Run.Result.Diagnostics.back().Code == "too-ambiguous";
}

/// Guarantee 4.
void expectExactError(const Compilation &C, const std::string &Text) {
  Reading Input = lexAfresh(C, Text);
  Reference Oracle(C, Input.Gaps);
  Attempt Run(C, Text, RepairMethod::None);
  if (isTooAmbiguous(Run))
    return;
  std::size_t Error = Oracle.numSurvived(Input.Kinds);
  ASSERT_EQ(Run.Result.Status == ParseStatus::Valid,
            Error > Input.Kinds.size());
  if (Run.Result.Status == ParseStatus::Valid)
    return;
  const Diagnostic &D = Run.Result.Diagnostics.at(0);
  EXPECT_GE(D.Where.Begin, Input.Places[Error].Begin);
  EXPECT_LE(D.Where.End, Input.Places[Error].End);
  Input.Kinds.resize(Error);
  std::vector<std::string> Wanted = Oracle.expectedAfter(Input.Kinds);
  // A line end is listed too, where it would imply one of those.
  for (const ImpliedToken &Implied : C.Written.Implied)
    if (Error && !Input.Texts[Error - 1].empty() &&
        llvm::is_contained(Implied.After, Input.Kinds.back()) &&
        llvm::is_contained(Wanted,
                           C.Table.View.TerminalDisplay[index(Implied.Kind)]))
      Wanted.emplace_back("the end of the line");
  EXPECT_EQ(std::set(D.Expected.begin(), D.Expected.end()),
            std::set(Wanted.begin(), Wanted.end()));
}

/// Guarantees 1 and 3, and 5 unless \p UseErrorRules.
void expectMended(const Compilation &C, const std::string &Text,
                  RepairMethod Method, bool UseErrorRules) {
  NowRecorder Sem;
  Attempt Run(C, Text, Method, &Sem, UseErrorRules);
  if (isTooAmbiguous(Run))
    return;
  std::string Fixed = applyFixes(Run.Src, Run.Result.Diagnostics);
  SCOPED_TRACE("method " + std::to_string(static_cast<int>(Method)) +
               (UseErrorRules ? " after error rules" : "") +
               "\nfixed: " + testing::PrintToString(Fixed));
  ASSERT_NE(Run.Result.Status, ParseStatus::Failed);
  ASSERT_EQ(Run.Result.Syntax.verify(), "");
  Reading Repaired = repairedTokens(C, Run);
  std::optional<Reference::Parse> Slow =
      Reference(C, Repaired.Gaps).parse(Repaired.Kinds);
  ASSERT_TRUE(Slow);
  ASSERT_EQ(Run.Result.Record->Events, Slow->Events);
  if (Run.Result.Status == ParseStatus::Valid)
    return;

  std::size_t Wanted = 0;
  for (auto [Block, At] : Slow->Nows)
    Wanted = NowRecorder::mix(Wanted, Block, At ? Repaired.Texts[At - 1] : "");
  EXPECT_EQ(Sem.Kept->Hash.get(), Wanted);

  std::uint32_t Done = 0;
  for (const Diagnostic &D : Run.Result.Diagnostics)
    for (const FixIt &Fix : D.Fixes)
      EXPECT_LE(std::exchange(Done, Fix.Where.End), Fix.Where.Begin);
  if (UseErrorRules)
    return;
  Reading Again = lexAfresh(C, Fixed);
  ASSERT_EQ(Again.Texts, Repaired.Texts);
  EXPECT_EQ(Again.Kinds, Repaired.Kinds);
  if (detail::hasGapTests(C.Table.View)) {
    EXPECT_EQ(Again.Gaps, Repaired.Gaps);
  }
}

/// Guarantee 2. Actions that have run at a %commit in a dead end cannot be
/// taken back, which is a stated limit, so such a parse has to stop.
void expectActionsOnce(const Compilation &C, const std::string &Text,
                       RepairMethod Method) {
  TokenRecorder Sem(C);
  Attempt Run(C, Text, Method, &Sem);
  if (isTooAmbiguous(Run))
    return;
  std::vector<std::string> Texts = repairedTokens(C, Run).Texts;
  if (Run.Result.Status == ParseStatus::Failed) {
    ASSERT_FALSE(Sem.Seen.Texts.empty());
    Texts.resize(Sem.Seen.Texts.size());
  }
  EXPECT_EQ(Sem.Seen.Texts, Texts);
}

/// A text that arrives a byte at a time gets the fix that it gets as a file.
void expectSameAsStream(const Compilation &C, const std::string &Text,
                        RepairMethod Method) {
  Source Stream(
      "input",
      [&, At = std::size_t{0}](std::string &Out) mutable {
        Out.append(Text, At, 1);
        return ++At < Text.size();
      },
      [] { return true; });
  ParseOptions Options;
  Options.Repair = Method;
  Options.UseErrorRules = false;
  detail::Semantics None;
  ParseResult Result = detail::parse({&C.Table.View}, 0, Stream, None, Options);
  Attempt File(C, Text, Method);
  EXPECT_EQ(applyFixes(File.Src, Result.Diagnostics),
            applyFixes(File.Src, File.Result.Diagnostics));
}

/// Grammar I has seed I, so a failure is repeated by setting LLGEN_FIRST_SEED.
template <typename Fn> void forEachGrammar(unsigned CasesEach, Fn Check) {
  unsigned First = fromEnvironment("LLGEN_FIRST_SEED", 0);
  unsigned Count = fromEnvironment("LLGEN_CASES", 2000) / CasesEach;
  for (unsigned Seed = First;
       Seed != First + Count && !testing::Test::HasFailure(); ++Seed) {
    Subject S(Seed);
    SCOPED_TRACE("seed " + std::to_string(Seed) + "\n" + S.G.Text);
    Check(S, *S.G.Compiled);
  }
}

TEST(Properties, GuaranteesHoldUnderEveryMethod) {
  forEachGrammar(CasesPerGrammar, [](Subject &S, const Compilation &C) {
    for (unsigned I = 0; I != CasesPerGrammar; ++I) {
      std::string Text = S.brokenText();
      SCOPED_TRACE("input: " + testing::PrintToString(Text));
      expectExactError(C, Text);
      for (RepairMethod Method : RepairingMethods) {
        if (HasFailure())
          return;
        expectMended(C, Text, Method, /*UseErrorRules=*/false);
        if (C.Written.ErrorTerminal)
          expectMended(C, Text, Method, /*UseErrorRules=*/true);
        if (C.Table.View.HasCommit || I == 0)
          expectActionsOnce(C, Text, Method);
        if (I < 2)
          expectSameAsStream(C, Text, Method);
      }
    }
  });
}

/// Guarantee 6. Quadratic growth would make six times the input cost 36 times
/// the steps. Even the short input is longer than the windows that repair looks
/// through, since the cost of an error rightly grows until those are full.
TEST(Properties, RepairTakesLinearTimeAndMemory) {
  constexpr unsigned Pieces = 150, Growth = 6, Slack = 2;
  forEachGrammar(1000, [](Subject &S, const Compilation &C) {
    std::string Short, Long;
    for (unsigned I = 0; I != Pieces * Growth; ++I) {
      Long += S.brokenText() + S.slip();
      if (I + 1 == Pieces)
        Short = Long;
    }
    for (RepairMethod Method : RepairingMethods) {
      SCOPED_TRACE("method " + std::to_string(static_cast<int>(Method)));
      Attempt Small(C, Short, Method), Large(C, Long, Method);
      // The short input may happen to lack the dearest errors, and one search
      // of the ranked method may take two million steps.
      std::uint64_t Allowance =
          Method == RepairMethod::Ranked ? 4'000'000 : 1'000'000;
      EXPECT_LE(Large.Result.RepairSteps,
                Slack * Growth * Small.Result.RepairSteps + Allowance);
      EXPECT_LE(Large.Result.Syntax.size(), 100 * Long.size());
      // The reference would backtrack for too long.
      if (!C.Table.View.HasForks && !C.Table.View.Lex.hasContextual())
        expectMended(C, Long, Method, /*UseErrorRules=*/false);
    }
  });
}

} // namespace
