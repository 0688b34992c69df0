//===- Closers.cpp - Candidates that open and close blocks ----------------===//
//
// Where blocks and indentation part ways, however far back, a closer is put in,
// or one is taken out, or its opener is put back: see Outline.h.
//
// Where lines give tokens, an open bracket hides the line ends after it, and
// the margins may show nothing:
//
//   x = f(1      The `)` belongs here,
//        (a, b)
//   y = 2        but the error shows here.
//
// So near the error, closers are also tried at the end of every line.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// The most blocks that one candidate closes.
constexpr std::size_t MaxClosed = 6;
/// How many line ends are tried for a lost opener, as a head may be continued.
constexpr unsigned MaxHeadLines = 4;
/// How many of the innermost brackets may close within their own lines.
constexpr std::ptrdiff_t MaxHanging = 2;

using Block = OutlineWalk::Block;

class BlockEditor {
public:
  BlockEditor(RepairContext &Shared, const Surroundings &Text,
              const Outline &Shape, std::vector<Candidate> &Found)
      : Context(Shared), M(Shared.machine()), T(M.tables()), Around(Text),
        Lines(Shape), Blocks(Shape.roles()), Out(Found), Error(M.errorIndex()) {
  }

  void closeAtEachLine() {
    std::uint32_t First =
        std::min(Error, std::max(Context.firstEditable(), Around.begin()));
    OutlineWalk Walk = Lines.walkTo(First);
    auto FirstNew = static_cast<std::ptrdiff_t>(Out.size());
    for (std::uint32_t I = First; I < Around.end(); ++I) {
      const Place &P = Around[I];
      // A closer may also be lost before a line's last token, as in `if f(a:`.
      if (!P.IsLine &&
          (P.startsLine() || (I <= Error && Around[I + 1].startsLine())))
        for (Edit &Close : closersBefore(I, Walk.Open))
          if (First <= Close.Index && Close.Index <= Error)
            add(std::move(Close)).FitsLines = P.startsLine();
      if (I >= Error && !P.IsLine)
        break;
      Walk.pass(I, P);
    }
    std::reverse(Out.begin() + FirstNew, Out.end());
  }

  void mendPartings() {
    std::size_t FirstNew = Out.size();
    for (Parting At : Lines.partings())
      mend(At);
    if (std::optional<std::uint32_t> Closer = Lines.laterSurplus())
      openBefore(*Closer);
    for (; FirstNew != Out.size(); ++FirstNew)
      Out[FirstNew].Shape = Form::MendsParting;
  }

  /// A bracket that has text after it on its line, and is still open on a later
  /// one, may have been meant to close anywhere in that text.
  void closeWithinLines() {
    std::vector<Block> Open = Lines.walkTo(Error).Open;
    for (auto I = Open.rbegin();
         I + 1 != Open.rend() && I - Open.rbegin() != MaxHanging; ++I) {
      if (I->IsUpright || Around[I->Index].Line == Around[Error].Line)
        continue;
      for (std::uint32_t At = I->Index + 1;
           At + NearWindow < Error && At <= I->Index + 2 * NearWindow &&
           !Around[At].startsLine() && !Around[At].IsLine;
           ++At)
        add({At, 0, {{closerOf(*I), {}}}});
    }
  }

  void mend(Parting At) {
    if (At.LacksCloser) {
      std::vector<Block> Open = Lines.walkTo(At.Index).Open;
      for (Edit &Close : closersBefore(At.Index, Open))
        add(std::move(Close)).FitsLines = T.Lex.hasLineTokens();
      if (Open.size() > 1 && !Open.back().IsUpright)
        closeRow(Open.back(), At.Index);
    } else {
      if (Blocks.closes(Around[At.Index].Kind))
        add({At.Index, 1, {}});
      if (Around[At.Index].startsLine())
        openBefore(At.Index);
    }
  }

  /// Brackets start at the error, just before it, after the line's first token,
  /// or after the innermost opener.
  void wrap() {
    std::uint32_t Line = Around.lineBegin(Error - (Error > Around.begin()));
    std::set<std::uint32_t> Starts{Error, Error - (Error > 0), Line + 1,
                                   Lines.walkTo(Error).Open.back().Index + 1};
    for (std::uint32_t Start : Starts) {
      if (Start <= Line || Start > Error || Start < Context.firstEditable() ||
          Around[Start].IsLine)
        continue;
      std::uint32_t End = endOfPhrase(Start);
      wrap(Start, End);
      TokenKind Last = Around[End - 1].Kind;
      if (T.isLiteral(Last) && !T.isKeyword(Last) && !Blocks.closes(Last))
        wrap(Start, End - 1);
      // A body on the same line is left outside too.
      else if (Blocks.closes(Last))
        wrap(Start, Lines.walkTo(End - 1).Open.back().Index);
    }
  }

