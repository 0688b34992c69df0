//===- ParserTables.cpp - The parser's program and its choices ------------===//

#include "Builders.h"

#include <map>

using namespace llgen;
using detail::Cell;
using detail::GuardTest;
using detail::Op;
using detail::OpCode;

static Op operationOf(const Item &I) {
  switch (I.What) {
  case Item::Kind::Terminal:
    return {OpCode::Match, I.Value};
  case Item::Kind::Nonterminal:
    return {OpCode::Call, I.Value};
  case Item::Kind::Marker:
    return {OpCode::Mark, I.Value};
  case Item::Kind::Now:
    return {OpCode::Now, I.Value};
  case Item::Kind::Commit:
    return {OpCode::Commit, 0};
  }
  llvm_unreachable("unknown kind of item");
}

static void buildCode(const Grammar &G, const BNF &B, TableSet &Out) {
  Numbers Code, Entries, ProductionStart, FirstProduction = {0};
  auto Emit = [&](Op O) {
    Code.push_back(O.encode());
    Out.View.HasCommit |= O.Code == OpCode::Commit;
  };
  for (RuleId Start : G.Starts) {
    Entries.push_back(Code.size());
    Emit({OpCode::Call, index(Start)});
    Emit({OpCode::Match, EndKind});
    Emit({OpCode::Return, 0});
  }
  for (const Production &P : B.Productions) {
    ProductionStart.push_back(Code.size());
    for (const Item &I : P.Items)
      Emit(operationOf(I));
    Emit({OpCode::Return, 0});
  }
  for (const Nonterminal &N : B.Nonterminals)
    FirstProduction.push_back(FirstProduction.back() + N.Productions.size());

  Out.View.Code = Out.pack(Code);
  Out.View.Entries = Out.pack(Entries);
  Out.View.ProductionStart = Out.pack(ProductionStart);
  Out.View.FirstProduction = Out.pack(FirstProduction);
}

static void findEagerCommits(const BNF &B, TableSet &Out) {
  Numbers Flags;
  for (const Nonterminal &N : B.Nonterminals) {
    if (N.Productions.size() != 1) {
      Flags.push_back(false);
      continue;
    }
    const Production &P = B.Productions[N.Productions.front()];
    auto First = llvm::find_if(
        P.Items, [](const Item &I) { return I.What != Item::Kind::Marker; });
    Flags.push_back(P.When.empty() && First != P.Items.end() &&
                    First->What == Item::Kind::Commit);
  }
  if (llvm::is_contained(Flags, 1U))
    Out.View.CommitsAtOnce = Out.pack(Flags);
}

static void findFreelyEmpty(const Compilation &C, TableSet &Out) {
  const BNF &B = C.Lowered;
  auto IsFree = [&](ProductionId Id) {
    const Production &P = B.Productions[Id];
    return P.When.empty() && P.Outranked.empty() && !P.IsEof && !P.LeftToCopy;
  };
  Numbers Flags;
  for (NonterminalId Id : B.Nonterminals.ids()) {
    const Nonterminal &N = B.Nonterminals[Id];
    Flags.push_back(C.Analysis.Skippable[Id] && N.Refused.empty() &&
                    N.Unforked.empty() && llvm::all_of(N.Productions, IsFree));
  }
  Out.View.FreelyEmpty = Out.pack(Flags);
}

static void buildMarkers(const BNF &B, TableSet &Out) {
  Numbers Kinds, Args, Backs;
  for (const Marker &M : B.Markers) {
    Kinds.push_back(static_cast<std::uint32_t>(M.Kind));
    Args.push_back(M.Arg);
    Backs.push_back(M.Back);
  }
  Out.View.MarkerKinds = Out.pack(Kinds);
  Out.View.MarkerArgs = Out.pack(Args);
  Out.View.MarkerBacks = Out.pack(Backs);
}

namespace {
/// Numbers lists in the order of their first use.
class ListPool {
public:
  std::uint32_t intern(const Numbers &List) {
    auto [It, IsNew] = Known.try_emplace(List, Lists.size());
    if (IsNew)
      Lists.push_back(List);
    return It->second;
  }

  std::vector<Numbers> Lists;

private:
  std::map<Numbers, std::uint32_t> Known;
};

/// Encodes cells, with the guards that they test.
class ChoiceEncoder {
public:
  explicit ChoiceEncoder(const Compilation &C);

  std::uint32_t encode(TerminalId Next,
                       llvm::ArrayRef<ProductionId> Candidates);
  void finish(TableSet &Out) const;

private:
  struct Check {
    GuardTest Test;
    /// A %not is a %peek with its two cells swapped.
    bool IsNegated;
  };

  std::uint32_t internPeek(const Compilation &C, const Condition &Test);

  const BNF &B;
  ListPool PeekSets, Peeks, Choices;
  bool HasForks = false;
  /// By production, the guards that must all hold, in the order of testing.
  IndexedVector<ProductionId, std::vector<Check>> Guards;
};
} // namespace

ChoiceEncoder::ChoiceEncoder(const Compilation &C) : B(C.Lowered) {
  for (const Production &P : C.Lowered.Productions) {
    std::vector<Check> &Checks = Guards.emplace_back();
    for (const Condition &Test : P.When) {
      // The cells that a %not of one token fails on lack its production, so it
      // needs no test.
      if (Test.isIf())
        Checks.push_back({{GuardTest::Predicate, Test.Predicate}, false});
      else if (Test.isGap())
        Checks.push_back(
            {{GuardTest::Gap, static_cast<std::uint32_t>(Test.Test)}, false});
      else if (!Test.barsTokens())
        Checks.push_back(
            {{GuardTest::Peek, internPeek(C, Test)}, Test.isNot()});
    }
  }
}

