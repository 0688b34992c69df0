//===- PrecedenceTest.cpp - Precedence against a shunting yard ------------===//
//
// Random operator tables and random expressions. The reference is Dijkstra's
// shunting yard with yacc's rule for a tie, and knows nothing of grammars.
//
//===----------------------------------------------------------------------===//

#include "ParseText.h"
#include "Support/Earley.h"
#include "Support/RandomGrammar.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

constexpr unsigned NumLevels = 4;
constexpr const char *Directives[] = {"%left", "%right", "%nonassoc"};

enum Fixity { Infix, Prefix, Postfix, Ternary, Index, NumFixities };

/// Operator I is the letter I. The second token of a ternary or of an index is
/// that letter in upper case.
struct Operator {
  char Letter;
  Fixity Fix;
  /// The level of the token, and that of the alternative.
  unsigned Level, RuleLevel;

  char closer() const { return static_cast<char>(Letter - 'a' + 'A'); }
};

struct OperatorTable {
  std::vector<Operator> Operators;
  std::vector<Associativity> Levels;
};

std::string quote(char C) { return {' ', '"', C, '"'}; }

OperatorTable randomTable(Random &Rng) {
  OperatorTable Table;
  for (unsigned L = 0; L != NumLevels; ++L)
    Table.Levels.push_back(static_cast<Associativity>(Rng.below(3)));
  for (char Letter = 'a'; Letter != 'h'; ++Letter) {
    unsigned Level = Rng.below(NumLevels);
    Table.Operators.push_back(
        {Letter,
         Letter < 'c' ? Infix : static_cast<Fixity>(Rng.below(NumFixities)),
         Level, Rng.oneIn(4) ? Rng.below(NumLevels) : Level});
  }
  return Table;
}

/// One of the ways to write \p Op's alternative. Adds to \p Rules any rule that
/// it needs.
std::string alternative(const Operator &Op, Random &Rng, std::string &Rules) {
  std::string Token = quote(Op.Letter), Closer = quote(Op.closer());
  std::string Name = std::string(" R") + Op.Letter;
  bool InRule = Rng.oneIn(4);
  if (InRule)
    Rules += Name + " ::=" + Token + ";\n";
  Token = InRule ? Name : Rng.oneIn(3) ? " (" + Token + ")" : Token;

  const std::string Shapes[] = {" E" + Token + " E", Token + " E", " E" + Token,
                                " E" + Token + " E" + Closer + " E",
                                " E" + Token + " E" + Closer};
  std::string Text = Shapes[Op.Fix];
  if (InRule || Op.RuleLevel != Op.Level)
    Text += " %prec L" + std::to_string(Op.RuleLevel);
  if (Op.Fix != Prefix || Rng.oneIn(2))
    return Text;
  Rules += Name + "Phrase ::=" + Text + ";\n";
  return Name + "Phrase";
}

std::string grammarOf(const OperatorTable &Table, Random &Rng) {
  std::string Rules, Own = "E ::= '0'";
  for (const Operator &Op : Table.Operators)
    Own += "\n  |" + alternative(Op, Rng, Rules);
  Rules = Own + ";\n" + Rules;

  std::string Text;
  for (unsigned L = 0; L != NumLevels; ++L) {
    std::string Name = " L" + std::to_string(L);
    std::string Symbols = llvm::StringRef(Rules).contains(Name) ? Name : "";
    for (const Operator &Op : Table.Operators)
      if (Op.Level == L)
        Symbols += quote(Op.Letter);
    if (!Symbols.empty())
      Text +=
          Directives[static_cast<unsigned>(Table.Levels[L])] + Symbols + "\n";
  }
  return Text + "%productions\n" + Rules;
}

std::string randomExpression(const OperatorTable &Table, Random &Rng,
                             unsigned Depth) {
  if (Depth == 0 || Rng.oneIn(5))
    return "0";
  const Operator &Op = Table.Operators[Rng.below(Table.Operators.size())];
  std::string Text;
  if (Op.Fix != Prefix)
    Text += randomExpression(Table, Rng, Depth - 1);
  Text += Op.Letter;
  if (Op.Fix == Ternary || Op.Fix == Index)
    Text += randomExpression(Table, Rng, Depth - 1) + Op.closer();
  if (Op.Fix != Postfix && Op.Fix != Index)
    Text += randomExpression(Table, Rng, Depth - 1);
  return Text;
}

