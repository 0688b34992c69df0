//===- Bans.cpp - %without and %with --------------------------------------===//
//
// Each nonterminal gets a copy for each set of bans that it is called with,
// less those that nothing below it could meet. A copy lacks the productions
// that close a banned alternative, and those that then match nothing:
//
//   If   ::= "if" Expr %without(Struct) Block ;
//   Expr ::= name Block #Struct | name | "(" Expr %with(Struct) ")" ;
//
// gives `Expr-Struct ::= name | "(" Expr ")"`. Copies keep their markers, so
// the trees are as written, and no later stage needs to know of bans.
//
// A mask in the parser's frames would save the copies. But the sets, the
// conflicts and the costs of repair would all be wrong under a ban, and every
// interpreter would have to carry the mask.
//
//===----------------------------------------------------------------------===//

#include "Bans.h"

#include "llvm/ADT/BitVector.h"
#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringMap.h"

#include <map>

using namespace llgen;
using namespace llgen::transform;

namespace {

/// A bit for each name that some %without lists.
using Mask = llvm::BitVector;
using Productions = std::vector<Production>;

class Specialiser {
public:
  Specialiser(const Grammar &G, const BannedCalls &Banned, BNF &B,
              IndexedVector<NonterminalId, Productions> &Bodies,
              Reporter &Report)
      : G(G), Calls(Banned.Calls), B(B), Bodies(Bodies), Report(Report),
        NumOriginals(Bodies.size()) {}

  bool run();

private:
  struct Copy {
    NonterminalId Of;
    Mask Bans;
  };

  /// The nonterminal that \p N is or stands in for.
  NonterminalId calleeOf(NonterminalId N) const {
    std::optional<std::size_t> Call = BannedCalls::find(N);
    return Call ? Calls[*Call].Callee : N;
  }
  bool isCopy(NonterminalId N) const { return index(N) >= NumOriginals; }
  const Copy &copy(NonterminalId N) const {
    return Copies[index(N) - NumOriginals];
  }

  void numberNames();
  Mask bansOf(const Production &P) const;
  Mask passedDown(NonterminalId Called, Mask Bans, bool Adds) const;
  void findRelevant();
  void warnOfIdleBans();

  NonterminalId resolve(NonterminalId Called, const Mask &Outer);
  void resolveCalls(Production &P, const Mask &Bans);
  bool makeCopies();
  void findProductive();
  bool isProductive(const Production &P) const;
  bool checkCalls();
  Nonterminal describe(const Copy &Made);
  void keepLiveCopies();

  const Grammar &G;
  llvm::ArrayRef<BannedCalls::Call> Calls;
  BNF &B;
  IndexedVector<NonterminalId, Productions> &Bodies;
  Reporter &Report;
  const std::size_t NumOriginals;

  /// By bit, where its name is first banned.
  std::vector<const Ban *> Names;
  llvm::StringMap<unsigned> Bits;
  /// By original, the bans that change what it matches.
  IndexedVector<NonterminalId, Mask> Relevant;
  /// In the order of their numbers, which follow those of the originals.
  std::vector<Copy> Copies;
  llvm::DenseMap<std::pair<unsigned, Mask>, NonterminalId> CopyIds;
  IndexedVector<NonterminalId, bool> Productive;
  llvm::DenseMap<std::pair<unsigned, Mask>, unsigned> Families;
};

} // namespace

/// Calls \p Visit on each call in \p P, which may be const.
template <typename Prod, typename Fn>
static void forEachCall(Prod &P, Fn Visit) {
  for (auto &I : P.Items)
    if (I.isNonterminal())
      Visit(I);
}

void Specialiser::numberNames() {
  for (const BannedCalls::Call &Call : Calls)
    for (const Ban &Entry : Call.Bans)
      if (!Entry.IsLifted && Bits.try_emplace(Entry.Name, Names.size()).second)
        Names.push_back(&Entry);
}

/// The bans that rule \p P out: those of each alternative that it closes.
Mask Specialiser::bansOf(const Production &P) const {
  Mask Bans(Names.size());
  for (const Item &I : P.Items) {
    if (I.What != Item::Kind::Marker ||
        B.Markers[I.Value].Kind != MarkerKind::Close)
      continue;
    const unsigned Number = B.Markers[I.Value].Arg;
    const Rule &R = G.Rules[G.ruleOfAlternative(Number)];
    for (const std::string *Name :
         {&R.Name, &R.Alternatives[Number - R.FirstAlternative].Name})
      if (auto Bit = Bits.find(*Name); Bit != Bits.end())
        Bans.set(Bit->second);
  }
  return Bans;
}

