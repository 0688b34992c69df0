//===- Literals.cpp - Candidates that mend a broken literal ---------------===//
//
// A broken literal stays that literal:
//
//   f("abc, n);       f("abc", n);       A quote is put back, dropped or
//   changed. "a 27" screen"    "a 27\" screen"    What may not stand in it is
//   escaped. a; /* note        a; /* note */      What runs on is closed on
//   some line.
//
// Each edit of the error's line is first a draft. Drafts are priced by
// LineCost, which is cheap, and only the likeliest are lexed in context and
// parsed.
//
//===----------------------------------------------------------------------===//

#include "LineCost.h"
#include "Rewriter.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

namespace llgen::detail {
namespace {

/// How many drafts are lexed in context, and how many become candidates.
constexpr std::size_t MaxDraftsTried = 32, MaxDraftsKept = 4;
/// The bytes that may be read to price the drafts of one line.
constexpr std::size_t MaxPricedBytes = 200'000;
/// How many quotes after an opener are each taken for its true closer.
constexpr unsigned MaxInnerQuotes = 16;
/// A literal or a comment that runs on is closed on one of so many lines.
constexpr unsigned MaxOpenLines = 200;

class LiteralMender : Rewriter {
public:
  LiteralMender(RepairContext &Shared, const Surroundings &Text,
                const BracketRoles &Roles, std::vector<Candidate> &Found)
      : Rewriter(Shared, Text, Found), Brackets(Roles),
        Syntax(Shared.quoting()) {}

  void run() {
    for (std::uint32_t I = Error + 1; I-- > Earliest && I + 8 > Error;)
      if (runsOn(I)) {
        closeOnSomeLine(I);
        break;
      }
    if (!Around[Error].IsLine && Around[Error].Kind != EndKind && readLine())
      mendLine();
  }

private:
  struct Literal {
    std::uint32_t Index;
    Quotes Marks;
  };
  /// An edit of the line, with offsets into Line.
  struct Draft {
    std::size_t Begin, End;
    std::string Text;
    Candidate Repair;
    int Cost = 0;
  };

  std::optional<Quotes> quotesAt(std::uint32_t Index) {
    if (T.isLiteral(Around[Index].Kind) && !T.Lex.hasContextual())
      return std::nullopt;
    return Syntax.openedBy(M.modeAt(Index),
                           M.source().textFrom(placeOf(Index).Begin));
  }

  /// The message for a repair of token \p Index.
  std::string message(std::uint32_t Index, const std::string &Remedy) const {
    if (Around[Index].Kind != InvalidKind)
      return Remedy;
    return describeInvalid(T.Lex, M.source(), M.lexeme(Index)) + "; " + Remedy;
  }

  /// \name A literal or comment that may span lines.
  /// @{
  bool runsOn(std::uint32_t Index) {
    Range Where = placeOf(Index);
    if (Around[Index].IsLine || T.isLiteral(Around[Index].Kind) ||
        isInserted(M.lexeme(Index)))
      return false;
    Context.charge((Where.End - Where.Begin) / 16);
    std::string_view Text = M.source().text(Where);
    if (hasLineEnd(Text))
      return !isAllBlank(Text);
    std::optional<Quotes> Marks;
    return Around[Index].Kind == InvalidKind && (Marks = quotesAt(Index)) &&
           Marks->IsComment;
  }

