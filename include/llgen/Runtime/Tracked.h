//===- Tracked.h - Ready-made members of a %state ---------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_TRACKED_H
#define LLGEN_RUNTIME_TRACKED_H

#include "llgen/Runtime/State.h"

#include <deque>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>

namespace llgen {

/// A value whose assignments are rolled back.
template <typename T> class Tracked : public State::Member {
public:
  explicit Tracked(State &Journal, T Initial = T())
      : Member(Journal), Value(std::move(Initial)) {}

  const T &get() const { return Value; }
  void set(T New) {
    History.push_back(std::exchange(Value, std::move(New)));
    record();
  }

private:
  void undo() override {
    Value = std::move(History.back());
    History.pop_back();
  }

  T Value;
  std::vector<T> History;
};

/// A stack whose changes are rolled back.
template <typename T> class TrackedStack : public State::Member {
public:
  explicit TrackedStack(State &Journal) : Member(Journal) {}

  bool empty() const { return Items.empty(); }
  std::size_t size() const { return Items.size(); }
  const T &top() const { return Items.back(); }

  void push(T Item) {
    Items.push_back(std::move(Item));
    WasPush.push_back(true);
    record();
  }
  void pop() {
    move(Items, Popped);
    WasPush.push_back(false);
    record();
  }
  void setTop(T Item) {
    pop();
    push(std::move(Item));
  }

private:
  static void move(std::vector<T> &From, std::vector<T> &To) {
    To.push_back(std::move(From.back()));
    From.pop_back();
  }

  void undo() override {
    if (WasPush.back())
      Items.pop_back();
    else
      move(Popped, Items);
    WasPush.pop_back();
  }

  std::vector<T> Items, Popped;
  std::vector<bool> WasPush;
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
    while (Visible.size() > Starts.top()) {
      Changes.push_back({Visible.back(), false});
      hide();
      record();
    }
    Starts.pop();
  }

  void declare(std::string_view Name, T Value) {
    auto Found = Innermost.find(Name);
    if (Found == Innermost.end())
      Found = Innermost.emplace(Spellings.emplace_back(Name), nullptr).first;
    Bindings.push_back({std::move(Value), &Found->second, Found->second});
    show(&Bindings.back());
    Changes.push_back({&Bindings.back(), true});
    record();
  }

  /// The value of the innermost declaration of \p Name, or null.
  const T *lookup(std::string_view Name) const {
    auto Found = Innermost.find(Name);
    return Found == Innermost.end() || !Found->second ? nullptr
                                                      : &Found->second->Value;
  }

private:
  struct Binding {
    T Value;
    /// The name's entry in Innermost, and what that held before.
    Binding **Slot;
    Binding *Hidden;
  };
  struct Change {
    Binding *Subject;
    bool Declared;
  };

  void show(Binding *B) {
    *B->Slot = B;
    Visible.push_back(B);
  }
  void hide() {
    *Visible.back()->Slot = Visible.back()->Hidden;
    Visible.pop_back();
  }

  void undo() override {
    if (Changes.back().Declared) {
      hide();
      Bindings.pop_back();
    } else {
      show(Changes.back().Subject);
    }
    Changes.pop_back();
  }

  std::deque<std::string> Spellings;
  std::unordered_map<std::string_view, Binding *> Innermost;
  std::deque<Binding> Bindings;
  std::vector<Binding *> Visible;
  std::vector<Change> Changes;
  /// By open scope, the size of Visible when it began.
  TrackedStack<std::size_t> Starts;
};

} // namespace llgen

#endif // LLGEN_RUNTIME_TRACKED_H