/// \p Bans less those that the call of \p Called lists, but with those of its
/// %without if it \p Adds them.
Mask Specialiser::passedDown(NonterminalId Called, Mask Bans, bool Adds) const {
  if (std::optional<std::size_t> Call = BannedCalls::find(Called))
    for (const Ban &Entry : Calls[*Call].Bans)
      if (auto Bit = Bits.find(Entry.Name); Bit != Bits.end())
        Bans[Bit->second] = Adds && !Entry.IsLifted;
  return Bans;
}

void Specialiser::findRelevant() {
  // By callee, each caller and the number by which it calls.
  IndexedVector<NonterminalId,
                std::vector<std::pair<NonterminalId, NonterminalId>>>
      Callers(NumOriginals);
  std::vector<NonterminalId> Work;
  Relevant.assign(NumOriginals, Mask(Names.size()));
  for (NonterminalId N : Bodies.ids()) {
    for (const Production &P : Bodies[N]) {
      Relevant[N] |= bansOf(P);
      forEachCall(P, [&](Item I) {
        Callers[calleeOf(I.nonterminal())].emplace_back(N, I.nonterminal());
      });
    }
    if (Relevant[N].any())
      Work.push_back(N);
  }
  while (!Work.empty()) {
    const NonterminalId N = Work.back();
    Work.pop_back();
    for (auto [Caller, Called] : Callers[N]) {
      const Mask Inherited = passedDown(Called, Relevant[N], /*Adds=*/false);
      if (Inherited.test(Relevant[Caller])) {
        Relevant[Caller] |= Inherited;
        Work.push_back(Caller);
      }
    }
  }
}

/// Lowering may copy a call, so a ban is idle only if it is in all the copies.
void Specialiser::warnOfIdleBans() {
  llvm::MapVector<const Ban *, bool> Matters;
  for (const BannedCalls::Call &Call : Calls)
    for (const Ban &Entry : Call.Bans) {
      auto Bit = Bits.find(Entry.Name);
      Matters[&Entry] |=
          Bit != Bits.end() && Relevant[Call.Callee][Bit->second];
    }
  for (auto [Entry, Does] : Matters) {
    if (Does)
      continue;
    const std::string Name = "'" + Entry->Name + "'";
    Report.warning("idle-ban", Entry->Where,
                   std::string(Entry->IsLifted ? "this lifts" : "this bans") +
                       " nothing: " +
                       (Bits.count(Entry->Name)
                            ? "the call reaches " + Name +
                                  " only through another %without or %with of "
                                  "it, if at all"
                            : "no %without lists " + Name));
  }
}

/// The nonterminal that a call of \p Called leads to under the bans \p Outer.
NonterminalId Specialiser::resolve(NonterminalId Called, const Mask &Outer) {
  const NonterminalId Callee = calleeOf(Called);
  Mask Bans = passedDown(Called, Outer, /*Adds=*/true);
  Bans &= Relevant[Callee];
  if (Bans.none())
    return Callee;
  auto [Entry, IsNew] = CopyIds.try_emplace(
      {index(Callee), Bans},
      static_cast<NonterminalId>(NumOriginals + Copies.size()));
  if (IsNew)
    Copies.push_back({Callee, std::move(Bans)});
  return Entry->second;
}

void Specialiser::resolveCalls(Production &P, const Mask &Bans) {
  forEachCall(
      P, [&](Item &I) { I.Value = index(resolve(I.nonterminal(), Bans)); });
}

bool Specialiser::makeCopies() {
  constexpr std::size_t MaxSize = 1 << 21;
  const IndexedVector<NonterminalId, Productions> Originals = Bodies;
  const Mask NoBans(Names.size());
  for (Productions &Choice : Bodies)
    for (Production &P : Choice)
      resolveCalls(P, NoBans);

  std::size_t Size = 0;
  while (Bodies.size() != NumOriginals + Copies.size()) {
    const Copy Next = Copies[Bodies.size() - NumOriginals];
    Productions &Choice = Bodies.emplace_back();
    for (const Production &P : Originals[Next.Of]) {
      Size += 1 + P.Items.size();
      if (!bansOf(P).anyCommon(Next.Bans))
        resolveCalls(Choice.emplace_back(P), Next.Bans);
    }
    if (Size > MaxSize) {
      Report.error("ban-limit", Names[Next.Bans.find_last()]->Where,
                   "a copy of the rules for each set of bans that they are "
                   "called with needs more than " +
                       llvm::Twine(MaxSize) + " symbols");
      return false;
    }
  }
  return true;
}

