//===- Samples.cpp - A short text for each token --------------------------===//

#include "DFA.h"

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

static std::string spell(ArrayRef<Arrival> Queue, size_t Last) {
  std::vector<Char> Path;
  for (size_t I = Last; Queue[I].Parent; I = *Queue[I].Parent)
    Path.push_back(Queue[I].By);
  std::string Text;
  for (Char C : reverse(Path)) {
    char Bytes[UNI_MAX_UTF8_BYTES_PER_CODE_POINT];
    char *End = Bytes;
    ConvertCodePointToUTF8(C, End);
    Text.append(Bytes, End);
  }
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

void lex::findSamples(const Grammar &G, const DFA &D, const Alphabet &Letters,
                      Automaton &Out) {
  IndexedVector<TerminalId, std::string> &Samples = Out.Sample;
  Samples.resize(G.Terminals.size());
  Out.RuleSample.resize(G.LexRules.size());
  std::vector<Letter> Ranked = rankLetters(Letters);
  for (StateId Start : D.Starts) {
    std::vector<Arrival> Queue = search(D, Start, Ranked);
    for (size_t I = 0; I < Queue.size(); ++I)
      for (unsigned Number : D.rulesAt(Queue[I].State)) {
        const LexRule &Rule = G.LexRules[Number];
        bool IsToken = Rule.What == LexRule::Kind::Token;
        if (Rule.Hook || (!IsToken && Rule.What != LexRule::Kind::Skip))
          continue;
        std::string &Own = Out.RuleSample[Number];
        if (Own.empty())
          Own = Rule.IsLiteral ? Rule.Pattern.Text : spell(Queue, I);
        if (!IsToken)
          continue;
        // A literal's name beats its other spellings.
        std::string &Sample = Samples[Rule.Yields];
        if (Sample.empty())
          Sample = Own;
        else if (Rule.IsLiteral &&
                 Rule.Pattern.Text == G.Terminals[Rule.Yields].Name)
          Sample = Rule.Pattern.Text;
      }
  }
  for (TerminalId T : G.Terminals.ids())
    if (const Terminal &Term = G.Terminals[T]; Term.Predicate && Term.Base)
      Samples[T] = Samples[*Term.Base];
}
