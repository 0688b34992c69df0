//===- Candidate.h - Repairs that compete -----------------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_RANKED_CANDIDATE_H
#define LLGEN_LIB_REPAIR_RANKED_CANDIDATE_H

#include "../Characters.h"
#include "../Methods.h"
#include "Outline.h"

namespace llgen::detail {

/// A repair to the characters of a line. Models refer to these by number.
enum class Rewrite : std::uint8_t {
  None,
  Respell,
  Split,
  Join,
  Swap,
  AddQuote,
  DropQuote,
  ChangeQuote,
  Enclose,
  LookAlike,
  DropCharacter,
  // These change only blanks and line ends.
  MoveLines,
  BreakLine,
  JoinLines,
  // These keep text that is no token: see the files in Text.
  Escape,
  Close,
  Requote,
  MendNumber,
  DropText,
  CommentOut
};

inline bool changesOnlyBlanks(Rewrite How) {
  return How >= Rewrite::MoveLines && How <= Rewrite::JoinLines;
}

/// What an edit of tokens does as a whole, where that is more than its parts.
enum class Form : std::uint8_t {
  Plain,
  MendsParting,
  /// It puts brackets round the rest of a line.
  Wraps,
  /// It deletes a pair of brackets with all that they hold.
  DropsGroup,
  /// It writes the rest of a half-typed line.
  FinishesLine
};

struct Candidate {
  Edits Changes;
  Rewrite How = Rewrite::None;
  /// For a rewrite, how much less likely it is than the best of its sort.
  int Size = 0;
  /// Whether the grammar names it in a %change.
  bool Preferred = false;
  /// Whether it closes brackets at the end of a line, or inserts a whole block.
  bool FitsLines = false;
  /// How unlikely its generator holds it to be, in 1/32 nat.
  int Prior = 0;
  /// What to report, if the edit alone does not say it well.
  std::string Message = {};
  /// If not empty, the scorer looks at these edits instead. They are those of a
  /// like candidate, and Prior says how the two differ.
  Edits ScoredAs = {};
  Form Shape = Form::Plain;
};

/// How many tokens before an error every edit is tried.
inline constexpr std::uint32_t NearWindow = 12;
/// It is also tried at so many tokens from the start of the line, which often
/// decide how the rest is read.
inline constexpr std::uint32_t LineHead = 2;

/// Whether two edits are one slip made twice, or the two halves of a bracket.
bool areRelated(const Edit &First, const Edit &Second,
                const Surroundings &Around, const BracketRoles &Brackets);

/// The candidates that edit tokens. None has been tried.
class TokenEdits {
public:
  TokenEdits(RepairContext &Shared, const Surroundings &Text,
             const BracketRoles &Roles);

  /// Each insertion, deletion and replacement of one token at \p Index that
  /// the stack there does not rule out.
  void addSingle(std::uint32_t Index, std::vector<Candidate> &Out);
  /// Runs of tokens deleted, and strings inserted.
  void addLonger(std::vector<Candidate> &Out);
  /// Each %change near the error or on its line, and some further back.
  void addChanges(std::vector<Candidate> &Out);
  /// The same replacement or deletion made twice on the error's line.
  void addRepeated(std::vector<Candidate> &Out);
  /// Brackets added and removed before \p To, however far back.
  void addFarBrackets(std::uint32_t To, std::vector<Candidate> &Out);
  /// \p First with one more edit, at or just before token \p Stuck. Only the
  /// favourite is paired with an unrelated edit further on: otherwise a poor
  /// first edit could win just by taking the next error in.
  void addSecond(const Edit &First, std::uint32_t Stuck, bool IsFavourite,
                 std::vector<Candidate> &Out);
  /// \p First, which is refused at token \p Stuck, made again wherever that
  /// helps on its line. So `f(a b c d)` gets three commas.
  void addRun(const Candidate &First, std::uint32_t Stuck,
              std::vector<Candidate> &Out);
  /// Such runs of a separator that is inserted at the error, or replaces it.
  void addSeparatorRuns(std::vector<Candidate> &Out);
  /// Whether token \p Stuck is refused for the same slip that \p C mends.
  bool recursAt(const Candidate &C, std::uint32_t Stuck);

private:
  bool isInsideGap(std::uint32_t Index) const;
  bool isDeletable(std::uint32_t Index) const;
  bool closesAtLineEnd(std::uint32_t Index, TokenKind Kind) const;
  Edit insertion(std::uint32_t Index, TokenKind Kind) const;
  Edit replacement(std::uint32_t Index, TokenKind Kind) const;
  const std::vector<TokenKind> &startersAt(std::uint32_t Index);
  void addWithoutLastSeparator(std::vector<Candidate> &Out);
  std::optional<Trial> repeat(Candidate &C, std::uint32_t Stuck);

