//===- Tables.cpp - Packed tables as C++ constants ------------------------===//

#include "Unit.h"

#include <charconv>

using namespace llgen;
using namespace llgen::cpp;
using llgen::detail::Packed;
using llgen::detail::PackedLists;
using llgen::detail::PackedStrings;
using llgen::detail::Tables;
using llvm::StringRef;

static constexpr std::size_t LineWidth = 80;

/// Writes the elements [\p Begin, \p End) of an array, from a new line on.
/// Tables are most of a large parser's text, so each line is put together
/// before it is written.
template <typename List>
static void writeNumbers(const List &Numbers, std::size_t Begin,
                         std::size_t End, llvm::raw_ostream &OS) {
  constexpr StringRef Indent = "\n   ";
  char Line[2 * LineWidth];
  char *const Start = llvm::copy(Indent, Line), *Next = Start;
  for (std::size_t I = Begin; I != End; ++I) {
    char *Item = Next;
    *Next++ = ' ';
    Next = std::to_chars(Next, std::end(Line) - 1, Numbers[I]).ptr;
    *Next++ = ',';
    if (Next > Line + 1 + LineWidth) {
      OS.write(Line, Item - Line);
      Next = std::copy(Item, Next, Start);
    }
  }
  OS.write(Line, Next - Line);
}

namespace {

/// A run of an array's elements, and what they stand for.
struct Row {
  std::size_t Size;
  std::string Title;
};
using RowAt = llvm::function_ref<Row(std::uint32_t Number)>;

/// Writes an array for each field, and collects the assignments that point a
/// Tables at them.
class TableWriter {
public:
  explicit TableWriter(llvm::raw_ostream &OS) : OS(OS) {}

  /// Sets the comment for the next array that is not empty.
  void heading(StringRef Text) { Heading = Text; }

  void field(const std::string &Path, std::uint32_t Value) {
    assign(Path, std::to_string(Value));
  }

  void field(const std::string &Path, const Packed &Array, RowAt Rows = {}) {
    if (Array.size() == 0)
      return;
    beginArray("std::uint" + std::to_string(8 * Array.width()) + "_t", Path);
    OS << '{';
    if (!Rows)
      writeNumbers(Array, 0, Array.size(), OS);
    for (std::size_t At = 0, Number = 0; Rows && At != Array.size();) {
      auto [Size, Title] = Rows(Number++);
      writeNumbers(Array, At, At + Size, OS);
      OS << ' ' << lineComment(Title);
      At += Size;
    }
    OS << "\n};\n";
  }

  void field(const std::string &Path, const PackedLists &Lists) {
    if (Lists.size() == 0)
      return;
    field(Path + ".Items", Lists.Items);
    field(Path + ".Offsets", Lists.Offsets);
  }

  void field(const std::string &Path, const PackedStrings &Strings) {
    if (Strings.size() == 0)
      return;
    beginArray("char", Path + ".Text");
    if (Strings.Offsets[Strings.size()] < MaxLiteralLength)
      writeLiterals(Strings);
    else
      writeCharacters({Strings.Text, Strings.Offsets[Strings.size()]});
    OS << ";\n";
    field(Path + ".Offsets", Strings.Offsets);
  }

  void finish() {
    OS << "\nconstexpr detail::Tables makeTables() {\n  detail::Tables T;\n"
       << Assignments << "  return T;\n}\n"
       << "constexpr detail::Tables ParserTables = makeTables();\n\n";
  }

private:
  /// The longest string literal that a compiler is expected to take.
  static constexpr std::size_t MaxLiteralLength = 65535;

  void assign(const std::string &Path, const std::string &Value) {
    Assignments += "  T." + Path + " = " + Value + ";\n";
  }

  void beginArray(const std::string &Type, const std::string &Path) {
    std::string Name = Path + "Data";
    Name.erase(std::remove(Name.begin(), Name.end(), '.'), Name.end());
    assign(Path, Name);
    if (!Heading.empty())
      OS << "\n// " << std::exchange(Heading, "") << '\n';
    OS << "constexpr " << Type << ' ' << Name << "[] = ";
    Column = LineWidth;
  }

  void item(StringRef Text) {
    if (Column + 1 + Text.size() > LineWidth) {
      OS << "\n   ";
      Column = 3;
    }
    OS << ' ' << Text;
    Column += 1 + Text.size();
  }

  void writeLiterals(const PackedStrings &Strings) {
    OS << "\"\"";
    for (std::uint32_t I = 0; I < Strings.size(); ++I)
      if (std::string_view Text = Strings[I]; !Text.empty())
        item(quote({Text.data(), Text.size()}));
  }

  void writeCharacters(StringRef Text) {
    OS << '{';
    for (char C : Text)
      item("'" + escape(C) + "',");
    OS << '}';
  }

