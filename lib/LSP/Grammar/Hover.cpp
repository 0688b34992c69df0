//===- Hover.cpp - What a name of a grammar means -------------------------===//

#include "Hover.h"
#include "Dump/Facts.h"

#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::lsp {

/// The whole of a rule, or the line that defines anything else.
static std::string definitionText(const Unit &In, const Occurrence &Defined) {
  constexpr std::size_t MaxLines = 12, MaxLineSize = 200;
  const bool IsRule = Defined.Extent.Begin != Defined.Extent.End;
  const auto [File, Where] = In.locate(IsRule ? Defined.Extent : Defined.Where);
  const std::string Text = withLineFeeds(
      File->text(IsRule ? Where : File->source().lineAround(Where.Begin)));
  llvm::SmallVector<StringRef> Lines;
  StringRef(Text).split(Lines, '\n', MaxLines);
  if (Lines.size() > MaxLines)
    Lines.back() = "...";
  std::string Shown;
  for (StringRef Line : Lines)
    Shown += Line.take_front(MaxLineSize).str() +
             (Line.size() > MaxLineSize ? "...\n" : "\n");
  return Shown;
}

/// Editors do not wrap the lines of a code block.
static std::string wrapped(StringRef Title, const dump::Strings &Members) {
  constexpr std::size_t Width = 72;
  std::string Text, Line = Title.str();
  for (const std::string &Member : Members) {
    if (Line.size() > Title.size() && Line.size() + Member.size() >= Width)
      Text += std::exchange(Line, std::string(Title.size(), ' ')) + "\n";
    Line += " " + Member;
  }
  return Text + Line + "\n";
}

/// A template has the sets of its instances.
static std::string describeSets(const Compilation &C, StringRef Name) {
  constexpr unsigned MaxInstances = 4;
  const dump::Facts Facts(C, {});
  std::string Text;
  unsigned Count = 0;
  for (RuleId Id : C.Written.Rules.ids()) {
    const Rule &R = C.Written.Rules[Id];
    if (StringRef(R.Name).split('!').first != Name)
      continue;
    if (Count++ == MaxInstances)
      return Text + "...\n";
    if (R.isInstance())
      Text += R.Name + "\n";
    const NonterminalId N{index(Id)};
    Text += wrapped("FIRST: ", Facts.set(DumpView::First, N)) +
            wrapped("FOLLOW:", Facts.set(DumpView::Follow, N));
  }
  return Text;
}

static std::string fenced(const std::string &Text, const char *Language) {
  std::string Fence = "```";
  while (Text.find(Fence) != std::string::npos)
    Fence += '`';
  return Text.empty() ? "" : Fence + Language + "\n" + Text + Fence + "\n";
}

Answer hover(const Request &Asked, Project &Grammars, const Client &Editor) {
  constexpr unsigned MaxDefinitions = 4;
  const auto [In, Name] = targetOf(Asked, Grammars);
  if (!Name)
    return nullptr;
  std::string Definitions, Sets;
  unsigned Count = 0;
  for (const Occurrence &O : In->occurrences())
    if (O.Entity == Name->Entity && O.IsDefinition && !O.IsReplaced &&
        Count++ < MaxDefinitions)
      Definitions += definitionText(*In, O);
  if (Name->What == Occurrence::Kind::Rule ||
      Name->What == Occurrence::Kind::Template)
    if (const Compilation *C = In->sets())
      Sets = describeSets(*C, Name->Name);
  if (Definitions.empty())
    return nullptr;

  const bool IsMarkdown = llvm::is_contained(
      itemsOf(Editor.capability("textDocument.hover.contentFormat")),
      json::Value("markdown"));
  const std::string Text =
      IsMarkdown ? fenced(Definitions, "llg") + fenced(Sets, "text")
                 : Definitions + "\n" + Sets;
  return json::Object{
      {"contents", json::Object{{"kind", IsMarkdown ? "markdown" : "plaintext"},
                                {"value", jsonText(StringRef(Text).rtrim())}}},
      {"range", Asked.Text->span(In->locate(Name->Where).Where)}};
}

} // namespace llgen::lsp
