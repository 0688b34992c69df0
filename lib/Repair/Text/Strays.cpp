//===- Strays.cpp - Candidates that give stray text a home ----------------===//
//
// Text that the grammar has no token for was still meant as something:
//
//   {'a': ok}    {"a": "ok"}    A string, in other quotes or in none.
//   09  .5       9  0.5         A number.
//   x // note    x # note       A comment in another language's style.
//
//===----------------------------------------------------------------------===//

#include "Rewriter.h"
#include "llgen/Runtime/Detail/CodePoint.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

namespace llgen::detail {
namespace {

/// How many places are tried as the end of a stray text.
constexpr unsigned MaxStrayEnds = 12;
constexpr std::size_t MaxNumberBytes = 64, MaxRemarkBytes = 2048;

class StrayMender : Rewriter {
public:
  StrayMender(RepairContext &Shared, const Surroundings &Text,
              const BracketRoles &Roles, std::vector<Candidate> &Found)
      : Rewriter(Shared, Text, Found), Brackets(Roles),
        Syntax(Shared.quoting()), Mode(M.modeAt(Error)) {}

  void run() {
    std::uint32_t First = firstOnLine();
    for (std::uint32_t I = Error + 1; I-- > First;)
      if (startsMarks(I))
        mendRemark(I);
    if (!hasText(Error))
      return;
    std::uint32_t Word = Error;
    while (Word > First && touches(Word) && !isDelimiter(Word - 1) &&
           !isQuoted(Word - 1))
      --Word;
    if (isInvalid(Error)) {
      requote();
      dropProse(Word);
    }
    mendNumber(Word);
    for (std::uint32_t Start :
         std::set{Word, Error, Error - (Error > First && !isInvalid(Error))})
      enclose(Start);
  }

private:
  bool isInvalid(std::uint32_t I) const {
    return Around[I].Kind == InvalidKind && !Around[I].IsLine;
  }
  bool hasText(std::uint32_t I) const {
    return Around[I].Kind != EndKind && !Around[I].IsLine;
  }
  /// Whether token \p I stands right against the one before.
  bool touches(std::uint32_t I) const {
    return hasText(I) && Around[I].Before == Whitespace::None;
  }
  char firstByte(std::uint32_t I) const { return M.text(M.lexeme(I)).front(); }
  bool isPunctuation(std::uint32_t I) const {
    return T.isLiteral(Around[I].Kind) && !T.isKeyword(Around[I].Kind);
  }
  bool isDelimiter(std::uint32_t I) const {
    return isPunctuation(I) &&
           (T.isSeparator(Around[I].Kind) ||
            Brackets.isBracket(Around[I].Kind) || !isInvalid(Error) ||
            I + 1 == Error || !isDigit(firstByte(I + 1)));
  }
  bool isQuoted(std::uint32_t I) const {
    return !isPunctuation(I) && Syntax.openedBy(Mode, M.text(M.lexeme(I)));
  }
  /// Whether any word is a token, as it is in most languages but not in JSON.
  bool hasNames() const {
    return T.Lex.ruleAt(T.Lex.step(T.Lex.ModeStart[Mode], 'x'))
        .does(LexAction::Token);
  }
  bool isName(std::uint32_t I) const {
    return hasText(I) && !isInvalid(I) && isLetter(firstByte(I));
  }

  /// The ways to quote a string, with the one that the file uses most first.
  const std::vector<Quotes> &strings() {
    if (!Strings.empty() || (Strings = Syntax.strings(Mode)).size() < 2)
      return Strings;
    std::map<char, int> Uses;
    for (std::uint32_t I = Around.begin(); I != Around.end(); ++I)
      if (hasText(I) && !isInvalid(I) && !T.isLiteral(Around[I].Kind))
        ++Uses[firstByte(I)];
    // Quotes that hold only a character stay last.
    auto Key = [&](const Quotes &Q) {
      return std::pair(Syntax.enclose(Q, "").has_value(), Uses[Q.Opener[0]]);
    };
    std::stable_sort(
        Strings.begin(), Strings.end(),
        [&](const Quotes &A, const Quotes &B) { return Key(A) > Key(B); });
    return Strings;
  }

