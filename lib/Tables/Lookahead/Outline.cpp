//===- Outline.cpp - The program as lookahead sees it ---------------------===//

#include "Outline.h"
#include "llgen/Grammar/Components.h"

#include "llvm/ADT/DenseSet.h"
#include "llvm/ADT/MapVector.h"

using namespace llgen;
using namespace llgen::lookahead;
using llvm::BitVector;

/// Visits each cell that \p From leads to once, a Then before its Else. \p
/// Visit returns whether to go on through a test.
template <typename Fn>
static void forEachCellUnder(const detail::Tables &T, Cell From, Fn Visit) {
  llvm::SmallDenseSet<unsigned, 16> Seen;
  for (llvm::SmallVector<Cell> Work{From}; !Work.empty();) {
    Cell At = Work.pop_back_val();
    if (!Seen.insert(At.encode(T.numProductions())).second || !Visit(At) ||
        At.Does != Cell::Test)
      continue;
    detail::GuardedChoice Choice = T.guardedChoice(At.guardedChoice());
    Work.append({Choice.Else, Choice.Then});
  }
}

std::vector<ProductionId> lookahead::productionsUnder(const detail::Tables &T,
                                                      Cell From) {
  std::vector<ProductionId> Found;
  forEachCellUnder(T, From, [&](Cell At) {
    if (At.Does == Cell::Take)
      Found.push_back(At.production());
    return true;
  });
  return Found;
}

/// A fork is come to first if it is the cell itself, or comes after a guard.
static std::vector<GuardedChoiceId> forksUnder(const detail::Tables &T,
                                               Cell From) {
  std::vector<GuardedChoiceId> Found;
  auto Add = [&](Cell At) {
    if (T.isFork(At) && !llvm::is_contained(Found, At.guardedChoice()))
      Found.push_back(At.guardedChoice());
  };
  Add(From);
  forEachCellUnder(T, From, [&](Cell At) {
    if (At.Does == Cell::Test && !T.isFork(At)) {
      Add(T.guardedChoice(At.guardedChoice()).Then);
      Add(T.guardedChoice(At.guardedChoice()).Else);
    }
    return true;
  });
  return Found;
}

std::vector<ForkSite> lookahead::findForks(const Compilation &C) {
  const detail::Tables &T = C.Table.View;
  llvm::MapVector<unsigned, std::vector<TokenKind>> ByCell, ByFork;
  for (NonterminalId N : T.nonterminals())
    C.Choices.forEachCell(N, [&](TerminalId Next, PredictTable::Cell Sides) {
      if (Sides.size() < 2 || !C.Analysis.Reachable[N])
        return;
      if (Cell At = T.predict(N, index(Next)); At.Does == Cell::Test)
        ByCell[At.Arg].push_back(index(Next));
    });
  for (const auto &[Test, Tokens] : ByCell)
    for (GuardedChoiceId Fork : forksUnder(T, {Cell::Test, Test}))
      llvm::append_range(ByFork[index(Fork)], Tokens);
  std::vector<ForkSite> Found;
  for (auto &[Fork, Tokens] : ByFork)
    Found.push_back({GuardedChoiceId{Fork}, std::move(Tokens)});
  return Found;
}

Outline::Outline(const Compilation &C)
    : C(C), T(C.Table.View), Points(T.Code.size()), Ways(T.numNonterminals()),
      Sites(T.numNonterminals() + 1), Lexed(T.NumTerminals) {
  intern(BitVector(T.NumTerminals));
  for (TokenKind Kind : T.terminals()) {
    Lexed[Kind].push_back(T.lexedAs(Kind));
    if (T.base(Kind) != Kind && !T.isComputed(Kind))
      Lexed[T.base(Kind)].push_back(Kind);
  }
  for (unsigned E = 0; E != T.Entries.size(); ++E)
    addSymbols(T.entry(E), NonterminalId{T.numNonterminals()});
  for (NonterminalId N : T.nonterminals())
    addWays(N);
  findShapes();
  findBrackets();
  findCycles();
}

Address Outline::firstSymbol(Address From) const {
  From = T.skipToSymbol(From);
  return T.op(From).isSymbol() ? From : NoAddress;
}

void Outline::addSymbols(Address From, NonterminalId Owner) {
  bool IsReachable =
      index(Owner) == T.numNonterminals() || C.Analysis.Reachable[Owner];
  for (Address At = firstSymbol(From); At != NoAddress; At = Points[At].Next) {
    Points[At] = {T.op(At), firstSymbol(At + 1), Owner};
    if (T.op(At).Code == OpCode::Call && IsReachable)
      Sites[T.op(At).callee()].push_back({Owner, Points[At].Next});
  }
}

void Outline::addWays(NonterminalId N) {
  // All the guards so far, since one that holds excludes the later productions.
  unsigned Guard = 0;
  for (ProductionId P : T.productionsOf(N)) {
    addSymbols(T.start(P), N);
    // The predict table has already applied those that llgen makes.
    for (const Condition &Test : C.Lowered.Productions[P].When) {
      if (!Test.isWritten())
        continue;
      std::vector<unsigned> Key = {
          Guard, Test.isGap() ? ~static_cast<unsigned>(Test.Test) : index(P)};
      Guard =
          GuardNumbers.try_emplace(Key, GuardNumbers.size() + 1).first->second;
    }
    Ways[N].push_back({firstSymbol(T.start(P)), barredFrom(P), Guard,
                       llvm::any_of(C.Lowered.Productions[P].When,
                                    std::mem_fn(&Condition::isNewline))});
  }
}