  /// Changes the sort of the brackets that open at the error, close just before
  /// it, or hold it. The first two may also go, with all that they hold.
  void changeGroups() {
    std::set<std::uint32_t> Openers{Error,
                                    Lines.walkTo(Error).Open.back().Index};
    if (Blocks.closes(Around[std::int64_t{Error} - 1].Kind))
      Openers.insert(Lines.walkTo(Error - 1).Open.back().Index);
    for (std::uint32_t First : Openers) {
      TokenKind Old = Around[First].Kind;
      if (First < std::max(Context.firstEditable(), Around.begin()) ||
          !Blocks.opens(Old) || T.isKeyword(Old))
        continue;
      std::uint32_t Last = endOfPhrase(First + 1);
      if (!Blocks.pairs(Old, Around[Last].Kind) ||
          Around[Last].Line != Around[First].Line)
        continue;
      for (auto [Open, Close] : Blocks.Pairs)
        if (Open != Old && !T.isKeyword(Open))
          add({First, 1, {{Open, {}}}})
              .Changes.push_back({Last, 1, {{Close, {}}}});
      if (Last > First + 2 && (First == Error || Last + 1 == Error))
        add({First, Last + 1 - First, {}}).Shape = Form::DropsGroup;
    }
  }

private:
  Candidate &add(Edit Change) {
    Out.emplace_back().Changes.push_back(std::move(Change));
    return Out.back();
  }

  TokenKind closerOf(const Block &Open) const {
    return std::find_if(Blocks.Pairs.begin(), Blocks.Pairs.end(),
                        [&](auto Pair) { return Pair.first == Open.Kind; })
        ->second;
  }

  /// The edits that close one or more of the blocks \p Open before token
  /// \p Index, which starts a line or is the last of one.
  std::vector<Edit> closersBefore(std::uint32_t Index,
                                  const std::vector<Block> &Open) const {
    std::vector<Edit> Result;
    bool HasLineTokens = Around[std::int64_t{Index} - 1].IsLine;
    bool StartsLine = Around[Index].startsLine();
    TokenString Closers;
    for (auto I = Open.rbegin();
         I + 1 != Open.rend() && Closers.size() != MaxClosed; ++I) {
      bool IsUpright = I->IsUpright || Around[I->Index + 1].startsLine();
      // Where lines end statements, a block's closer gets a line of its own, or
      // starts the next.
      if (IsUpright && StartsLine && Closers.empty() && T.Lex.hasLineTokens() &&
          !T.Lex.Lines.hasLayout()) {
        Edit Close{Index, 0, {{closerOf(*I), {}}}};
        Close.AlignedWith = M.lexeme(I->Index).Offset;
        Result.push_back(Close);
        Result.back().Inserted[0].Before = GapNeed::LineEnd;
        Result.back().After = GapNeed::SameLine;
        if (HasLineTokens) {
          keepLineEnd(T, Close, /*EndsLogicalLine=*/false);
          Result.push_back(Close);
        }
      }
      if (IsUpright && HasLineTokens && !T.Lex.Lines.hasLayout())
        break;
      Closers.push_back(closerOf(*I));
      Result.push_back(StartsLine
                           ? insertAtLineEnd(M, Around, Index, Closers,
                                             Closers.size() + 1 == Open.size())
                           : makeEdit(Index, 0, Closers).front());
      if (IsUpright && StartsLine && !T.Lex.hasLineTokens())
        Result.back().AlignedWith = M.lexeme(I->Index).Offset;
    }
    return Result;
  }

  /// A row of a table closes before a separator: one of the first after its
  /// opener, or the one that ends the line before token \p NextLine.
  void closeRow(const Block &Row, std::uint32_t NextLine) {
    for (std::uint32_t At = Row.Index + 1; At < NextLine; ++At)
      if ((At <= Row.Index + 2 * NearWindow || At + 1 == NextLine) &&
          !Around[At].IsLine && T.isSeparator(Around[At].Kind))
        add({At, 0, {{closerOf(Row), {}}}});
  }

  /// Opens a block for token \p Index, which starts a line. The block's head is
  /// the last line before it that is no further in.
  void openBefore(std::uint32_t Index) {
    const Place &Closer = Around[Index];
    std::uint32_t Line = findHead(Around, Index);
    for (unsigned N = 0; N != MaxHeadLines && Line < Index; ++N) {
      Line = Around.lineEnd(Line);
      for (auto [Open, Close] : Blocks.Pairs)
        if (Close == Closer.Kind && (Around.uses(Open) || !T.isKeyword(Open)))
          add(insertAtLineEnd(M, Around, Line, {Open}, false));
    }
  }

