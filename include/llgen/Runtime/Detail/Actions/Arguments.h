//===- Arguments.h - The arguments of a rule --------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_ACTIONS_ARGUMENTS_H
#define LLGEN_RUNTIME_DETAIL_ACTIONS_ARGUMENTS_H

#include "llgen/Runtime/Token.h"

#include <cstddef>
#include <memory>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace llgen::detail {

/// A `const T &` that keeps a temporary alive, as a function call would.
template <typename T> class ConstReference {
public:
  template <typename U> ConstReference(U &&Argument) {
    if constexpr (std::is_lvalue_reference_v<U> &&
                  std::is_convertible_v<std::remove_reference_t<U> *,
                                        const T *>)
      Target = std::shared_ptr<const T>(std::shared_ptr<const T>(),
                                        std::addressof(Argument));
    else if constexpr (std::is_base_of_v<T, std::decay_t<U>>)
      Target = std::make_shared<std::decay_t<U>>(std::forward<U>(Argument));
    else
      Target = std::make_shared<T>(std::forward<U>(Argument));
  }

  operator const T &() const { return *Target; }
  /// The temporary, if the argument was one.
  T *owned() const {
    return Target.use_count() ? const_cast<T *>(Target.get()) : nullptr;
  }

private:
  /// Owns only what was a temporary.
  std::shared_ptr<const T> Target;
};

/// How an argument of type \p T is held while its rule is open.
template <typename T> struct Held { using Type = T; };
template <typename T> struct Held<const T &> {
  using Type = ConstReference<T>;
};
template <typename T> struct Held<T &&> { using Type = T; };

/// The arguments of one call of a rule whose parameters have \p Types.
template <typename... Types> class Arguments {
public:
  template <std::size_t I>
  using Parameter = std::tuple_element_t<I, std::tuple<Types...>> &;

  explicit Arguments(typename Held<Types>::Type... Given)
      : Values(std::forward<typename Held<Types>::Type>(Given)...) {}

  template <std::size_t I> Parameter<I> get() { return std::get<I>(Values); }

  /// Adds the tokens that are held here, and not just referred to.
  void findTokens(std::vector<Token *> &Found) {
    std::apply(
        [&](auto &...Each) {
          (addToken<typename Held<Types>::Type>(Each, Found), ...);
        },
        Values);
  }

private:
  template <typename T>
  static void addToken([[maybe_unused]] T &Value,
                       [[maybe_unused]] std::vector<Token *> &Found) {
    if constexpr (std::is_same_v<T, Token>) {
      Found.push_back(&Value);
    } else if constexpr (std::is_same_v<T, ConstReference<Token>>) {
      if (Token *Owned = Value.owned())
        Found.push_back(Owned);
    }
  }

  std::tuple<typename Held<Types>::Type...> Values;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_ACTIONS_ARGUMENTS_H
