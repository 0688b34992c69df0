//===- Enclosures.cpp - Where openers and their closers stand -------------===//
//
// A message about a missing closer points at its opener. Kinds of token cannot
// say which that is, so this pairs the addresses that match them:
//
//   Stat ::= "while" Exp "do" Block "end"     `while`, and not `do`
//          | "repeat" Block "until" Exp       `repeat`, as `until` ends a Block
//          | "function" name Body ;           `function`, for the end of Body
//   Body ::= "(" ")" Block "end" ;
//   Unit ::= Decl* [ "begin" Block ] "end" ;  `begin`, if it is there
//
//===----------------------------------------------------------------------===//

#include "Builders.h"

#include <map>
#include <set>

using namespace llgen;
using detail::Address;
using Role = Nonterminal::Role;

namespace {
class EnclosureFinder {
public:
  EnclosureFinder(const BNF &B, const detail::Tables &T);

  std::set<std::pair<Address, Address>> run();

private:
  /// A way through an alternative, which factoring may have cut into several
  /// productions.
  struct Path {
    ProductionId Rest;
    /// The brackets that are open.
    std::vector<Address> Marks = {};
    /// The keyword that opens the block: the last of the first run of them.
    std::optional<Address> Word = {};
    /// The symbol before Rest.
    std::optional<Address> Previous = {};
  };

  bool isKeyword(const Item &I) const {
    return I.isTerminal() && T.isKeyword(I.Value);
  }
  bool calls(const Item &I, Role Is) const {
    return I.isNonterminal() && B.Nonterminals[I.nonterminal()].Is == Is;
  }
  std::optional<NonterminalId> calleeAt(std::optional<Address> At) const;
  NonterminalId bodyOf(NonterminalId N) const;
  bool endsBlock(const Path &P, llvm::ArrayRef<Item> Items) const;
  void passMark(Path &P, Address At);
  void passBlockEnd(Path &P, Address At, NonterminalId Owner);
  void follow(Path P, NonterminalId Owner, std::vector<Path> &Work);

  const BNF &B;
  const detail::Tables &T;
  std::set<std::pair<std::uint32_t, std::uint32_t>> Brackets;
  std::set<std::uint32_t> Openers, Closers;
  /// What stands right before a closing keyword somewhere.
  std::set<NonterminalId> Bodies;
  /// By nonterminal, the block ends in it that it does not open itself.
  std::map<NonterminalId, std::set<Address>> Unopened;
  /// Each call that is made while a keyword is open.
  std::set<std::pair<Address, NonterminalId>> Calls;
  std::set<std::pair<Address, Address>> Pairs;
};
} // namespace

EnclosureFinder::EnclosureFinder(const BNF &B, const detail::Tables &T)
    : B(B), T(T) {
  for (std::uint32_t I = 0; I != T.Brackets.size(); I += 2) {
    Brackets.emplace(T.Brackets[I], T.Brackets[I + 1]);
    Openers.insert(T.Brackets[I]);
    Closers.insert(T.Brackets[I + 1]);
  }
  for (const Production &P : B.Productions) {
    const Item *Previous = nullptr;
    for (const Item &I : P.Items) {
      if (Previous && Previous->isNonterminal() && I.isTerminal() &&
          Closers.count(I.Value) && isKeyword(I))
        Bodies.insert(bodyOf(Previous->nonterminal()));
      if (I.isSymbol())
        Previous = &I;
    }
  }
}

std::optional<NonterminalId>
EnclosureFinder::calleeAt(std::optional<Address> At) const {
  if (At && T.op(*At).Code == detail::OpCode::Call)
    return T.op(*At).callee();
  return std::nullopt;
}

/// Each loop is a nonterminal of its own, so it goes by what it repeats.
NonterminalId EnclosureFinder::bodyOf(NonterminalId N) const {
  const Nonterminal &Called = B.Nonterminals[N];
  auto Round = llvm::find_if(Called.Productions, [&](ProductionId P) {
    return !B.Productions[P].IsWayOut;
  });
  if (Called.Is == Role::Loop && Round != Called.Productions.end())
    for (const Item &I : B.Productions[*Round].Items)
      if (I.isNonterminal())
        return I.nonterminal();
  return N;
}

