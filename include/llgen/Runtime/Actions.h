//===- Actions.h - Running deferred actions from the log --------*- C++ -*-===//
//
// The log holds only the repaired sentence, so actions never see an error.
// Each token and each finished node leaves one value on a stack, and the
// alternative that they belong to finds them at fixed places above its base.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_ACTIONS_H
#define LLGEN_RUNTIME_ACTIONS_H

#include "llgen/Runtime/Arguments.h"
#include "llgen/Runtime/Parsed.h"

#include <algorithm>
#include <variant>

namespace llgen::detail {

/// The part of a grammar's Semantics that keeps values and runs actions.
/// \p Types are the types of its rules and their argument lists. Generated code
/// names one by its number, which counts from FirstUserType.
template <typename... Types> class ActionRunner : public Semantics {
  using Storage = std::variant<std::monostate, Token, Types...>;

public:
  static constexpr std::size_t TokenType = 1, FirstUserType = 2;
  template <std::size_t Id>
  using TypeOf = std::variant_alternative_t<Id, Storage>;

  explicit ActionRunner(const Tables &Table) : T(Table) {}

  bool hasActions() const final { return true; }

  std::size_t act(const Source &Src, const Log &Record) final {
    Input = &Src;
    Parse = &Record;
    for (; NextEvent < Record.Events.size(); ++NextEvent) {
      std::uint32_t Event = Record.Events[NextEvent];
      if (Event < T.NumTerminals)
        shift(static_cast<TokenKind>(Event));
      else if (!mark(Event - T.NumTerminals))
        break;
    }
    return NextEvent;
  }

  /// Passes \p Given to the next rule that opens.
  template <std::size_t Id> void pass(TypeOf<Id> Given) {
    Calls.emplace_back(allocate())
        ->Value.template emplace<Id>(std::move(Given));
  }

  /// Adds the start rule's value to \p Outcome, if the parse got that far.
  template <std::size_t Id> Parsed<TypeOf<Id>> finish(ParseResult Outcome) {
    Parsed<TypeOf<Id>> Result;
    if (Finished)
      Result.Value.emplace(std::move(get<Id>(*Values.front())));
    static_cast<ParseResult &>(Result) = std::move(Outcome);
    return Result;
  }

protected:
  /// Calls create() if \p Rule has a type.
  virtual void openRule(std::uint32_t /*Rule*/) {}
  /// Calls inherit() if \p Alternative has no action.
  virtual void closeAlternative(std::uint32_t /*Alternative*/) {}
  /// These two return false if they must wait for $next.
  virtual bool runAction(std::uint32_t /*Action*/) { return true; }
  virtual bool passArguments(std::uint32_t /*List*/) { return true; }

  template <std::size_t Id> void create() {
    Nodes.back().Result->Value.template emplace<Id>();
  }

  /// `$$ = $1`, if the types agree.
  template <std::size_t To, std::size_t From> void inherit() {
    if constexpr (std::is_same_v<TypeOf<To>, TypeOf<From>>)
      Nodes.back().Result->Value.template emplace<To>(
          std::move(value<From>(0)));
  }

  /// `$$`.
  template <std::size_t Id> TypeOf<Id> &result() {
    return get<Id>(*Nodes.back().Result);
  }

  /// The value of the open node's symbol in scope at \p Place, from 0.
  template <std::size_t Id> TypeOf<Id> &value(std::size_t Place) {
    return get<Id>(*Values[Nodes.back().Base + Place]);
  }

  Range range(std::size_t Place) const {
    return Values[Nodes.back().Base + Place]->Where;
  }

  /// `@$`: the text of the open node up to the action.
  Range resultRange() const {
    return rangeUpTo(Passed ? firstPassed().EndBefore : End);
  }

  /// The arguments of the innermost call.
  template <std::size_t Id> TypeOf<Id> &arguments() {
    return get<Id>(*Calls.back());
  }

  /// Whether the token after the action is final, so that next() may be called.
  bool hasNext() {
    if (Passed)
      return true;
    // The search goes on from where it ended, to stay linear in the log.
    const std::vector<std::uint32_t> &Events = Parse->Events;
    NextShift = std::max(NextShift, NextEvent);
    while (NextShift < Events.size() && Events[NextShift] >= T.NumTerminals)
      ++NextShift;
    return NextShift < Events.size();
  }

  /// `$next`.
  Token next() {
    if (Passed)
      return get<TokenType>(firstPassed());
    return nextToken(static_cast<TokenKind>(Parse->Events[NextShift]));
  }

private:
  struct Slot {
    Storage Value;
    Range Where;
    /// For a token, where the one before it ends.
    std::uint32_t EndBefore = 0;
  };
  /// Values never move, so that a rule may take a reference to its caller's.
  using SlotPtr = std::unique_ptr<Slot>;

  struct Node {
    SlotPtr Result;
    /// Where its symbols start in Values.
    std::size_t Base;
  };

  template <std::size_t Id> static TypeOf<Id> &get(Slot &From) {
    return std::get<Id>(From.Value);
  }

  SlotPtr allocate() {
    if (Spare.empty())
      return std::make_unique<Slot>();
    SlotPtr Reused = std::move(Spare.back());
    Spare.pop_back();
    return Reused;
  }

  void shrink(std::vector<SlotPtr> &Stack, std::size_t Size) {
    for (; Stack.size() > Size; Stack.pop_back()) {
      Stack.back()->Value.template emplace<std::monostate>();
      Spare.push_back(std::move(Stack.back()));
    }
  }

  Slot &firstPassed() const { return *Values[Values.size() - Passed]; }

  Token nextToken(TokenKind Kind) const {
    return Parse->token(*Input, Parse->Tokens[NextToken], Kind);
  }

  /// A node with no tokens is an empty range after the token before it.
  Range rangeUpTo(std::uint32_t Last) const {
    if (NumBegun < Nodes.size())
      return {Last, Last};
    return {std::min(Nodes.back().Result->Where.Begin, Last), Last};
  }

  void shift(TokenKind Kind) {
    Slot &New = *Values.emplace_back(allocate());
    New.Where = New.Value.template emplace<TokenType>(nextToken(Kind)).range();
    New.EndBefore = std::exchange(End, New.Where.End);
    for (; NumBegun < Nodes.size(); ++NumBegun)
      Nodes[NumBegun].Result->Where.Begin = New.Where.Begin;
    ++NextToken;
    Finished = Kind == EndKind;
  }

  void open(std::uint32_t Rule, std::size_t Base) {
    Nodes.push_back({allocate(), Base});
    openRule(Rule);
  }

  void reopen(std::uint32_t Rule) {
    open(Rule, Values.size() - 1);
    Range Left = Values.back()->Where;
    if (Left.Begin == Left.End)
      return;
    Nodes.back().Result->Where = Left;
    NumBegun = Nodes.size();
  }

  void close(std::uint32_t Alternative) {
    closeAlternative(Alternative);
    Node &Done = Nodes.back();
    Done.Result->Where = rangeUpTo(End);
    shrink(Values, Done.Base);
    Values.push_back(std::move(Done.Result));
    Nodes.pop_back();
    NumBegun = std::min(NumBegun, Nodes.size());
  }

  bool mark(std::uint32_t Marker) {
    std::uint32_t Arg = T.MarkerArgs[Marker];
    Passed = T.MarkerBacks[Marker];
    switch (static_cast<MarkerKind>(T.MarkerKinds[Marker])) {
    case MarkerKind::Open:
      open(Arg, Values.size());
      break;
    case MarkerKind::Reopen:
      reopen(Arg);
      break;
    case MarkerKind::Close:
      close(Arg);
      break;
    case MarkerKind::Label:
      break;
    case MarkerKind::Action:
      return runAction(Arg);
    case MarkerKind::Pop:
      shrink(Values, Values.size() - Arg);
      break;
    case MarkerKind::Args:
      return passArguments(Arg);
    case MarkerKind::EndArgs:
      shrink(Calls, Calls.size() - 1);
      break;
    }
    return true;
  }

  const Tables &T;
  const Source *Input = nullptr;
  const Log *Parse = nullptr;
  /// Positions in the log. NextShift is the event that consumes NextToken, or
  /// how far the search for it has come.
  std::size_t NextEvent = 0, NextToken = 0, NextShift = 0;

  std::vector<SlotPtr> Values, Calls, Spare;
  std::vector<Node> Nodes;
  /// Nodes from this one up have no token yet.
  std::size_t NumBegun = 0;
  /// Where the last token ends.
  std::uint32_t End = 0;
  /// How many tokens factoring has moved the running action past.
  std::uint32_t Passed = 0;
  bool Finished = false;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_ACTIONS_H
