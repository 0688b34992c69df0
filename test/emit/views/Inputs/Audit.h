// Holds each typed view to the untyped tree, for the programs of audit.py.

#include "llgen/Driver/FrontEnd.h"
#include "llgen/Runtime/View.h"

#include <cstdio>
#include <cstdlib>

inline unsigned NumVisits = 0, NumRules = 0;

inline void require(bool Holds) {
  if (!Holds)
    std::abort();
}

template <typename T> void auditChild(T Typed, llgen::Node Child) {
  if constexpr (std::is_same_v<T, llgen::Token>) {
    require(Child.isToken() && Typed.text() == Child.text() &&
            Typed.range().Begin == Child.range().Begin);
  } else {
    static_assert(sizeof(T) == 2 * sizeof(void *));
    require(llgen::Node(Typed) == Child);
    if constexpr (!std::is_same_v<T, llgen::Node>)
      require(Child.as<T>().has_value());
  }
}

template <typename T> void audit(T One, llgen::NodeRange Children) {
  require(Children.size() == 1);
  auditChild(One, Children.front());
}
template <typename T>
void audit(std::optional<T> Some, llgen::NodeRange Children) {
  if (Some)
    audit(*Some, Children);
  else
    require(Children.empty());
}
template <typename T>
void audit(llgen::ViewRange<T> Many, llgen::NodeRange Children) {
  require(Many.size() == Children.size());
  auto Next = Children.begin();
  for (T One : Many)
    auditChild(One, *Next++);
}

struct AuditCase {
  llgen::Node Visited;
  template <typename T> void operator()(T Case) const {
    ++NumVisits;
    if (llgen::Node(Case) == Visited)
      auditChild(Case, Visited);
    else
      audit(Case, Visited.children());
  }
};

inline int auditFiles(int Argc, char **Argv, const llgen::FrontEnd &Parser,
                      void (*AuditNode)(llgen::Node)) {
  for (int I = 1; I < Argc; ++I) {
    std::string Error;
    std::optional<llgen::Source> Src = llgen::Source::open(Argv[I], Error);
    require(Src.has_value());
    llgen::ParseResult Result = Parser.run(*Src);
    for (llgen::Node N : Result.Syntax.root().subtree()) {
      NumRules += N.isRule();
      AuditNode(N);
    }
  }
  // Each rule node fits the view of exactly one rule.
  require(NumRules && NumVisits == NumRules);
  return 0;
}