/// Whether the keyword that \p Items start with closes a block. Besides a known
/// closer, the last keyword of an alternative does if it follows a block's
/// body, or if it follows a loop and nothing follows it.
bool EnclosureFinder::endsBlock(const Path &P,
                                llvm::ArrayRef<Item> Items) const {
  if (Closers.count(Items.front().Value))
    return true;
  std::optional<NonterminalId> Before = calleeAt(P.Previous);
  Items = Items.drop_front();
  if (!Before || llvm::any_of(Items, [&](const Item &I) {
        return isKeyword(I) || calls(I, Role::Factored);
      }))
    return false;
  return Bodies.count(bodyOf(*Before)) ||
         (B.Nonterminals[*Before].Is == Role::Loop &&
          llvm::none_of(Items, [](const Item &I) { return I.isSymbol(); }));
}

void EnclosureFinder::passMark(Path &P, Address At) {
  TokenKind Kind = T.op(At).terminal();
  auto Opener = llvm::find_if(llvm::reverse(P.Marks), [&](Address Open) {
    return Brackets.count({T.op(Open).terminal(), Kind});
  });
  if (Opener != P.Marks.rend()) {
    Pairs.emplace(*Opener, At);
    P.Marks.erase(std::prev(Opener.base()), P.Marks.end());
  }
  if (Openers.count(Kind))
    P.Marks.push_back(At);
}

void EnclosureFinder::passBlockEnd(Path &P, Address At, NonterminalId Owner) {
  if (std::optional<Address> Word = std::exchange(P.Word, std::nullopt)) {
    Pairs.emplace(*Word, At);
    return;
  }
  Unopened[Owner].insert(At);
  std::optional<NonterminalId> Before = calleeAt(P.Previous);
  if (!Before || (B.Nonterminals[*Before].Is != Role::Option &&
                  B.Nonterminals[*Before].Is != Role::Group))
    return;
  for (ProductionId Choice : B.Nonterminals[*Before].Productions) {
    const std::vector<Item> &Items = B.Productions[Choice].Items;
    auto First =
        llvm::find_if(Items, [](const Item &I) { return I.isSymbol(); });
    if (First != Items.end() && isKeyword(*First))
      Pairs.emplace(T.start(Choice) + (First - Items.begin()), At);
  }
}

void EnclosureFinder::follow(Path P, NonterminalId Owner,
                             std::vector<Path> &Work) {
  Address At = T.start(P.Rest);
  for (llvm::ArrayRef<Item> Items = B.Productions[P.Rest].Items; !Items.empty();
       Items = Items.drop_front(), ++At) {
    const Item &I = Items.front();
    if (calls(I, Role::Factored)) {
      for (ProductionId Rest : B.Nonterminals[I.nonterminal()].Productions)
        Work.emplace_back(P).Rest = Rest;
      return;
    }
    if (I.isNonterminal()) {
      if (P.Word)
        Calls.emplace(*P.Word, I.nonterminal());
    } else if (!I.isTerminal()) {
      continue;
    } else if (!isKeyword(I)) {
      passMark(P, At);
    } else if (endsBlock(P, Items)) {
      passBlockEnd(P, At, Owner);
    } else if (!P.Word || P.Word == P.Previous) {
      P.Word = At;
    }
    P.Previous = At;
  }
}

std::set<std::pair<Address, Address>> EnclosureFinder::run() {
  std::vector<Path> Work;
  for (ProductionId P : B.Productions.ids()) {
    NonterminalId Owner = B.Productions[P].Left;
    if (B.Nonterminals[Owner].Is != Role::Factored)
      Work.push_back({P});
    while (!Work.empty()) {
      Path Next = std::move(Work.back());
      Work.pop_back();
      follow(std::move(Next), Owner, Work);
    }
  }
  for (auto [Word, Callee] : Calls)
    for (Address End : Unopened[Callee])
      Pairs.emplace(Word, End);
  return std::move(Pairs);
}

void llgen::buildEnclosures(const BNF &B, TableSet &Out) {
  Numbers Pairs;
  for (auto [Opener, Closer] : EnclosureFinder(B, Out.View).run())
    Pairs.insert(Pairs.end(), {index(Opener), index(Closer)});
  Out.View.Enclosures = Out.pack(Pairs);
}
