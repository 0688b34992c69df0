//===- Print.cpp - Printing the rules of a grammar ------------------------===//

#include "Layout.h"

#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::layout;
using llvm::StringRef;

void layout::fill(llvm::raw_ostream &OS, const Words &Text, std::size_t Column,
                  std::size_t Indent) {
  bool AtStart = true;
  for (StringRef Word : Text) {
    if (!AtStart && Word != ";" &&
        Column + 1 + Word.split('\n').first.size() > Width) {
      (OS << '\n').indent(Indent);
      Column = Indent;
    } else if (!AtStart) {
      OS << ' ';
      ++Column;
    }
    AtStart = false;
    OS << Word;
    std::size_t Break = Word.rfind('\n');
    Column = Break == StringRef::npos ? Column + Word.size()
                                      : Word.size() - Break - 1;
  }
  OS << '\n';
}

namespace {

/// Turns alternatives into words.
class Speller {
public:
  explicit Speller(const Grammar &G) : G(G) {}

  Words spell(const Alternative &Alt) {
    add(Alt);
    return std::exchange(Out, {});
  }

private:
  std::string spell(const PeekSet &Set) const;
  std::string spellSymbol(const Element &E) const;
  void add(const Condition &Test);
  void add(const Alternative &Alt);
  void add(const Element &E);
  void addGroup(const Element &Group);

  const Grammar &G;
  Words Out;
  /// Whether the group being spelt has shown the label of its symbols.
  bool HidesLabels = false;
};

} // namespace

std::string Speller::spell(const PeekSet &Set) const {
  Words Names;
  for (RuleId R : Set.Rules)
    Names.push_back(G.Rules[R].Name);
  for (TerminalId T : Set.Terminals)
    Names.push_back(G.Terminals[T].spelling());
  return Names.size() == 1 ? Names[0] : "(" + llvm::join(Names, " | ") + ")";
}

std::string Speller::spellSymbol(const Element &E) const {
  std::string Text = E.Label && !HidesLabels ? G.Labels[*E.Label] + "=" : "";
  if (E.What == Element::Kind::Terminal)
    return Text + G.Terminals[E.Term].spelling();
  Text += G.Rules[E.Rule].Name;
  if (E.Arguments)
    Text += angled(G.Arguments[*E.Arguments]);
  return Text + spellBans(E);
}

void Speller::add(const Condition &Test) {
  if (Test.isIf())
    return Out.push_back("%if " + braced(G.Predicates[Test.Predicate]));
  Words Sets;
  for (const PeekSet &Set : Test.Window)
    Sets.push_back(spell(Set));
  Out.push_back(Test.keyword() + ("(" + llvm::join(Sets, " ") + ")"));
}

void Speller::add(const Alternative &Alt) {
  for (const Condition &Test : Alt.When)
    add(Test);
  if (Alt.Elements.empty())
    Out.push_back("%empty");
  // As in yacc, %prec stands before a final action.
  llvm::ArrayRef<Element> All = Alt.Elements;
  std::size_t Final = !All.empty() && All.back().What == Element::Kind::Action;
  for (const Element &E : All.drop_back(Final))
    add(E);
  if (Alt.Prec)
    Out.push_back("%prec " + Alt.PrecName);
  if (Final)
    add(All.back());
  if (!Alt.Name.empty())
    Out.push_back("#" + Alt.Name);
}

void Speller::add(const Element &E) {
  if (E.isSymbol())
    Out.push_back(spellSymbol(E));
  else if (E.What == Element::Kind::Group)
    addGroup(E);
  else if (E.What == Element::Kind::Action)
    Out.push_back(braced(G.Actions[E.Code]));
  else if (E.What == Element::Kind::Now)
    Out.push_back("%now " + braced(G.NowBlocks[E.Code]));
  else if (E.What == Element::Kind::Adjacent)
    Out.push_back("%adjacent");
  else
    Out.push_back(E.What == Element::Kind::Eof ? "%eof" : "%commit");
}

/// The label of `x=( a | b )`, unless a rewrite has left the group in a shape
/// that cannot be written so.
static std::optional<unsigned> sharedLabel(const Element &Group) {
  if (Group.Shape != Element::Form::Labelled)
    return std::nullopt;
  auto Reads = [](const Element &E) {
    return E.isSymbol() || E.What == Element::Kind::Group;
  };
  std::optional<unsigned> Shared;
  for (const Alternative &Alt : Group.Alternatives) {
    if (llvm::count_if(Alt.Elements, Reads) != 1)
      return std::nullopt;
    std::optional<unsigned> Own = llvm::find_if(Alt.Elements, Reads)->Label;
    if (!Own || (Shared && Shared != Own))
      return std::nullopt;
    Shared = Own;
  }
  return Shared;
}