  /// Closes it on the first line after which the rest reads as code.
  void closeOnSomeLine(std::uint32_t Index) {
    constexpr std::uint32_t Proof = 12;
    Range Where = placeOf(Index);
    std::optional<Quotes> Marks = quotesAt(Index);
    bool IsInvalid = Around[Index].Kind == InvalidKind;
    std::vector<std::string> Closers;
    if (Marks)
      Closers = {Marks->Closer};
    else if (IsInvalid || M.modeAt(Index))
      Closers = Syntax.modeClosers();
    std::string Text = textOf(Where);
    std::size_t Begin = Marks ? Marks->Opener.size() : 0;
    std::string Lead(Marks && Marks->IsComment && Begin < Text.size() &&
                         isBlank(Text[Begin]),
                     ' ');

    auto CloseAt = [&](std::size_t At, int Prior, bool IsLast) {
      auto Offset = Where.Begin + static_cast<std::uint32_t>(At);
      for (const std::string &End : Closers) {
        std::string Message = message(Index, "expected " + quoteText(End));
        // The lexer has named the closer already if it depends on the opener.
        if (std::size_t Last = Message.rfind("; expected ");
            Last != Message.find("; expected "))
          Message.erase(Last);
        Candidate C =
            rewriteAs(Rewrite::Close, Prior + (IsInvalid ? 0 : Nat), Message);
        FixIt Fix{{Offset, Offset}, Lead + End};
        if (IsLast && offer(C, Fix))
          return true;
        if (std::optional<Edit> E = effectOf(Fix, /*Relexes=*/true);
            E && passes(*E, Proof)) {
          C.Changes = {std::move(*E)};
          Out.push_back(std::move(C));
          return true;
        }
      }
      return false;
    };
    // Each try may lex all the text, and half the steps stay for the last one.
    std::uint64_t Reserve = Context.stepsLeft() / 2;
    for (unsigned Number = 0; Number != MaxOpenLines && Begin <= Text.size() &&
                              Context.stepsLeft() > Reserve;
         ++Number) {
      std::size_t End =
          std::min(Text.find_first_of("\r\n", Begin), Text.size());
      std::size_t Last = End;
      while (Last > Begin && isBlank(Text[Last - 1]))
        --Last;
      // The closer may belong before the marks that end the line. On the first
      // line it may belong after any word.
      // A separator at the end is more likely code than part of a string.
      for (std::uint32_t I = 0;
           Marks && !Marks->IsComment && I != T.Separators.size(); ++I)
        if (Last > Begin &&
            T.TerminalText[T.Separators[I]] == Text.substr(Last - 1, 1) &&
            CloseAt(Last - 1, 0, false))
          return;
      std::size_t At = Last;
      for (unsigned Left = Number ? 5 : 24; Left && (At > Begin || !Number);) {
        if (At == Last || !isWordByte(Text[At])) {
          if (CloseAt(At, At == Last ? 0 : Nat, false))
            return;
          --Left;
        }
        if (At == Begin || (Number && !isMark(Text[At - 1])))
          break;
        --At;
      }
      Begin = End + 1;
    }
    if (IsInvalid)
      CloseAt(Text.find_last_not_of(" \t\r\n") + 1, 2 * Nat, true);
  }
  /// @}

  /// \name The literals of the error's line.
  /// @{
  /// Returns whether anything on the line looks like a broken literal.
  bool readLine() {
    First = firstOnLine();
    Start = placeOf(First).Begin;
    std::uint32_t End = lineEndFrom(placeOf(Error).Begin);
    for (Past = First; Past < Around.end() && placeOf(Past).Begin <= End &&
                       Around[Past].Kind != EndKind && !Around[Past].IsLine;
         ++Past) {
      Range Where = placeOf(Past);

      if (Past == Error && !hasLineEnd(M.source().text(Where)))
        End = lineEndFrom(Where.End);
      if (std::optional<Quotes> Marks = quotesAt(Past);
          Marks && !Marks->IsComment) {
        Literals.push_back({Past, std::move(*Marks)});
        // The opener of a contextual token is a mark while it has no closer.
        IsOpenContextual |= Past == Error && T.isLiteral(Around[Past].Kind);
        HasBroken |= Around[Past].Kind == InvalidKind || IsOpenContextual;
      } else if (Around[Past].Kind == InvalidKind && !Literals.empty()) {
        // An escape has ended up outside its literal.
        HasBroken |= Syntax.startsEscape(Literals.front().Marks,
                                         M.text(M.lexeme(Past)).front());
      }
    }
    Line = textOf({Start, End});
    IsCut = End != M.source().end() &&
            !hasLineEnd(M.source().textFrom(End).substr(0, 1));
    Mode = M.modeAt(First);
    IsInMode = T.Lex.ModeStart.size() > 1 &&
               (M.modeAt(Error) != Mode || Around[Error].Kind == InvalidKind);
    return IsInMode || (!Literals.empty() && (HasBroken || touchesWord()));
  }

  /// Whether a word touches a literal near the error, as in `"a "b" c"`.
  bool touchesWord() const {
    return std::any_of(Literals.begin(), Literals.end(), [&](const Literal &L) {
      Range Where = placeOf(L.Index);
      if (L.Index > Error || L.Index + 4 < Error ||
          T.isLiteral(Around[L.Index].Kind))
        return false;
      return (Where.End - Start < Line.size() &&
              isWordByte(Line[Where.End - Start])) ||
             (L.Index == Error && Where.Begin > Start &&
              !isBlank(Line[Where.Begin - Start - 1]));
    });
  }

  void draft(std::size_t Begin, std::size_t End, std::string Text,
             Candidate Repair) {
    Drafts.push_back({Begin, End, std::move(Text), std::move(Repair)});
  }

