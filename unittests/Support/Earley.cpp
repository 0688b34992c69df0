//===- Earley.cpp - A general recogniser, as a reference ------------------===//
//
// Follows Earley, "An Efficient Context-Free Parsing Algorithm" (1970), with no
// lookahead. Empty rules are handled by closing each set until it stops
// growing.
//
//===----------------------------------------------------------------------===//

#include "Support/Earley.h"

#include <functional>
#include <set>
#include <tuple>

using namespace llgen;

Earley::Earley(const Grammar &G)
    : G(G), NumTerminals(G.Terminals.size()), Bodies(NumTerminals) {
  Goal =
      addSymbol({Body{convertRule(G.Starts.front(), {}), index(EndTerminal)}});
  removeUnproductive();
}

/// Without this, a prefix of something banned would pass for viable.
void Earley::removeUnproductive() {
  std::vector<bool> Productive(NumTerminals, true);
  Productive.resize(Bodies.size());
  auto Derives = [&](const Body &Symbols) {
    return llvm::all_of(Symbols,
                        [&](Symbol S) -> bool { return Productive[S]; });
  };
  for (bool Changed = true; std::exchange(Changed, false);)
    for (Symbol S = 0; S != Bodies.size(); ++S)
      if (!Productive[S] && llvm::any_of(Bodies[S], Derives))
        Productive[S] = Changed = true;
  for (std::vector<Body> &Choice : Bodies)
    llvm::erase_if(Choice, std::not_fn(Derives));
}

Earley::Symbol Earley::convertRule(RuleId R, const BanSet &Bans) {
  auto [Known, IsNew] = Rules.try_emplace({R, Bans}, Bodies.size());
  if (IsNew)
    addSymbol({});
  if (IsNew && !Bans.count(G.Rules[R].Name)) {
    std::vector<Body> Alternatives = convert(G.Rules[R].Alternatives, Bans);
    Bodies[Known->second] = std::move(Alternatives);
  }
  return Known->second;
}

Earley::Symbol Earley::addSymbol(std::vector<Body> Alternatives) {
  Bodies.push_back(std::move(Alternatives));
  return Bodies.size() - 1;
}

std::vector<Earley::Body>
Earley::convert(const std::vector<Alternative> &Alternatives,
                const BanSet &Bans) {
  std::vector<Body> Result;
  for (const Alternative &A : Alternatives) {
    if (Bans.count(A.Name))
      continue;
    Body &Symbols = Result.emplace_back();
    for (const Element &E : A.Elements) {
      if (E.What == Element::Kind::Terminal)
        Symbols.push_back(index(E.Term));
      else if (E.What == Element::Kind::Rule)
        Symbols.push_back(convertRule(E.Rule, bansIn(E, Bans)));
      else if (E.What == Element::Kind::Group)
        Symbols.push_back(convertGroup(E, Bans));
    }
  }
  return Result;
}

Earley::Symbol Earley::convertGroup(const Element &Group, const BanSet &Bans) {
  using Repeat = Element::Repeat;
  Symbol Result = addSymbol(convert(Group.Alternatives, Bans));
  if (Group.Times == Repeat::Star || Group.Times == Repeat::Plus) {
    Body More = {static_cast<Symbol>(Bodies.size()), Result};
    if (Group.Separator)
      More.insert(More.begin() + 1, index(*Group.Separator));
    Result = addSymbol({Body{Result}, More});
  }
  if (Group.Times == Repeat::Star || Group.Times == Repeat::Optional)
    Result = addSymbol({Body{Result}, Body{}});
  return Result;
}

class Earley::Chart {
public:
  explicit Chart(const Earley &E) : E(E), Sets(1) {
    if (!E.Bodies[E.Goal].empty())
      add({E.Goal, 0, 0, 0});
    close();
  }

  /// Reads \p T, unless no sentence goes on with it.
  bool scan(TerminalId T) {
    Sets.emplace_back();
    advance(Sets.size() - 2, index(T));
    if (Sets.back().empty()) {
      Sets.pop_back();
      return false;
    }
    close();
    return true;
  }

  std::vector<TerminalId> expected() const {
    std::set<TerminalId> Found;
    for (const State &S : Sets.back())
      if (S.Dot != sizeOf(S) && next(S) < E.NumTerminals)
        Found.insert(TerminalId{next(S)});
    return {Found.begin(), Found.end()};
  }

private:
  struct State {
    Symbol Left;
    unsigned Alternative, Dot;
    std::size_t Origin;

    bool operator<(const State &R) const {
      return std::tie(Left, Alternative, Dot, Origin) <
             std::tie(R.Left, R.Alternative, R.Dot, R.Origin);
    }
  };

  std::size_t sizeOf(const State &S) const {
    return E.Bodies[S.Left][S.Alternative].size();
  }
  Symbol next(const State &S) const {
    return E.Bodies[S.Left][S.Alternative][S.Dot];
  }
  void add(const State &S) { Sets.back().insert(S); }

  void advance(std::size_t From, Symbol Over) {
    for (const State &S : Sets[From])
      if (S.Dot != sizeOf(S) && next(S) == Over)
        add({S.Left, S.Alternative, S.Dot + 1, S.Origin});
  }

  void close() {
    for (std::size_t Size = 0; Size != Sets.back().size();) {
      Size = Sets.back().size();
      for (const State &S : Sets.back()) {
        if (S.Dot == sizeOf(S))
          advance(S.Origin, S.Left);
        else
          for (unsigned A = 0; A != E.Bodies[next(S)].size(); ++A)
            add({next(S), A, 0, Sets.size() - 1});
      }
    }
  }

  const Earley &E;
  std::vector<std::set<State>> Sets;
};

Earley::Verdict Earley::recognise(const std::vector<TerminalId> &Tokens) const {
  Chart States(*this);
  Verdict V;
  while (V.Viable != Tokens.size() && States.scan(Tokens[V.Viable]))
    ++V.Viable;
  V.Expected = States.expected();
  V.Accepted = V.Viable == Tokens.size() && States.scan(EndTerminal);
  return V;
}
