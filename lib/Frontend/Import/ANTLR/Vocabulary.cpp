//===- Vocabulary.cpp - The token that a literal stands for ---------------===//

#include "Vocabulary.h"
#include "Lexer/Characters.h"

using namespace llgen;
using namespace llgen::import::antlr;

static std::string textOf(const Term &Literal, Reporter &Report) {
  std::vector<Item> Characters = decodeLiteral(Literal, Report);
  const std::size_t Size = Characters.size();
  dropSurrogates(Characters);
  if (Characters.size() != Size)
    Report.error("bad-escape", Literal.Where,
                 "half of a surrogate pair is no character");
  std::string Text;
  for (const Item &C : Characters)
    Text += toUTF8(C.First);
  return Text;
}

Vocabulary::Vocabulary(const Linked &From, Assembler &Out, Reporter &Report)
    : From(From), Out(Out), Report(Report) {
  // The errors in a lexer rule are reported when its pattern is built.
  Reporter Early;
  for (const WrittenRule *R : From.LexerRules)
    if (const Term *Literal = R->soleLiteral(); Literal && !R->IsFragment)
      // ANTLR overlooks a rule that has options, but only a combined grammar
      // can tell.
      if (!R->IgnoresCase || !From.IsCombined)
        Aliases.try_emplace(textOf(*Literal, Early), R);
}

TerminalId Vocabulary::tokenOf(const Term &T) {
  if (T.What == Term::Kind::Token)
    return Out.token(T.Text, T.Where);
  const std::string Text = textOf(T, Report);
  if (const WrittenRule *Alias = Aliases.lookup(Text))
    return AliasUses.emplace_back(Out.token(Alias->Name.Text, T.Where), T.Where)
        .first;
  const std::size_t Before = Out.G.Terminals.size();
  const TerminalId Id = Out.literal(Text, T.Where);
  if (index(Id) != Before)
    return Id;
  Implicit.emplace_back(Id, &T);
  if (!From.IsCombined)
    Report.error("unknown-literal", T.Where,
                 "no lexer rule is just this literal, and a parser grammar "
                 "cannot add tokens");
  return Id;
}

/// After `%token PLUS "+"`, llgen takes "+" for PLUS if that is the only rule
/// for PLUS, and the first such rule for "+".
void Vocabulary::keepLiterals(Annotations &Notes) const {
  const Grammar &G = Out.G;
  IndexedVector<TerminalId, unsigned> NumRules(G.Terminals.size());
  for (const LexRule &R : G.LexRules)
    ++NumRules[R.Yields];
  llvm::StringSet<> Taken;
  IndexedVector<TerminalId, const LexRule *> Sole(G.Terminals.size());
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token && R.IsLiteral &&
        NumRules[R.Yields] == 1 && Taken.insert(R.Pattern.Text).second)
      Sole[R.Yields] = &R;
  for (auto [Id, Where] : AliasUses)
    if (Sole[Id])
      Notes.Literals[Where.Begin] = Sole[Id]->Pattern.Text;
}
