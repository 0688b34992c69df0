//===- Relexer.h - Lexing again after an edit -------------------*- C++ -*-===//
//
// An edit that adds or removes a token that switches modes changes how all the
// text after it is read. The state of the lexer between tokens is an offset and
// a stack of modes, and a stack is a number, so it can start again anywhere.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_LIB_RUNTIME_LEXER_RELEXER_H
#define LLGEN_LIB_RUNTIME_LEXER_RELEXER_H

#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <memory>
#include <vector>

namespace llgen::detail {

/// Equal stacks have equal numbers. Stack 0 holds just the initial mode, which
/// cannot be popped.
using ModeStack = std::uint32_t;

/// The stacks met so far, as a trie.
class ModeStacks {
public:
  std::uint32_t top(ModeStack Stack) const { return Nodes[Stack].Mode; }
  /// \p Stack after a rule whose RuleMode is \p Change.
  ModeStack after(ModeStack Stack, std::uint32_t Change);

private:
  struct Entry {
    std::uint32_t Mode = 0;
    ModeStack Parent = 0, FirstChild = 0, NextSibling = 0;
  };
  std::vector<Entry> Nodes{Entry()};
};

struct LexerPlace {
  std::uint32_t Offset = 0;
  ModeStack Stack = 0;
};

class RestartableLexer : public Lexer {
public:
  /// Forgets the text from \p Place on, and reads on from there.
  virtual void restart(LexerPlace Place) = 0;
  /// The stack at \p Offset, which has been read.
  virtual ModeStack stackAt(std::uint32_t Offset) const = 0;
  /// How many bytes it has looked at.
  virtual std::uint64_t work() const = 0;
};

std::unique_ptr<RestartableLexer>
makeRestartableLexer(const LexTables &T, Source &Src, LexHook Hook,
                     std::shared_ptr<ModeStacks> Stacks);

/// The lexer of a grammar with modes, and a second one for trials.
class Relexer final : public Lexer {
public:
  /// A token of the edited text, with the stack before it.
  struct Piece {
    std::string_view Text;
    TokenKind Kind = EndKind;
    ModeStack Stack = 0;
  };

  Relexer(const LexTables &Tables, Source &Src, LexHook Hook);

  Lexeme next() override { return Live->next(); }
  /// Makes next() go on from \p Place.
  void restart(LexerPlace Place);

  ModeStack stackAt(std::uint32_t Offset) const {
    return Live->stackAt(Offset);
  }
  std::uint32_t top(ModeStack Stack) const { return Stacks->top(Stack); }
  ModeStack stackAfter(const Piece &P);
  /// Whether \p P is a token of other modes only.
  bool isOutOfMode(const Piece &P);
  /// Whether \p First would be read on into \p Second, in a mode that skips no
  /// blank to put between them. Two runs of text may join into one.
  bool runsInto(const Piece &First, const Piece &Second);

  void beginTrial(LexerPlace Place);
  /// Token \p I from that place on, lexed on demand.
  Lexeme trialToken(std::uint32_t I);

  /// The cost of all but the first reading of the input, in a trial's steps.
  std::uint64_t steps() const;

private:
  struct Prefix {
    /// 1 + the rule, or 0 if none matches.
    std::uint32_t Accept = 0;
    std::size_t Length = 0;
  };
  /// The longest match in \p Text followed by \p More.
  Prefix longest(std::uint32_t Mode, std::string_view Text,
                 std::string_view More = {});
  bool yields(Prefix Found, TokenKind Kind) const;

  const LexTables &T;
  std::shared_ptr<ModeStacks> Stacks = std::make_shared<ModeStacks>();
  std::unique_ptr<RestartableLexer> Live, Spare;
  std::vector<Lexeme> TrialTokens;
  /// The bytes that longest() has looked at.
  std::uint64_t Probed = 0;
  /// Live->work() at the last restart, less the text before that place.
  std::uint64_t Discarded = 0;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_RUNTIME_LEXER_RELEXER_H
