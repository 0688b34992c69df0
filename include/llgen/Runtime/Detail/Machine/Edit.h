//===- Edit.h - What repair asks for ----------------------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_DETAIL_MACHINE_EDIT_H
#define LLGEN_RUNTIME_DETAIL_MACHINE_EDIT_H

#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Diagnostic.h"

#include <optional>

namespace llgen::detail {

struct NewToken {
  TokenKind Kind = EndKind;
  /// Empty for the terminal's usual text, or for a line token.
  std::string Text;
  GapNeed Before = GapNeed::Any;
  /// The contextual tokens that the parser would take here, as far as known.
  ContextualSet Rivals = 0;
  /// Blanks to write before it for the sake of looks, if the lexer skips them.
  std::string Blanks = {};

  std::string_view text(const Tables &T) const {
    return Text.empty() ? T.TerminalText[Kind] : std::string_view(Text);
  }
};

/// How an edit is written as text.
enum class Writing : std::uint8_t {
  /// The skipped text among the deleted tokens stays.
  Careful,
  /// The skipped text around them goes too, in case it is in the way.
  Sweeping,
  /// The tokens are taken at their word, and no text is lexed. This is the last
  /// resort for a grammar whose lexer cannot give the tokens that its rules
  /// need. An edit that inserts a token with no text is always written so.
  Unchecked,
};

/// Asks for \p Inserted in place of the \p NumDeleted tokens from \p Index on.
/// The machine writes that as text and lexes it again, so the tokens that the
/// parser gets may differ: see Editor.h.
struct Edit {
  std::uint32_t Index = 0;
  std::uint32_t NumDeleted = 0;
  std::vector<NewToken> Inserted;
  Writing How = Writing::Careful;
  /// For an edit that began as one of characters, its text.
  std::optional<FixIt> Characters = std::nullopt;
  /// Whether this is one part of a long deletion. The parser need not consume
  /// the token after it, and the next repair may start at that token.
  bool IsPartial = false;
  /// The gap before the token after the edit. If an edit leaves all its gaps
  /// open, the machine chooses those that the gap tests need.
  GapNeed After = GapNeed::Any;
  /// Whether this edit only marks the end of a block. The edit before it has
  /// changed the margin of a line, and the lines up to token Index move too.
  bool EndsShift = false;
  /// An offset on the line whose margin new lines take, where margins give no
  /// tokens. By default that is the line of the token before.
  std::optional<std::uint32_t> AlignedWith = std::nullopt;
  /// For an insertion, the offset in its gap at which it is written. By default
  /// that is the start of the gap.
  std::optional<std::uint32_t> WrittenAt = std::nullopt;
  /// Like NewToken::Blanks, for the end of the edit's text.
  std::string BlanksAfter = {};
  /// Whether the edit ends with the token that Characters end in. The rest of
  /// the input is then lexed afresh, as it must be once a comment is closed.
  bool Relexes = false;

  std::uint32_t end() const { return Index + NumDeleted; }
  /// The gap before inserted token \p I, or after the last of them.
  GapNeed &gap(std::size_t I) {
    return I < Inserted.size() ? Inserted[I].Before : After;
  }
  GapNeed gap(std::size_t I) const {
    return I < Inserted.size() ? Inserted[I].Before : After;
  }
};

/// Sorted by index, with no overlap. The end of input is never deleted.
using Edits = std::vector<Edit>;

} // namespace llgen::detail

#endif // LLGEN_RUNTIME_DETAIL_MACHINE_EDIT_H
