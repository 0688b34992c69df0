//===- Automaton.cpp - Lexer rules to a minimal DFA -----------------------===//

#include "llgen/Lex/Automaton.h"

#include "DFA.h"
#include "PatternParser.h"

using namespace llgen;
using namespace llgen::lex;
using namespace llvm;

/// Fills in the transitions, with one class for all bytes that act alike.
static void mergeByteClasses(const ByteDFA &Bytes, Automaton &A) {
  const DFA &D = Bytes.Machine;
  std::map<std::vector<StateId>, std::uint32_t> Columns;
  std::vector<std::optional<std::uint32_t>> ClassOf(D.NumSymbols);
  std::vector<Symbol> Kept;
  for (unsigned Byte = 0; Byte < A.ByteClass.size(); ++Byte) {
    Symbol On = Bytes.ByteClass[Byte];
    if (!ClassOf[On]) {
      std::vector<StateId> Column(D.size());
      for (StateId From = 0; From < D.size(); ++From)
        Column[From] = D.step(From, On);
      auto [Entry, IsNew] = Columns.try_emplace(std::move(Column), Kept.size());
      if (IsNew)
        Kept.push_back(On);
      ClassOf[On] = Entry->second;
    }
    A.ByteClass[Byte] = *ClassOf[On];
  }

  A.NumClasses = Kept.size();
  for (StateId From = 0; From < D.size(); ++From)
    for (Symbol On : Kept)
      A.Next.push_back(D.step(From, On));
}

static Automaton assemble(const Grammar &G, const ByteDFA &Bytes) {
  Automaton A;
  mergeByteClasses(Bytes, A);
  A.Accept = Bytes.Machine.Accept;
  A.ModeStart = Bytes.Machine.Starts;
  if (A.ModeStart.size() > G.Modes.size()) {
    A.InputStart = A.ModeStart.back();
    A.ModeStart.pop_back();
  }
  return A;
}

/// Whether \p Text is one token \p T. What a hook makes of it is not known.
static bool lexesAs(const Grammar &G, const Automaton &A, StateId State,
                    StringRef Text, TerminalId T) {
  const LexRule *Longest = nullptr;
  for (char Byte : Text) {
    State = A.step(State, Byte);
    if (A.Accept[State])
      Longest = &G.LexRules[A.Accept[State] - 1];
  }
  return Longest && Longest->What == LexRule::Kind::Token &&
         Longest->Yields == T && (Longest->Hook || A.Accept[State]);
}

/// Repair writes a %value into the source, so it must read back as its token.
static bool checkValues(const Grammar &G, const Automaton &A,
                        Reporter &Report) {
  std::vector<bool> HasRule(G.Terminals.size());
  for (const LexRule &Rule : G.LexRules)
    if (Rule.What == LexRule::Kind::Token)
      HasRule[index(Rule.Yields)] = true;

  bool AllHold = true;
  for (TerminalId Id : G.Terminals.ids()) {
    const Terminal &T = G.Terminals[Id];
    TerminalId Lexed = T.Predicate && T.Base ? *T.Base : Id;
    if (!T.Value || !HasRule[index(Lexed)])
      continue;
    auto Holds = [&](StateId Start) {
      return lexesAs(G, A, Start, T.Value->Text, Lexed);
    };
    if (any_of(A.ModeStart, Holds) || Holds(A.InputStart))
      continue;
    Report.error("bad-value", T.Value->Where,
                 "this text does not lex as one " +
                     G.Terminals[Lexed].spelling() + " token");
    AllHold = false;
  }
  return AllHold;
}

std::optional<Automaton> llgen::buildAutomaton(const Grammar &G,
                                               Reporter &Report) {
  RegexPool Pool;
  std::optional<std::vector<Pattern>> Patterns = parsePatterns(G, Pool, Report);
  if (!Patterns)
    return std::nullopt;
  Alphabet Letters(Pool.sets());
  std::optional<DFA> Subsets = determinize(G, *Patterns, Pool, Letters, Report);
  if (!Subsets)
    return std::nullopt;

  DFA Characters = minimize(*Subsets);
  ByteDFA Bytes = encodeUTF8(Characters, Letters);
  Bytes.Machine = minimize(Bytes.Machine);

  Automaton A = assemble(G, Bytes);
  A.Sample = findSamples(G, Characters, Letters);
  if (!checkValues(G, A, Report))
    return std::nullopt;
  return A;
}
