//===- Fixes.cpp - Edits of tokens as edits of text -----------------------===//

#include "Fixes.h"
#include "../Characters.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// A byte that no longer token is likely to have in it.
bool standsAlone(char C) {
  return std::string_view("()[]{},; \t\r\n").find(C) != std::string_view::npos;
}

/// Follows a run of tokens that touch, to tell what must come between them and
/// the next byte. It keeps the DFA state of each token that the lexer would
/// still be trying to extend.
class Spacer {
public:
  explicit Spacer(const Machine &M)
      : Lex(M.tables().Lex),
        KnowsLexer(!M.options().MakeLexer && Lex.ModeStart.size() != 0) {}

  void add(TokenKind Kind, std::string_view Text) {
    if (Text.empty())
      return;
    Last = Text.back();
    if (!KnowsLexer)
      return;
    for (std::uint32_t &State : Scans)
      State = stateAfter(Lex, State, Text);
    Scans.erase(std::remove(Scans.begin(), Scans.end(), 0U), Scans.end());
    for (std::uint32_t Mode = 0; Mode != Lex.ModeStart.size(); ++Mode) {
      std::uint32_t State = stateAfter(Lex, Lex.ModeStart[Mode], Text);
      // A made-up text need not have the kind asked for, as with a soft
      // keyword.
      if (ruleDoes(Lex, Lex.Accept[State], LexAction::Token) &&
          (Lex.ModeStart.size() == 1 ||
           Lex.RuleArg[Lex.Accept[State] - 1] == Kind))
        Scans.push_back(State);
    }
  }

  /// Skipped text runs on too if it is a word, say. Where its last match begins
  /// is not known, so each short suffix of \p Text is taken for it.
  void addSkipped(std::string_view Text, std::uint32_t Mode) {
    constexpr std::size_t MaxBytes = 64;
    if (!KnowsLexer || Text.empty() || standsAlone(Text.back()))
      return;
    for (std::size_t N = std::min(Text.size(), MaxBytes); N; --N) {
      std::uint32_t State =
          stateAfter(Lex, Lex.ModeStart[Mode], Text.substr(Text.size() - N));
      if (ruleDoes(Lex, Lex.Accept[State], LexAction::Skip)) {
        Scans.push_back(State);
        Last = Text.back();
      }
    }
  }

  /// What to write before a token or a comment that starts with \p Next, with
  /// the lexer in \p Mode.
  std::string_view separate(char Next, std::uint32_t Mode) {
    if (!Last || !wouldMerge(Next))
      return {};
    if (!KnowsLexer)
      return " ";
    for (char Blank : Blanks)
      if (skipsByte(Lex, Mode, Blank) && !readsOn(Blank))
        return part(Blank);
    // A pattern such as /end\s+if/ reads on over any blank. The trial has seen
    // that it fails in the next token, so the lexer backs up.
    for (char Blank : Blanks)
      if (Blanks.find(Next) == Blanks.npos && skipsByte(Lex, Mode, Blank) &&
          !extendsMatch(Blank))
        return part(Blank);
    return {};
  }

private:
  static constexpr std::string_view Blanks = " \n\t";

  std::string_view part(char Blank) {
    Scans.clear();
    return Blanks.substr(Blanks.find(Blank), 1);
  }

  bool extendsMatch(char Next) const {
    return std::any_of(Scans.begin(), Scans.end(), [&](std::uint32_t State) {
      return Lex.Accept[stateAfter(Lex, State, Next)] != 0;
    });
  }

  bool readsOn(char Next) const {
    return std::any_of(Scans.begin(), Scans.end(), [&](std::uint32_t State) {
      return stateAfter(Lex, State, Next) != 0;
    });
  }

  bool wouldMerge(char Next) const {
    if (!KnowsLexer)
      return !standsAlone(*Last) && !standsAlone(Next);
    return (isWordByte(*Last) && isWordByte(Next)) || readsOn(Next);
  }

  const LexTables &Lex;
  bool KnowsLexer;
  std::optional<char> Last;
  std::vector<std::uint32_t> Scans;
};

/// How many touching tokens before an edit may run on into it: two dots before
/// a third, say.
constexpr std::uint32_t MaxTokensBefore = 3;

void addTokensBefore(Machine &M, std::uint32_t Index, std::uint32_t Offset,
                     Spacer &Space) {
  std::uint32_t First = Index;
  for (; First && Index - First < MaxTokensBefore; --First) {
    Lexeme Before = M.lexeme(First - 1);
    // Deleted text may be all that lies after an inserted token.
    if (rangeOf(Before).End != Offset && !isInserted(Before))
      break;
    Offset = Before.Offset;
  }
  for (; First != Index; ++First)
    Space.add(M.lexeme(First).Kind, M.text(M.lexeme(First)));
}

void separateFromRest(const Source &Src, FixIt &Fix, Spacer &Space,
                      std::uint32_t Mode) {
  if (std::string_view Rest = Src.textFrom(Fix.Where.End); !Rest.empty())
    Fix.Text += Space.separate(Rest.front(), Mode);
}

} // namespace

void appendFixes(Machine &M, const Edit &Change, std::vector<FixIt> &Out) {
  std::uint32_t Offset = M.offsetOf(Change);
  std::vector<std::uint32_t> Modes = M.modesThrough(Change);
  std::size_t First = Out.size();
  Out.push_back({{Offset, Offset}, {}});
  for (std::uint32_t I = Change.Index; I != Change.end(); ++I) {
    Range Deleted = rangeOf(M.lexeme(I));
    // Skipped text goes too if the edit would leave it in another mode.
    std::uint32_t Gap = Out.back().Where.End;
    if (Deleted.Begin == Gap || M.modeAt(Gap) != Modes.back() ||
        M.modeAt(Deleted.Begin) != Modes.back())
      Out.back().Where.End = Deleted.End;
    else
      Out.push_back({Deleted, {}});
  }

  FixIt &Fix = Out[First];
  Spacer Space(M);
  addTokensBefore(M, Change.Index, Offset, Space);
  std::uint32_t Gap = Change.Index ? rangeOf(M.lexeme(Change.Index - 1)).End
                                   : M.source().start();
  if (Gap < Offset)
    Space.addSkipped(M.source().text({Gap, Offset}), Modes.front());
  for (std::size_t I = 0; I != Change.Inserted.size(); ++I) {
    const NewToken &New = Change.Inserted[I];
    std::string_view Text = textOf(M.tables(), New);
    if (!Text.empty())
      Fix.Text += Space.separate(Text.front(), Modes[I]);
    Fix.Text += Text;
    Space.add(New.Kind, Text);
  }
  separateFromRest(M.source(), Fix, Space, Modes.back());

  // Each later fix comes after skipped text.
  for (std::size_t I = First + 1; I != Out.size(); ++I) {
    Spacer Later(M);
    Later.addSkipped(
        M.source().text({Out[I - 1].Where.End, Out[I].Where.Begin}),
        Modes.back());
    separateFromRest(M.source(), Out[I], Later, Modes.back());
  }
}

} // namespace llgen::detail
