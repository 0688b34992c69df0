//===- ActionLog.h - The events that actions need ---------------*- C++ -*-===//
//
// Few events of a parse do anything to values. Each that does is a step: an
// opcode, and then the tokens that it reads. A generated switch replays them.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_ACTIONS_ACTIONLOG_H
#define LLGEN_RUNTIME_DETAIL_ACTIONS_ACTIONLOG_H

#include "llgen/Runtime/Detail/Buffer.h"
#include "llgen/Runtime/Detail/Inlining.h"
#include "llgen/Runtime/Token.h"

#include <cstring>

namespace llgen::detail {

/// What to log for an event. Opcode 0 logs nothing, and ends a replay.
struct ActionStep {
  std::uint32_t Word = 0;

  static constexpr ActionStep of(std::uint32_t Opcode, bool Last, bool Next) {
    return {Opcode << 2 | (Last ? 1U : 0U) | (Next ? 2U : 0U)};
  }
  constexpr std::uint32_t opcode() const { return Word >> 2; }
  /// Whether the token before the event follows the opcode.
  constexpr bool takesLast() const { return Word & 1; }
  /// Whether the token after it, and its kind, follow that.
  constexpr bool takesNext() const { return Word & 2; }
};

/// A token in a step.
struct TokenOperand {
  /// The Offset of an inserted token, whose Length is then its place in
  /// Log::Tokens.
  static constexpr std::uint32_t Inserted = 0xFFFFFFFF;

  std::uint32_t Offset = 0, Length = 0;
};

/// The first byte of an opcode that does not fit in one.
inline constexpr unsigned char LongOpcode = 0xFF;

class ActionReader {
public:
  explicit ActionReader(const unsigned char *Steps) : At(Steps) {}

  template <typename T> LLGEN_INLINE T read() {
    T Value;
    std::memcpy(&Value, At, sizeof(T));
    At += sizeof(T);
    return Value;
  }
  LLGEN_INLINE std::uint32_t opcode() {
    unsigned char First = *At++;
    return LLGEN_UNLIKELY(First == LongOpcode) ? read<std::uint32_t>() : First;
  }

private:
  const unsigned char *At;
};

/// Steps that wait to be replayed. A writer keeps the end of the log in a
/// variable of its own, so that it can live in a register.
class ActionLog {
public:
  using Position = unsigned char *;

  /// The bytes that append() writes for \p Step.
  static constexpr std::size_t sizeOf(ActionStep Step) {
    return 1 + (Step.opcode() >= LongOpcode ? sizeof(std::uint32_t) : 0) +
           (Step.takesLast() ? sizeof(TokenOperand) : 0) +
           (Step.takesNext() ? NextSize : 0);
  }

  /// Empties the log, and returns its end.
  Position restart() {
    Waiting = Sealed = 0;
    return reserve(0);
  }

  /// Returns the new end. Room for the next token is left blank.
  LLGEN_INLINE Position append(Position End, ActionStep Step,
                               TokenOperand Last) {
    if (LLGEN_UNLIKELY(End >= Limit))
      End = reserve(offsetOf(End));
    if (Step.opcode() < LongOpcode)
      End = put(End, static_cast<unsigned char>(Step.opcode()));
    else
      End = put(put(End, LongOpcode), Step.opcode());
    if (Step.takesLast())
      End = put(put(End, Last.Offset), Last.Length);
    return Step.takesNext() ? End + NextSize : End;
  }

  /// Notes that the step which ends at \p End lacks its next token. So may
  /// those before it: each one's blank holds where the previous one ends.
  void awaitNext(Position End) {
    put(End - NextSize, Waiting);
    Waiting = offsetOf(End);
  }
  bool isWaiting() const { return Waiting; }
  /// Gives all of those steps their token.
  void supplyNext(TokenOperand Next, TokenKind Kind);

  /// Whether enough has gathered that replaying it is worth a call. That is
  /// little enough to stay in the cache.
  LLGEN_INLINE bool isDue(Position End) const { return End >= Due; }

  /// Marks \p End as a place where a replay stops, and returns the new end.
  Position seal(Position End);
  bool isSealed() const { return Sealed; }
  /// The steps before the seal, and their bytes.
  ActionReader sealed() { return ActionReader(begin()); }
  std::size_t sealedSize() const { return Sealed - 1; }
  /// Removes those steps and the seal, and returns the new end.
  Position dropSealed(Position End);

private:
  static constexpr std::size_t NextSize =
      sizeof(TokenOperand) + sizeof(TokenKind);

  template <typename T> LLGEN_INLINE static Position put(Position At, T Value) {
    std::memcpy(At, &Value, sizeof(T));
    return At + sizeof(T);
  }
  Position begin() { return reinterpret_cast<Position>(Words.begin()); }
  std::size_t offsetOf(Position At) {
    return static_cast<std::size_t>(At - begin());
  }
  /// Makes room for a step after \p Size bytes, and returns where it goes.
  Position reserve(std::size_t Size);

  /// Before Limit there is room for any step and a seal.
  Position Limit = nullptr, Due = nullptr;
  /// Where the last waiting step and the seal end, or 0 for none.
  std::size_t Waiting = 0, Sealed = 0;
  Buffer<std::uint64_t> Words;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_ACTIONS_ACTIONLOG_H