void Specialiser::findProductive() {
  // For each production, its left side and how many of its calls are not yet
  // known to be productive.
  std::vector<std::pair<NonterminalId, unsigned>> Waiting;
  IndexedVector<NonterminalId, std::vector<std::size_t>> Callers(Bodies.size());
  std::vector<NonterminalId> Work;
  for (NonterminalId N : Bodies.ids())
    for (const Production &P : Bodies[N]) {
      Waiting.emplace_back(N, 0);
      forEachCall(P, [&](Item I) {
        Callers[I.nonterminal()].push_back(Waiting.size() - 1);
        ++Waiting.back().second;
      });
      if (Waiting.back().second == 0)
        Work.push_back(N);
    }

  Productive.assign(Bodies.size(), false);
  while (!Work.empty()) {
    const NonterminalId N = Work.back();
    Work.pop_back();
    if (Productive[N])
      continue;
    Productive[N] = true;
    for (std::size_t Caller : Callers[N])
      if (--Waiting[Caller].second == 0)
        Work.push_back(Waiting[Caller].first);
  }
}

bool Specialiser::isProductive(const Production &P) const {
  return llvm::all_of(P.Items, [&](Item I) {
    return !I.isNonterminal() || Productive[I.nonterminal()];
  });
}

/// Reports each call whose own bans leave its rule nothing to match.
bool Specialiser::checkCalls() {
  const Mask NoBans(Names.size());
  std::map<std::uint32_t, const BannedCalls::Call *> Impossible;
  for (const BannedCalls::Call &Call : Calls)
    if (Productive[Call.Callee] &&
        !Productive[resolve(BannedCalls::standIn(&Call - Calls.data()),
                            NoBans)])
      Impossible.emplace(Call.Bans.front().Where.Begin, &Call);
  for (const BannedCalls::Call *Call : llvm::make_second_range(Impossible))
    Report.error("impossible-ban",
                 {Call->Bans.front().Where.Begin, Call->Bans.back().Where.End},
                 "with these bans, '" +
                     G.Rules[B.Nonterminals[Call->Callee].Origin].Name +
                     "' matches no input");
  return Impossible.empty();
}

Nonterminal Specialiser::describe(const Copy &Made) {
  Nonterminal N = B.Nonterminals[Made.Of];
  for (unsigned Bit : Made.Bans.set_bits())
    N.Name += "-" + Names[Bit]->Name;
  // A loop with other bans may take an operator that this one cannot. The
  // families of the originals are numbered up to the number of rules.
  if (N.Family)
    N.Family = Families
                   .try_emplace({N.Family, Made.Bans},
                                G.Rules.size() + 1 + Families.size())
                   .first->second;
  return N;
}

/// Drops the productions of copies that match nothing, and then the copies that
/// nothing calls.
void Specialiser::keepLiveCopies() {
  IndexedVector<NonterminalId, Productions> All = std::exchange(Bodies, {});
  std::vector<NonterminalId> Kept;
  for (NonterminalId N : B.Nonterminals.ids())
    Kept.push_back(N);
  std::map<NonterminalId, std::uint32_t> Numbers;
  auto Renumber = [&](Item &I) {
    const NonterminalId N = I.nonterminal();
    if (!isCopy(N))
      return;
    // The original matches nothing either, and is reported for that.
    if (!Productive[N]) {
      I.Value = index(copy(N).Of);
      return;
    }
    auto [Entry, IsNew] = Numbers.try_emplace(N, Kept.size());
    if (IsNew) {
      Kept.push_back(N);
      B.Nonterminals.add(describe(copy(N)));
    }
    I.Value = Entry->second;
  };

  while (Bodies.size() != Kept.size()) {
    const NonterminalId N = Kept[Bodies.size()];
    Productions Choice = std::move(All[N]);
    if (isCopy(N)) {
      llvm::erase_if(Choice,
                     [&](const Production &P) { return !isProductive(P); });
      // What precedence prefers to a production that is gone wins over no
      // other.
      const Range Last = Bodies[copy(N).Of].back().Where;
      if (Choice.back().Where.Begin != Last.Begin ||
          Choice.back().Where.End != Last.End)
        for (Production &P : Choice)
          P.WinsByPrecedence = false;
    }
    for (Production &P : Choice)
      forEachCall(P, Renumber);
    Bodies.push_back(std::move(Choice));
  }
}

bool Specialiser::run() {
  numberNames();
  findRelevant();
  warnOfIdleBans();
  if (!makeCopies())
    return false;
  findProductive();
  if (!checkCalls())
    return false;
  keepLiveCopies();
  return true;
}

bool transform::applyBans(const Grammar &G, const BannedCalls &Banned, BNF &B,
                          IndexedVector<NonterminalId, Productions> &Bodies,
                          Reporter &Report) {
  return Banned.Calls.empty() ||
         Specialiser(G, Banned, B, Bodies, Report).run();
}
