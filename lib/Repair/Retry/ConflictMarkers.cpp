//===- ConflictMarkers.cpp - Removing the lines that a merge has left -----===//
//
// A marker's line is removed whole, however it is lexed. The text on its two
// sides need not fit together:
//
//     "a": 1
//   =======
//     "a": 2
//
// One token must stand between two repairs, so the missing comma cannot be left
// to the next. The same edit mends that seam, with a diagnostic of its own.
//
//===----------------------------------------------------------------------===//

#include "../Methods.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// The most tokens that are inserted or deleted to mend a seam.
constexpr std::uint32_t MaxSeamTokens = 16;
/// Mends that get this many tokens past the markers are equally good.
constexpr std::uint32_t SeamHorizon = 64;

/// A marker has no margin, so its line may start with line tokens of its own.
std::uint32_t firstOfLine(Machine &M, const ConflictMarker &Marker) {
  std::uint32_t First = Marker.First;
  while (First && M.isLine(First - 1) && !M.isLineEnd(First - 1))
    --First;
  return First;
}

class MarkerRemover {
public:
  /// The refused token is in \p Marker, or is deleted along with those up to
  /// it.
  MarkerRemover(RepairContext &Shared, const ConflictMarker &Marker)
      : Context(Shared), M(Shared.machine()),
        First(std::max(firstOfLine(M, Marker), Shared.firstEditable())),
        Start(std::min(First, M.errorIndex())) {
    // Markers that follow each other go together. An earlier repair may have
    // made the start of the first one final.
    std::uint32_t Editable = M.lexeme(First).Offset;
    auto Add = [&](Range Line) {
      Markers.push_back(describeConflictMarker(M.source(), Line));
      Markers.back().Fixes = {{{std::max(Line.Begin, Editable), Line.End}, ""}};
    };
    for (std::optional<ConflictMarker> Next = Marker; Next;
         Next = M.isAvailable(End) ? conflictMarkerAt(M, End) : std::nullopt) {
      End = Next->End;
      Add(Next->Line);
      for (Range Line : hiddenConflictMarkers(M, *Next))
        Add(Line);
    }
    Limit = Context.horizon(End - M.errorIndex() + SeamHorizon);
  }

  std::optional<Proposal> run() {
    if (std::optional<Proposal> Plain = propose({}, 0);
        Plain && Context.works(Plain->Changes))
      return Plain;
    enterInsertions();
    // The seam is mended on one side only.
    if (Start != First)
      return Best;
    for (std::uint32_t I = End;
         I < std::min(End + MaxSeamTokens, Limit) &&
         M.lexeme(I).Kind != EndKind && !conflictMarkerAt(M, I);
         ++I)
      enter({}, I + 1 - End);
    return Best;
  }

private:
  /// Single tokens, cheapest first, and then those that close what is open.
  void enterInsertions() {
    const Tables &T = M.tables();
    TokenString Kinds;
    for (TokenKind Kind : T.terminals())
      if (Kind != EndKind && Kind != T.ErrorKind)
        Kinds.push_back(Kind);
    std::stable_sort(Kinds.begin(), Kinds.end(), [&](TokenKind A, TokenKind B) {
      return T.InsertCost[A] < T.InsertCost[B];
    });
    for (TokenKind Kind : Kinds)
      enter({Kind}, 0);
    TokenString Closers;
    for (TokenKind Kind : Context.completion(MaxSeamTokens)) {
      Closers.push_back(Kind);
      enter(Closers, 0);
    }
  }