  /// Offers \p Content as a string in place of \p Where. One character is also
  /// offered in the quotes that the grammar has for characters.
  bool offerString(const Candidate &C, Range Where, std::string_view Content,
                   bool MayComplete) {
    Context.charge(Content.size());
    bool IsTried = !std::any_of(Content.begin(), Content.end(), isWordByte) &&
                   C.How == Rewrite::Enclose;
    bool IsFound = false;
    for (const Quotes &Marks : strings()) {
      bool IsCharacter =
          !Content.empty() && !Syntax.enclose(Marks, "") &&
          Content.size() == 1U + Syntax.startsEscape(Marks, Content[0]);
      std::optional<std::string> Text = Syntax.enclose(Marks, Content);
      if (!Text || (!IsCharacter && std::exchange(IsTried, true)))
        continue;
      Candidate Quoted = C;
      Quoted.Prior -= IsCharacter && Content.size() > 1 ? 2 * Nat : 0;
      // The quotes must not hide that the file is in another encoding.
      if (C.How == Rewrite::Enclose &&
          findMalformedUTF8(Content) != Content.npos)
        Quoted.Message += ", which is not UTF-8";
      Quoted.Message += "; did you mean " + quoteText(*Text) + "?";
      IsFound |= offer(std::move(Quoted), {Where, *Text}, MayComplete);
    }
    return IsFound;
  }

  /// Gives the grammar's quotes to text that has others.
  void requote() {
    std::uint32_t Begin = placeOf(Error).Begin;
    std::string Text = textOf({Begin, lineEndFrom(Begin)});
    std::optional<Quotes> Marks = quotationMarks(Text);
    if (!Marks)
      return;
    std::size_t Inside = Marks->Opener.size(), At = Inside;
    // A string of the grammar is broken, and not in the wrong quotes.
    if (std::optional<Quotes> Own = Syntax.openedBy(Mode, Text);
        Own && Syntax.enclose(*Own, "text"))
      return;
    auto Offer = [&](std::size_t End, std::size_t Past, int Prior) {
      return offerString(
          rewriteAs(Rewrite::Requote, Prior,
                    "wrong quotes around " +
                        quoteText(Text.substr(Inside, End - Inside))),
          {Begin, Begin + static_cast<std::uint32_t>(Past)},
          Text.substr(Inside, End - Inside), Past == Text.size());
    };
    for (unsigned Count = 0; Count != MaxStrayEnds; ++Count, ++At)
      if ((At = Text.find(Marks->Closer, At)) == std::string::npos ||
          Offer(At, At + Marks->Closer.size(), Nat / 2))
        break;
    if (Text.find(Marks->Closer, Inside) == std::string::npos &&
        Begin + Text.size() == M.source().end() && hasAlphanumeric(Text))
      Offer(Text.size(), Text.size(), 3 * Nat);
  }

  /// How unlikely it is that \p Text, which starts with token \p Start and has
  /// no stray word, has lost its quotes.
  int surpriseAt(std::uint32_t Start, std::string_view Text) {
    if (isInvalid(Start))
      return !hasAlphanumeric(Text)
                 ? 3
                 : strings().empty() ||
                       !Syntax.startsEscape(strings()[0], Text[0]);
    if (Text.size() != M.lexeme(Start).Length)
      return 4;
    return isDigit(Text[0]) ? 2 : T.isKeyword(Around[Start].Kind) ? 7 : 4;
  }

