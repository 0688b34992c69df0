//===- Unfinished.cpp - Candidates for a half-typed line ------------------===//
//
// The rest of a line may be missing, and the error then shows on a later one:
//
//   if (size >       This gets `x ) {`, as the next line is further in.
//     grow();
//   }
//
// The cheapest completion of the parser's stack at the line's end gives the
// tokens. Each start of it is a candidate, and so is setting the line aside.
//
//===----------------------------------------------------------------------===//

#include "Candidate.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// How many line ends just before the error are tried.
constexpr unsigned MaxRecentLines = 3;
/// The most tokens that finish a line, and that finish the input.
constexpr std::size_t MaxLineRest = 8, MaxInputRest = 64;
/// Of the stacks of an open choice, so many are completed.
constexpr std::size_t MaxStacks = 4;

class LineFinisher {
public:
  LineFinisher(RepairContext &Shared, const Surroundings &Text,
               const Outline &Shape, std::vector<Candidate> &Found)
      : Context(Shared), M(Shared.machine()), T(M.tables()), Around(Text),
        Lines(Shape), Blocks(Shape.roles()), Out(Found), Error(M.errorIndex()),
        Earliest(std::max(Shared.firstEditable(), Text.begin() + 1)) {}

  void run() {
    // Each line is known by the first token of the next.
    std::set<std::uint32_t> Ends;
    std::uint32_t Last = Error;
    while (Around[Last].IsLine)
      ++Last;
    for (std::uint32_t I = Last + 1;
         I-- > Earliest && Ends.size() != MaxRecentLines;)
      if (Around[I].startsLine())
        Ends.insert(I);
    for (Parting At : Lines.partings())
      if (At.Index >= Earliest && Around[At.Index].startsLine())
        Ends.insert(At.LacksCloser
                        ? At.Index
                        : Around.lineEnd(findHead(Around, At.Index)));
    for (auto I = Ends.rbegin(); I != Ends.rend() && Context.stepsLeft(); ++I)
      finishBefore(*I);
  }

private:
  void finishBefore(std::uint32_t NextLine) {
    std::uint32_t Index = NextLine;
    while (Around[std::int64_t{Index} - 1].IsLine)
      --Index;
    if (Index < Earliest || Index > Error || NextLine >= Around.end())
      return;
    std::vector<OutlineWalk::Block> Open = Lines.walkTo(Index).Open;
    std::set<TokenString> Rests;
    StackSet Stacks = M.stacksAt(Index);
    Stacks.resize(std::min(Stacks.size(), MaxStacks));
    for (const ParserStack &From : Stacks)
      collectRests(Context.indexOf(From.Top), Open, NextLine, Rests);

    std::size_t NumBefore = Out.size();
    for (const TokenString &Rest : Rests) {
      // One token is an ordinary insertion.
      if (Rest.size() < 2)
        continue;
      auto NumClosed = std::count_if(Rest.begin(), Rest.end(),
                                     [&](auto K) { return Blocks.closes(K); });
      Edits Changes{insertAtLineEnd(M, Around, NextLine, Rest,
                                    static_cast<std::size_t>(NumClosed) + 1 >=
                                        Open.size())};
      if (M.attempt(Changes, Changes[0].end() + 1, Context.stepsLeft())
              .Result == Outcome::Refused)
        continue;
      Out.emplace_back().Changes = std::move(Changes);
      Out.back().Shape = Form::FinishesLine;
    }
    // The lines at the error are set aside by TokenEdits.
    std::uint32_t Begin = Around.lineBegin(Index - 1);
    if (Out.size() != NumBefore && Index < Error && Begin >= Earliest)
      Out.emplace_back().Changes =
          makeEdit(Begin, Index - Begin + M.isLineEnd(Index), {});
  }

  /// Adds each start of the cheapest completion of \p Stack that leaves the
  /// blocks around the next line open. If that line is further in, the lost
  /// text may have ended with an opener.
  void collectRests(StackIndex &Stack, std::vector<OutlineWalk::Block> Open,
                    std::uint32_t NextLine, std::set<TokenString> &Rests) {
    const Place &Next = Around[NextLine];
    Context.charge(Stack.querySteps());
    if (Next.Kind == EndKind && !T.Lex.hasLineTokens()) {
      Rests.insert(Stack.completion(MaxInputRest));
      return;
    }
    TokenString Openers = openersBefore(NextLine), Rest;
    auto Add = [&] {
      Rests.insert(Rest);
      for (TokenKind Opener : Openers) {
        Rest.push_back(Opener);
        Rests.insert(Rest);
        Rest.pop_back();
      }
    };
    for (TokenKind Kind : Stack.completion(MaxLineRest)) {
      const OutlineWalk::Block &In = Open.back();
      bool Closes = Blocks.pairs(In.Kind, Kind);
      if (M.writer().roles().isOfLines(Kind) ||
          (Closes && In.IsUpright && In.Margin < Next.Indent))
        break;
      if (Closes)
        Open.pop_back();
      Rest.push_back(Kind);
      Add();
    }
    for (TokenKind Opener : Openers)
      if (Insertion Way = Stack.cheapest(Opener);
          Way.Price <= MaxLineRest * T.InsertCost[Opener] + 2 * MaxLineRest) {
        Context.charge(Stack.querySteps());
        Rest = Stack.spell(Way);
        Rest.push_back(Opener);
        if (Rest.size() <= MaxLineRest &&
            std::none_of(Rest.begin(), Rest.end(), [&](TokenKind K) {
              return M.writer().roles().isOfLines(K);
            }))
          Rests.insert(Rest);
      }
  }

  /// If the line of \p NextLine starts a body, the openers that fit the token
  /// after that body.
  TokenString openersBefore(std::uint32_t NextLine) const {
    std::uint16_t Margin = Around[NextLine - 1].Indent;
    std::uint32_t After = NextLine;
    while (After < Around.end() && Around[After].Indent > Margin)
      After = Around.lineEnd(After);
    TokenString Openers;
    for (auto [Open, Close] : Blocks.Pairs)
      if (After != NextLine &&
          (After < Around.end() ? Around[After].Kind == Close
                                : Around.uses(Open)))
        Openers.push_back(Open);
    return Openers;
  }

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  const Surroundings &Around;
  const Outline &Lines;
  const BlockRoles &Blocks;
  std::vector<Candidate> &Out;
  std::uint32_t Error, Earliest;
};

} // namespace

void addLineFinishes(RepairContext &Context, const Surroundings &Around,
                     const Outline &Lines, std::vector<Candidate> &Out) {
  LineFinisher(Context, Around, Lines, Out).run();
}

} // namespace llgen::detail