unsigned Outline::barredFrom(ProductionId P) {
  const Production &Lowered = C.Lowered.Productions[P];
  if (!Lowered.IsEof && !C.Choices.loses(P))
    return 0;
  BitVector Barred = Lowered.IsEof ? BitVector(T.NumTerminals, true)
                                   : predictOf(C.Analysis, Lowered);
  BitVector Taken = C.Choices.tokensOf(P);
  for (unsigned Kind : Taken.set_bits())
    Barred.reset(T.lexedAs(Kind));
  return intern(Barred);
}

unsigned Outline::intern(const BitVector &Tokens) {
  auto [Entry, IsNew] = SetNumbers.try_emplace(Tokens, Sets.size());
  if (IsNew)
    Sets.push_back(Tokens);
  return Entry->second;
}

unsigned Outline::unite(unsigned Set, unsigned Other) {
  if (!Set || !Other || Set == Other)
    return std::max(Set, Other);
  auto [Entry, IsNew] = Unions.try_emplace({Set, Other});
  if (IsNew)
    Entry->second = intern(BitVector(Sets[Set]) |= Sets[Other]);
  return Entry->second;
}

bool Outline::isPlainlyEmpty(NonterminalId N) const {
  return llvm::any_of(Ways[N], [](const Way &W) {
    return W.First == NoAddress && !W.Barred && !W.Guard;
  });
}

bool Outline::admits(Address At, const BitVector &Terminals) const {
  for (; At != NoAddress; At = Points[At].Next) {
    Op Symbol = Points[At].Symbol;
    if (Symbol.Code == OpCode::Match)
      return Terminals[Symbol.terminal()];
    if (Terminals.anyCommon(C.Analysis.First[Symbol.callee()]))
      return true;
    if (!C.Analysis.Nullable[Symbol.callee()])
      return false;
  }
  return true;
}

bool Outline::addFirst(Address At, BitVector &Terminals) const {
  for (; At != NoAddress; At = Points[At].Next) {
    Op Symbol = Points[At].Symbol;
    if (Symbol.Code == OpCode::Match) {
      Terminals.set(Symbol.terminal());
      return false;
    }
    Terminals |= C.Analysis.First[Symbol.callee()];
    if (!C.Analysis.Nullable[Symbol.callee()])
      return false;
  }
  return true;
}

std::vector<Address> Outline::framesUnder(NonterminalId N) const {
  std::vector<Address> Frames;
  llvm::SmallDenseSet<unsigned, 16> Seen = {index(N)};
  for (llvm::SmallVector<NonterminalId> Work{N}; !Work.empty();) {
    for (auto [Owner, Rest] : Sites[Work.pop_back_val()]) {
      if (Rest != NoAddress)
        Frames.push_back(Rest);
      else if (Seen.insert(index(Owner)).second)
        Work.push_back(Owner);
    }
  }
  llvm::sort(Frames);
  return Frames;
}

/// Each `Arguments?` in a grammar is lowered to its own helper, and this gives
/// them one shape. Helpers come after their users, so it goes backwards. A
/// nonterminal that is used before its turn keeps a shape of its own.
void Outline::findShapes() {
  for (NonterminalId N : T.nonterminals())
    Shapes.add(T.NumTerminals + index(N));
  BitVector Used(T.numNonterminals());
  std::map<std::vector<unsigned>, unsigned> Known;
  for (NonterminalId N : llvm::reverse(T.nonterminals())) {
    constexpr unsigned Itself = ~0U, EndOfWay = ~1U;
    std::vector<unsigned> Key;
    for (const Way &W : Ways[N]) {
      for (Address At = W.First; At != NoAddress; At = Points[At].Next) {
        Op Symbol = Points[At].Symbol;
        bool Recurs = Symbol.Code == OpCode::Call && Symbol.callee() == N;
        Key.push_back(Recurs ? Itself : shapeOf(Symbol));
        if (Symbol.Code == OpCode::Call && !Recurs)
          Used.set(Symbol.Arg);
      }
      Key.insert(Key.end(), {EndOfWay, W.Barred, W.Guard});
    }
    unsigned Shape = Known.try_emplace(std::move(Key), Shapes[N]).first->second;
    if (!Used[index(N)])
      Shapes[N] = Shape;
  }
}

int Outline::depthChange(Op Symbol) const {
  return HasBrackets ? *T.depthChange(Symbol) : 0;
}

/// Sets Point::Closers.
void Outline::findBrackets() {
  HasBrackets = llvm::all_of(T.nonterminals(), [&](NonterminalId N) {
    return !C.Analysis.Reachable[N] || T.surplusClosers(N);
  });
  for (ProductionId P : C.Lowered.Productions.ids()) {
    if (!C.Analysis.Reachable[C.Lowered.Productions[P].Left])
      continue;
    int Change = 0;
    for (Address At : llvm::reverse(T.restOf(T.start(P))))
      if (T.op(At).isSymbol())
        Points[At].Closers = -(Change += depthChange(T.op(At)));
  }
}

void Outline::findCycles() {
  std::vector<std::vector<unsigned>> Callees(Sites.size());
  for (NonterminalId N : T.nonterminals())
    for (auto [Owner, Rest] : Sites[N])
      if (!isEnclosed(Rest))
        Callees[index(Owner)].push_back(index(N));
  Cycles = numberComponents(Callees);
}