class ShuntingYard {
public:
  explicit ShuntingYard(const OperatorTable &Table) : Table(Table) {}

  /// In the form of bracket().
  std::string run(const std::string &Text) {
    for (char C : Text) {
      if (C == '0')
        Operand = "0";
      else if (C < 'a')
        close(C);
      else if (!take(Table.Operators[C - 'a']))
        return "error";
    }
    reduceToOpener();
    return Operand;
  }

private:
  /// An operator with all that it has so far, waiting for an operand.
  struct Waiting {
    const Operator *Op;
    std::string Text;
    bool NeedsCloser;
  };

  bool canReduce() const { return !Stack.empty() && !Stack.back().NeedsCloser; }

  void reduce() {
    Operand = "[" + Stack.back().Text + Operand + "]";
    Stack.pop_back();
  }

  void reduceToOpener() {
    while (canReduce())
      reduce();
  }

  bool take(const Operator &Op) {
    Associativity Tie = Table.Levels[Op.Level];
    for (; Op.Fix != Prefix && canReduce(); reduce()) {
      unsigned Held = Stack.back().Op->RuleLevel;
      if (Held == Op.Level && Tie == Associativity::None)
        return false;
      if (Held < Op.Level || (Held == Op.Level && Tie == Associativity::Right))
        break;
    }
    Stack.push_back({&Op, std::exchange(Operand, "") + Op.Letter,
                     Op.Fix == Ternary || Op.Fix == Index});
    if (Op.Fix == Postfix)
      reduce();
    return true;
  }

  void close(char Closer) {
    reduceToOpener();
    Stack.back().Text += std::exchange(Operand, "") + Closer;
    Stack.back().NeedsCloser = false;
    if (Stack.back().Op->Fix == Index)
      reduce();
  }

  const OperatorTable &Table;
  std::vector<Waiting> Stack;
  std::string Operand;
};

TEST(Precedence, AgreesWithAShuntingYard) {
  Random Rng(1961);
  unsigned Accepted = 0, Refused = 0;
  for (unsigned Round = 0; Round != 120; ++Round) {
    OperatorTable Table = randomTable(Rng);
    std::string Text = grammarOf(Table, Rng);
    SCOPED_TRACE(Text);
    Reporter Report;
    std::unique_ptr<Compilation> C = compileText(Text, {}, &Report);
    // The reference ignores the %prec of a postfix operator too.
    for (const Diagnostic &D : Report.Diagnostics)
      ASSERT_EQ(D.Code, "ignored-precedence") << D.Message;
    for (unsigned I = 0; I != 30; ++I) {
      std::string Input = randomExpression(Table, Rng, 1 + I % 4);
      std::string Want = ShuntingYard(Table).run(Input);
      ASSERT_EQ(bracket(*C, Input), Want) << Input;
      ++(Want == "error" ? Refused : Accepted);
    }
  }
  EXPECT_GT(Accepted, 2000U);
  EXPECT_GT(Refused, 100U);
}

/// Under `%lookahead auto`. Every operator starts with the same token, so that
/// only its alternative can give it a level. Some are in rules of their own,
/// which makes the left recursion indirect.
std::string grammarWithForks(const OperatorTable &Table, Random &Rng) {
  std::string Text = "%lookahead auto\n", Own = "E ::= '0'", Rules;
  for (unsigned L = 0; L != NumLevels; ++L)
    Text += Directives[static_cast<unsigned>(Table.Levels[L])] +
            (" L" + std::to_string(L) + "\n");
  const bool IsIndirect = Rng.oneIn(2);
  for (const Operator &Op : Table.Operators) {
    const std::string Tokens = " '!'" + quote(Op.Letter);
    const std::string Closer = quote(Op.closer());
    const std::string Shapes[] = {
        " E" + Tokens + " E", Tokens + " E", " E" + Tokens,
        " E" + Tokens + " E" + Closer + " E", " E" + Tokens + " E" + Closer};
    std::string Written =
        Shapes[Op.Fix] + " %prec L" + std::to_string(Op.Level);
    if (IsIndirect && Rng.oneIn(2)) {
      const std::string Name = std::string(" R") + Op.Letter;
      Rules += Name + " ::=" + std::exchange(Written, Name) + ";\n";
    }
    Own += "\n  |" + Written;
  }
  return Text + "%productions\n" + Own + ";\n" + Rules;
}

