//===- Actions.h - Running deferred actions ---------------------*- C++ -*-===//
//
// Actions run from an ActionLog, which is filled in one of two ways. The direct
// parser appends to it as it goes, through an ActionWriter. The table driver's
// Log, which holds only the repaired sentence, is filtered into it by act().
// Both give the same bytes, so when the direct parser gives up after a %commit,
// act() can skip as many as have been replayed.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_ACTIONS_ACTIONS_H
#define LLGEN_RUNTIME_DETAIL_ACTIONS_ACTIONS_H

#include "llgen/Runtime/Detail/Actions/ActionLog.h"
#include "llgen/Runtime/Detail/Actions/Arguments.h"
#include "llgen/Runtime/Detail/Actions/RangeTracker.h"
#include "llgen/Runtime/Detail/Actions/ValueStack.h"
#include "llgen/Runtime/Parsed.h"

namespace llgen::detail {

/// `$$ = $1`, if the types agree.
template <typename To, typename From> To inherit([[maybe_unused]] From &First) {
  if constexpr (std::is_same_v<To, From>)
    return To(std::move(First));
  else
    return To();
}

/// The base of the Semantics of a grammar with actions or values. Generated
/// code adds a ValueStack for each type, and replay().
class ActionRunner : public Semantics {
public:
  /// \p ByEvent has the ActionStep of each terminal and each marker.
  ActionRunner(const Tables &T, const std::uint32_t *ByEvent)
      : NumTerminals(T.NumTerminals), Steps(ByEvent) {}

  bool hasActions() const final { return true; }
  std::size_t act(const Source &Src, const Log &Record) final;
  void release(const Source &Src, std::size_t NumEvents,
               std::size_t NumTokens) final;

  /// Adds the start rule's value to \p Outcome, if the parse got that far.
  template <typename T>
  static Parsed<T> finish(ParseResult Outcome, ValueStack<T> &Values) {
    Parsed<T> Result;
    if (Values.size() && (Outcome.Status == ParseStatus::Valid ||
                          Outcome.Status == ParseStatus::Repaired))
      Result.Value.emplace(std::move(Values.at(0)));
    static_cast<ParseResult &>(Result) = std::move(Outcome);
    return Result;
  }

protected:
  /// Runs steps up to opcode 0.
  virtual void replay(ActionReader Steps) = 0;
  /// Calls findTokensOn() for each stack.
  virtual void findTokens(std::vector<Token *> &Found) = 0;

  static void findTokensOn(ValueStack<Token> &Stack,
                           std::vector<Token *> &Found) {
    for (std::size_t Depth = 0; Depth != Stack.size(); ++Depth)
      Found.push_back(&Stack.at(Depth));
  }
  template <typename... Types>
  static void findTokensOn(ValueStack<Arguments<Types...>> &Stack,
                           std::vector<Token *> &Found) {
    for (std::size_t Depth = 0; Depth != Stack.size(); ++Depth)
      Stack.at(Depth).findTokens(Found);
  }
  template <typename T>
  static void findTokensOn(ValueStack<T> &, std::vector<Token *> &) {}

  LLGEN_INLINE Token lastToken(ActionReader &In, TokenKind Kind) const {
    return token(In.read<TokenOperand>(), Kind);
  }
  LLGEN_INLINE Token nextToken(ActionReader &In) const {
    auto Operand = In.read<TokenOperand>();
    return token(Operand, In.read<TokenKind>());
  }

private:
  friend class ActionWriter;
  using Position = ActionLog::Position;

  LLGEN_INLINE Token token(TokenOperand T, TokenKind Kind) const {
    if (LLGEN_UNLIKELY(T.Offset >= InPlaceBelow)) {
      // With a copy, the address of the result does not escape.
      Token Found = tokenOfLog(T, Kind);
      return Token(Found);
    }
    return {{Text + T.Offset, T.Length},
            Kind,
            Range{T.Offset, T.Offset + T.Length}};
  }
  Token tokenOfLog(TokenOperand T, TokenKind Kind) const;

  TokenOperand operand(std::size_t Index) const;
  bool findNextShift();
  void keepTextBefore(std::uint32_t Offset);
  Position replayAll(Position End);
  Position commit(Position End, bool Advanced);

  std::uint32_t NumTerminals;
  const std::uint32_t *Steps;
  /// The direct parser's source never moves or drops its text, so tokens can
  /// point into that. Otherwise InPlaceBelow is 0.
  const char *Text = nullptr;
  std::uint32_t InPlaceBelow = 0;
  ActionLog Pending;
  /// The bytes of steps that the direct parser has replayed, and that act() has
  /// yet to come past.
  std::size_t Ahead = 0;

  const Source *Input = nullptr;
  const Log *Parse = nullptr;
  /// Positions in that log. LastShift and NextShift are the events that consume
  /// the tokens on either side of NextEvent, or how far the search has come.
  std::size_t NextEvent = 0, NextToken = 0, LastShift = 0, NextShift = 0;
};

/// The direct parser's way into an ActionRunner.
class ActionWriter {
public:
  LLGEN_INLINE ActionWriter(ActionRunner &To, const Source &Src)
      : Runner(To), End(To.Pending.restart()) {
    To.Text = Src.text().data();
    To.InPlaceBelow = TokenOperand::Inserted;
  }

  /// Needed for the tokens that a step takes, and for all of them if commit()
  /// or supplyNext() is used. The compiler drops what is never read.
  LLGEN_INLINE void consume(std::uint32_t Offset, std::uint32_t Length) {
    Last = {Offset, Length};
    Advanced = true;
  }
  /// In a grammar that uses `$next`, this follows consume() for every token.
  LLGEN_INLINE void supplyNext(TokenKind Kind) {
    if (Runner.Pending.isWaiting())
      Runner.Pending.supplyNext(Last, Kind);
  }

  template <std::uint32_t Word> LLGEN_INLINE void append() {
    End = Runner.Pending.append(End, {Word}, Last);
    if (ActionStep{Word}.takesNext())
      Runner.Pending.awaitNext(End);
  }

  /// Only for a grammar whose choices look at one token.
  LLGEN_INLINE void commit() {
    if (LLGEN_UNLIKELY(Runner.Pending.isDue(End)))
      End = Runner.commit(End, Advanced);
    Advanced = false;
  }

  /// The input is a sentence, so all is final.
  LLGEN_INLINE void finish() { Runner.replayAll(End); }

private:
  ActionRunner &Runner;
  ActionLog::Position End;
  TokenOperand Last;
  /// Whether a token has been consumed since the last %commit.
  bool Advanced = false;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_ACTIONS_ACTIONS_H
