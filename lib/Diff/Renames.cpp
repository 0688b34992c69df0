//===- Renames.cpp - Symbols that changed only their names ----------------===//
//
// A name that only one grammar has is unmatched, and is written as "?" in
// definitions. Unmatched symbols are grouped by definition, and a group with a
// symbol from each grammar is a rename. That reveals a name, which may split
// other groups: with `A ::= B ; B ::= C ; C ::= "c" ;` all renamed, C is
// matched first, then B, then A. Only the definitions that have the name are
// written again, so a long chain of renames does not cost a pass for each.
//
//===----------------------------------------------------------------------===//

#include "Renames.h"

#include <array>

using namespace llgen;
using namespace llgen::diff;

namespace {

/// Matches the tokens of two grammars, or their rules.
template <typename Id> class RenameFinder {
public:
  using NameList = IndexedVector<Id, std::string> Names::*;

  RenameFinder(const Grammar &Old, const Grammar &New, Names &Called,
               NameList List)
      : Called(Called), NewNames(New),
        List(List), Sides{Side(Old, Called), Side(New, NewNames)} {}

  void run(const char *Category, std::vector<Difference> &Out);

private:
  enum SideId { OldSide, NewSide };
  /// By side, the unmatched symbols that have one definition.
  using Group = std::array<std::set<Id>, 2>;

  struct Side {
    Side(const Grammar &G, Names All) : Defined(G), Shown(std::move(All)) {}

    Definitions Defined;
    /// The names that definitions are written with.
    Names Shown;
    /// By unmatched symbol: its definition as last written, and the unmatched
    /// symbols whose definitions name it.
    std::map<Id, Parts> Written;
    std::map<Id, std::vector<Id>> Users;
    /// The symbols whose definitions have to be written again.
    std::set<Id> Stale;
  };

  void hideUnmatched(Side &S, const std::vector<std::string> &Others);
  void classify(const Parts &Definition);
  void leaveGroup(SideId Of, Id Symbol);
  void regroup(SideId Of);
  void reveal(SideId Of, Id Symbol, const std::string &Name);

  Names &Called;
  const Names NewNames;
  NameList List;
  std::array<Side, 2> Sides;
  std::map<Parts, Group> Groups;
  /// The groups with symbols on both sides: just one on each, or more.
  std::set<Parts> Unique, Rivalled;
};

} // namespace

template <typename Id>
void RenameFinder<Id>::hideUnmatched(Side &S,
                                     const std::vector<std::string> &Others) {
  Parts Known(Others.begin(), Others.end());
  IndexedVector<Id, std::string> &Own = S.Shown.*List;
  for (Id Symbol : Own.ids()) {
    if (Known.count(Own[Symbol]))
      continue;
    Own[Symbol] = "?";
    S.Written[Symbol] = {};
    S.Stale.insert(Symbol);
    for (Id Named : S.Defined.namedIn(Symbol))
      S.Users[Named].push_back(Symbol);
  }
}

/// Brings Unique and Rivalled up to date with a group that has changed.
template <typename Id>
void RenameFinder<Id>::classify(const Parts &Definition) {
  const auto &[From, To] = Groups[Definition];
  Unique.erase(Definition);
  Rivalled.erase(Definition);
  if (From.empty() && To.empty())
    Groups.erase(Definition);
  // Tokens with no pattern are alike only in having nothing to compare.
  else if (!From.empty() && !To.empty() && !Definition.empty())
    (From.size() + To.size() == 2 ? Unique : Rivalled).insert(Definition);
}

template <typename Id> void RenameFinder<Id>::leaveGroup(SideId Of, Id Symbol) {
  const Parts &Definition = Sides[Of].Written[Symbol];
  Groups[Definition][Of].erase(Symbol);
  classify(Definition);
}

template <typename Id> void RenameFinder<Id>::regroup(SideId Of) {
  Side &S = Sides[Of];
  for (Id Symbol : std::exchange(S.Stale, {})) {
    auto Entry = S.Written.find(Symbol);
    if (Entry == S.Written.end())
      continue;
    leaveGroup(Of, Symbol);
    Entry->second = S.Defined.of(Symbol, S.Shown);
    Groups[Entry->second][Of].insert(Symbol);
    classify(Entry->second);
  }
}

template <typename Id>
void RenameFinder<Id>::reveal(SideId Of, Id Symbol, const std::string &Name) {
  Side &S = Sides[Of];
  leaveGroup(Of, Symbol);
  S.Written.erase(Symbol);
  (S.Shown.*List)[Symbol] = Name;
  S.Stale.insert(S.Users[Symbol].begin(), S.Users[Symbol].end());
}

template <typename Id>
void RenameFinder<Id>::run(const char *Category, std::vector<Difference> &Out) {
  hideUnmatched(Sides[OldSide], NewNames.*List);
  hideUnmatched(Sides[NewSide], Called.*List);
  for (;;) {
    regroup(OldSide);
    regroup(NewSide);
    // Pairs with no rival go first, since their names may tell rivals apart.
    std::set<Parts> Ready = Unique;
    if (Ready.empty() && Rivalled.empty())
      return;
    if (Ready.empty())
      Ready.insert(*Rivalled.begin());
    for (const Parts &Definition : Ready) {
      Id From = *Groups[Definition][OldSide].begin();
      Id To = *Groups[Definition][NewSide].begin();
      const std::string &Name = (NewNames.*List)[To];
      std::string Former = std::exchange((Called.*List)[From], Name);
      Out.push_back(
          {Difference::Kind::Renamed, Category, Name, {Former}, {Name}});
      reveal(OldSide, From, Name);
      reveal(NewSide, To, Name);
    }
  }
}

Names diff::findRenames(const Grammar &Old, const Grammar &New,
                        std::vector<Difference> &Out) {
  // Rules name tokens, but no token names a rule.
  Names Called(Old);
  RenameFinder<TerminalId>(Old, New, Called, &Names::Terminals)
      .run("token", Out);
  RenameFinder<RuleId>(Old, New, Called, &Names::Rules).run("rule", Out);
  return Called;
}