  /// Whether a quote at \p At would be escaped by the mark before it.
  bool followsEscape(std::size_t At) const {
    std::size_t Count = 0;
    while (Count != At && !Literals.empty() &&
           Syntax.startsEscape(Literals.front().Marks, Line[At - Count - 1]))
      ++Count;
    return Count % 2;
  }

  /// The candidate for a quote that is added at \p At. It is a closing one if
  /// it falls within what the lexer has taken for a literal.
  Candidate addedQuote(std::size_t At, bool Closes) const {
    for (const Literal &L : Literals)
      if (Range Where = placeOf(L.Index);
          Where.Begin < Start + At &&
          Start + At < Where.End + (Around[L.Index].Kind == InvalidKind))
        return rewriteAs(Rewrite::AddQuote, 0,
                         message(L.Index, "missing closing quote"));
    return rewriteAs(Rewrite::AddQuote, Closes ? 0 : 3 * Nat / 2,
                     Closes ? "missing closing quote"
                            : "missing opening quote");
  }

  /// Drafts \p Quote at each place that does not cut a word or a character. Of
  /// a long line, only the places nearest the error are tried.
  void addQuote(const std::string &Quote, bool OnlyCloses) {
    std::size_t Left = MaxPricedBytes / 2 / (Line.size() + 1) + 1;
    std::size_t Last =
        std::min<std::size_t>(placeOf(Error).End - Start, Line.size());
    for (std::size_t At = Last + 1; Left && At--;)
      if (!At || (!(isWordByte(Line[At - 1]) && isWordByte(Line[At])) &&
                  !isContinuation(Line[At]) && !followsEscape(At))) {
        draft(At, At, Quote, addedQuote(At, OnlyCloses));
        --Left;
      }
  }

  /// Drafts the edits that drop a quote, or make another mark into one.
  void editQuotes(const Quotes &Marks) {
    const std::string &Quote = Marks.Closer;
    unsigned Left = 2 * MaxInnerQuotes;
    for (std::size_t At = 0; Left && At != Line.size(); ++At) {
      std::string_view Rest = std::string_view(Line).substr(At);
      if (hasPrefix(Rest, Quote)) {
        // A quote that starts a word was most likely meant.
        std::size_t End = At + Quote.size();
        bool IsDoubled = At && Line[At - 1] == Quote.back();
        bool IsLast = Line.find(Quote, End) == std::string::npos;
        Candidate C = rewriteAs(Rewrite::DropQuote, IsDoubled ? Nat
                                                    : IsLast  ? 2 * Nat
                                                              : 6 * Nat);
        // So was one with a word after it, which would become code.
        C.Prior += IsLast && hasAlphanumeric(Rest) ? 3 * Nat : 0;
        C.Size = isWordByte(Line[End]) && !IsDoubled ? 2 : 0;
        draft(At, End, "", std::move(C));
        if (At && Syntax.startsEscape(Marks, Line[At - 1]))
          draft(At - 1, At, "", rewriteAs(Rewrite::DropCharacter, 5 * Nat));
        --Left;
      } else if (std::optional<Quotes> Other = quotationMarks(Rest)) {
        draft(At, At + Other->Opener.size(), Quote,
              rewriteAs(Rewrite::ChangeQuote, Nat / 2));
        --Left;
      }
    }
  }

  /// The text of a \p Content that its own quotes \p Marks cannot hold as it
  /// is: with escapes or, if the pattern has none, in other quotes.
  std::optional<std::pair<std::string, Candidate>>
  rewrap(const Literal &L, std::string_view Content) {
    if (std::optional<std::string> Text = Syntax.enclose(L.Marks, Content))
      return std::pair(*Text, rewriteAs(Rewrite::Escape, 0));
    for (const Quotes &Other : Syntax.strings(Mode))
      if (std::optional<std::string> Text = Syntax.enclose(Other, Content))
        return std::pair(*Text, rewriteAs(Rewrite::Requote, Nat));
    return std::nullopt;
  }

  /// What it costs to take the quote at [\p Begin, \p End) for content. One
  /// within a word is an apostrophe, and one with no word beside it is likely
  /// what it seems.
  int innerQuoteCost(std::size_t Begin, std::size_t End, bool IsFirst) const {
    int NumWords = isWordByte(Line[Begin - 1]) + isWordByte(Line[End]);
    if (NumWords == 2)
      return Nat / 2;
    return (IsFirst ? 2 * Nat : Nat / 2) + (NumWords ? 0 : Nat);
  }

