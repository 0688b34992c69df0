//===- Print.cpp - Printing the rules of a grammar ------------------------===//

#include "Layout.h"

#include "llgen/Grammar/Walk.h"
#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::layout;
using llvm::StringRef;

void layout::fill(llvm::raw_ostream &OS, const Words &Text, std::size_t Column,
                  std::size_t Indent, const CommentList &After) {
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
  if (!After.empty() && !After.front().empty())
    OS << ' ' << After.front();
  OS << '\n';
  if (!After.empty())
    printComments(OS, llvm::ArrayRef<std::string>(After).drop_front(), Indent);
}

void layout::printComments(llvm::raw_ostream &OS,
                           llvm::ArrayRef<std::string> Comments,
                           std::size_t Indent) {
  for (const std::string &Comment : Comments)
    OS.indent(Comment.empty() ? 0 : Indent) << Comment << '\n';
}

Comments layout::takeComments(Annotations &Notes, Range Where) {
  auto Entry = Notes.Attached.extract(Where.Begin);
  return Entry ? std::move(Entry.mapped()) : Comments();
}

namespace {

/// Turns alternatives into words.
class Speller {
public:
  Speller(const Grammar &G, const Annotations &Notes) : G(G), Notes(Notes) {}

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
  const Annotations &Notes;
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
  if (E.What == Element::Kind::Terminal) {
    auto Literal = Notes.Literals.find(E.Where.Begin);
    return Text + (Literal == Notes.Literals.end()
                       ? G.Terminals[E.Term].spelling()
                       : quoteLiteral(Literal->second));
  }
  Text += G.Rules[E.Rule].Name;
  if (E.Arguments)
    Text += angled(G.Arguments[*E.Arguments]);
  return Text + spellBans(E);
}

void Speller::add(const Condition &Test) {
  if (Test.isIf())
    return Out.push_back("%if " + braced(G.Predicates[Test.Predicate]));
  Words Sets;
  for (const PeekSet &Set : Test.Window) {
    if (Set.Before)
      Sets.emplace_back(keywordOf(*Set.Before));
    Sets.push_back(spell(Set));
  }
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
  else if (E.What == Element::Kind::Gap)
    Out.push_back(keywordOf(E.Test));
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

std::string llgen::spellWithoutCode(const Grammar &G, Alternative Alt) {
  llvm::MutableArrayRef<Alternative> Whole = Alt;
  forEachAlternative(Whole, [](Alternative &Part) {
    Part.When.clear();
    llvm::erase_if(Part.Elements, [](const Element &E) {
      return E.What == Element::Kind::Action || E.What == Element::Kind::Now;
    });
    for (Element &E : Part.Elements)
      E.Arguments.reset();
  });
  return llvm::join(Speller(G, {}).spell(Alt), " ");
}

static std::string headOf(const Rule &R) {
  Words Parameters;
  for (const Parameter &P : R.Parameters)
    Parameters.push_back(withLineFeeds(P.Type) + " " + P.Name);
  return Parameters.empty() ? R.Name
                            : R.Name + "<" + llvm::join(Parameters, ", ") + ">";
}

/// On one line if it fits and its alternatives have no comments, and otherwise
/// with a line for each alternative.
static void printRule(const Grammar &G, const Rule &R, Annotations &Notes,
                      llvm::raw_ostream &OS) {
  constexpr std::size_t LongestHangingHead = 24;
  std::vector<Words> Alternatives;
  std::vector<Comments> Remarks;
  Words Joined;
  for (const Alternative &Alt : R.Alternatives) {
    Alternatives.push_back(Speller(G, Notes).spell(Alt));
    Remarks.push_back(takeComments(Notes, Alt.Where));
    Joined.push_back(llvm::join(Alternatives.back(), " "));
  }
  const Comments Own = takeComments(Notes, R.Where);
  printComments(OS, Own.Above);
  printComments(OS, std::exchange(Remarks.front().Above, {}));
  std::string Lead = headOf(R);
  std::string Line = Lead + " ::= " + llvm::join(Joined, " | ") + " ;";
  if (Line.size() <= Width && !StringRef(Line).contains('\n') &&
      llvm::all_of(Remarks, std::mem_fn(&Comments::empty)))
    return fill(OS, {Line}, 0, 4, Own.After);
  if (Lead.size() > LongestHangingHead) {
    OS << Lead << '\n';
    Lead = " ";
  }
  Lead += " ::= ";
  Alternatives.back().push_back(";");
  llvm::append_range(Remarks.back().After, Own.After);
  for (auto [Alt, Remark] : llvm::zip(Alternatives, Remarks)) {
    printComments(OS, Remark.Above, Lead.size() - 2);
    fill(OS << Lead, Alt, Lead.size(), Lead.size() + 2, Remark.After);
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

/// The `//` comments at the top of the first file, and above the rules and
/// templates of \p G.
static Annotations annotationsOf(const Grammar &G, const SourceSet &Files) {
  Annotations Notes;
  const Source &Src = Files[0].Src;
  const std::string Text = withLineFeeds(Src.text().substr(Src.start()));
  for (StringRef Rest = Text; isComment(Rest.split('\n').first);
       Rest = Rest.split('\n').second)
    Notes.Header.push_back(Rest.split('\n').first.trim().str());
  auto Attach = [&](Range Where, StringRef Text) {
    const auto [File, Own] = Files.locate(Where);
    if (StringRef(File.Src.text(Own)) != Text)
      return;
    const std::string Above = withLineFeeds(commentAbove(File.Src, Own));
    for (StringRef Rest = Above; !Rest.empty(); Rest = Rest.split('\n').second)
      Notes.Attached[Where.Begin].Above.push_back(Rest.split('\n').first.str());
  };
  for (const Rule &R : G.Rules)
    Attach(R.Where, R.Name);
  for (const Snippet &Template : G.Templates)
    Attach(Template.Where, Template.Text);
  return Notes;
}

static void printFile(const Grammar &G, Annotations &Notes,
                      llvm::raw_ostream &OS) {
  printComments(OS, Notes.Header);
  OS << (Notes.Header.empty() ? "" : "\n");
  printDirectives(G, Notes, OS);
  OS << "%productions\n";

  // One-line rules stand together, and blank lines set the others off.
  bool WasLong = true;
  auto Print = [&](auto Write) {
    std::string Text;
    llvm::raw_string_ostream Stream(Text);
    Write(Stream);
    bool IsLong = StringRef(Stream.str()).count('\n') > 1;
    OS << (IsLong || WasLong ? "\n" : "") << Text;
    WasLong = IsLong;
  };
  for (const Rule &R : G.Rules)
    if (!R.isInstance())
      Print([&](llvm::raw_ostream &To) { printRule(G, R, Notes, To); });
  for (const Snippet &Template : G.Templates)
    Print([&](llvm::raw_ostream &To) {
      printComments(To, takeComments(Notes, Template.Where).Above);
      To << withLineFeeds(Template.Text) << '\n';
    });
  OS << (Notes.Footer.empty() ? "" : "\n");
  printComments(OS, Notes.Footer);
}

void llgen::printGrammar(const Grammar &G, llvm::raw_ostream &OS,
                         const SourceSet *Files) {
  printGrammar(G, OS, Files ? annotationsOf(G, *Files) : Annotations());
}

/// Code and comments have no escapes, so a file gets their bytes as they are,
/// and a terminal gets stand-ins for control characters.
void llgen::printGrammar(const Grammar &G, llvm::raw_ostream &OS,
                         Annotations Notes) {
  if (!OS.is_displayed())
    return printFile(G, Notes, OS);
  std::string Text;
  llvm::raw_string_ostream Stream(Text);
  printFile(G, Notes, Stream);
  for (StringRef Rest = Stream.str(); !Rest.empty();) {
    StringRef Run = Rest.take_front(Rest.find_first_of("\t\n"));
    OS << detail::visibleText(Run) << Rest.substr(Run.size(), 1);
    Rest = Rest.substr(Run.size() + 1);
  }
}
