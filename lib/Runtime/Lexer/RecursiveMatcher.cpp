//===- RecursiveMatcher.cpp - Tokens that nest ----------------------------===//

#include "RecursiveMatcher.h"

#include "llgen/Runtime/Detail/CodePoint.h"

#include <algorithm>
#include <unordered_set>

namespace llgen::detail {

/// Masking with this tells the compiler that a node fits in a Path.
static constexpr std::uint32_t MaxPathNode = INT32_MAX;

static constexpr std::int64_t InitialMatcherSteps = 1 << 23;
static constexpr std::int64_t MatcherStepsPerByte = 64;

RecursiveMatcher::RecursiveMatcher(const LexTables &Tables)
    : T(Tables), Balance(InitialMatcherSteps) {
  intern({});
  // TooCostly has no paths either.
  States.push_back(States.front());
  const PackedLists &Starts = T.Recursion.Starts;
  for (std::uint32_t List = 0; List != Starts.size(); ++List) {
    Paths Seeds;
    for (std::uint32_t I = Starts.begin(List); I != Starts.end(List); ++I)
      Seeds.push_back({Starts.Items[I] & MaxPathNode, false, 0});
    Firsts.push_back(intern({"", close(std::move(Seeds), /*IsAtEnd=*/false)}));
  }
}

std::uint32_t RecursiveMatcher::push(std::uint32_t Resume,
                                     std::uint32_t Parent) {
  auto [Entry, IsNew] =
      FrameIds.try_emplace(std::uint64_t{Parent} << 32 | Resume,
                           static_cast<std::uint32_t>(Frames.size()));
  if (IsNew)
    Frames.push_back({Resume, Parent});
  return Entry->second;
}

/// Follows \p Seeds until each path waits for input or accepts. The search is
/// depth first, so it finds the paths in order of rank. It ends, because no
/// fragment calls itself before it has read a character.
RecursiveMatcher::Paths RecursiveMatcher::close(Paths Seeds, bool IsAtEnd) {
  Paths Result;
  std::unordered_set<std::uint64_t> Seen;
  std::optional<std::uint32_t> Matched;
  std::reverse(Seeds.begin(), Seeds.end());
  for (; !Seeds.empty(); --Balance) {
    Path P = Seeds.back();
    Seeds.pop_back();
    RecursionNode N = T.Recursion.node(P.Node);
    // A match drops the lazy paths of its rule that rank after it.
    if ((P.IsPastLazy && Matched == N.Rule) || !Seen.insert(P.key()).second)
      continue;
    auto GoOn = [&](std::uint32_t Node, std::uint32_t Stack) {
      Seeds.push_back({Node & MaxPathNode,
                       P.IsPastLazy || N.Does == RecursionNode::LazyFork,
                       Stack});
    };
    switch (N.Does) {
    case RecursionNode::Fork:
    case RecursionNode::LazyFork:
      GoOn(N.Arg, P.Stack);
      GoOn(N.Next, P.Stack);
      break;
    case RecursionNode::Call:
      GoOn(N.Arg, push(N.Next, P.Stack));
      break;
    case RecursionNode::Return:
      GoOn(Frames[P.Stack].Resume, Frames[P.Stack].Parent);
      break;
    case RecursionNode::AtEnd:
      if (IsAtEnd)
        GoOn(N.Next, P.Stack);
      else
        Result.push_back(P);
      break;
    case RecursionNode::Accept:
      Matched = N.Rule;
      [[fallthrough]];
    case RecursionNode::Read:
      Result.push_back(P);
      break;
    }
  }
  return Result;
}

/// Whether \p Character is in set \p Number: an odd number of the set's bounds
/// are not above it.
static bool isMember(const PackedLists &Sets, std::uint32_t Number,
                     std::uint32_t Character) {
  std::uint32_t Low = Sets.begin(Number);
  for (std::uint32_t High = Sets.end(Number); Low != High;) {
    std::uint32_t Middle = Low + (High - Low) / 2;
    if (Sets.Items[Middle] <= Character)
      Low = Middle + 1;
    else
      High = Middle;
  }
  return (Low - Sets.begin(Number)) % 2;
}

RecursiveMatcher::Paths RecursiveMatcher::read(const Paths &From,
                                               std::uint32_t Character) {
  Paths Seeds;
  for (Path P : From)
    if (RecursionNode N = T.Recursion.node(P.Node);
        N.Does == RecursionNode::Read &&
        isMember(T.Recursion.Sets, N.Arg, Character))
      Seeds.push_back({N.Next & MaxPathNode, P.IsPastLazy, P.Stack});
  return close(std::move(Seeds), /*IsAtEnd=*/false);
}

RecursiveMatcher::Paths RecursiveMatcher::readMalformed(Paths From,
                                                        std::size_t Count) {
  while (Count--)
    From = read(From, RecursionTables::Malformed);
  return From;
}

std::uint32_t RecursiveMatcher::acceptOf(const Paths &All) const {
  for (Path P : All)
    if (RecursionNode N = T.Recursion.node(P.Node);
        N.Does == RecursionNode::Accept)
      return N.Rule + 1;
  return 0;
}

RecursiveState RecursiveMatcher::intern(Key New) {
  if (New.second.empty())
    New.first.clear();
  auto [Entry, IsNew] = StateIds.try_emplace(
      std::move(New), static_cast<RecursiveState>(States.size()));
  if (IsNew) {
    const auto &[Unfinished, All] = Entry->first;
    bool CanGoOn = std::any_of(All.begin(), All.end(), [&](Path P) {
      return T.Recursion.node(P.Node).Does != RecursionNode::Accept;
    });
    States.push_back(
        {&Entry->first, Unfinished.empty() ? acceptOf(All) : 0, CanGoOn});
  }
  return Entry->second;
}

RecursiveState RecursiveMatcher::build(const Key &From, char Byte) {
  const auto &[Unfinished, All] = From;
  Balance -= static_cast<std::int64_t>(All.size());
  std::string Bytes = Unfinished + Byte;
  if (CodePoint C = firstCodePoint(Bytes); C.Length)
    return intern({"", read(All, C.Value)});
  bool Continues = Unfinished.empty() || (Byte & 0xC0) == 0x80;
  if (Continues &&
      Bytes.size() < sequenceLength(static_cast<unsigned char>(Bytes[0])))
    return intern({Bytes, All});
  if (Unfinished.empty())
    return intern({"", readMalformed(All, 1)});
  // The sequence has broken off, and the byte starts a character of its own.
  return build({"", readMalformed(All, Unfinished.size())}, Byte);
}

RecursiveState RecursiveMatcher::step(RecursiveState From, char Byte) {
  if (!canGoOn(From))
    return From == TooCostly ? TooCostly : Dead;
  Balance += MatcherStepsPerByte;
  std::uint64_t Edge =
      std::uint64_t{From} << 8 | static_cast<unsigned char>(Byte);
  if (auto Known = Edges.find(Edge); Known != Edges.end())
    return Known->second;
  if (Balance < 0)
    return TooCostly;
  return Edges[Edge] = build(*States[From].Contents, Byte);
}

RecursiveState RecursiveMatcher::step(RecursiveState From,
                                      std::string_view Text) {
  for (std::size_t I = 0; From != Dead && I != Text.size(); ++I)
    From = step(From, Text[I]);
  return From;
}

LexerRule RecursiveMatcher::ruleAtEnd(RecursiveState State) {
  if (!canGoOn(State))
    return {};
  const auto &[Unfinished, All] = *States[State].Contents;
  Paths Waiting;
  for (Path P : readMalformed(All, Unfinished.size()))
    if (!Unfinished.empty() ||
        T.Recursion.node(P.Node).Does == RecursionNode::AtEnd)
      Waiting.push_back(P);
  return {T, acceptOf(close(std::move(Waiting), /*IsAtEnd=*/true))};
}

} // namespace llgen::detail
