//===- Walk.h - Visiting the parts of written rules -------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_WALK_H
#define LLGEN_GRAMMAR_WALK_H

#include "llgen/Grammar/Grammar.h"

namespace llgen {

/// Calls \p Visit on each of \p Alternatives, which may be const, and then on
/// those of its groups.
template <typename List, typename Fn>
void forEachAlternative(List &Alternatives, Fn &&Visit) {
  for (auto &Alt : Alternatives) {
    Visit(Alt);
    for (auto &E : Alt.Elements)
      forEachAlternative(E.Alternatives, Visit);
  }
}

/// Calls \p Visit on each element of \p Alternatives and of their groups.
template <typename List, typename Fn>
void forEachElement(List &Alternatives, Fn &&Visit) {
  forEachAlternative(Alternatives, [&](auto &Alt) {
    for (auto &E : Alt.Elements)
      Visit(E);
  });
}

/// Calls \p Visit on each TerminalId that \p Alternatives read, peek at or
/// list in an %except.
template <typename List, typename Fn>
void forEachTerminal(List &Alternatives, Fn &&Visit) {
  forEachAlternative(Alternatives, [&](auto &Alt) {
    for (auto &Test : Alt.When)
      for (auto &Set : Test.Window)
        for (auto &T : Set.Terminals)
          Visit(T);
    for (auto &E : Alt.Elements) {
      if (E.What == Element::Kind::Terminal)
        Visit(E.Term);
      if (E.Separator)
        Visit(*E.Separator);
      for (auto &T : E.Excepted)
        Visit(T);
    }
  });
}

/// Calls \p Visit on each RuleId that \p Alternatives call or peek at.
template <typename List, typename Fn>
void forEachRule(List &Alternatives, Fn &&Visit) {
  forEachAlternative(Alternatives, [&](auto &Alt) {
    for (auto &Test : Alt.When)
      for (auto &Set : Test.Window)
        for (auto &R : Set.Rules)
          Visit(R);
    for (auto &E : Alt.Elements)
      if (E.What == Element::Kind::Rule)
        Visit(E.Rule);
  });
}

} // namespace llgen

#endif // LLGEN_GRAMMAR_WALK_H
