//===- Tracked.h - Ready-made members of a %state ---------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_TRACKED_H
#define LLGEN_RUNTIME_TRACKED_H

#include "llgen/Runtime/Detail/NameTable.h"
#include "llgen/Runtime/State.h"

#include <optional>
#include <utility>

namespace llgen {

/// A value whose assignments are rolled back.
template <typename T> class Tracked : public State::Member {
public:
  explicit Tracked(State &Journal, T Initial = T())
      : Member(Journal), Value(std::move(Initial)) {}

  const T &get() const { return Value; }
  void set(T New) {
    if (record())
      History.push_back(std::move(Value));
    Value = std::move(New);
  }

private:
  void undo() override {
    Value = std::move(History.back());
    History.pop_back();
  }
  void forget() override { History.clear(); }

  T Value;
  std::vector<T> History;
};

/// A stack whose changes are rolled back.
template <typename T> class TrackedStack : public State::Member {
public:
  explicit TrackedStack(State &Journal) : Member(Journal) {}

  bool empty() const { return Items.empty(); }
  std::size_t size() const { return Items.size(); }
  typename std::vector<T>::const_reference top() const { return Items.back(); }
  /// From the bottom.
  typename std::vector<T>::const_reference operator[](std::size_t I) const {
    return Items[I];
  }

  void push(T Item) {
    if (record())
      History.emplace_back();
    Items.push_back(std::move(Item));
  }
  void pop() {
    if (record())
      History.emplace_back(std::move(Items.back()));
    Items.pop_back();
  }
  /// The top item, to be changed at once.
  T &changeTop() {
    if (record()) {
      History.emplace_back(Items.back());
      record();
      History.emplace_back();
    }
    return Items.back();
  }

private:
  void undo() override {
    if (History.back())
      Items.push_back(std::move(*History.back()));
    else
      Items.pop_back();
    History.pop_back();
  }
  void forget() override { History.clear(); }

  std::vector<T> Items;
  /// For each change, the item that it popped, or nothing for a push.
  std::vector<std::optional<T>> History;
};

/// Names in nested scopes, where an inner declaration hides an outer one.
template <typename T> class ScopedNames : public State::Member {
public:
  explicit ScopedNames(State &Journal) : Member(Journal), Starts(Journal) {}

  void enter() { Starts.push(Visible.size()); }

  /// Forgets the innermost scope's names. The outermost scope never ends.
  void leave() {
    if (Starts.empty())
      return;
    while (Visible.size() > Starts.top())
      if (Item Gone = Visible.pop(); record())
        History.emplace_back(std::move(Gone));
    Starts.pop();
  }

  void declare(std::string_view Name, T Value) {
    if (record())
      History.emplace_back();
    Visible.push({std::string(Name), std::move(Value)});
  }

  /// The value of the innermost declaration of \p Name, or null. It stays in
  /// place until its scope ends.
  const T *lookup(std::string_view Name) const { return Visible.lookup(Name); }

private:
  using Item = typename detail::NameTable<T>::Item;

  void undo() override {
    if (History.back())
      Visible.push(std::move(*History.back()));
    else
      Visible.pop();
    History.pop_back();
  }
  void forget() override { History.clear(); }

  detail::NameTable<T> Visible;
  /// For each change, the name that went out of scope, or nothing for a
  /// declaration.
  std::vector<std::optional<Item>> History;
  /// By open scope, the size of Visible when it began.
  TrackedStack<std::size_t> Starts;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_TRACKED_H
