//===- StackIndex.cpp - FMQ's search of the stack -------------------------===//

#include "StackIndex.h"

namespace llgen::detail {

StackIndex::StackIndex(const Tables &T, FMQTables &Table)
    : Costs(Table), Topmost(T.Code.size(), None) {}

void StackIndex::push(std::uint32_t Id, Address Pos) {
  Entry New{Id, Pos, Topmost[Pos], 0, None, 0};
  if (!Levels.empty()) {
    const Entry &Below = Levels.back();
    Cost Rest = Costs.restCost(Pos);
    New.Floor = Rest == NoCost ? size() : Below.Floor;
    New.Sum = Below.Sum + (Rest == NoCost ? 0 : Rest);
    New.Solid = Costs.restCost(Below.Pos) ? size() - 1 : Below.Solid;
  }
  if (New.Twin == None)
    Distinct.push_back(Pos);
  Topmost[Pos] = size();
  Levels.push(New);
}

void StackIndex::pop() {
  Topmost[Levels.back().Pos] = Levels.back().Twin;
  if (Levels.back().Twin == None)
    Distinct.pop_back();
  Levels.pop();
}

bool StackIndex::hasBelow(std::uint32_t Id, const Frame &F,
                          std::uint32_t Level) const {
  return Id == 0 || (F.Depth <= Level && Levels[F.Depth - 1].Id == Id);
}

std::uint64_t StackIndex::moveTo(const Machine &M, Frame Top) {
  Buffer<std::uint32_t> Missing;
  std::uint32_t Id = Top.Parent;
  for (; !hasBelow(Id, M.frame(Id), size()); Id = M.frame(Id).Parent)
    Missing.push(Id);
  while (size() > M.frame(Id).Depth)
    pop();
  for (std::size_t I = Missing.size(); I--;)
    push(Missing[I], M.frame(Missing[I]).Pos);
  push(None, Top.Pos);
  return Missing.size() + 1;
}

void StackIndex::forgetFrom(std::uint32_t FirstId) {
  while (!Levels.empty() && Levels.back().Id >= FirstId)
    pop();
}

Insertion StackIndex::through(std::uint32_t Level, Route Way,
                              TokenKind Kind) const {
  if (Level < Levels.back().Floor)
    return {};
  return {addCosts(Levels.back().Sum - Levels[Level].Sum, Way.Price), Level,
          Way, Kind};
}

Insertion StackIndex::cheapest(TokenKind Kind) {
  Insertion Best;
  for (Address Pos : Distinct) {
    Insertion Next = through(Topmost[Pos], Costs.route(Pos, Kind), Kind);
    if (Next.Price < Best.Price ||
        (Next.Price == Best.Price && Next.Level > Best.Level))
      Best = Next;
  }
  return Best;
}

Insertion StackIndex::nearest(TokenKind Kind) {
  Insertion Best;
  for (Address Pos : Distinct) {
    Insertion Next = through(Topmost[Pos], Costs.routeToStart(Pos, Kind), Kind);
    if (Next && (!Best || Next.Level > Best.Level))
      Best = Next;
  }
  return Best;
}

TokenString StackIndex::spell(const Insertion &Found) {
  TokenString Result;
  for (std::uint32_t L = size() - 1; L != None && L > Found.Level;
       L = Levels[L].Solid)
    Costs.appendCheapest(Levels[L].Pos, Result);
  Costs.appendRoute(position(Found.Level), Found.Way, Found.Target, Result);
  return Result;
}

TokenString StackIndex::completion(std::size_t MaxTokens) const {
  TokenString Result;
  for (std::uint32_t L = size() - 1;
       L != None && L > Levels.back().Floor && Result.size() < MaxTokens;
       L = Levels[L].Solid)
    Costs.appendCheapest(Levels[L].Pos, Result);
  if (Result.size() > MaxTokens)
    Result.resize(MaxTokens);
  return Result;
}

} // namespace llgen::detail
