//===- SymbolTables.cpp - What describes terminals and rules --------------===//

#include "Builders.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

using namespace llgen;

static bool yieldsToken(const LexRule &R) {
  return R.What == LexRule::Kind::Token;
}

/// Whether %more enters a mode of \p R, so that \p R matches only the end of a
/// token.
static bool endsMore(const Grammar &G, const LexRule &R) {
  return !llvm::is_contained(R.Modes, 0) &&
         llvm::any_of(G.LexRules, [&](const LexRule &Before) {
           return Before.More && !Before.ModeSteps.empty() &&
                  llvm::is_contained(R.Modes, Before.ModeSteps.back().Mode);
         });
}

Spellings llgen::fixedSpellings(const Grammar &G) {
  Spellings Result(G.Terminals.size());
  // A named token is as good as a literal if only literals match it.
  for (const LexRule &R : G.LexRules)
    if (yieldsToken(R) && !Result[R.Yields])
      Result[R.Yields] = R.Pattern.Text;
  for (const LexRule &R : G.LexRules)
    if (yieldsToken(R) && (!R.IsLiteral || R.Hook || endsMore(G, R)))
      Result[R.Yields].reset();
  for (TerminalId T : G.Terminals.ids())
    if (G.Terminals[T].IsLiteral)
      Result[T] = G.Terminals[T].Name;
  return Result;
}

bool llgen::hasLetter(llvm::StringRef Text) {
  return llvm::any_of(
      Text, [](char C) { return llvm::isAlpha(C) || !llvm::isASCII(C); });
}

/// By terminal, the text that stands for it in repairs and examples.
static std::vector<std::string> terminalTexts(const Grammar &G,
                                              const Automaton &DFA) {
  Spellings Fixed = fixedSpellings(G);
  auto OwnText = [&](TerminalId T) {
    if (G.Terminals[T].Value)
      return G.Terminals[T].Value->Text;
    return Fixed[T].value_or(DFA.Sample[T]);
  };

  std::vector<std::string> Texts;
  for (TerminalId T : G.Terminals.ids()) {
    const Terminal &Term = G.Terminals[T];
    std::string Text = OwnText(T);
    if (Text.empty() && Term.Base)
      Text = OwnText(*Term.Base);
    if (Text.empty() && T != EndTerminal)
      Text = Term.Name;
    Texts.push_back(std::move(Text));
  }
  return Texts;
}

/// Quotes a literal for a message, which stays on one line.
static std::string quote(llvm::StringRef Text) {
  std::string Quoted = "'";
  for (unsigned char C : Text) {
    if (C == '\n')
      Quoted += "\\n";
    else if (C == '\r')
      Quoted += "\\r";
    else if (C == '\t')
      Quoted += "\\t";
    else if (C < ' ' || C == 0x7F)
      Quoted += {'\\', 'x', llvm::hexdigit(C >> 4), llvm::hexdigit(C & 15)};
    else
      Quoted += C;
  }
  return Quoted + "'";
}

static std::string displayName(const Grammar &G, const Spellings &Fixed,
                               TerminalId T) {
  const Terminal &Term = G.Terminals[T];
  if (Term.Display)
    return Term.Display->Text;
  if (T == EndTerminal)
    return "end of input";
  if (G.isLayout(T))
    return T == G.Layout->Newline  ? "the end of the line"
           : T == G.Layout->Indent ? "an indented block"
                                   : "the end of the block";
  if (Fixed[T])
    return quote(*Fixed[T]);
  bool StartsWithVowel = Term.Name.find_first_of("aeiouAEIOU") == 0;
  return (StartsWithVowel ? "an " : "a ") + Term.Name;
}

static Numbers terminalFlags(const Grammar &G, const Spellings &Fixed) {
  Numbers Flags;
  for (TerminalId T : G.Terminals.ids())
    Flags.push_back((Fixed[T] ? detail::IsLiteral : 0) |
                    (Fixed[T] && hasLetter(*Fixed[T]) ? detail::IsKeyword : 0) |
                    (G.Terminals[T].Predicate ? detail::IsComputed : 0));
  for (const LexRule &R : G.LexRules)
    if (yieldsToken(R) && R.IsCaseless && Fixed[R.Yields])
      Flags[index(R.Yields)] |= detail::IsCaseless;
  return Flags;
}

/// Computed tokens are tried in the order in which their predicates stand.
static Numbers refinements(const Grammar &G) {
  std::multimap<unsigned, TerminalId> ByPredicate;
  for (TerminalId T : G.Terminals.ids())
    if (G.Terminals[T].Predicate && G.Terminals[T].Base)
      ByPredicate.emplace(*G.Terminals[T].Predicate, T);
  Numbers Triples;
  for (auto [Predicate, T] : ByPredicate)
    Triples.insert(Triples.end(),
                   {index(*G.Terminals[T].Base), index(T), Predicate});
  return Triples;
}

static void buildTerminals(const Grammar &G, const Automaton &DFA,
                           TableSet &Out) {
  Spellings Fixed = fixedSpellings(G);
  std::vector<std::string> Names, Display;
  Numbers Base;
  for (TerminalId T : G.Terminals.ids()) {
    Names.push_back(G.Terminals[T].spelling());
    Display.push_back(displayName(G, Fixed, T));
    Base.push_back(index(G.Terminals[T].Base.value_or(T)));
  }
  Out.View.NumTerminals = G.Terminals.size();
  if (G.ErrorTerminal)
    Out.View.ErrorKind = index(*G.ErrorTerminal);
  Out.View.TerminalNames = Out.packStrings(Names);
  Out.View.TerminalDisplay = Out.packStrings(Display);
  Out.View.TerminalText = Out.packStrings(terminalTexts(G, DFA));
  Out.View.TerminalFlags = Out.pack(terminalFlags(G, Fixed));
  Out.View.Base = Out.pack(Base);
  Out.View.Refinements = Out.pack(refinements(G));
}

static void buildRules(const Grammar &G, const BNF &B, TableSet &Out) {
  std::vector<std::string> Names, Display, Messages;
  Numbers AlternativeRule, RuleOf;
  for (RuleId Id : G.Rules.ids()) {
    const Rule &R = G.Rules[Id];
    Names.push_back(R.Name);
    Display.push_back(R.Display ? R.Display->Text : "");
    Messages.push_back(R.Message ? R.Message->Text : "");
    AlternativeRule.insert(AlternativeRule.end(), R.Alternatives.size(),
                           index(Id));
  }
  for (const Nonterminal &N : B.Nonterminals)
    RuleOf.push_back(index(N.Origin));
  Out.View.RuleNames = Out.packStrings(Names);
  Out.View.RuleDisplay = Out.packStrings(Display);
  Out.View.RuleMessage = Out.packStrings(Messages);
  Out.View.AlternativeRule = Out.pack(AlternativeRule);
  Out.View.RuleOf = Out.pack(RuleOf);
}

void llgen::buildSymbolTables(const Compilation &C, TableSet &Out) {
  buildTerminals(C.Written, C.Lexer, Out);
  buildRules(C.Written, C.Lowered, Out);
  Out.View.LabelNames = Out.packStrings(C.Written.Labels);
}
