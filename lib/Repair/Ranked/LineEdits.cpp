//===- LineEdits.cpp - Candidates that move, break and join lines ---------===//
//
// Each is an edit of line tokens, or of a gap that %newline or %sameline tests.
// The writer turns it into line ends and margins.
//
// A line that moves takes the deeper lines under it along. It may also take the
// lines after those, so `if a:` followed by three lines with no margin gets one
// candidate for each number of them. The trials tell which blocks parse.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// How many lines, up to that of the error, may get another margin.
constexpr unsigned MaxMovedLines = 8;
/// How many levels such a line may go in or out.
constexpr int MaxLevelChange = 4;
/// How many ends are tried for a block that moves, besides its last.
constexpr unsigned MaxBlockEnds = 12;

class LineEditor {
public:
  LineEditor(RepairContext &Shared, const Surroundings &Text,
             std::vector<Candidate> &Found)
      : M(Shared.machine()), Kinds(M.tables().Lex.Lines), Around(Text),
        Out(Found), Error(M.errorIndex()),
        Earliest(
            std::min(Error, std::max(Shared.firstEditable(), Text.begin()))) {}

  void run() {
    std::uint32_t Near = Error - std::min(Error - Earliest, NearWindow);
    unsigned NumLines = 0;
    for (std::uint32_t I = pastLineTokens(Error) + 1;
         I-- > Earliest && NumLines != MaxMovedLines;) {
      if (Around[I].IsLine || Around[I].Kind == EndKind)
        continue;
      if (!Around[I].startsLine()) {
        if (I >= Near && I)
          breakBefore(I);
        continue;
      }
      if (I >= Near && I)
        joinBefore(I);
      if (Kinds.hasLayout() && startsLogicalLine(I)) {
        moveLine(I);
        ++NumLines;
      }
    }
  }

private:
  std::uint32_t pastLineTokens(std::uint32_t Index) const {
    while (Around[Index].IsLine)
      ++Index;
    return Index;
  }

  /// Whether token \p Index starts a line outside all suspending brackets.
  bool startsLogicalLine(std::uint32_t Index) const {
    const Place &Before = Around[std::int64_t{Index} - 1];
    return !Around[Index].IsLine && Around[Index].Kind != EndKind &&
           (!Index || Kinds.isLayout(Before.Kind) ||
            (Before.IsLine && Before.Kind == InvalidKind));
  }

  void add(Edits Changes, Rewrite How, int Size = 0) {
    if (Changes[0].Index >= Earliest && Changes[0].Index <= Error)
      Out.push_back({std::move(Changes), How, Size, false});
  }

  void breakBefore(std::uint32_t Index) {
    TokenWriter &Writer = M.writerAt({Index, 0, {}});
    Edit Break{Index, 0, {}};
    if (TokenKind Implied = Writer.Here.State.Lines.Implied;
        Writer.ask(Implied))
      Break.Inserted.push_back({Implied, {}});
    bool HasNewline =
        !Writer.Here.State.Lines.NumOpen && Writer.ask(Kinds.Newline);
    if (HasNewline)
      Break.Inserted.push_back({Kinds.Newline, {}});
    if (Break.Inserted.empty() && !M.hasGaps())
      return;
    if (Break.Inserted.empty())
      Break.After = GapNeed::LineEnd;
    add({Break}, Rewrite::BreakLine, BreakSize);
    for (TokenKind Step : {Kinds.Indent, Kinds.Dedent})
      if (Edit Moved = Break; HasNewline) {
        Moved.Inserted.push_back({Step, {}});
        add({Moved}, Rewrite::BreakLine, BreakSize);
      }
  }

  void joinBefore(std::uint32_t Index) {
    Edit Join{Index, 0, {}};
    for (; Around[std::int64_t{Join.Index} - 1].IsLine; ++Join.NumDeleted)
      --Join.Index;
    if (!Join.NumDeleted)
      Join.After = GapNeed::SameLine;
    if (Join.NumDeleted ? M.isLineEnd(Join.Index) : M.hasGaps())
      add({Join}, Rewrite::JoinLines,
          JoinSize + (Around[Index].Before == Whitespace::BlankLine));
  }

