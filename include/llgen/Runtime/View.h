//===- View.h - Typed views of a tree's nodes -------------------*- C++ -*-===//
//
// NAME.ast.h has a class for each rule and each alternative. For
//
//   Expr ::= lhs=Expr "+" rhs=Expr #Sum | value=integer #Number ;
//
// a front end writes
//
//   E.visit([](ast::Sum S) { return eval(S.lhs()) + eval(S.rhs()); },
//           [](ast::Number N) { return toInt(N.value().text()); });
//
// A view is a Node with more functions and no more data. This header has what
// those functions are made of.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_VIEW_H
#define LLGEN_RUNTIME_VIEW_H

#include "llgen/Runtime/Tree.h"

#include <utility>

namespace llgen {
namespace detail {

/// The base of a view of \p Count alternatives, from number \p First on.
template <std::uint32_t First, std::uint32_t Count> class View : public Node {};

/// Stands in a list of cases for an alternative that is only one rule. Its case
/// gets the child.
template <typename ViewType> struct OnlyChild {};

template <typename Case> struct CaseView { using Type = Case; };
template <typename ViewType> struct CaseView<OnlyChild<ViewType>> {
  using Type = ViewType;
};

struct ViewAccess {
  /// \p N as a Node, a Token or a view. The grammar must guarantee its kind.
  template <typename T> static T make(Node N) {
    if constexpr (std::is_same_v<T, Token>) {
      return N ? N.token() : Token();
    } else {
      T Made;
      static_cast<Node &>(Made) = N;
      return Made;
    }
  }

  /// The number of \p N's alternative among those of its view. It is \p Count
  /// or more if the node does not fit the view.
  template <std::uint32_t First, std::uint32_t Count>
  static std::uint32_t caseOf(const View<First, Count> &N) {
    return N.entry().alternative() - First;
  }
  template <std::uint32_t First, std::uint32_t Count>
  static bool fits(const View<First, Count> &N) {
    return N.isRule() && caseOf(N) < Count;
  }
};

} // namespace detail

template <typename ViewType> std::optional<ViewType> Node::as() const {
  auto Made = detail::ViewAccess::make<ViewType>(*this);
  return detail::ViewAccess::fits(Made) ? std::optional(Made) : std::nullopt;
}

/// The children with one label, each as a \p T: a view, a Token or a Node.
template <typename T> class ViewRange {
public:
  // The standard library sets these names.
  // NOLINTBEGIN(readability-identifier-naming)
  class iterator {
  public:
    using iterator_category = std::input_iterator_tag;
    using value_type = T;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = T;
    // NOLINTEND(readability-identifier-naming)

    iterator() = default;
    explicit iterator(NodeRange::iterator Place) : At(Place) {}

    T operator*() const { return detail::ViewAccess::make<T>(*At); }
    bool operator==(const iterator &Other) const { return At == Other.At; }
    bool operator!=(const iterator &Other) const { return At != Other.At; }
    iterator &operator++() {
      ++At;
      return *this;
    }
    iterator operator++(int) { return iterator(At++); }

  private:
    NodeRange::iterator At;
  };

  explicit ViewRange(NodeRange Children) : Nodes(Children) {}

  iterator begin() const { return iterator(Nodes.begin()); }
  iterator end() const { return iterator(Nodes.end()); }
  bool empty() const { return Nodes.empty(); }
  /// The first child. It is null, or an empty token, if there is none.
  T front() const { return detail::ViewAccess::make<T>(Nodes.front()); }
  /// Counts the children.
  std::size_t size() const { return Nodes.size(); }

private:
  NodeRange Nodes;
};

namespace detail {

/// \name The three kinds of accessor.
/// @{
template <typename T, typename Enum> T oneChild(Node Parent, Enum Label) {
  return ViewAccess::make<T>(Parent.child(Label));
}
template <typename T, typename Enum>
std::optional<T> optionalChild(Node Parent, Enum Label) {
  Node Child = Parent.child(Label);
  return Child ? std::optional(ViewAccess::make<T>(Child)) : std::nullopt;
}
template <typename T, typename Enum>
ViewRange<T> manyChildren(Node Parent, Enum Label) {
  return ViewRange<T>(Parent.children(Label));
}
/// @}

template <typename... Fn> struct Overloads : Fn... { using Fn::operator()...; };

/// One function object with the cases of all. A single one is not copied, so a
/// visitor with state keeps its changes.
template <typename... Fn> decltype(auto) joinCases(Fn &&...Cases) {
  if constexpr (sizeof...(Fn) == 1)
    return (std::forward<Fn>(Cases), ...);
  else
    return Overloads<std::decay_t<Fn>...>{std::forward<Fn>(Cases)...};
}
template <typename... Fn>
using Visitor =
    std::remove_reference_t<decltype(joinCases(std::declval<Fn>()...))> &;

template <typename ViewType, typename... Fn>
inline constexpr bool HasCase = std::is_invocable_v<Visitor<Fn...>, ViewType>;

/// The type of all the results if they agree, and otherwise their common type.
template <typename First, typename... Rest>
struct JointResult
    : std::conditional_t<std::conjunction_v<std::is_same<First, Rest>...>,
                         std::enable_if<true, First>,
                         std::common_type<First, Rest...>> {};

template <typename Result, typename Case, typename Fn>
Result runCase(Fn &Cases, Node N) {
  using ViewType = typename CaseView<Case>::Type;
  return Cases(ViewAccess::make<ViewType>(
      std::is_same_v<Case, ViewType> ? N : N.children().front()));
}

/// Calls the one of \p Cases that takes \p N's alternative. \p Case has an
/// entry for each alternative of the rule.
template <typename... Case, typename RuleView, typename... Fn>
decltype(auto) visitAs(const RuleView &N, Fn &&...Cases) {
  // The caller asserts this for each case, with a message that names it. Doing
  // nothing here keeps that the only error.
  if constexpr (std::conjunction_v<std::bool_constant<
                    HasCase<typename CaseView<Case>::Type, Fn...>>...>) {
    using Joined = Visitor<Fn...>;
    using Result = typename JointResult<
        std::invoke_result_t<Joined, typename CaseView<Case>::Type>...>::type;
    static constexpr Result (*Run[])(Joined, Node) = {
        runCase<Result, Case, std::remove_reference_t<Joined>>...};
    auto &&All = joinCases(std::forward<Fn>(Cases)...);
    return Run[ViewAccess::caseOf(N)](All, N);
  }
}

} // namespace detail
} // namespace llgen

#endif // LLGEN_RUNTIME_VIEW_H