  /// Quotes a run of tokens from \p Start on. That is likely only if they
  /// cannot be code.
  void enclose(std::uint32_t Start) {
    if (!hasText(Start) || isQuoted(Start) ||
        (isInvalid(Start) && quotationMarks(M.text(M.lexeme(Start)))))
      return;
    // A string does not start with what is plainly code.
    if (T.isSeparator(Around[Start].Kind) ||
        (T.isKeyword(Around[Start].Kind) && hasNames() && !isName(Start + 1)) ||
        (isPunctuation(Start) && isInvalid(Start + 1) && hasNames()))
      return;
    bool HasStrayWord = false, IsOneWord = true;
    int NumValid = 0, NumMarks = 0;
    unsigned NumTried = 0;
    int NumKnown = 0;
    for (std::uint32_t I = Start;
         hasText(I) && (I == Start || !Around[I].startsLine()) &&
         NumTried != MaxStrayEnds && NumValid < 8;
         ++I) {
      std::string_view Token = M.text(M.lexeme(I));
      HasStrayWord |=
          isInvalid(I) && std::any_of(Token.begin(), Token.end(), isWordByte);
      IsOneWord &= (I == Start || touches(I)) && !isName(I) && !isQuoted(I) &&
                   (!isPunctuation(I) || (I != Start && touches(I + 1) &&
                                          isDigit(firstByte(I + 1)) &&
                                          !T.isSeparator(Around[I].Kind) &&
                                          !Brackets.isBracket(Around[I].Kind)));
      if (isQuoted(I) && (!touches(I) || isInvalid(I)))
        return;
      NumKnown +=
          isName(I) && (I == Start || !touches(I) || isInvalid(Start)) &&
          Token.size() > isInvalid(Start) && !T.isKeyword(Around[I].Kind) &&
          Around.occursElsewhere(Around[I]);
      NumValid += !isInvalid(I);
      NumMarks += isPunctuation(I) || isQuoted(I);
      bool IsInsideWord = touches(I + 1) && !isPunctuation(I + 1);
      if (I < Error || IsInsideWord ||
          (HasStrayWord && isInvalid(I + 1) && !Around[I + 1].startsLine()))
        continue;
      Range Where{placeOf(Start).Begin, placeOf(I).End};
      std::string Text = textOf(Where);

      Candidate C =
          rewriteAs(Rewrite::Enclose, 0, "unexpected " + quoteText(Text));
      if (HasStrayWord || (IsOneWord && I != Start))
        C.Prior = Nat + (isWordByte(Text[0]) ? 0 : 2 * Nat) +
                  (HasStrayWord ? 0 : 2 * Nat) + NumMarks * 3 * Nat / 2;
      else
        C.Size = NumValid + surpriseAt(Start, Text);
      // A run of marks with a blank after it starts a remark.
      if (startsMarks(Start) &&
          Text.find_first_of(" \t") == marksAt(Start).size())
        C.Prior += 6 * Nat;
      ++NumTried;
      // Where a word is a name, one that starts with a digit is no string.
      if (isDigit(Text[0]) && hasNames())
        C.Prior += 8 * Nat;
      // Names that the file uses elsewhere are code.
      C.Prior += HasStrayWord ? 0 : NumKnown * 3 * Nat;
      if (offerString(C, Where, Text,
                      HasStrayWord && Around[I + 1].startsLine()) &&
          (HasStrayWord || !isName(I)))
        return;
    }
  }

  /// Makes one token of a number that is nearly one, as `09`, `.5` and `1_000`
  /// may be. No digit that counts is lost.
  void mendNumber(std::uint32_t Start) {
    std::uint32_t Last = Error;
    while (touches(Last + 1) && !isQuoted(Last + 1) &&
           (!isPunctuation(Last + 1) ||
            (isInvalid(Last) && !T.isSeparator(Around[Last + 1].Kind) &&
             !Brackets.isBracket(Around[Last + 1].Kind))))
      ++Last;
    for (std::uint32_t End : std::set{Error, Last})
      mendNumber({placeOf(Start).Begin, placeOf(End).End});
  }

  void mendNumber(Range Where) {
    std::string Text = textOf(Where);
    std::size_t First = Text.find_first_of("0123456789");
    if (Text.size() < 2 || Text.size() > MaxNumberBytes || First > 2 ||
        Text.find_first_not_of("+-.") != First)
      return;
    std::set<std::string> Seen{Text};
    auto Offer = [&](const std::string &New, int Prior) {
      LexerRule Rule = T.Lex.ruleAt(
          T.Lex.afterFailing(T.Lex.step(T.Lex.ModeStart[Mode], New)));
      if (Rule.does(LexAction::Token) && !T.isLiteral(Rule.terminal()) &&
          Seen.insert(New).second)
        offer(rewriteAs(
                  Rewrite::MendNumber, Prior,
                  (isInvalid(Error) && placeOf(Error).Begin == Where.Begin &&
                           placeOf(Error).End == Where.End
                       ? describeInvalid(T.Lex, M.source(), M.lexeme(Error))
                       : "malformed number " + quoteText(Text)) +
                      "; did you mean " + quoteText(New) + "?"),
              {Where, New});
    };
    std::string Unpadded = Text;
    while (Unpadded[First] == '0' && isDigit(Unpadded[First + 1]) &&
           !(First && Text[First - 1] == '.'))
      Unpadded.erase(First, 1);
    Offer(Unpadded, 0);
    // A zero changes nothing where a run of digits is missing.
    for (std::size_t At = 0; At <= Text.size(); ++At)
      if (!isDigit(Text[At]) && !(At && isDigit(Text[At - 1])))
        Offer(std::string(Text).insert(At, "0"), Nat / 2);
    for (std::size_t At = 0; isInvalid(Error) && At != Text.size(); ++At) {
      if (isDigit(Text[At]) || Text[At] & 0x80)
        continue;
      std::string Without = Text;
      Without.erase(std::remove(Without.begin(), Without.end(), Text[At]),
                    Without.end());
      bool IsDoubled = Text[At + 1] == Text[At];
      // Between digits, only a mark that groups them can go.
      bool PartsNumbers = At && isDigit(Text[At + 1]) && Text[At] != '_' &&
                          !quotationMarks(Text.substr(At));
      Offer(Without, isLetter(Text[At]) || Text[At] == '-'
                         ? (hasNames() ? 3 : 6) * Nat
                     : PartsNumbers ? 8 * Nat
                                    : Nat);
      Offer(std::string(Text).erase(At, 1), IsDoubled ? Nat : 8 * Nat);
    }
  }

