//===- Index.h - Typed indices over dense vectors ---------------*- C++ -*-===//

#ifndef LLGEN_GRAMMAR_INDEX_H
#define LLGEN_GRAMMAR_INDEX_H

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/Sequence.h"

#include <cstdint>
#include <vector>

namespace llgen {

enum class TerminalId : std::uint32_t {};
enum class RuleId : std::uint32_t {};
enum class NonterminalId : std::uint32_t {};
enum class ProductionId : std::uint32_t {};

/// The end of input.
inline constexpr TerminalId EndTerminal{0};

template <typename Id> constexpr std::uint32_t index(Id I) {
  return static_cast<std::uint32_t>(I);
}

/// A vector that only its own kind of index can subscript.
template <typename Id, typename T> class IndexedVector : public std::vector<T> {
  using Base = std::vector<T>;

public:
  using Base::Base;

  decltype(auto) operator[](Id I) { return Base::operator[](index(I)); }
  decltype(auto) operator[](Id I) const { return Base::operator[](index(I)); }

  Id add(T Value) {
    this->push_back(std::move(Value));
    return static_cast<Id>(this->size() - 1);
  }

  auto ids() const {
    return llvm::map_range(llvm::seq<std::size_t>(0, this->size()),
                           [](std::size_t I) { return static_cast<Id>(I); });
  }
};

} // namespace llgen

#endif // LLGEN_GRAMMAR_INDEX_H