  llvm::raw_ostream &OS;
  StringRef Heading;
  std::size_t Column = 0;
  std::string Assignments;
};

} // namespace

#define FIELD(Name, Heading)                                                   \
  Out.heading(Heading);                                                        \
  Out.field(#Name, T.Name)
#define ROWS(Name, Heading, Rows)                                              \
  Out.heading(Heading);                                                        \
  Out.field(#Name, T.Name, Rows)

static void writeProgram(const Compilation &C, const Legend &Names,
                         TableWriter &Out) {
  const Tables &T = C.Table.View;
  auto Productions = [&](std::uint32_t I) -> Row {
    if (I < T.Entries.size())
      return {T.restOf(T.entry(I)).size() + 1,
              "entry point " + C.Written.Rules[C.Written.Starts[I]].Name};
    ProductionId P{I - T.Entries.size()};
    return {T.restOf(T.start(P)).size() + 1, Names.describe(P)};
  };
  auto Nonterminals = [&](std::uint32_t I) -> Row {
    return {T.NumTerminals, C.Lowered.Nonterminals[NonterminalId{I}].Name};
  };
  auto Choices = [&](std::uint32_t I) -> Row {
    return {T.GuardedChoices.size() / T.numGuardedChoices(),
            Names.describe(T.guardedChoice(detail::GuardedChoiceId{I}).When)};
  };
  auto Markers = [&](std::uint32_t I) -> Row {
    return {1, Names.describe(detail::MarkerId{I})};
  };
  FIELD(Lookahead, "");
  FIELD(HasCommit, "");
  FIELD(HasForks, "");
  ROWS(Code, "The operations of each production.", Productions);
  FIELD(Entries, "By entry point, its address.");
  FIELD(FirstProduction, "By nonterminal, its first production.");
  FIELD(ProductionStart, "By production, its address.");
  ROWS(Predict, "By nonterminal and terminal, the choice of a production.",
       T.PredictRows.size() ? RowAt() : RowAt(Nonterminals));
  FIELD(PredictRows, "By nonterminal, where its row of choices starts.");
  FIELD(PredictOwners, "By choice, whose row it is in.");
  FIELD(CommitsAtOnce, "By nonterminal, whether it commits before it reads.");
  FIELD(FreelyEmpty, "By nonterminal, whether it can always be empty.");
  ROWS(GuardedChoices, "A guard, the choice if it holds, and that if not.",
       Choices);
  FIELD(Peeks, "By %peek, a set of terminals for each token ahead.");
  FIELD(PeekSets, "Those sets.");
  FIELD(Unchained, "Pairs of a nonterminal and a token that %nonassoc bars.");
  FIELD(LookStarts, "By fork, the first state of its automaton.");
  FIELD(LookRows, "By state that reads a token and by terminal, the next.");
  if (T.LookWidth)
    Out.field("LookWidth", T.LookWidth);
  FIELD(LookSkips, "By state that skips to a closer, the next.");
  FIELD(LookAsks, "By state that reads the stack, where each caller leads.");
  FIELD(BracketRoles, "By terminal, its BracketRole.");
  FIELD(SurplusClosers, "By nonterminal, 1 + its unmatched closers, or 0.");
  ROWS(MarkerKinds, "By marker, what it does.", Markers);
  FIELD(MarkerArgs, "By marker, the rule, alternative, label or action.");
  FIELD(MarkerBacks, "By marker, how many symbols earlier it is written.");
}

static void writeSymbols(const Tables &T, TableWriter &Out) {
  auto Terminals = [&](std::uint32_t I) -> Row {
    return {1, std::string(T.TerminalNames[I])};
  };
  FIELD(NumTerminals, "");
  FIELD(ErrorKind, "");
  FIELD(TerminalNames, "By terminal, its name in the grammar.");
  FIELD(TerminalDisplay, "By terminal, its name in messages.");
  FIELD(TerminalText, "By terminal, the text that repair inserts.");
  FIELD(TerminalFlags, "By terminal: 1 if literal, 2 caseless, 4 computed.");
  FIELD(Base, "By terminal, the one that it may also stand for.");
  FIELD(Refinements, "A base, a computed token, and its predicate.");
  ROWS(InsertCost, "By terminal, the cost of inserting it.", Terminals);
  ROWS(DeleteCost, "By terminal, the cost of deleting it.", Terminals);
  FIELD(Separators, "The marks that part lists and end statements.");
  FIELD(Brackets, "Pairs of an opener and its closer.");
  FIELD(Enclosures, "Pairs of addresses, of an opener and of its closer.");
  FIELD(Blocks, "By sort of block, its opener, closer and inner words.");
  FIELD(ChangeFrom, "By %change, the terminals that it replaces.");
  FIELD(ChangeTo, "By %change, those that it inserts.");
  FIELD(ChangeTexts, "The literals of a %change that are no tokens.");
  FIELD(ChangeMessages, "By %change, its %say.");
  FIELD(RuleOf, "By nonterminal, the rule that it comes from.");
  FIELD(RuleNames, "By rule, its name in the grammar.");
  FIELD(RuleDisplay, "By rule, its %name.");
  FIELD(RuleMessage, "By rule, its %message.");
  FIELD(AlternativeRule, "By alternative, its rule.");
  FIELD(LabelNames, "The labels.");
  FIELD(ModelEdits, "The %model's weights for edits.");
  FIELD(ModelGrams, "The %model's n-grams.");
}

static void writeLexer(const Tables &T, TableWriter &Out) {
  auto States = [&](detail::DFAState State) -> Row {
    Row Next{T.Lex.NumClasses, "state " + std::to_string(State)};
    if (detail::LexerRule Rule = T.Lex.ruleAt(State);
        Rule.does(detail::LexAction::Token))
      Next.Title.append(": ").append(T.TerminalNames[Rule.terminal()]);
    return Next;
  };
  FIELD(Lex.NumClasses, "");
  FIELD(Lex.InputStart, "");
  FIELD(Lex.StrictUTF8, "");
  FIELD(Lex.ByteClass, "By byte, its class.");
  ROWS(Lex.Next, "By state and class, the lexer's next state.", States);
  FIELD(Lex.Accept, "By state, 1 + the lexer rule that matches there, or 0.");
  FIELD(Lex.ModeStart, "By mode, its first state.");
  FIELD(Lex.RuleAction, "By lexer rule, its LexAction.");
  FIELD(Lex.RuleArg, "By lexer rule, its terminal, message or delimiters.");
  FIELD(Lex.RuleMode, "By lexer rule, its first ModeChange.");
  FIELD(Lex.RuleLaterModes, "By lexer rule, its further changes of mode.");
  FIELD(Lex.RuleHook, "By lexer rule, 1 + its hook, or 0.");
  FIELD(Lex.RuleJoins, "By lexer rule, whether it has %join.");
  FIELD(Lex.RuleSample, "By lexer rule, a text that it matches.");
  FIELD(Lex.RuleSkipNames, "By lexer rule, the name that %skip gives it.");
  FIELD(Lex.Messages, "The messages of %invalid.");
  FIELD(Lex.Nested, "The delimiters of %nested.");
  FIELD(Lex.Contextual.Terminals, "The contextual tokens.");
  FIELD(Lex.Contextual.Starts, "By mode and contextual token, a first state.");
  FIELD(Lex.Contextual.RuleContested, "By lexer rule, whether it has a rival.");
  FIELD(Lex.Contextual.RuleRanks, "By lexer rule, its rank in a tie.");
  FIELD(Lex.Recursion.Nodes, "The four fields of each RecursionNode.");
  FIELD(Lex.Recursion.Sets, "By set of characters, its bounds.");
  FIELD(Lex.Recursion.Starts, "By mode, where its recursive rules start.");
  FIELD(Lex.Recursion.IsLiteral, "By lexer rule, whether it is a literal.");
  if (T.Lex.Lines.hasLayout()) {
    FIELD(Lex.Lines.Newline, "");
    FIELD(Lex.Lines.Indent, "");
    FIELD(Lex.Lines.Dedent, "");
  }
  FIELD(Lex.Lines.Effects, "By terminal, its LineEffect.");
  FIELD(Lex.Closers.Automata, "By lexer rule, the DFA that finds its closer.");
  FIELD(Lex.Closers.Texts, "By lexer rule, the fixed parts of its closer.");
}

#undef ROWS
#undef FIELD

void cpp::writeTables(const Compilation &C, const Legend &Names,
                      llvm::raw_ostream &OS) {
  const Tables &T = C.Table.View;
  // Most numbers take few digits, and room that is not used costs nothing.
  OS.reserveExtraSpace(8 *
                       (std::uint64_t{T.Predict.size()} + T.Lex.Next.size()));
  OS << "// llgen/Runtime/Detail/Tables.h says how to read these arrays.\n";
  TableWriter Out(OS);
  writeProgram(C, Names, Out);
  writeSymbols(T, Out);
  writeLexer(T, Out);
  Out.finish();
}

void cpp::writeSteps(const ActionPlan &Plan, llvm::raw_ostream &OS) {
  std::vector<std::uint32_t> Words;
  for (detail::ActionStep Step : Plan.Steps)
    Words.push_back(Step.Word);
  OS << "// By terminal and then by marker, the case of replay() that it "
        "runs.\n"
        "constexpr std::uint32_t ActionSteps[] = {";
  writeNumbers(Words, 0, Words.size(), OS);
  OS << "\n};\n\n";
}