  /// Keeps the first mend that gets furthest past its own deletions.
  void enter(const TokenString &Inserted, std::uint32_t NumDeleted) {
    auto Passed = [&](const Edits &Changes) -> std::uint32_t {
      Context.charge(End - Start);
      std::uint32_t Distance =
          Context.progress(Changes, Limit, Context.stepsLeft());
      std::uint32_t Skipped = End + NumDeleted - M.errorIndex();
      return Distance - std::min(Distance, Skipped);
    };
    // A trial of the tokens is cheaper than one of the text, so it comes first.
    if (!Context.stepsLeft() ||
        Passed(makeEdit(Start, End - Start + NumDeleted, Inserted)) <= Furthest)
      return;
    std::optional<Proposal> Mend = propose(Inserted, NumDeleted);
    if (std::uint32_t Count = Mend ? Passed(Mend->Changes) : 0;
        Count > Furthest) {
      Furthest = Count;
      Best = std::move(Mend);
    }
  }

  /// Removes the markers, with \p Inserted before them and without the
  /// \p NumDeleted tokens after them.
  std::optional<Proposal> propose(const TokenString &Inserted,
                                  std::uint32_t NumDeleted) {
    Proposal Result;
    Result.Markers = Markers;
    std::vector<FixIt> Fixes;
    if (!Inserted.empty() || Start != First) {
      Edits Before = makeEdit(Start, First - Start, Inserted);
      Fixes = M.fixesFor(Before);
      if (Fixes.back().Where.End > Markers.front().Fixes.front().Where.Begin &&
          M.heedsLines())
        return std::nullopt;
      Result.Seam.emplace(Before.front(), Fixes);
    }
    for (const Diagnostic &D : Markers)
      Fixes.push_back(D.Fixes.front());
    if (NumDeleted) {
      // The last of the hidden markers may reach over these tokens.
      if (M.lexeme(End).Offset < Fixes.back().Where.End ||
          M.isLine(End + NumDeleted - 1))
        return std::nullopt;
      Fixes.push_back(
          {{M.lexeme(End).Offset, rangeOf(M.lexeme(End + NumDeleted - 1)).End},
           ""});
      Result.Seam.emplace(Edit{End, NumDeleted, {}}, std::vector{Fixes.back()});
    }

    // A user's own lexer is never asked to read again.
    if (M.options().MakeLexer) {
      Result.Changes = makeEdit(Start, End - Start + NumDeleted, Inserted);
      return Result;
    }
    FixIt Whole{{Fixes.front().Where.Begin, Fixes.front().Where.Begin}, ""};
    for (const FixIt &Fix : Fixes) {
      Whole.Text.append(M.source().text({Whole.Where.End, Fix.Where.Begin}))
          .append(Fix.Text);
      Whole.Where.End = Fix.Where.End;
    }
    std::optional<Edit> Effect = M.editFor(Whole, Start, /*Reach=*/~0U);
    if (!Effect || Effect->Index < Context.firstEditable() ||
        Effect->Index > M.errorIndex())
      return std::nullopt;
    Result.Changes = {std::move(*Effect)};
    return Result;
  }

  RepairContext &Context;
  Machine &M;
  /// The markers' tokens are [First, End). The edit starts at Start, and trials
  /// stop at Limit.
  std::uint32_t First, Start, End = 0, Limit = 0;
  std::vector<Diagnostic> Markers;
  std::optional<Proposal> Best;
  std::uint32_t Furthest = 0;
};

} // namespace

std::optional<Proposal> repairConflictMarker(RepairContext &Context) {
  std::optional<ConflictMarker> Refused =
      refusedConflictMarker(Context.machine());
  if (!Refused || Context.isExhausted())
    return std::nullopt;
  return MarkerRemover(Context, *Refused).run();
}

std::optional<Proposal> widenOverConflictMarker(RepairContext &Context,
                                                const Edits &Changes) {
  Machine &M = Context.machine();
  std::uint32_t End =
      std::min(Changes.back().end(), M.errorIndex() + MaxSeamTokens);
  for (std::uint32_t I = M.errorIndex() + 1; I < End; ++I)
    if (std::optional<ConflictMarker> Marker = conflictMarkerAt(M, I))
      return MarkerRemover(Context, *Marker).run();
  return std::nullopt;
}

} // namespace llgen::detail
