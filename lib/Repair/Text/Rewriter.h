//===- Rewriter.h - From edits of characters to candidates ------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_TEXT_REWRITER_H
#define LLGEN_LIB_REPAIR_TEXT_REWRITER_H

#include "../Ranked/Candidate.h"

namespace llgen::detail {

/// What the generators that edit characters share. The machine lexes their text
/// and says which edit of tokens it is.
class Rewriter {
public:
  Rewriter(RepairContext &Shared, const Surroundings &Text,
           std::vector<Candidate> &Found)
      : Context(Shared), M(Shared.machine()), T(M.tables()), Around(Text),
        Error(M.errorIndex()),
        Earliest(
            std::min(Error, std::max(Shared.firstEditable(), Around.begin()))),
        Out(Found) {}

protected:
  /// A copy, since lexing more of a stream may move the source.
  std::string textOf(Range Where) const {
    return std::string(M.source().text(Where));
  }
  Range placeOf(std::uint32_t Index) const { return rangeOf(M.lexeme(Index)); }
  /// The end of the line that has \p Offset, or of a bounded part of it.
  std::uint32_t lineEndFrom(std::uint32_t Offset) const;
  /// The first editable token that starts on the error's line, or of a long
  /// line one that is near the error.
  std::uint32_t firstOnLine() const;

  /// The edit that \p Fix amounts to, if it is one that may mend the error.
  std::optional<Edit> effectOf(const FixIt &Fix, bool Relexes = false);
  /// Tries \p Change as far as \p Count tokens after it.
  Trial attempt(const Edit &Change, std::uint32_t Count = 1);
  bool passes(const Edit &Change, std::uint32_t Count = 1);
  /// Adds to the one edit of \p C the tokens that the parser needs before the
  /// next one, such as the closers of a text that is cut off.
  bool complete(Candidate &C);
  /// Adds \p C with the edit \p Fix, completed if it has to be. Returns whether
  /// the parser takes the next token. If \p C has its own message, the fix is
  /// cut down to the characters that it changes.
  bool offer(Candidate C, FixIt Fix, bool MayComplete = true);

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  const Surroundings &Around;
  const std::uint32_t Error, Earliest;
  std::vector<Candidate> &Out;

private:
  bool append(Candidate &C, const TokenString &Kinds);
};

/// A candidate that has yet to get its edit.
inline Candidate rewriteAs(Rewrite How, int Prior, std::string Message = {}) {
  Candidate C;
  C.How = How;
  C.Prior = Prior;
  C.Message = std::move(Message);
  return C;
}

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_TEXT_REWRITER_H