std::string withSharedToken(const std::string &Text) {
  std::string Result;
  for (char C : Text)
    (Result += C >= 'a' && C <= 'z' ? "!" : "") += C;
  return Result;
}

TEST(Precedence, GoesByTheWholeOperatorUnderAuto) {
  Random Rng(1986);
  unsigned Accepted = 0, Refused = 0;
  for (unsigned Round = 0; Round != 120; ++Round) {
    OperatorTable Table = randomTable(Rng);
    for (Operator &Op : Table.Operators)
      Op.RuleLevel = Op.Level;
    std::string Text = grammarWithForks(Table, Rng);
    SCOPED_TRACE(Text);
    std::unique_ptr<Compilation> C = compileText(Text);
    for (unsigned I = 0; I != 30; ++I) {
      std::string Input = randomExpression(Table, Rng, 1 + I % 4);
      std::string Want = ShuntingYard(Table).run(Input);
      ASSERT_EQ(bracket(*C, withSharedToken(Input)),
                Want == "error" ? Want : withSharedToken(Want))
          << Input;
      ++(Want == "error" ? Refused : Accepted);
    }
  }
  EXPECT_GT(Accepted, 2000U);
  EXPECT_GT(Refused, 100U);
}

TEST(Precedence, WhatItSettlesNeverForks) {
  Random Rng(1973);
  for (unsigned Round = 0; Round != 60; ++Round) {
    OperatorTable Table = randomTable(Rng);
    for (Operator &Op : Table.Operators)
      Op.RuleLevel = Op.Level;
    std::string Text = "%lookahead auto\n" + grammarOf(Table, Rng);
    SCOPED_TRACE(Text);
    std::unique_ptr<Compilation> C = compileText(Text);
    ASSERT_FALSE(C->Table.View.HasForks);
    for (unsigned I = 0; I != 20; ++I) {
      std::string Input = randomExpression(Table, Rng, 1 + I % 4);
      ASSERT_EQ(bracket(*C, Input), ShuntingYard(Table).run(Input)) << Input;
    }
  }
}

/// Operators that share their tokens with each other and with what follows an
/// expression. Each has a level of its own, as in a grammar from ANTLR.
std::string overlappingGrammar(Random &Rng) {
  auto Word = [&] {
    std::string Text = quote(static_cast<char>('a' + Rng.below(4)));
    return Rng.oneIn(3) ? Text + quote(static_cast<char>('a' + Rng.below(4)))
                        : Text;
  };
  std::string Levels = "%lookahead auto\n", Rule = "E ::= '0'";
  for (unsigned L = 0; L != 5; ++L) {
    const std::string Name = " L" + std::to_string(L);
    Levels += Directives[Rng.below(2)] + Name + "\n";
    const std::string First = Word(), Second = Word();
    const std::string Shapes[] = {
        " E" + First + " E", First + " E", " E" + First,
        " E" + First + " E" + Second + " E", " E" + First + " E" + Second};
    Rule += "\n  |" + Shapes[Rng.below(NumFixities)] + " %prec" + Name;
  }
  return Levels + "%productions\nS ::= E | '(' E" + Word() + " ')';\n" + Rule +
         ";\n";
}

TEST(Precedence, ChoosesATreeButKeepsTheLanguageUnderAuto) {
  Random Rng(2014);
  unsigned Accepted = 0, Refused = 0;
  for (unsigned Round = 0; Round != 200; ++Round) {
    const std::string Text = overlappingGrammar(Rng);
    SCOPED_TRACE(Text);
    std::unique_ptr<Compilation> C = compileText(Text);
    const Earley Rules(C->Written);
    for (unsigned I = 0; I != 30; ++I) {
      std::optional<Sentence> Tokens = randomSentence(C->Written, Rng, 2);
      if (!Tokens)
        continue;
      if (I % 2)
        Tokens = damage(C->Written, Rng, *Tokens);
      const std::string Input = textOf(*C, *Tokens);
      const bool IsSentence = Rules.accepts(*Tokens);
      ASSERT_EQ(bracket(*C, Input) != "error", IsSentence) << Input;
      ++(IsSentence ? Accepted : Refused);
    }
  }
  EXPECT_GT(Accepted, 500U);
  EXPECT_GT(Refused, 300U);
}

} // namespace