  RepairContext &Context;
  Machine &M;
  const Tables &T;
  const Surroundings &Around;
  const BracketRoles &Brackets;
  std::uint32_t Error, Earliest, Near;
  /// From where on addClosers() has the closers at line ends.
  std::optional<std::uint32_t> Outermost;
  std::vector<TokenKind> Insertable, Starters;
};

/// The candidates that edit characters on the lines at the error: misspelt,
/// split, joined and swapped tokens, and look-alike characters.
void addRewrites(RepairContext &Context, const Surroundings &Around,
                 std::vector<Candidate> &Out);

/// The candidates that close a broken literal or comment, or add its escapes.
void addLiteralMends(RepairContext &Context, const Surroundings &Around,
                     const BracketRoles &Brackets, std::vector<Candidate> &Out);

/// The candidates that make a string, a number or a comment of stray text.
void addStrayMends(RepairContext &Context, const Surroundings &Around,
                   const BracketRoles &Brackets, std::vector<Candidate> &Out);

/// The candidates that indent, dedent, break and join the lines at the error.
void addLineEdits(RepairContext &Context, const Surroundings &Around,
                  std::vector<Candidate> &Out);

/// The outermost opener from token \p From on that is open at the error.
std::optional<std::uint32_t>
findOutermost(Machine &M, const BracketRoles &Brackets, std::uint32_t From);

/// The candidates that close brackets at the end of an earlier line.
void addClosers(RepairContext &Context, const Surroundings &Around,
                const Outline &Lines, std::vector<Candidate> &Out);

/// The candidates that mend the partings, or close a bracket on its own line.
/// They may be out of the reach of edits.
void addBlockEdits(RepairContext &Context, const Surroundings &Around,
                   const Outline &Lines, std::vector<Candidate> &Out);

/// The candidates that put a pair of brackets round the rest of a line, or
/// change or delete a pair at the error.
void addBracketPairs(RepairContext &Context, const Surroundings &Around,
                     const Outline &Lines, std::vector<Candidate> &Out);

/// The candidates that complete a half-typed line, or set it aside.
void addLineFinishes(RepairContext &Context, const Surroundings &Around,
                     const Outline &Lines, std::vector<Candidate> &Out);

/// Keeps the line end after \p Change, with the line tokens that it now gives.
void keepLineEnd(const Tables &T, Edit &Change, bool EndsLogicalLine);

/// The edit that ends the line before token \p NextLine with \p Kinds.
/// \p ClosesAll tells whether they leave no bracket open.
Edit insertAtLineEnd(Machine &M, const Surroundings &Around,
                     std::uint32_t NextLine, const TokenString &Kinds,
                     bool ClosesAll);

/// By terminal, whether it is a keyword that stands where a name or a literal
/// could, as `null` does.
std::vector<bool> findValueWords(const Tables &T);

/// Whether \p Typed is a slip or two away from the word \p Meant.
bool isMisspelling(std::string_view Typed, std::string_view Meant);

/// The candidates that put an earlier word in place of \p Suspect, or with
/// \p OnlyAlike those that it may be a misspelling of. A trial tells which of
/// them pass the predicate.
void addOtherWords(Machine &M, const Surroundings &Around,
                   const Misfit &Suspect, bool OnlyAlike,
                   std::vector<Candidate> &Out);

/// For each choice that offers \p Kind, the sorted terminals that it offers,
/// narrowest choice first. In C that one has `int` and `struct` beside a type
/// name, and not `goto`.
std::vector<TokenString> choicesOffering(const Tables &T, TokenKind Kind);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_CANDIDATE_H