void Speller::addGroup(const Element &Group) {
  const bool IsOption = Group.Times == Element::Repeat::Optional;
  const bool IsSquare = IsOption && !Group.IsLazy && needsBrackets(Group);
  if (needsBrackets(Group)) {
    std::string Lead = IsSquare ? "[ " : "( ";
    if (std::optional<unsigned> Label = sharedLabel(Group)) {
      Lead.insert(0, G.Labels[*Label] + "=");
      HidesLabels = true;
    }
    for (const Alternative &Alt : Group.Alternatives) {
      std::size_t First = Out.size();
      add(Alt);
      Out[First].insert(0, std::exchange(Lead, "| "));
    }
    HidesLabels = false;
    Out.back() += IsSquare ? " ]" : " )";
  } else if (Group.isWildcard()) {
    Out.push_back(spellWildcard(G, Group));
  } else {
    add(Group.Alternatives.front());
  }
  if (IsSquare)
    return;
  std::string Sign = spellRepetition(Group);
  if (Group.Separator)
    Sign = " " + Sign + Sign + " " + G.Terminals[*Group.Separator].spelling();
  Out.back() += Sign;
}

static std::string headOf(const Rule &R) {
  Words Parameters;
  for (const Parameter &P : R.Parameters)
    Parameters.push_back(withLineFeeds(P.Type) + " " + P.Name);
  return Parameters.empty() ? R.Name
                            : R.Name + "<" + llvm::join(Parameters, ", ") + ">";
}

/// On one line if it fits, and otherwise with a line for each alternative.
static void printRule(const Grammar &G, const Rule &R, llvm::raw_ostream &OS) {
  constexpr std::size_t LongestHangingHead = 24;
  std::vector<Words> Alternatives;
  Words Joined;
  for (const Alternative &Alt : R.Alternatives) {
    Alternatives.push_back(Speller(G).spell(Alt));
    Joined.push_back(llvm::join(Alternatives.back(), " "));
  }
  std::string Lead = headOf(R);
  std::string Line = Lead + " ::= " + llvm::join(Joined, " | ") + " ;";
  if (Line.size() <= Width && !StringRef(Line).contains('\n')) {
    OS << Line << '\n';
    return;
  }
  if (Lead.size() > LongestHangingHead) {
    OS << Lead << '\n';
    Lead = " ";
  }
  Lead += " ::= ";
  Alternatives.back().push_back(";");
  for (const Words &Alt : Alternatives) {
    fill(OS << Lead, Alt, Lead.size(), Lead.size() + 2);
    Lead = std::string(Lead.size() - 2, ' ') + "| ";
  }
}

static bool isComment(StringRef Line) {
  return Line.ltrim().take_front(2) == "//";
}

/// The comment lines, and blank lines among them, that precede the line which
/// \p Where starts.
static StringRef commentAbove(const Source &Src, Range Where) {
  const std::uint32_t End = Src.lineAround(Where.Begin).Begin;
  if (!StringRef(Src.text({End, Where.Begin})).trim().empty())
    return {};
  std::uint32_t Begin = End;
  for (std::uint32_t At = End; At > Src.start();) {
    At = std::min(At - 1, Src.lineAround(At - 1).Begin);
    StringRef Line = Src.text(Src.lineAround(At));
    if (isComment(Line))
      Begin = At;
    else if (!Line.trim().empty())
      break;
  }
  return Src.text({Begin, End});
}

static void printOpeningComment(const Source &Src, llvm::raw_ostream &OS) {
  const std::string Text = withLineFeeds(Src.text().substr(Src.start()));
  StringRef Rest = Text;
  if (!isComment(Rest.split('\n').first))
    return;
  for (; isComment(Rest.split('\n').first); Rest = Rest.split('\n').second)
    OS << Rest.split('\n').first.trim() << '\n';
  OS << '\n';
}

static void printFile(const Grammar &G, llvm::raw_ostream &OS,
                      const Source *Src) {
  if (Src)
    printOpeningComment(*Src, OS);
  printDirectives(G, OS);
  OS << "%productions\n";

  // One-line rules stand together, and blank lines set the others off.
  bool WasLong = true;
  for (const Rule &R : G.Rules) {
    std::string Text;
    llvm::raw_string_ostream Stream(Text);
    if (Src && Src->text(R.Where) == R.Name)
      Stream << withLineFeeds(commentAbove(*Src, R.Where));
    printRule(G, R, Stream);
    bool IsLong = StringRef(Stream.str()).count('\n') > 1;
    OS << (IsLong || WasLong ? "\n" : "") << Text;
    WasLong = IsLong;
  }
}

/// Code and comments have no escapes, so a file gets their bytes as they are,
/// and a terminal gets stand-ins for control characters.
void llgen::printGrammar(const Grammar &G, llvm::raw_ostream &OS,
                         const Source *Src) {
  if (!OS.is_displayed())
    return printFile(G, OS, Src);
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  printFile(G, Stream, Src);
  for (StringRef Rest = Stream.str(); !Rest.empty();) {
    StringRef Run = Rest.take_front(Rest.find_first_of("\t\n"));
    OS << detail::visibleText(Run) << Rest.substr(Run.size(), 1);
    Rest = Rest.substr(Run.size() + 1);
  }
}
