//===- Ranges.cpp - Folding and selection ranges --------------------------===//

#include "Ranges.h"

#include "llvm/ADT/BitVector.h"

#include <map>

namespace llgen::lsp {
namespace {

class Folder {
public:
  explicit Folder(const ParsedDocument &Parsed);
  json::Array run();

private:
  struct Fold {
    std::uint32_t LastLine;
    bool IsComment;
  };

  std::optional<std::uint32_t> headOf(Node Rule) const;
  bool endsInTerminator(Node Rule) const;
  bool isPunctuation(TokenKind Kind) const {
    return T.isLiteral(Kind) && !isKeyword(T, Kind);
  }
  void foldRule(Node Rule);
  void foldComments();
  void add(std::uint32_t FirstLine, Fold New);
  bool startsLine(std::uint32_t Offset) const;

  const ParsedDocument &Parsed;
  const Document &Text;
  const detail::Tables &T;
  /// By terminal.
  llvm::BitVector IsOpener, IsCloser;
  /// The last written token that the walk has passed.
  Node Last;
  /// By the index of an indent token, the end of the token before it.
  std::map<std::uint32_t, std::uint32_t> Headers;
  /// By first line, since an editor has one marker a line.
  std::map<std::uint32_t, Fold> Folds;
};

} // namespace

Folder::Folder(const ParsedDocument &Parsed)
    : Parsed(Parsed), Text(Parsed.document()), T(Parsed.tables()),
      IsOpener(T.NumTerminals), IsCloser(T.NumTerminals) {
  for (std::uint32_t I = 0; I != T.Brackets.size(); ++I)
    (I % 2 ? IsCloser : IsOpener).set(T.Brackets[I]);
}

bool Folder::startsLine(std::uint32_t Offset) const {
  const std::uint32_t Begin = Text.source().lineAround(Offset).Begin;
  return Text.text({Begin, Offset}).rtrim().empty();
}

void Folder::add(std::uint32_t FirstLine, Fold New) {
  if (New.LastLine <= FirstLine)
    return;
  Fold &Longest = Folds.try_emplace(FirstLine, New).first->second;
  if (Longest.LastLine < New.LastLine)
    Longest = New;
}

/// An offset on the line that stays in view. A mere list has none: its first
/// item is no heading for the others. Nor is the first keyword of a file.
std::optional<std::uint32_t> Folder::headOf(Node Rule) const {
  for (Node Child : Rule.children()) {
    if (auto Header = Headers.find(Child.index()); Header != Headers.end())
      return Header->second;
    if (!Child.isToken() || !isWritten(Child))
      continue;
    if (IsOpener[Child.kind()] || isKeyword(T, Child.kind())) {
      if (Rule == Parsed.root() && !IsCloser[Last.kind()])
        return std::nullopt;
      return Child.range().Begin;
    }
  }
  if (endsInTerminator(Rule))
    return Parsed.extent(Rule).Begin;
  return std::nullopt;
}

/// A list of statements has such a mark too, but several times.
bool Folder::endsInTerminator(Node Rule) const {
  if (!Last || !isPunctuation(Last.kind()))
    return false;
  for (Node Child : Rule.children())
    if (Child.isToken() && Child.kind() == Last.kind())
      return Child == Last;
  return false;
}

void Folder::foldRule(Node Rule) {
  const std::optional<std::uint32_t> Head = headOf(Rule);
  if (!Head)
    return;
  const std::uint32_t First = Text.line(*Head);
  std::uint32_t End = Text.line(Last.range().End - 1);
  // A closer on a line of its own stays in view.
  if (End > First && (IsCloser[Last.kind()] || isPunctuation(Last.kind())) &&
      startsLine(Last.range().Begin))
    --End;
  add(First, {End, /*IsComment=*/false});
}

void Folder::foldComments() {
  std::uint32_t First = 0, End = 0;
  bool WasAlone = false;
  for (const TriviaPiece &Comment : Parsed.comments()) {
    const std::uint32_t Line = Text.line(Comment.Where.Begin);
    const bool IsAlone = startsLine(Comment.Where.Begin);
    if (!WasAlone || !IsAlone || Line != End + 1)
      First = Line;
    End = Text.line(Comment.Where.End - 1);
    WasAlone = IsAlone;
    add(First, {End, /*IsComment=*/true});
  }
}

json::Array Folder::run() {
  Parsed.root().walk(
      [&](Node N) {
        if (N.isToken() && isWritten(N))
          Last = N;
        else if (N.isToken() && Last && N.kind() == T.Lex.Lines.Indent)
          Headers[N.index()] = Last.range().End - 1;
        return N.isRule();
      },
      [&](Node Rule) { foldRule(Rule); });
  foldComments();

  json::Array Result;
  for (auto [First, Found] : Folds) {
    json::Object Item{{"startLine", First}, {"endLine", Found.LastLine}};
    if (Found.IsComment)
      Item["kind"] = "comment";
    Result.push_back(std::move(Item));
  }
  return Result;
}

json::Value listFoldingRanges(const ParsedDocument &Parsed) {
  return Folder(Parsed).run();
}

/// The child that has the character at \p Offset, or else the one that ends
/// there. A cursor at the end of a word is on the word.
static Node childAt(const ParsedDocument &Parsed, Node Parent,
                    std::uint32_t Offset) {
  const StringRef Text = Parsed.document().text();
  Node Found;
  for (Node Child : Parent.allChildren()) {
    const Range Extent = Parsed.extent(Child);
    if (Extent.Begin == Extent.End || Extent.End < Offset)
      continue;
    if (Extent.Begin > Offset ||
        (Found && isWordByte(Text[Offset - 1]) && !isWordByte(Text[Offset])))
      break;
    Found = Child;
  }
  return Found;
}

static json::Value selectionAt(const ParsedDocument &Parsed,
                               std::uint32_t Offset) {
  // The answer nests, and JSON's readers and writers recurse.
  constexpr std::size_t MaxLevels = 50;
  const Document &Text = Parsed.document();
  std::vector<Range> Levels = {{0, Text.source().end()}};
  for (Node N = Parsed.root(); N; N = childAt(Parsed, N, Offset)) {
    const Range Inner = Parsed.extent(N), Outer = Levels.back();
    if (Inner.Begin <= Offset && Offset <= Inner.End &&
        Outer.Begin <= Inner.Begin && Inner.End <= Outer.End &&
        Inner.End - Inner.Begin < Outer.End - Outer.Begin)
      Levels.push_back(Inner);
  }
  if (Levels.size() > MaxLevels)
    Levels.erase(Levels.begin() + 1, Levels.end() - (MaxLevels - 1));

  json::Object Chain;
  for (Range Level : Levels) {
    json::Object Inner{{"range", Text.span(Level)}};
    if (!Chain.empty())
      Inner["parent"] = std::move(Chain);
    Chain = std::move(Inner);
  }
  return Chain;
}

Answer listSelectionRanges(const ParsedDocument &Parsed,
                           const json::Value &Params) {
  std::vector<Point> Cursors;
  if (llvm::Error Malformed = readMember(Params, "positions", Cursors))
    return Malformed;
  json::Array Result;
  for (Point At : Cursors)
    Result.push_back(selectionAt(Parsed, Parsed.document().offset(At)));
  return Result;
}

} // namespace llgen::lsp
