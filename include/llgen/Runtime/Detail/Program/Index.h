//===- Index.h - Typed indices over dense vectors ---------------*- C++ -*-===//
//
// Each kind of index is its own type, so that the compiler tells a production's
// number from a nonterminal's. The generator and the runtime share them.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_PROGRAM_INDEX_H
#define LLGEN_RUNTIME_DETAIL_PROGRAM_INDEX_H

#include <cstddef>
#include <cstdint>
#include <iterator>
#include <vector>

namespace llgen::detail {

enum class NonterminalId : std::uint32_t {};
enum class ProductionId : std::uint32_t {};
enum class MarkerId : std::uint32_t {};
enum class PeekId : std::uint32_t {};
enum class GuardedChoiceId : std::uint32_t {};

template <typename Id> constexpr std::uint32_t index(Id I) {
  return static_cast<std::uint32_t>(I);
}

/// The indices from one number up to another, for a loop to run over.
template <typename Id> class IdRange {
public:
  struct Iterator {
    // NOLINTBEGIN(readability-identifier-naming): the standard fixes these.
    using iterator_category = std::bidirectional_iterator_tag;
    using value_type = Id;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Id;
    // NOLINTEND(readability-identifier-naming)

    std::uint32_t At;

    Id operator*() const { return static_cast<Id>(At); }
    Iterator &operator++() { return ++At, *this; }
    Iterator &operator--() { return --At, *this; }
    bool operator==(Iterator Other) const { return At == Other.At; }
    bool operator!=(Iterator Other) const { return At != Other.At; }
  };

  IdRange(std::size_t Begin, std::size_t End)
      : First(static_cast<std::uint32_t>(Begin)),
        Past(static_cast<std::uint32_t>(End)) {}

  Iterator begin() const { return {First}; }
  Iterator end() const { return {Past}; }
  Id front() const { return *begin(); }
  std::uint32_t size() const { return Past - First; }

private:
  std::uint32_t First, Past;
};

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

  IdRange<Id> ids() const { return {0, this->size()}; }
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_PROGRAM_INDEX_H