  /// The end of the line that token \p Start is on, or the closer of the block
  /// that it is in. Brackets that open after it may hold further lines.
  std::uint32_t endOfPhrase(std::uint32_t Start) const {
    unsigned Depth = 0;
    for (std::uint32_t I = Start;; ++I) {
      const Place &P = Around[I];
      bool EndsLine = I != Start && (P.IsLine || P.startsLine());
      if (P.Kind == EndKind || (!Depth && (EndsLine || Blocks.closes(P.Kind))))
        return I;
      // An opener at the end of the line starts a body.
      if (!Depth && Blocks.opens(P.Kind) && !T.Lex.Lines.hasLayout() &&
          Around[I + 1].startsLine())
        return I;
      Depth += Blocks.opens(P.Kind) && !T.isKeyword(P.Kind);
      Depth -= Depth && Blocks.closes(P.Kind) && !T.isKeyword(P.Kind);
    }
  }

  void wrap(std::uint32_t Start, std::uint32_t End) {
    if (End <= Start || End < Error || End >= Around.end())
      return;
    for (auto [Open, Close] : Blocks.Pairs)
      if (!T.isKeyword(Open)) {
        Candidate &C = add({Start, 0, {{Open, {}}}});
        C.Changes.push_back({End, 0, {{Close, {}}}});
        C.Shape = Form::Wraps;
      }
  }

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  const Surroundings &Around;
  const Outline &Lines;
  const BlockRoles &Blocks;
  std::vector<Candidate> &Out;
  std::uint32_t Error;
};

} // namespace

void keepLineEnd(const Tables &T, Edit &Change, bool EndsLogicalLine) {
  TokenKind Implied = T.Lex.Lines.effectOf(Change.Inserted.back().Kind).Implies;
  if (Implied != EndKind)
    Change.Inserted.push_back({Implied, {}});
  if (T.Lex.Lines.hasLayout() && EndsLogicalLine)
    Change.Inserted.push_back({T.Lex.Lines.Newline, {}});
  Change.After = GapNeed::LineEnd;
}

Edit insertAtLineEnd(Machine &M, const Surroundings &Around,
                     std::uint32_t NextLine, const TokenString &Kinds,
                     bool ClosesAll) {
  const Tables &T = M.tables();
  Edit Change = makeEdit(NextLine, 0, Kinds).front();
  if (!T.Lex.hasLineTokens() || !M.heedsLines())
    return Change;
  while (Around[std::int64_t{Change.Index} - 1].IsLine)
    --Change.Index;
  TokenKind Present = Around[Change.Index].Kind;
  if (Change.Index == NextLine)
    keepLineEnd(T, Change, ClosesAll);
  else if (Present != T.Lex.Lines.Newline &&
           T.Lex.Lines.effectOf(Kinds.back()).Implies != Present)
    // A token that implies nothing takes the place of an implied one.
    Change.NumDeleted = 1;
  return Change;
}

std::optional<std::uint32_t>
findOutermost(Machine &M, const BracketRoles &Brackets, std::uint32_t From) {
  std::optional<std::uint32_t> Found;
  std::uint32_t NumClosed = 0;
  for (std::uint32_t I = M.errorIndex(); I-- > From;) {
    TokenKind Kind = M.lexeme(I).Kind;
    if (Brackets.opens(Kind) && NumClosed)
      --NumClosed;
    else if (Brackets.opens(Kind))
      Found = I;
    NumClosed += Brackets.closes(Kind);
  }
  return Found;
}

void addClosers(RepairContext &Context, const Surroundings &Around,
                const Outline &Lines, std::vector<Candidate> &Out) {
  BlockEditor(Context, Around, Lines, Out).closeAtEachLine();
}

void addBlockEdits(RepairContext &Context, const Surroundings &Around,
                   const Outline &Lines, std::vector<Candidate> &Out) {
  BlockEditor Editor(Context, Around, Lines, Out);
  Editor.mendPartings();
  Editor.closeWithinLines();
}

void addBracketPairs(RepairContext &Context, const Surroundings &Around,
                     const Outline &Lines, std::vector<Candidate> &Out) {
  BlockEditor Editor(Context, Around, Lines, Out);
  Editor.wrap();
  Editor.changeGroups();
}

} // namespace llgen::detail
