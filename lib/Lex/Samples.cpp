//===- Samples.cpp - A short text for each token --------------------------===//

#include "Closers.h"
#include "llgen/Runtime/Detail/Lexer/Closer.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/Support/ConvertUTF.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

namespace {

struct Letter {
  Symbol On;
  Char Example;
};

/// How a breadth-first search first reached a state; a start has no parent.
struct Arrival {
  StateId State;
  std::optional<size_t> Parent;
  Char By;
};

/// By recursive fragment, the shortest text of it that is known so far.
using CalleeTexts = MapVector<const Regex *, std::optional<std::string>>;

} // namespace

/// One character for each symbol that has one, the most readable first.
static std::vector<Letter> rankLetters(const Alphabet &Letters) {
  std::vector<Letter> Ranked;
  std::vector<bool> Seen(Letters.size());
  auto Offer = [&](Char First, Char Last) {
    for (Char C = First; C <= Last; ++C)
      if (Symbol On = Letters.symbolOf(C); !Seen[On]) {
        Seen[On] = true;
        Ranked.push_back({On, C});
      }
  };
  for (StringRef Ends : {"xx", "az", "XX", "AZ", "09", "!~", "  ", "\n\n"})
    Offer(Ends[0], Ends[1]);
  for (Alphabet::Run R : Letters.runs())
    if (R.First <= MaxCodePoint && (R.First < 0xD800 || R.First > 0xDFFF))
      Offer(R.First, R.First);
  return Ranked;
}

