//===- Outline.cpp - Blocks against indentation ---------------------------===//

#include "Outline.h"

#include <algorithm>
#include <utility>

namespace llgen::detail {

/// A walk forgets the outer half of its blocks when it has this many.
static constexpr std::ptrdiff_t MaxOpenBlocks = 64;
/// How many of a block's flush lines are partings. The first may be a label.
static constexpr int MaxFlushPartings = 3;
/// Of more partings than this, only the first and the last few are kept.
static constexpr std::ptrdiff_t MaxPartings = 32;

OutlineWalk::OutlineWalk(const Tables &Table, const BlockRoles &Roles,
                         bool IsFromStart)
    : T(&Table), Blocks(&Roles), IsWhole(IsFromStart) {}

void OutlineWalk::notePart(std::uint32_t Index, bool LacksCloser) {
  if (!Found)
    return;
  if (Found->size() == MaxPartings) {
    Found->erase(Found->begin() + MaxPartings / 2);
    for (Block &B : Open)
      B.FirstParting -= B.FirstParting > MaxPartings / 2;
  }
  Found->push_back({Index, LacksCloser});
}

void OutlineWalk::startLine(std::uint32_t Index, const Place &P) {
  Block &In = Open.back();
  bool IsFirst = !std::exchange(In.HasLines, true), IsRoot = Open.size() == 1;
  bool FollowsBlock = std::exchange(IsAfterBlock, false);
  Margin = P.Indent;
  if (IsFirst && !IsRoot) {
    In.IsUpright = IsAfterOpener || T->isKeyword(In.Kind);
    if (IsAfterOpener && P.Indent > In.OuterMargin && P.Indent <= In.Margin)
      In.Margin = In.OuterMargin;
  }
  if (Blocks->closes(P.Kind) || (IsRoot && T->Lex.Lines.hasLayout()))
    return;
  // A closer that is lost from the start of a line may leave a blank behind.
  bool IsShifted = P.Indent == In.Margin + 1 && In.BodyMargin > P.Indent;
  if (Blocks->divides(In.Kind, P.Kind)) {
    linesUp(Index, P);
  } else if (!IsRoot && (P.Indent <= In.Margin || IsShifted)) {
    if (P.Kind == In.FlushKind && P.Indent == In.Margin)
      return;
    if (IsFirst)
      In.FlushKind = P.Kind;
    count(Flaw::Flush, Nat / ++In.NumFlush);
    if (In.NumFlush <= MaxFlushPartings)
      notePart(Index, /*LacksCloser=*/true);
  } else if (In.BodyMargin && P.Indent > *In.BodyMargin) {
    if (!FollowsBlock || P.Indent != *In.BodyMargin + 1)
      count(FollowsBlock ? Flaw::DeepAfterBlock : Flaw::Deep,
            Nat / ++In.NumDeep);
  } else {
    In.BodyMargin = P.Indent;
    In.NumDeep = 0;
  }
}

/// Checks the margin of a closer or an inner word that starts a line.
bool OutlineWalk::linesUp(std::uint32_t Index, const Place &P) {
  const Block &In = Open.back();
  if (P.Indent == In.Margin || P.Indent == In.OuterMargin)
    return true;
  // Some people line a closer up with its opener, or with the text after that.
  if (!In.IsUpright && P.Indent > In.Margin) {
    count(Flaw::Misaligned, Nat / 2);
    return true;
  }
  count(Flaw::Misaligned);
  notePart(Index, /*LacksCloser=*/P.Indent < In.Margin);
  return false;
}

void OutlineWalk::close(std::uint32_t Index, const Place &P) {
  // A bracket that is left open within a line must not upset the blocks.
  auto Own = Open.rbegin();
  while (Own + 1 != Open.rend() && !Own->IsUpright &&
         !Blocks->pairs(Own->Kind, P.Kind))
    ++Own;
  if (!Blocks->pairs(Own->Kind, P.Kind)) {
    if (IsWhole || Open.size() > 1)
      count(Flaw::Unmatched);
    else
      Open.back().BodyMargin = Margin;
    if (IsWhole && P.startsLine())
      notePart(Index, /*LacksCloser=*/false);
    return;
  }
  count(Flaw::Unmatched, Nat * static_cast<int>(Own - Open.rbegin()));
  Open.erase(Own.base(), Open.end());

  const Block &In = Open.back();
  bool IsSound = P.startsLine() && !P.IsNew ? linesUp(Index, P) : !In.IsUpright;
  if (!P.startsLine() && !P.IsNew && In.IsUpright) {
    count(Flaw::Inline);
    notePart(Index, /*LacksCloser=*/false);
  }
  if (IsSound && Found)
    Found->resize(std::min(Found->size(), In.FirstParting));
  if (!P.startsLine() && !In.IsUpright)
    Margin = std::min(Margin, In.Margin);
  IsAfterBlock |= In.IsUpright;
  Open.pop_back();
}

void OutlineWalk::open(std::uint32_t Index, TokenKind Kind) {
  if (Open.size() == MaxOpenBlocks) {
    Open.erase(Open.begin() + 1, Open.begin() + MaxOpenBlocks / 2);
    IsWhole = false;
  }
  const Block &Outer = Open.back();
  Block New{Index, Kind, Margin,
            std::min(Margin, Outer.BodyMargin.value_or(Margin))};
  New.FirstParting = Found ? Found->size() : 0;
  Open.push_back(New);
  IsAfterOpener = true;
  IsAfterBlock = false;
}

void OutlineWalk::pass(std::uint32_t Index, const Place &P,
                       std::vector<Parting> *Partings) {
  if (P.IsLine)
    return;
  if (P.Kind == EndKind)
    return count(Flaw::Unmatched, Nat * static_cast<int>(Open.size() - 1));
  Found = Partings;
  if (P.startsLine())
    startLine(Index, P);
  IsAfterOpener = false;
  if (!Blocks->hasRole(P.Kind))
    return;
  Block &In = Open.back();
  if (Blocks->divides(In.Kind, P.Kind) &&
      !(Blocks->opens(P.Kind) && std::exchange(In.HasInnerOpener, true))) {
    In.BodyMargin.reset();
    return;
  }
  if (Blocks->closes(P.Kind))
    close(Index, P);
  if (Blocks->opens(P.Kind))
    open(Index, P.Kind);
}

std::uint32_t findHead(const Surroundings &Around, std::uint32_t Index) {
  for (std::uint32_t I = Index; I-- > Around.farBegin();)
    if (Around[I].startsLine() && Around[I].Indent <= Around[Index].Indent)
      return I;
  return Index;
}

Outline::Outline(Machine &M, const Surroundings &Text, const BlockRoles &Roles)
    : Around(Text), Blocks(Roles) {
  constexpr std::uint32_t SaveInterval = 32;
  std::vector<Parting> Later;
  OutlineWalk Walk(M.tables(), Blocks, Around.farBegin() == 0);
  for (std::uint32_t I = Around.farBegin(), NextSave = I; I != Around.end();
       ++I) {
    // Few edits are tried far back, so few walks are saved there.
    if (I == NextSave) {
      Saved.emplace_back(I, Walk);
      NextSave += std::max(SaveInterval,
                           (Around.begin() - std::min(Around.begin(), I)) / 2);
    }
    const Place &P = Around[I];
    Walk.pass(I, P, I <= M.errorIndex() ? &Partings : &Later);
    if (!Surplus && !Later.empty() && !Later.back().LacksCloser &&
        P.startsLine() && findHead(Around, I) <= M.errorIndex())
      Surplus = I;
    Later.clear();
    NumLines += P.startsLine();
    NumClosers += P.startsLine() && Blocks.closes(P.Kind);
  }
  Unedited = Walk.Flaws;
}

OutlineWalk Outline::walkTo(std::uint32_t Index) const {
  auto Last = std::partition_point(
      Saved.begin() + 1, Saved.end(),
      [&](const auto &Entry) { return Entry.first <= Index; });
  auto [Next, Walk] = *--Last;
  for (; Next < Index; ++Next)
    Walk.pass(Next, Around[Next]);
  return std::move(Walk);
}

FlawCounts Outline::flawsAfter(const Edits &Changes) const {
  std::uint32_t Next = Changes.front().Index;
  OutlineWalk Walk = walkTo(Next);
  // The line break of a deleted token goes to the next token that stays.
  const Place *Broken = nullptr;
  auto Pass = [&](Place P) {
    if (Broken && !P.IsLine && !P.startsLine())
      P.Before = Broken->Before;
    if (!P.IsLine)
      Broken = nullptr;
    Walk.pass(Next, P);
  };
  for (const Edit &E : Changes) {
    for (; Next < E.Index; ++Next)
      Pass(Around[Next]);
    for (; Next < E.end(); ++Next)
      if (Around[Next].startsLine())
        Broken = &Around[Next];
    // The layout of a closer at a line end is still to be chosen.
    bool IsAtLineEnd = Around[Next].startsLine() || Around[Next].IsLine;
    for (const NewToken &New : E.Inserted) {
      Place P{New.Kind, Whitespace::Space, Around[E.Index].Indent};
      P.IsNew = IsAtLineEnd && !Broken;
      if (Blocks.hasRole(New.Kind) || Broken)
        Pass(P);
    }
  }
  for (; Next < Around.end(); ++Next)
    if (Broken)
      Pass(Around[Next]);
    else
      Walk.pass(Next, Around[Next]);
  return Walk.Flaws;
}

/// By Laplace's rule of succession, with a prior that expects few flaws.
int Outline::costOf(Flaw Sort, int Count) const {
  bool IsOfLine = Sort == Flaw::Flush || Sort == Flaw::Deep;
  int Chances =
      logCost(4 * std::uint64_t{IsOfLine ? NumLines : NumClosers} + 8);
  int Total = 0;
  for (unsigned NumBefore = 0; Count > 0; ++NumBefore, Count -= Nat) {
    int Price = Chances - logCost(4 * std::uint64_t{NumBefore} + 1);
    if (Price <= 0)
      break;
    Total += Price * std::min(Count, Nat) / Nat;
  }
  return Total;
}

bool isInBlockFrom(Machine &M, const BlockRoles &Blocks, std::uint32_t From,
                   unsigned TabWidth) {
  PlaceReader Reader(M, From, TabWidth);
  OutlineWalk Walk(M.tables(), Blocks, From == 0);
  for (std::uint32_t I = From; I != M.errorIndex(); ++I)
    Walk.pass(I, Reader.next());
  return Walk.Open.size() > 1 && Walk.Open[1].IsUpright;
}

std::uint32_t findFarBegin(Machine &M, const BlockRoles &Blocks,
                           std::uint32_t From, std::uint32_t First,
                           std::uint32_t Near, unsigned TabWidth) {
  PlaceReader Reader(M, From, TabWidth);
  OutlineWalk Walk(M.tables(), Blocks, From == 0);
  std::vector<Parting> Partings;
  // The last line that starts outside all blocks, and the same for the first
  // parting.
  std::uint32_t TopLine = From, Begin = Near;
  for (std::uint32_t I = From; I <= M.errorIndex(); ++I) {
    Place P = Reader.next();
    if (P.startsLine() && Walk.Open.size() == 1 && P.Indent == 0 &&
        !Blocks.closes(P.Kind))
      TopLine = I;
    if (I <= First)
      Partings.clear();
    bool HadNone = Partings.empty();
    Walk.pass(I, P, &Partings);
    if (HadNone)
      Begin = TopLine;
  }
  return Partings.empty() ? Near : std::min(Begin, Near);
}

} // namespace llgen::detail
