//===- Closers.cpp - Closing a bracket on the line where it belongs -------===//
//
// An open bracket hides the line ends after it, so its error shows on a later
// line, or only at the end of the input:
//
//   x = f(1      The `)` belongs here,
//   (a, b)
//   y = 2        but the error shows here.
//
// Near the error, closers are tried at the end of every line, and the scores
// choose. Further back only the margins are evidence: a bracket should close
// before the first line that is no further in than the line that opened it.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// The most brackets that one candidate closes.
constexpr std::size_t MaxClosed = 6;
/// How many places far back are tried, and how many tokens past the error the
/// parser must then get.
constexpr std::size_t MaxFarPlaces = 4;
constexpr std::uint32_t FarDistance = 16;

/// Follows the brackets that are open, a token at a time.
class OpenBrackets {
public:
  struct Opener {
    std::uint32_t Index;
    /// The first later line that is not further in than the opener's.
    std::optional<std::uint32_t> FlushLine = std::nullopt;
  };

  OpenBrackets(Machine &Stuck, const Surroundings &Text,
               const BracketRoles &Roles)
      : M(Stuck), T(M.tables()), Around(Text), Brackets(Roles) {}

  /// Moves past token \p Index, and returns the opener that it closes.
  std::optional<Opener> pass(std::uint32_t Index) {
    TokenKind Kind = Around[Index].Kind;
    std::optional<Opener> Closed;
    if (!Stack.empty() && Brackets.closes(Kind)) {
      Closed = Stack.back();
      Stack.pop_back();
    }
    if (Brackets.opens(Kind))
      Stack.push_back({Index});
    return Closed;
  }

  /// The edits that close one or more of the brackets before token \p Index,
  /// which starts a line or is the last of one.
  std::vector<Edit> closersBefore(std::uint32_t Index) const {
    std::vector<Edit> Result;
    Edit Close{Index, 0, {}};
    while (Around[std::int64_t{Close.Index} - 1].IsLine)
      --Close.Index;
    bool HasLineTokens = Close.Index != Index;
    for (auto I = Stack.rbegin();
         I != Stack.rend() && Close.Inserted.size() != MaxClosed; ++I) {
      // Where lines end statements, a block's closer gets a line of its own.
      if (HasLineTokens && Around[I->Index + 1].startsLine()) {
        if (Close.Inserted.empty())
          Result.push_back(onOwnLine(*I, Index));
        break;
      }
      Close.Inserted.push_back({closerOf(*I), {}});
      Result.push_back(Close);
      if (!HasLineTokens && Around[Index].startsLine())
        endLine(Result.back());
    }
    return Result;
  }

  /// Outermost first.
  std::vector<Opener> Stack;

private:
  TokenKind closerOf(const Opener &Open) const {
    std::uint32_t I = 0;
    while (T.Brackets[I] != Around[Open.Index].Kind)
      I += 2;
    return static_cast<TokenKind>(T.Brackets[I + 1]);
  }

  /// Keeps the line end after \p Close, with the token that it now implies.
  void endLine(Edit &Close) const {
    TokenKind Implied =
        T.Lex.Lines.effectOf(Close.Inserted.back().Kind).Implies;
    if (Implied != EndKind)
      Close.Inserted.push_back({Implied, {}});
    if (T.Lex.Lines.hasLayout() && Close.Inserted.size() >= Stack.size())
      Close.Inserted.push_back({T.Lex.Lines.Newline, {}});
    Close.After = GapNeed::LineEnd;
  }

  Edit onOwnLine(const Opener &Open, std::uint32_t Index) const {
    Edit Close{Index, 0, {{closerOf(Open), {}}}};
    Close.AlignedWith = M.lexeme(Open.Index).Offset;
    endLine(Close);
    return Close;
  }

  Machine &M;
  const Tables &T;
  const Surroundings &Around;
  const BracketRoles &Brackets;
};

} // namespace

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
                const BracketRoles &Brackets, std::vector<Candidate> &Out) {
  Machine &M = Context.machine();
  std::uint32_t Error = M.errorIndex();
  std::uint32_t Outermost =
      findOutermost(M, Brackets, Around.begin()).value_or(Error);
  OpenBrackets Open(M, Around, Brackets);
  auto FirstNew = static_cast<std::ptrdiff_t>(Out.size());
  for (std::uint32_t I = Outermost; I < Around.end(); Open.pass(I++)) {
    const Place &P = Around[I];
    if (P.IsLine)
      continue;
    // A closer may also be lost before a line's last token, as in `if f(a:`.
    if (P.startsLine() || (I <= Error && Around[I + 1].startsLine()))
      for (Edit &Close : Open.closersBefore(I))
        if (Context.firstEditable() <= Close.Index && Close.Index <= Error)
          Out.push_back({{std::move(Close)},
                         Rewrite::None,
                         0,
                         /*Preferred=*/false,
                         /*FitsLines=*/P.startsLine()});
    if (I >= Error)
      break;
  }
  std::reverse(Out.begin() + FirstNew, Out.end());
}

std::optional<Edits> closeFarBack(RepairContext &Context, std::uint32_t Limit) {
  Machine &M = Context.machine();
  std::uint32_t Error = M.errorIndex(), First = Context.firstRecallable();
  if (First >= Limit)
    return std::nullopt;
  BracketRoles Brackets(M.tables());
  Context.charge((Error - First) / 8);
  std::uint32_t Outermost = findOutermost(M, Brackets, First).value_or(Limit);
  if (Outermost >= Limit)
    return std::nullopt;
  while (Outermost > First && M.gapBefore(Outermost) != Gap::LineEnd)
    --Outermost;
  Surroundings Around(M, Outermost, Error + 1);
  Context.charge(Error - Outermost);

  // A closer that lines up with its opener clears the lines between the two.
  OpenBrackets Open(M, Around, Brackets);
  std::vector<std::uint32_t> Lines;
  for (std::uint32_t I = Outermost; I != Error; ++I) {
    const Place &P = Around[I];
    if (!Open.Stack.empty() && P.startsLine() && !Open.Stack.back().FlushLine &&
        P.Indent + Brackets.closes(P.Kind) <=
            Around[Open.Stack.back().Index].Indent)
      Open.Stack.back().FlushLine = I;
    if (auto Closed = Open.pass(I);
        Closed && Closed->FlushLine && P.Indent < Around[Closed->Index].Indent)
      Lines.push_back(*Closed->FlushLine);
  }
  for (auto I = Open.Stack.rbegin(); I != Open.Stack.rend(); ++I)
    if (I->FlushLine)
      Lines.push_back(*I->FlushLine);
  Lines.resize(std::min(Lines.size(), MaxFarPlaces));

  std::uint32_t Horizon = Context.horizon(FarDistance);
  for (std::uint32_t Line : Lines) {
    if (Line >= Limit)
      continue;
    Open.Stack.clear();
    for (std::uint32_t I = Outermost; I != Line; ++I)
      Open.pass(I);
    for (Edit &Close : Open.closersBefore(Line)) {
      if (Close.Index < M.barrier())
        M.recall();
      if (Edits Changes{std::move(Close)};
          Changes[0].Index >= Context.firstEditable() &&
          Context.progress(Changes, Horizon, Machine::NoStepLimit) >=
              Horizon - Error)
        return Changes;
    }
  }
  return std::nullopt;
}

} // namespace llgen::detail