  /// Takes each later quote for the closer of \p L, and escapes what is before
  /// it.
  void escapeWithin(const Literal &L) {
    const Quotes &Marks = L.Marks;
    std::size_t Begin = placeOf(L.Index).Begin - Start;
    std::size_t Inside = Begin + Marks.Opener.size(), At = Inside;
    int Prior = 0;
    for (unsigned Count = 0; Count != MaxInnerQuotes; ++Count, ++At) {
      if ((At = Line.find(Marks.Closer, At)) == std::string::npos)
        break;
      std::size_t End = At + Marks.Closer.size();
      Context.charge(At - Begin);
      // A literal that may not be empty gets a blank.
      auto Mend = rewrap(L, At == Inside && Around[L.Index].Kind == InvalidKind
                                ? " "
                                : Line.substr(Inside, At - Inside));
      if (Mend && Line.compare(Begin, End - Begin, Mend->first) != 0) {
        auto &[Text, C] = *Mend;
        C.Prior += Prior;
        C.Prior += Syntax.startsEscape(Marks, Line[At - 1]) ? 3 * Nat : 0;
        // The marks that make the escapes are no part of the content.
        int Added =
            static_cast<int>(Text.size()) - static_cast<int>(End - Begin);
        C.Message = (Count && Around[L.Index].Kind != InvalidKind
                         ? "a quote inside this literal ends it early; "
                         : message(L.Index, "")) +
                    "did you mean " + quoteText(Text) + "?";
        draft(Begin, End, std::move(Text), std::move(C));
        Drafts.back().Cost = -std::max(Added, 0) * Nat;
      }

      if (At == Inside || !Syntax.startsEscape(Marks, Line[At - 1]))
        Prior += innerQuoteCost(At, End, /*IsFirst=*/!Prior);
    }
    // A literal that is cut off may also have a bad or a half-typed escape.
    if (Around[L.Index].Kind != InvalidKind || Inside > Line.size())
      return;
    std::string Rest = Line.substr(Inside);
    if (std::optional<std::string> Text = Syntax.enclose(Marks, Rest);
        Text && *Text != Marks.Opener + Rest + Marks.Closer)
      draft(Begin, Line.size(), *Text,
            rewriteAs(Rewrite::Escape, Prior + 3 * Nat,
                      message(L.Index, "missing closing quote")));
  }

  /// Takes a quote on a later line for the closer of \p L, which its line end
  /// has left unclosed. If \p IsMended on its own line, only the first will do.
  void joinLines(const Literal &L, bool IsMended) {
    constexpr std::uint32_t MaxBytes = 4096;
    const Quotes &Marks = L.Marks;
    Range Where = placeOf(L.Index);
    std::size_t Inside = Marks.Opener.size(), At = Where.End - Where.Begin;
    std::string Text(M.source().textFrom(Where.Begin).substr(0, At + MaxBytes));
    if (At < Inside || !hasLineEnd(std::string_view(Text).substr(At, 1)))
      return;
    auto NextQuote = [&](std::size_t From) {
      while ((From = Text.find(Marks.Closer, From + 1)) != std::string::npos &&
             Syntax.startsEscape(Marks, Text[From - 1]))
        continue;
      return From;
    };
    for (unsigned Count = 0; Count != (IsMended ? 1 : MaxInnerQuotes) &&
                             (At = NextQuote(At)) != std::string::npos;
         ++Count) {
      // The other quotes on that line must be left in pairs.
      bool IsPaired = true;
      std::size_t End = Text.find_first_of("\r\n", At);
      for (std::size_t I = At; (I = NextQuote(I)) < End;)
        IsPaired = !IsPaired;
      Context.charge(std::min(End, Text.size()));
      auto Mend = rewrap(L, std::string_view(Text).substr(Inside, At - Inside));
      if (!IsPaired || !Mend)
        continue;
      Mend->second.Prior += 2 * Nat + static_cast<int>(Count) * Nat;
      Mend->second.Message = message(L.Index, "it may not span lines");
      Where.End =
          Where.Begin + static_cast<std::uint32_t>(At + Marks.Closer.size());
      if (offer(std::move(Mend->second), {Where, Mend->first},
                /*MayComplete=*/false))
        return;
    }
  }