static std::string encode(Char C) {
  char Bytes[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
  char *End = Bytes;
  ConvertCodePointToUTF8(C, End);
  return {Bytes, End};
}

static std::string spell(ArrayRef<Arrival> Queue, size_t Last) {
  std::vector<Char> Path;
  for (size_t I = Last; Queue[I].Parent; I = *Queue[I].Parent)
    Path.push_back(Queue[I].By);
  std::string Text;
  for (Char C : reverse(Path))
    Text += encode(C);
  return Text;
}

/// The states that \p Start reaches, by their shortest and most readable texts.
/// A test on the way is taken to fail, since that keeps the most paths open.
static std::vector<Arrival> search(const DFA &D, StateId Start,
                                   ArrayRef<Letter> Ranked) {
  std::vector<Arrival> Queue = {{Start, std::nullopt, 0}};
  std::vector<bool> Seen(D.size());
  Seen[Dead] = Seen[Start] = true;
  for (size_t I = 0; I < Queue.size(); ++I)
    for (Letter L : Ranked)
      if (StateId To = D.step(D.afterFailing(Queue[I].State), L.On);
          !Seen[To]) {
        Seen[To] = true;
        Queue.push_back({To, I, L.Example});
      }
  return Queue;
}

/// The most readable of the shortest texts that \p R matches, with the texts of
/// \p Callees for its calls. A callee that is not there yet is added.
static std::optional<std::string> shortestText(const Regex &R,
                                               const RegexPool &Pool,
                                               ArrayRef<Letter> Ranked,
                                               CalleeTexts &Callees) {
  constexpr size_t MaxBytes = 1 << 16;
  std::optional<std::string> Text;
  switch (R.What) {
  case Regex::Kind::Set:
    for (Letter L : Ranked)
      if (Pool.sets()[R.Set]->contains(L.Example))
        return encode(L.Example);
    break;
  case Regex::Kind::Call:
    return Callees[R.Callee];
  case Regex::Kind::Ahead:
    break;
  case Regex::Kind::Choice:
    for (const Regex *Operand : R.Operands)
      if (auto Part = shortestText(*Operand, Pool, Ranked, Callees);
          Part && (!Text || Part->size() < Text->size()))
        Text = std::move(Part);
    break;
  case Regex::Kind::Repeat:
  case Regex::Kind::Sequence:
    Text = "";
    for (const Regex *Operand : R.Operands) {
      auto Part = shortestText(*Operand, Pool, Ranked, Callees);
      for (unsigned N = R.What == Regex::Kind::Repeat ? R.Min : 1; N--;) {
        if (!Part || Text->size() > MaxBytes)
          return std::nullopt;
        *Text += *Part;
      }
    }
  }
  return Text;
}

/// Finds the texts of the callees by iteration, as for a grammar's rules.
static std::optional<std::string> sampleRecursive(const Regex &Body,
                                                  const RegexPool &Pool,
                                                  ArrayRef<Letter> Ranked) {
  CalleeTexts Callees;
  Callees[&Body];
  for (bool Changed = true; Changed;) {
    Changed = false;
    for (size_t I = 0; I != Callees.size(); ++I) {
      auto New = shortestText(*Callees.begin()[I].first, Pool, Ranked, Callees);
      auto &Old = Callees.begin()[I].second;
      if (New && (!Old || New->size() < Old->size())) {
        Old = std::move(New);
        Changed = true;
      }
    }
  }
  return Callees[&Body];
}

/// The entries of Automaton::CloserTexts.
static std::vector<std::string> sampleClosers(ArrayRef<Pattern> Patterns,
                                              const RegexPool &Pool,
                                              ArrayRef<Letter> Ranked) {
  std::vector<std::string> Texts;
  CalleeTexts None;
  for (const Pattern &P : Patterns) {
    if (P.Parts)
      for (const Regex *Part : {P.Parts->Loop, P.Parts->Lead, P.Parts->Tail})
        Texts.push_back(shortestText(*Part, Pool, Ranked, None).value_or(""));
    else
      Texts.resize(Texts.size() + llgen::detail::Closer::NumTexts);
  }
  return Texts;
}

/// By mode, the text of the %more rules that lead there. It is empty for a mode
/// in which a token can start.
static std::vector<std::string> findPrefixes(const Grammar &G,
                                             ArrayRef<std::string> Samples) {
  auto Target = [](const LexRule &R) -> std::optional<unsigned> {
    if (R.ModeSteps.empty() || R.ModeSteps.back().What == ModeStep::Kind::Pop)
      return std::nullopt;
    return R.ModeSteps.back().Mode;
  };
  std::vector<std::string> Prefixes(G.Modes.size());
  SetVector<unsigned> Reached;
  Reached.insert(0);
  for (const LexRule &Rule : G.LexRules)
    if (!Rule.More && Target(Rule))
      Reached.insert(*Target(Rule));
  for (size_t I = 0; I != Reached.size(); ++I)
    for (auto [Rule, Sample] : zip(G.LexRules, Samples))
      if (Target(Rule) && is_contained(Rule.Modes, Reached[I]) &&
          Reached.insert(*Target(Rule)))
        Prefixes[*Target(Rule)] = Prefixes[Reached[I]] + Sample;
  return Prefixes;
}

void lex::findSamples(const Grammar &G, ArrayRef<Pattern> Patterns,
                      const RegexPool &Pool, const DFA &D,
                      const Alphabet &Letters, Automaton &Out,
                      Reporter &Report) {
  IndexedVector<TerminalId, std::string> &Samples = Out.Sample;
  Samples.resize(G.Terminals.size());
  Out.RuleSample.resize(G.LexRules.size());
  IndexedVector<TerminalId, unsigned> SampleMode(G.Terminals.size());
  auto Offer = [&](unsigned Number, unsigned Mode, auto Spell) {
    const LexRule &Rule = G.LexRules[Number];
    if (Rule.Hook || Rule.What == LexRule::Kind::Invalid ||
        Rule.What == LexRule::Kind::Nested)
      return;
    std::string &Own = Out.RuleSample[Number];
    if (Own.empty())
      Own = Rule.IsLiteral          ? Rule.Pattern.Text
            : Out.hasCloser(Number) ? completeOpener(Out, Number, Spell())
                                    : Spell();
    // A literal's name beats its other spellings.
    if (Rule.What != LexRule::Kind::Token ||
        (!Samples[Rule.Yields].empty() &&
         (!Rule.IsLiteral || Own != G.Terminals[Rule.Yields].Name)))
      return;
    if (Samples[Rule.Yields] != Own)
      SampleMode[Rule.Yields] = Mode;
    Samples[Rule.Yields] = Own;
  };

  std::vector<Letter> Ranked = rankLetters(Letters);
  if (!Out.Closers.empty())
    Out.CloserTexts = sampleClosers(Patterns, Pool, Ranked);
  for (unsigned Start = 0; Start != D.Starts.size(); ++Start) {
    std::vector<Arrival> Queue = search(D, D.Starts[Start], Ranked);
    for (size_t I = 0; I < Queue.size(); ++I)
      for (unsigned Number : D.rulesAt(Queue[I].State))
        Offer(Number, Start < G.Modes.size() ? Start : 0,
              [&] { return spell(Queue, I); });
  }
  for (unsigned Number = 0; Number != Patterns.size(); ++Number) {
    const Regex &Body = *Patterns[Number].Body;
    if (!Body.IsRecursive)
      continue;
    if (std::optional<std::string> Text = sampleRecursive(Body, Pool, Ranked))
      Offer(Number, G.LexRules[Number].Modes.front(), [&] { return *Text; });
    else if (!Body.HasAhead)
      Report.warning("unmatched-pattern", G.LexRules[Number].Pattern.Where,
                     "this can never match, since its recursion has no end");
  }

  std::vector<std::string> Prefixes = findPrefixes(G, Out.RuleSample);
  for (TerminalId T : G.Terminals.ids())
    if (!Samples[T].empty())
      Samples[T].insert(0, Prefixes[SampleMode[T]]);
  for (TerminalId T : G.Terminals.ids())
    if (const Terminal &Term = G.Terminals[T]; Term.Predicate && Term.Base)
      Samples[T] = Samples[*Term.Base];
}