  /// \name Remarks: comments in another language's style, and prose.
  /// @{
  /// The run of marks that starts at token \p I.
  std::string marksAt(std::uint32_t I) const {
    std::string_view Rest = M.source().textFrom(placeOf(I).Begin).substr(0, 4);
    return {Rest.begin(), std::find_if_not(Rest.begin(), Rest.end(), isMark)};
  }

  /// Whether token \p I starts marks that may be meant to open a comment.
  bool startsMarks(std::uint32_t I) const {
    if (!hasText(I) || !(isInvalid(I) || isPunctuation(I)) ||
        (touches(I) && !isInvalid(I)) || T.isSeparator(Around[I].Kind) ||
        Brackets.isBracket(Around[I].Kind) || isQuoted(I))
      return false;
    return marksAt(I).size() >= (isInvalid(I) ? 1 : 2);
  }

  /// How many words follow another word, from token \p First up to \p Offset.
  int countProse(std::uint32_t First, std::uint32_t Offset) const {
    auto IsWord = [&](std::uint32_t I) {
      return isLetter(firstByte(I)) && !T.isKeyword(Around[I].Kind);
    };
    int Count = 0;
    for (std::uint32_t I = First + 1; hasText(I) && placeOf(I).Begin < Offset;
         ++I)
      Count += !touches(I) && IsWord(I) && hasText(I - 1) && IsWord(I - 1);
    return Count;
  }

  /// What it costs to take the same tokens for a remark. They are less likely
  /// one the more they look like code.
  int remarkCost(std::uint32_t First, std::uint32_t Offset) const {
    int NumMarks = 0, NumValid = 0;
    for (std::uint32_t I = First; hasText(I) && placeOf(I).Begin < Offset;
         ++I) {
      NumValid += !isInvalid(I);
      NumMarks += isPunctuation(I);
    }
    return NumMarks * Nat +
           NumValid * (countProse(First, Offset) ? Nat / 2 : 2 * Nat);
  }

  /// Deletes \p Where. If need be, a separator that it leaves dangling goes
  /// too.
  void drop(std::uint32_t First, Range Where, int Prior) {
    Candidate C =
        rewriteAs(Rewrite::DropText, Prior,
                  "unexpected " + quoteText(textOf(Where)) + "; deleted it");
    if (offer(C, {Where, ""}, /*MayComplete=*/false))
      return;
    if (First > Earliest && T.isSeparator(Around[First - 1].Kind)) {
      Range Mark = placeOf(First - 1);
      Candidate Both = C;
      Both.Prior += 2 * Nat;
      if (offer(std::move(Both),
                {{Mark.Begin, Where.End}, textOf({Mark.End, Where.Begin})},
                /*MayComplete=*/false))
        return;
    }
    // A remark may stand where a separator is missing.
    for (std::uint32_t I = 0; I != T.Separators.size(); ++I) {
      std::string Mark(T.TerminalText[T.Separators[I]]);
      Candidate Both = C;
      Both.Prior += 2 * Nat;
      Both.Message += "; also expected " + quoteText(Mark);
      if (offer(std::move(Both), {Where, Mark}, /*MayComplete=*/false))
        return;
    }
    // The next error may be more stray text.
    if (std::optional<Edit> E = effectOf({Where, ""});
        E && isInvalid(E->end()) && Around[E->end()].startsLine())
      drop(First, {Where.Begin, lineEndFrom(placeOf(E->end()).Begin)},
           Prior + remarkCost(E->end(), lineEndFrom(placeOf(E->end()).Begin)));
  }

