//===- Program.h - The parts of a grammar's program -------------*- C++ -*-===//
//
// A grammar runs as a small program. Each production is a run of operations,
// and the parser's stack holds return addresses. For example,
//
//   List ::= "(" Item ")" ;
//
// becomes `Mark open; Match "("; Call Item; Match ")"; Mark close; Return`.
//
// Tables stores these parts as packed numbers. How a part is packed is said
// here alone: the generator writes it with encode(), and all readers get it
// decoded.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_RUNTIME_DETAIL_PROGRAM_PROGRAM_H
#define LLGEN_RUNTIME_DETAIL_PROGRAM_PROGRAM_H

#include "llgen/Runtime/Detail/Program/Index.h"
#include "llgen/Runtime/Token.h"

#include <optional>

#include <tuple>

namespace llgen::detail {

/// The place of an operation in the program.
enum class Address : std::uint32_t {};

constexpr Address operator+(Address A, std::uint32_t Count) {
  return Address{index(A) + Count};
}
constexpr Address &operator++(Address &A) { return A = A + 1; }
constexpr Address &operator--(Address &A) { return A = Address{index(A) - 1}; }

enum class OpCode : std::uint8_t {
  Match,  ///< Consumes a terminal. Consuming EndKind ends the parse.
  Call,   ///< Parses a nonterminal. It is a jump if Return follows.
  Return, ///< Ends a production.
  Mark,   ///< Logs a marker.
  Now,    ///< Runs %now block Arg.
  Commit, ///< %commit.
};

struct Op {
  OpCode Code;
  std::uint32_t Arg;

  bool isSymbol() const {
    return Code == OpCode::Match || Code == OpCode::Call;
  }
  TokenKind terminal() const { return static_cast<TokenKind>(Arg); }
  NonterminalId callee() const { return NonterminalId{Arg}; }
  MarkerId marker() const { return MarkerId{Arg}; }

  static Op decode(std::uint32_t Word) {
    return {static_cast<OpCode>(Word & 7), Word >> 3};
  }
  std::uint32_t encode() const {
    return Arg << 3 | static_cast<std::uint32_t>(Code);
  }
};

/// What the predict table says for a nonterminal and a token.
struct Cell {
  enum Kind : std::uint8_t { Refuse, Take, Test };
  Kind Does = Refuse;
  std::uint32_t Arg = 0;

  static Cell take(ProductionId P) { return {Take, index(P)}; }
  static Cell test(GuardedChoiceId G) { return {Test, index(G)}; }

  explicit operator bool() const { return Does != Refuse; }
  ProductionId production() const { return ProductionId{Arg}; }
  GuardedChoiceId guardedChoice() const { return GuardedChoiceId{Arg}; }

  bool operator<(Cell Other) const {
    return std::tie(Does, Arg) < std::tie(Other.Does, Other.Arg);
  }

  /// The numbers are dense, so that a small grammar's cells fit in a byte.
  static Cell decode(std::uint32_t Word, std::uint32_t NumProductions) {
    if (Word > NumProductions)
      return {Test, Word - NumProductions - 1};
    return Word ? Cell{Take, Word - 1} : Cell();
  }
  std::uint32_t encode(std::uint32_t NumProductions) const {
    return Does == Refuse ? 0 : 1 + Arg + (Does == Test ? NumProductions : 0);
  }
};

/// What lies between two tokens: nothing, text within a line, or a line end.
enum class Gap : std::uint8_t { Empty, Blank, LineEnd };

/// %adjacent, %sameline and %newline.
enum class GapTest : std::uint8_t { Adjacent, SameLine, Newline };

constexpr bool passes(GapTest Test, Gap Found) {
  if (Test == GapTest::Adjacent)
    return Found == Gap::Empty;
  return (Found == Gap::LineEnd) == (Test == GapTest::Newline);
}

/// What a choice asks besides the next token.
struct GuardTest {
  enum Kind : std::uint8_t {
    Peek,      ///< Whether %peek Arg matches.
    Predicate, ///< Whether the %if with predicate Arg holds.
    /// Whether Then leads to a whole parse. Arg is the choice's nonterminal.
    /// Only `%lookahead auto` makes these.
    Fork,
    Gap, ///< Whether the gap before the next token passes GapTest Arg.
  };
  Kind Is;
  std::uint32_t Arg;

  PeekId peek() const { return PeekId{Arg}; }
  GapTest gap() const { return static_cast<GapTest>(Arg); }
  NonterminalId forking() const { return NonterminalId{Arg}; }

  static GuardTest decode(std::uint32_t Word) {
    return {static_cast<Kind>(Word & 3), Word >> 2};
  }
  std::uint32_t encode() const { return Arg << 2 | Is; }
};

/// One token of a %peek.
struct PeekPlace {
  /// An index into Tables::PeekSets.
  std::uint32_t Set;
  /// What is asked of the gap before the token.
  std::optional<GapTest> Before;

  static PeekPlace decode(std::uint32_t Word) {
    if (Word & 3)
      return {Word >> 2, static_cast<GapTest>((Word & 3) - 1)};
    return {Word >> 2, std::nullopt};
  }
  std::uint32_t encode() const {
    return Set << 2 | (Before ? static_cast<std::uint32_t>(*Before) + 1 : 0);
  }
};

struct GuardedChoice {
  GuardTest When;
  Cell Then, Else;
};

/// A token lexed as Base is the terminal Computed if the predicate holds.
struct Refinement {
  TokenKind Base, Computed;
  std::uint32_t Predicate;
};

/// Markers rebuild the rules as written from the rewritten productions.
enum class MarkerKind : std::uint8_t {
  Open,    ///< A node of rule Arg starts.
  Reopen,  ///< The same, and the node just closed is its first child.
  Close,   ///< The open node ends; it is alternative Arg.
  Label,   ///< The child Back places before the last has label Arg.
  Action,  ///< Run action Arg, which is written Back tokens earlier.
  Pop,     ///< A group ends, and its Arg values go out of scope.
  Args,    ///< Evaluate argument list Arg for the call that follows.
  EndArgs, ///< The call with argument list Arg has returned.
};

struct MarkerOp {
  MarkerKind Kind;
  std::uint32_t Arg, Back;
};

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_PROGRAM_PROGRAM_H