std::uint32_t ChoiceEncoder::internPeek(const Compilation &C,
                                        const Condition &Test) {
  Numbers Positions;
  for (const PeekSet &Set : Test.Window) {
    llvm::BitVector Tokens = peekTokens(C.Analysis, Set);
    Numbers Sorted;
    for (unsigned T : Tokens.set_bits())
      Sorted.push_back(T);
    Positions.push_back(
        detail::PeekPlace{PeekSets.intern(Sorted), Set.Before}.encode());
  }
  return Peeks.intern(Positions);
}

std::uint32_t ChoiceEncoder::encode(TerminalId Next,
                                    llvm::ArrayRef<ProductionId> Candidates) {
  std::uint32_t Otherwise = Cell().encode(Guards.size());
  for (ProductionId P : llvm::reverse(Candidates)) {
    std::uint32_t Then = Cell::take(P).encode(Guards.size());
    if (const Production &Side = B.Productions[P];
        B.IsAuto && P != Candidates.back() && !Side.hasWrittenGuard() &&
        !llvm::is_contained(B.Nonterminals[Side.Left].Unforked, Next)) {
      GuardTest Fork{GuardTest::Fork, index(Side.Left)};
      detail::GuardedChoiceId Choice{
          Choices.intern({Fork.encode(), Then, Otherwise})};
      Then = Cell::test(Choice).encode(Guards.size());
      HasForks = true;
    }
    for (auto [Test, IsNegated] : llvm::reverse(Guards[P])) {
      detail::GuardedChoiceId Choice{
          IsNegated ? Choices.intern({Test.encode(), Otherwise, Then})
                    : Choices.intern({Test.encode(), Then, Otherwise})};
      Then = Cell::test(Choice).encode(Guards.size());
    }
    Otherwise = Then;
  }
  return Otherwise;
}

void ChoiceEncoder::finish(TableSet &Out) const {
  Numbers Triples;
  for (const Numbers &Triple : Choices.Lists)
    llvm::append_range(Triples, Triple);
  Out.View.GuardedChoices = Out.pack(Triples);
  Out.View.HasForks = HasForks;
  Out.View.Peeks = Out.packLists(Peeks.Lists);
  Out.View.PeekSets = Out.packLists(PeekSets.Lists);
  for (const Numbers &Peek : Peeks.Lists)
    Out.View.Lookahead =
        std::max<std::uint32_t>(Out.View.Lookahead, Peek.size());
}

/// The filled cells of a nonterminal, as tokens in order and their values.
using Row = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

static void packDensely(llvm::ArrayRef<Row> Rows, TableSet &Out) {
  const std::size_t Width = Out.View.NumTerminals;
  Numbers Cells(Rows.size() * Width);
  for (std::size_t N = 0; N != Rows.size(); ++N)
    for (auto [Token, Value] : Rows[N])
      Cells[N * Width + Token] = Value;
  Out.View.Predict = Out.pack(Cells);
}

/// Row displacement, as in Tarjan and Yao, "Storing a Sparse Table" (1979), but
/// by next fit and not first fit: the place of a row's first cell never moves
/// back, so each place is tried once.
static void packOverlapping(llvm::ArrayRef<Row> Rows, TableSet &Out) {
  const std::size_t Width = Out.View.NumTerminals;
  Numbers Starts(Rows.size()), Cells(Width), Owners;
  std::uint32_t Place = 0;
  for (std::size_t N = 0; N != Rows.size(); ++N) {
    if (Rows[N].empty())
      continue;
    std::uint32_t First = Rows[N].front().first;
    std::uint32_t Start = std::max(Place, First) - First;
    auto IsTaken = [&](auto Entry) {
      return Start + Entry.first < Cells.size() && Cells[Start + Entry.first];
    };
    while (llvm::any_of(Rows[N], IsTaken))
      ++Start;
    Starts[N] = Start;
    Place = Start + First;
    Cells.resize(std::max(Cells.size(), Start + Width));
    Owners.resize(Cells.size());
    for (auto [Token, Value] : Rows[N]) {
      Cells[Start + Token] = Value;
      Owners[Start + Token] = N;
    }
  }
  Owners.resize(Cells.size());
  Out.View.Predict = Out.pack(Cells);
  Out.View.PredictRows = Out.pack(Starts);
  Out.View.PredictOwners = Out.pack(Owners);
}

static void buildChoices(const Compilation &C, TableSet &Out) {
  // A dense table is the faster to read, and worth its size up to here.
  constexpr std::size_t SmallTable = 1 << 18;
  ChoiceEncoder Encoder(C);
  std::vector<Row> Rows;
  std::size_t NumFilled = 0;
  Numbers Unchained;
  for (NonterminalId N : C.Lowered.Nonterminals.ids()) {
    for (TerminalId T : C.Lowered.Nonterminals[N].Refused)
      Unchained.insert(Unchained.end(), {index(N), index(T)});
    Row &Filled = Rows.emplace_back();
    C.Choices.forEachCell(N, [&](TerminalId T, PredictTable::Cell Candidates) {
      Filled.emplace_back(index(T), Encoder.encode(T, Candidates));
    });
    NumFilled += Filled.size();
  }
  if (Rows.size() * Out.View.NumTerminals <=
      std::max(SmallTable, 4 * NumFilled))
    packDensely(Rows, Out);
  else
    packOverlapping(Rows, Out);
  Encoder.finish(Out);
  Out.View.Unchained = Out.pack(Unchained);
}

void llgen::buildParserTables(const Compilation &C, TableSet &Out) {
  buildCode(C.Written, C.Lowered, Out);
  findEagerCommits(C.Lowered, Out);
  buildMarkers(C.Lowered, Out);
  buildChoices(C, Out);
  if (Out.View.HasForks)
    findFreelyEmpty(C, Out);
}