  /// For each block that starts with the line of token \p First, the first
  /// token of its last line, or 0 if it has one line. The shortest comes first.
  /// A block has the deeper lines under its lines.
  std::vector<std::uint32_t> findBlockEnds(std::uint32_t First) const {
    std::vector<std::uint32_t> Ends;
    std::uint32_t LastLine = 0;
    for (std::uint32_t I = First + 1; I < Around.end(); ++I) {
      const Place &P = Around[I];
      if (!P.startsLine())
        continue;
      bool IsLogical = startsLogicalLine(I);
      if (P.Kind == EndKind || (IsLogical && P.Indent < Around[First].Indent))
        break;
      if (IsLogical && P.Indent == Around[First].Indent &&
          Ends.size() != MaxBlockEnds)
        Ends.push_back(LastLine);
      LastLine = I;
    }
    Ends.push_back(LastLine);
    return Ends;
  }

  /// Puts the line of token \p Index on each level that it could have.
  void moveLine(std::uint32_t Index) {
    // A level is counted from that of the line before.
    Edit Move{Index, 0, {}};
    int Old = 0;
    bool IsMisfit = false;
    for (; Around[std::int64_t{Move.Index} - 1].IsLine &&
           !M.isLineEnd(Move.Index - 1);
         ++Move.NumDeleted) {
      TokenKind Kind = Around[--Move.Index].Kind;
      Old += (Kind == Kinds.Indent) - (Kind == Kinds.Dedent);
      IsMisfit |= Kind == InvalidKind;
    }
    if (Move.Index < Earliest || Move.Index > Error)
      return;
    std::vector<std::uint32_t> Ends = findBlockEnds(Index), Paragraphs = Ends;
    // One that moves in most likely ends at the first blank line.
    auto Blank = std::find_if(
        Paragraphs.begin(), Paragraphs.end() - 1, [&](std::uint32_t LastLine) {
          return Around[Around.lineEnd(LastLine ? LastLine : Index)].Before ==
                 Whitespace::BlankLine;
        });
    std::reverse(Paragraphs.begin(), Blank + 1);
    for (int New = std::min(1, Old + MaxLevelChange);
         New >= Old - MaxLevelChange; --New) {
      Move.Inserted.assign(static_cast<std::size_t>(std::abs(New)),
                           {New > 0 ? Kinds.Indent : Kinds.Dedent, {}});
      TokenWriter &Writer = M.writerAt(Move);
      if (!std::all_of(Move.Inserted.begin(), Move.Inserted.end(),
                       [&](const NewToken &N) { return Writer.ask(N.Kind); }))
        break;
      if (New == Old && !IsMisfit)
        continue;
      int Size = IsMisfit ? misfitSize(Index, Writer.margin())
                          : std::abs(New - Old) - 1;
      // The line alone may leave the lines under it behind.
      if (Ends.front())
        add({Move}, Rewrite::MoveLines, Size + 1);
      // Of blocks that are as good the first wins. One that moves out takes all
      // its lines if it can, or else they would fall under its first.
      for (std::uint32_t LastLine :
           New < Old || IsMisfit ? std::vector(Ends.rbegin(), Ends.rend())
                                 : Paragraphs) {
        Edits Changes{Move};
        if (LastLine)
          Changes.emplace_back(Edit{LastLine, 0, {}}).EndsShift = true;
        add(std::move(Changes), Rewrite::MoveLines, Size);
      }
    }
  }

  /// A line that fits no level was most likely meant for the nearest one.
  int misfitSize(std::uint32_t Index, std::string_view NewMargin) const {
    return std::abs(indentOf(NewMargin, Around.tabWidth()) -
                    Around[Index].Indent) /
           2;
  }

  /// People seldom run two lines together, or break one in the wrong place.
  static constexpr int BreakSize = 1, JoinSize = 2;

  Machine &M;
  const LineTables &Kinds;
  const Surroundings &Around;
  std::vector<Candidate> &Out;
  std::uint32_t Error, Earliest;
};

} // namespace

void addLineEdits(RepairContext &Context, const Surroundings &Around,
                  std::vector<Candidate> &Out) {
  LineEditor(Context, Around, Out).run();
}

} // namespace llgen::detail
