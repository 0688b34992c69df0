//===- StackGraph.cpp - The stacks of an open choice ----------------------===//

#include "StackGraph.h"

namespace llgen::detail {

void StackGraph::open(std::uint32_t Index, Address Pos, std::uint32_t Top) {
  Opened = {Index, Pos, Top, static_cast<std::uint32_t>(Frames.size())};
  Heads.assign(1, {Pos, Top, History::Empty});
}

/// Settling costs the length of the choice, and a repair just after it may open
/// the choice again. So a long one waits until few repairs reach back that far.
bool StackGraph::settlesAt(std::uint32_t Index) {
  constexpr std::uint32_t LongChoice = 256, Wait = 32;
  if (Heads.size() != 1 || !isSingle(Heads[0].Top))
    return false;
  if (!Opened.SingleAt)
    Opened.SingleAt = Index;
  return Opened.HasPutOff || Index - Opened.Index < LongChoice ||
         Index - Opened.SingleAt >= Wait;
}

std::vector<History> StackGraph::firstHistory(std::uint32_t Since) const {
  std::vector<History> Parts{Heads[0].Past};
  for (std::uint32_t Id = Heads[0].Top; Id >= std::max(Since, Opened.NumOld);
       Id = Frames[Id].Parent)
    Parts.push_back(Links[Id].Past);
  return Parts;
}

StackGraph::Head StackGraph::resume(std::uint32_t Caller, History Past,
                                    bool Ranks) {
  if (Ranks && Caller >= Opened.NumOld)
    Past = Pasts.afterCall(Links[Caller].Past, Past);
  return {Frames[Caller].Pos, Frames[Caller].Parent, Past};
}

bool StackGraph::covers(Head Earlier, Head Later, bool Ranks,
                        std::uint64_t &Steps) {
  constexpr std::uint64_t MaxSteps = 128;
  std::uint32_t NumHistories = Pasts.size();
  bool Does = coversWithin(Earlier, Later, Ranks, Steps, Steps + MaxSteps);
  Pasts.truncate(NumHistories);
  return Does;
}

/// Each level takes a step, so \p MaxSteps bounds the recursion.
bool StackGraph::coversWithin(Head Earlier, Head Later, bool Ranks,
                              std::uint64_t &Steps, std::uint64_t MaxSteps) {
  if (Earlier.Top == Later.Top)
    return !Ranks || !Pasts.outranks(Later.Past, Earlier.Past, Steps);
  if (!Earlier.Top)
    return false;
  for (std::uint32_t Wanted = Later.Top; Wanted; Wanted = siblingOf(Wanted)) {
    std::uint32_t Id = Earlier.Top;
    for (; Id; Id = siblingOf(Id)) {
      if (++Steps > MaxSteps)
        return false;
      if (Frames[Id].Pos == Frames[Wanted].Pos &&
          coversWithin(resume(Id, Earlier.Past, Ranks),
                       resume(Wanted, Later.Past, Ranks), Ranks, Steps,
                       MaxSteps))
        break;
    }
    if (!Id)
      return false;
  }
  return Later.Top != 0;
}

/// The stack at \p Pos over the frames \p Path. Where a frame's own Parent is
/// not the next one, it and those above it are copied.
Frame StackGraph::copyPath(Address Pos,
                           const std::vector<std::uint32_t> &Path) {
  std::uint32_t Below = Path.back();
  for (auto Id = std::next(Path.rbegin()); Id != Path.rend(); ++Id) {
    if (Frames[*Id].Parent == Below) {
      Below = *Id;
      continue;
    }
    Frames.push({Frames[*Id].Pos, Below, Frames[Below].Depth + 1});
    Below = static_cast<std::uint32_t>(Frames.size() - 1);
  }
  return {Pos, Below, Frames[Below].Depth + 1};
}

std::vector<Frame> StackGraph::unfold(std::uint64_t &Steps) {
  constexpr std::size_t MaxHeads = 64, MaxStacks = 24, MaxLevels = 256;
  struct Way {
    Address Pos;
    std::vector<std::uint32_t> Path;
  };
  std::vector<Way> Ways;
  for (std::size_t I = 0; I != std::min(Heads.size(), MaxHeads); ++I)
    Ways.push_back({Heads[I].Pos, {Heads[I].Top}});

  // The last frame of a path is the first caller of the callee above it.
  for (std::size_t Level = 1; Level != MaxLevels && Ways.size() < MaxStacks;
       ++Level) {
    bool GoesOn = false;
    for (std::size_t I = 0, End = Ways.size(); I != End; ++I) {
      std::uint32_t First = Ways[I].Path.back();
      if (isSingle(First))
        continue;
      GoesOn = true;
      for (std::uint32_t Id = Links[First].Sibling;
           Id && Ways.size() < MaxStacks; Id = Links[Id].Sibling) {
        Way Other = Ways[I];
        Other.Path.back() = Id;
        Other.Path.push_back(Frames[Id].Parent);
        Ways.push_back(std::move(Other));
      }
      Ways[I].Path.push_back(Frames[First].Parent);
    }
    if (!GoesOn)
      break;
  }

  std::vector<Frame> Tops;
  Tops.reserve(Ways.size());
  for (const Way &W : Ways) {
    Steps += W.Path.size();
    Tops.push_back(copyPath(W.Pos, W.Path));
  }
  return Tops;
}

std::uint32_t StackGraph::save() {
  for (const Head &H : Heads)
    SavedHeads.push(H);
  Sets.push(
      {Opened, static_cast<std::uint32_t>(SavedHeads.size()), Pasts.size()});
  return static_cast<std::uint32_t>(Sets.size());
}

void StackGraph::restore(std::uint32_t Set) {
  Opened = Sets[Set - 1].Opened;
  Heads.assign(SavedHeads.begin() + (Set > 1 ? Sets[Set - 2].HeadsEnd : 0),
               SavedHeads.begin() + Sets[Set - 1].HeadsEnd);
}

void StackGraph::truncate(std::uint32_t NumSets) {
  Sets.resize(NumSets);
  SavedHeads.resize(NumSets ? Sets.back().HeadsEnd : 0);
  Pasts.truncate(NumSets ? Sets.back().NumHistories : 1);
}

} // namespace llgen::detail