  void mendLine() {
    std::set<std::string> Seen;
    for (const Literal &L : Literals) {
      if ((HasBroken || IsCut) && Seen.insert(L.Marks.Closer).second) {
        addQuote(L.Marks.Closer, L.Marks.Opener.back() != L.Marks.Closer[0]);
        editQuotes(L.Marks);
      }
      if (L.Index > Error || L.Index + NearWindow < Error || !L.Marks.Start)
        continue;
      escapeWithin(L);
    }
    if (IsInMode)
      for (const std::string &Closer : Syntax.modeClosers())
        addQuote(Closer, /*OnlyCloses=*/true);
    std::size_t Before = Out.size();
    if (!Drafts.empty() && Line.size() < Context.stepsLeft())
      choose();
    bool IsMended = Out.size() != Before;
    for (const Literal &L : Literals)
      if (L.Index == Error && Around[Error].Kind == InvalidKind &&
          L.Marks.Start)
        joinLines(L, IsMended);
  }

  FixIt fixOf(const Draft &D) const {
    return {{Start + static_cast<std::uint32_t>(D.Begin),
             Start + static_cast<std::uint32_t>(D.End)},
            D.Text};
  }

  /// Makes candidates of the likeliest drafts that parse. Each pays for how
  /// much less likely its line is than the best.
  void choose() {
    // What comes before the first quote is code, however that is mended.
    LineCost Prices(M, Around, Brackets,
                    Literals.empty() ? First : Literals.front().Index, Past);
    Context.charge(Around.end() - Around.begin());
    for (Draft &D : Drafts) {
      if (!Context.stepsLeft())
        return;
      Context.charge(Line.size() / 4);
      D.Cost +=
          Prices.of(std::string(Line).replace(D.Begin, D.End - D.Begin, D.Text),
                    Mode, IsCut);
    }
    std::stable_sort(Drafts.begin(), Drafts.end(),
                     [](const Draft &A, const Draft &B) {
                       return A.Cost + A.Repair.Prior < B.Cost + B.Repair.Prior;
                     });
    Drafts.resize(std::min(Drafts.size(), MaxDraftsTried));

    // A line of valid tokens may also be right as it is.
    std::optional<int> Least;
    if (!HasBroken && !IsInMode)
      Least = Prices.of(Line, Mode, IsCut);
    auto Priced = [&](const Draft &D) {
      Candidate C = D.Repair;
      C.Prior += std::max(-2 * Nat, D.Cost - Least.value_or(D.Cost));
      C.Prior += IsOpenContextual ? 4 * Nat : 0;
      return C;
    };
    std::size_t Before = Out.size();
    auto OfferEach = [&](auto Offer) {
      for (const Draft &D : Drafts)
        if (Out.size() != Before + MaxDraftsKept && Offer(D))
          Least = Least.value_or(D.Cost);
      return Out.size() != Before;
    };
    auto AsItIs = [&](const Draft &D) {
      return offer(Priced(D), fixOf(D), /*MayComplete=*/false);
    };
    auto Completed = [&](const Draft &D) { return offer(Priced(D), fixOf(D)); };
    // If the next error comes at once, the edit must end with the literal.
    auto Alone = [&](const Draft &D) {
      std::optional<Edit> E = effectOf(fixOf(D), /*Relexes=*/true);
      if (!E || !passes(*E, IsCut ? 4 : 1))
        return false;
      Out.push_back(Priced(D));
      Out.back().Changes = {std::move(*E)};
      return true;
    };
    // On a line that goes on, the quotes may be out of step up to its end.
    if (IsCut)
      OfferEach([&](const Draft &D) { return AsItIs(D) || Alone(D); });
    else if (!OfferEach(AsItIs) && HasBroken && !OfferEach(Completed))
      OfferEach(Alone);
    for (std::size_t I = Before + 1; I < Out.size(); ++I)
      Out[I].ScoredAs = Out[Before].Changes;
  }
  /// @}

  const BracketRoles &Brackets;
  Quoting &Syntax;
  /// The line has the tokens [First, Past), and starts at the offset Start.
  std::string Line;
  std::uint32_t First = 0, Past = 0, Start = 0, Mode = 0;
  /// Whether one of the literals is no valid token.
  bool HasBroken = false, IsOpenContextual = false;
  /// Whether the line may have a string that the lexer reads in a mode.
  bool IsInMode = false;
  /// Whether the line goes on, so that its broken literal may be out of sight.
  bool IsCut = false;
  std::vector<Literal> Literals;
  std::vector<Draft> Drafts;
};

} // namespace

void addLiteralMends(RepairContext &Context, const Surroundings &Around,
                     const BracketRoles &Brackets,
                     std::vector<Candidate> &Out) {
  LiteralMender(Context, Around, Brackets, Out).run();
}

} // namespace llgen::detail
