//===- Earley.cpp - A general recogniser, as a reference ------------------===//
//
// Follows Earley, "An Efficient Context-Free Parsing Algorithm" (1970), with no
// lookahead. Empty rules are handled by closing each set until it stops
// growing.
//
//===----------------------------------------------------------------------===//

#include "Support/Earley.h"

#include <set>
#include <tuple>

using namespace llgen;

Earley::Earley(const Grammar &G)
    : NumTerminals(G.Terminals.size()), Bodies(NumTerminals + G.Rules.size()) {
  for (RuleId R : G.Rules.ids()) {
    std::vector<Body> Alternatives = convert(G.Rules[R].Alternatives);
    Bodies[NumTerminals + index(R)] = std::move(Alternatives);
  }
  Goal = addSymbol(
      {Body{NumTerminals + index(G.Starts.front()), index(EndTerminal)}});
}

Earley::Symbol Earley::addSymbol(std::vector<Body> Alternatives) {
  Bodies.push_back(std::move(Alternatives));
  return Bodies.size() - 1;
}

std::vector<Earley::Body>
Earley::convert(const std::vector<Alternative> &Alternatives) {
  std::vector<Body> Result;
  for (const Alternative &A : Alternatives) {
    Body &Symbols = Result.emplace_back();
    for (const Element &E : A.Elements) {
      if (E.What == Element::Kind::Terminal)
        Symbols.push_back(index(E.Term));
      else if (E.What == Element::Kind::Rule)
        Symbols.push_back(NumTerminals + index(E.Rule));
      else if (E.What == Element::Kind::Group)
        Symbols.push_back(convertGroup(E));
    }
  }
  return Result;
}

Earley::Symbol Earley::convertGroup(const Element &Group) {
  using Repeat = Element::Repeat;
  Symbol Result = addSymbol(convert(Group.Alternatives));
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