  /// Writes the remark that the marks at \p First open as the grammar's own
  /// comment. If it has none, the remark is deleted.
  void mendRemark(std::uint32_t First) {
    std::string Opener = marksAt(First);
    Range Where{placeOf(First).Begin, lineEndFrom(placeOf(First).Begin)};
    std::string Text(
        M.source().textFrom(Where.Begin).substr(0, MaxRemarkBytes));
    // The same marks backwards close a block, as those of `/*` do.
    std::string End{Opener.rbegin(), Opener.rend()};
    End.erase(0, End.size() - std::min<std::size_t>(End.size(), 2));
    std::size_t At = End.size() == 2 && End[0] != End[1] ? Text.find(End, 2)
                                                         : std::string::npos;
    bool IsBlock = At != std::string::npos;
    bool IsRepeated = Opener.size() > 1 && Opener[0] == Opener[1];
    if (IsBlock) {
      Where.End = Where.Begin + static_cast<std::uint32_t>(At + End.size());
      Text = Text.substr(End.size(), At - End.size());
    } else if (IsRepeated || (isInvalid(First) && Opener.size() == 1 &&
                              (Around[First].startsLine() ||
                               (isBlank(Text[1]) && isWordByte(Text[2]))))) {
      Text = textOf(Where);
      Text.erase(0, Text.find_first_not_of(Opener[0]));
    } else {
      return;
    }
    // Marks that have parsed so far are an operator, unless prose follows.
    if (Where.End <= placeOf(Error).Begin ||
        (!IsBlock && placeOf(Error).Begin >= Where.Begin + Opener.size() &&
         countProse(First, Where.End) < 2))
      return;
    // Code after marks that are no token at all has likely been commented out.
    bool IsClear =
        isInvalid(First) && (IsBlock || IsRepeated ||
                             (Around[First].startsLine() && isBlank(Text[0])));
    int Prior = remarkCost(First + 1, Where.End) / (IsClear   ? 8
                                                    : IsBlock ? 2
                                                              : 1) +
                (isInvalid(First) || IsBlock ? Nat : 3 * Nat) +
                (IsBlock || Around[First].startsLine() ? 0 : Nat);
    if (!IsBlock && !IsRepeated &&
        std::none_of(Text.begin(), Text.end(), isWordByte))
      return;
    Prior += hasAlphanumeric(Text) ? 0 : 6 * Nat;

    std::optional<Quotes> Enclosing = Syntax.blockComment(Mode);
    std::string Line = Syntax.lineComment(Mode), New;
    if (Enclosing && (IsBlock || Line.empty())) {
      New = Enclosing->Opener + Text + (IsBlock ? "" : " ") + Enclosing->Closer;
    } else if (!Line.empty() &&
               isAllBlank(textOf({Where.End, lineEndFrom(Where.End)}))) {
      New = Line;
      for (char C : Text)
        New += C == '\n' ? C + Line : std::string(1, C);
    } else {
      if (isInvalid(First) || IsBlock)
        drop(First, Where, Prior);
      return;
    }
    offer(rewriteAs(Rewrite::CommentOut, Prior,
                    quoteText(IsBlock ? Opener.substr(0, 2) : Opener) +
                        " starts no comment; did you mean " +
                        quoteText(hasPrefix(New, Line) && !Line.empty()
                                      ? Line
                                      : Enclosing->Opener) +
                        "?"),
          {Where, New}, /*MayComplete=*/false);
  }

  /// Deletes a line that starts with a word in which no token starts.
  void dropProse(std::uint32_t First) {
    std::uint32_t Begin = placeOf(First).Begin, End = lineEndFrom(Begin);
    if (Around[First].startsLine() && isWordByte(firstByte(First)))
      drop(First, {Begin, End}, 6 * Nat + remarkCost(First, End));
  }
  /// @}

  const BracketRoles &Brackets;
  Quoting &Syntax;
  std::uint32_t Mode;
  std::vector<Quotes> Strings;
};

} // namespace

void addStrayMends(RepairContext &Context, const Surroundings &Around,
                   const BracketRoles &Brackets, std::vector<Candidate> &Out) {
  StrayMender(Context, Around, Brackets, Out).run();
}

} // namespace llgen::detail
