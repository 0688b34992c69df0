//===- CommandLine.cpp - A parser's options -------------------------------===//

#include "CommandLine.h"

#include <algorithm>
#include <charconv>

namespace llgen::detail {
namespace {

using OptionValue = std::string_view;

/// Sets \p Out to the place of \p Value among the words of \p Choices.
template <typename T>
bool readChoice(OptionValue Value, std::string_view Choices, T &Out) {
  for (int I = 0; !Choices.empty(); ++I) {
    std::string_view Word = Choices.substr(0, Choices.find('|'));
    if (Word == Value) {
      Out = static_cast<T>(I);
      return true;
    }
    Choices.remove_prefix(std::min(Word.size() + 1, Choices.size()));
  }
  return false;
}

template <unsigned Least, unsigned Most = ~0U>
bool readNumber(OptionValue Value, unsigned &Out) {
  const char *End = Value.data() + Value.size();
  auto [Stop, Error] = std::from_chars(Value.data(), End, Out);
  return Error == std::errc() && Stop == End && Out + 1ULL > Least &&
         Out - Least <= Most - Least;
}

template <bool CommandLine::*Flag> bool setFlag(CommandLine &C, OptionValue) {
  C.*Flag = true;
  return true;
}

struct OptionSpec {
  std::string_view Name;
  /// What the value may be; empty for a flag.
  std::string_view Values;
  /// The value when none is given; empty if one must be.
  std::string_view Implied;
  std::string_view Help;
  bool (*Apply)(CommandLine &, OptionValue);
  /// The last kind of program that has it.
  ProgramKind UpTo = ProgramKind::FrontEnd;
};

// Each lists its words in the order of their enum.
constexpr std::string_view TreeFormats = "sexpr|json|dot";
constexpr std::string_view DerivationOrders = "leftmost|rightmost";
constexpr std::string_view DiagnosticFormats = "text|json|sarif";
constexpr std::string_view RepairMethods =
    "none|panic|fmq|least-cost|burke-fisher|ranked";

constexpr OptionSpec OptionSpecs[] = {
    {"--tokens", "", "", "Print the tokens", setFlag<&CommandLine::Tokens>},
    {"--tree", TreeFormats, "sexpr", "Print the syntax tree",
     [](CommandLine &C, OptionValue V) {
       return readChoice(V, TreeFormats, C.TreeAs.emplace());
     }},
    {"--derivation", DerivationOrders, "leftmost", "Print each sentential form",
     [](CommandLine &C, OptionValue V) {
       return readChoice(V, DerivationOrders, C.Derivation.emplace());
     }},
    {"--trace", "", "", "Print the stack, input and action of each step",
     setFlag<&CommandLine::Trace>},
    {"--fix", "all|sure", "all", "Print the repaired text, and nothing else",
     [](CommandLine &C, OptionValue V) {
       C.FixesOnlySure = V == "sure";
       return C.Fix = V == "all" || V == "sure";
     }},
    {"--start", "RULE", "", "Parse from this one of the grammar's %start rules",
     [](CommandLine &C, OptionValue V) {
       C.Start = V;
       return true;
     },
     ProgramKind::Parser},
    {"--lookahead", "auto", "", "Take the grammar as if it had %lookahead auto",
     [](CommandLine &C, OptionValue V) {
       return C.AutoLookahead = V == "auto";
     },
     ProgramKind::Interpreter},
    {"--strict", "", "", "Take the grammar as textbook LL(1)",
     setFlag<&CommandLine::Strict>, ProgramKind::Interpreter},
    {"--general", "", "", "Take any context-free grammar, and repair nothing",
     setFlag<&CommandLine::General>, ProgramKind::Interpreter},
    {"--repair", RepairMethods, "", "How to mend errors (default: ranked)",
     [](CommandLine &C, OptionValue V) {
       return readChoice(V, RepairMethods, C.Parsing.Repair);
     }},
    {"--retry-window", "0..10000", "",
     "Tokens that a retry may go back (default: 15)",
     [](CommandLine &C, OptionValue V) {
       return readNumber<0, 10000>(V, C.Parsing.RetryWindow);
     }},
    {"--retry-distance", "1..10000", "",
     "Tokens past the error it must reach (default: 4)",
     [](CommandLine &C, OptionValue V) {
       return readNumber<1, 10000>(V, C.Parsing.RetryDistance);
     }},
    {"--explain-repairs", "", "", "Add notes with the scores of ranked repairs",
     [](CommandLine &C, OptionValue) {
       C.Parsing.ExplainRepairs = true;
       return true;
     }},
    {"--diagnostics", DiagnosticFormats, "",
     "The format of standard error (default: text)",
     [](CommandLine &C, OptionValue V) {
       return readChoice(V, DiagnosticFormats, C.Format);
     }},
    {"--error-limit", "N", "",
     "Errors shown a file; 0 is all (default: 20 as text)",
     [](CommandLine &C, OptionValue V) {
       return readNumber<0>(V, C.ErrorLimit.emplace());
     }},
    {"--color", "auto|always|never", "always",
     "Colour diagnostics (default: on a terminal)",
     [](CommandLine &C, OptionValue V) {
       C.Colour = V == "auto" ? std::nullopt : std::optional(V == "always");
       return V == "auto" || V == "always" || V == "never";
     }},
    {"--verify", "", "", "Check diagnostics against expected-error {{...}}",
     setFlag<&CommandLine::Verify>},
    {"--coverage", "", "", "Print the alternatives that no FILE takes",
     setFlag<&CommandLine::Coverage>},
    {"--profile", "", "", "Print what each choice's lookahead costs",
     setFlag<&CommandLine::Profile>, ProgramKind::Interpreter},
    {"-j", "N", "", "Parse N files at a time; 0 is one a core",
     [](CommandLine &C, OptionValue V) { return readNumber<0>(V, C.Jobs); }},
    {"--help", "", "", "Print this text", setFlag<&CommandLine::Help>},
    {"--version", "", "", "Print llgen's version",
     setFlag<&CommandLine::Version>},
};

const OptionSpec *findOption(const CommandLine &C, std::string_view Name) {
  for (const OptionSpec &Spec : OptionSpecs)
    if (Spec.Name == Name && C.Kind <= Spec.UpTo)
      return &Spec;
  return nullptr;
}

/// Takes apart `--name=value` and `-jvalue`.
std::pair<std::string, std::optional<std::string>>
splitOption(const std::string &Word) {
  if (Word == "-h")
    return {"--help", std::nullopt};
  if (std::size_t Equals = Word.find('='); Equals != std::string::npos)
    return {Word.substr(0, Equals), Word.substr(Equals + 1)};
  if (Word[1] == 'j' && Word.size() > 2)
    return {"-j", Word.substr(2)};
  return {Word, std::nullopt};
}

/// Reads the option at \p I, and moves \p I on if its value is the next word.
std::string readOption(CommandLine &C, int Argc, char **Argv, int &I) {
  auto [Name, Value] = splitOption(Argv[I]);
  const OptionSpec *Spec = findOption(C, Name);
  if (!Spec)
    return "unknown option '" + Name + "'";
  std::string Values =
      Spec->Values == "N" ? "a number" : std::string(Spec->Values);
  if (Values.empty() && Value)
    return "'" + Name + "' takes no value";
  if (!Value && !Values.empty() && Spec->Implied.empty()) {
    if (++I == Argc)
      return "'" + Name + "' needs a value: " + Values;
    Value = Argv[I];
  }
  if (Spec->Apply(C, Value ? OptionValue(*Value) : Spec->Implied))
    return "";
  return "'" + Name + "' takes " + Values + ", not '" + *Value + "'";
}

/// Fills in what the options imply, and checks that they agree.
std::string reconcile(CommandLine &C) {
  if (C.takesGrammar()) {
    if (C.Files.empty())
      return "no grammar file is given";
    C.GrammarPath = C.Files.front();
    C.Files.erase(C.Files.begin());
  }
  if (C.Files.empty())
    C.Files.emplace_back("-");
  if (std::count(C.Files.begin(), C.Files.end(), "-") + (C.GrammarPath == "-") >
      1)
    return "standard input can be read only once";
  C.Parsing.BuildTree = C.TreeAs || C.Derivation || C.Trace;
  if (C.Fix && (C.Tokens || C.Parsing.BuildTree))
    return "'--fix' prints the text alone, so it excludes '--tokens', "
           "'--tree', '--derivation' and '--trace'";
  if (C.General && (C.Fix || C.Strict))
    return "'--general' excludes '--fix' and '--strict'";
  if (C.Coverage && (C.Fix || C.General))
    return "'--coverage' excludes '--fix' and '--general'";
  if (C.Profile && (C.Fix || C.General))
    return "'--profile' excludes '--fix' and '--general'";
  C.Parsing.KeepLog = C.Coverage;
  C.Parsing.UseErrorRules = C.Parsing.RunActions = !C.Fix;
  return "";
}

} // namespace

std::string CommandLine::read(int Argc, char **Argv) {
  Tool = Argc > 0 ? Argv[0] : "parser";
  Tool.erase(0, Tool.find_last_of("/\\") + 1);
  bool OnlyOperands = false;
  for (int I = 1; I < Argc; ++I) {
    std::string_view Word = Argv[I];
    if (OnlyOperands || Word.size() < 2 || Word[0] != '-')
      Files.emplace_back(Word);
    else if (Word == "--")
      OnlyOperands = true;
    else if (std::string Error = readOption(*this, Argc, Argv, I);
             !Error.empty())
      return Error;
  }
  return Help || Version ? "" : reconcile(*this);
}

std::string CommandLine::helpText() const {
  constexpr std::size_t HelpColumn = 29;
  std::string Out =
      "Usage: " + Tool + " [OPTION]... " +
      (takesGrammar() ? "GRAMMAR.llg " : "") + "[FILE]...\n" +
      (Kind == ProgramKind::FrontEnd
           ? "Checks each FILE, after repairing its syntax errors.\n"
           : "Parses each FILE, and reports and repairs its syntax errors.\n") +
      "With no FILE, or for -, reads standard input.\n\n";
  for (const OptionSpec &Spec : OptionSpecs) {
    if (!findOption(*this, Spec.Name))
      continue;
    std::string Usage = "  " + std::string(Spec.Name);
    if (!Spec.Implied.empty())
      Usage += "[=" + std::string(Spec.Values) + "]";
    else if (!Spec.Values.empty())
      Usage += (Spec.Name[1] == '-' ? "=" : " ") + std::string(Spec.Values);
    if (Usage.size() < HelpColumn)
      Usage.resize(HelpColumn, ' ');
    else
      Usage += '\n' + std::string(HelpColumn, ' ');
    Out += Usage + std::string(Spec.Help) + '\n';
  }
  return Out + "\nExits with 0 if every input is valid, 1 if one has errors, "
               "and 2 for trouble.\n";
}

} // namespace llgen::detail
