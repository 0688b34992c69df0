//===- Scorer.cpp - How likely a repair is to be what was meant -----------===//
//
// A noisy-channel model in log-linear form: some features say how likely the
// slip is, and others how usual the mended text is.
//
//===----------------------------------------------------------------------===//

#include "Scorer.h"

#include <algorithm>

namespace llgen::detail {

using FT = FeatureType;

/// The tokens on each side of an edit whose cost it can change.
static constexpr unsigned Reach = GramOrder - 1;

static Packed view(const std::vector<std::uint32_t> &Slots) {
  return {Slots.data(), Slots.size()};
}

Scorer::Scorer(Machine &Stuck, const Surroundings &Text,
               const BracketRoles &Pairs, const Outline &Shape)
    : M(Stuck), T(Stuck.tables()), Around(Text), Brackets(Pairs), Lines(Shape),
      Blocks(Shape.roles()), Roles(Stuck.writer().roles()),
      Error(Stuck.errorIndex()), Weights(T.ModelEdits), Grams(T.ModelGrams),
      Folds(T), Unedited(Text.end() - Text.begin()) {
  if (const RankingProbe *Probe = Stuck.options().Probe;
      Probe && Probe->Model) {
    Weights = view(Probe->Model->Edits);
    Grams = view(Probe->Model->Grams);
  }
}

int Scorer::weight(const Feature &Key) const {
  return defaultWeight(Key.Type) + lookUp(Weights, Key).value_or(0);
}

template <typename... Args>
void Scorer::add(int Value, FeatureType Type, Args... Arguments) {
  if (Value)
    Features.push_back(
        {{Type, sizeof...(Args), {static_cast<std::uint16_t>(Arguments)...}},
         Value});
}

int Scorer::cost(const Candidate &C) {
  if (!C.ScoredAs.empty()) {
    Candidate Like = C;
    Like.Changes = std::exchange(Like.ScoredAs, {});
    return cost(Like);
  }
  Features.clear();
  describePosition(C);
  if (C.How != Rewrite::None)
    describeRewrite(C);
  else if (C.Shape == Form::FinishesLine)
    describeFinish(withoutLineEnd(C.Changes.front()));
  else if (C.Shape == Form::DropsGroup)
    describeGroup(C.Changes.front());
  else
    for (const Edit &E : C.Changes)
      describeEdit(T.Lex.hasLineTokens() ? withoutLineEnd(E) : E);
  // The habits of a text would favour whatever leaves fewer line tokens.
  if (!changesOnlyBlanks(C.How)) {
    describeResult(C);
    describeGroups(C.Changes);
    describeOutline(C.Changes);
  }
  return weigh(Features);
}

int Scorer::outlineCost(const Edits &Changes) {
  Features.clear();
  describeOutline(Changes);
  return weigh(Features);
}

int Scorer::weigh(const std::vector<FeatureValue> &Terms) const {
  std::int64_t Sum = 0;
  for (const auto &[Key, Value] : Terms)
    Sum += std::int64_t{Value} * weight(Key);
  return static_cast<int>(
      std::clamp<std::int64_t>(Sum / Nat, -(1 << 24), 1 << 24));
}

unsigned Scorer::distanceClass(std::uint32_t Index) const {
  std::uint32_t Back = Error - std::min(Error, Index);
  return Back < 2 ? Back : Back < 5 ? 2 : Back <= NearWindow ? 3 : 4;
}

void Scorer::describePosition(const Candidate &C) {
  const Edit &First = C.Changes.front(), &Last = C.Changes.back();
  std::uint32_t Index =
      std::min(Error, First.Characters ? First.end() - 1 : First.Index);
  add(logCost(Error - Index + 1), FT::Distance);
  // A line's last token shows its error only on the next line.
  std::uint32_t Line = Around[std::int64_t{Error} - 1].Line;
  add(Error ? logCost(Line - std::min(Line, Around[Index].Line) + 1) : 0,
      FT::LinesBack);
  if (C.Preferred)
    note(FT::Change);
  add(C.Prior, FT::Prior);
  if (C.FitsLines)
    note(FT::FitsLines);
  if (Index == Error)
    note(FT::AtError);
  if (C.Shape == Form::MendsParting)
    note(FT::AtParting);
  if (C.Shape == Form::Wraps) {
    note(FT::Wraps);
    if (std::uint16_t Word = wordAt(std::int64_t{First.Index} - 1))
      note(FT::WrapAfterWord, Word, First.Inserted[0].Kind);
  }
  if (C.Changes.size() < 2 || Last.EndsShift)
    return;
  note(FT::SecondEdit);
  if (areRelated(First, Last, Around, Brackets))
    note(FT::RepeatedEdit);
}

/// A line is cut short by one slip, however many tokens it then lacks.
void Scorer::describeFinish(const Edit &E) {
  note(FT::FinishesLine);
  add(logCost(E.Inserted.size()), FT::FinishTokens);
  if (Around[E.end()].Kind == EndKind)
    note(FT::FinishesInput);
}

/// Brackets that do not belong are one slip too, whatever they hold.
void Scorer::describeGroup(const Edit &E) {
  note(FT::DropsGroup);
  note(FT::DropGroupAfter, Around[std::int64_t{E.Index} - 1].Kind);
  describeText(E);
}

/// A number for the spelling of token \p Index if it is a name, and else 0.
std::uint16_t Scorer::wordAt(std::int64_t Index) const {
  const Place &P = Around[Index];
  if (P.IsLine || P.Kind == EndKind || P.Kind == InvalidKind ||
      T.isLiteral(P.Kind) || T.TerminalText[P.Kind].empty() ||
      !isLetter(T.TerminalText[P.Kind].front()))
    return 0;
  return static_cast<std::uint16_t>(P.TextHash % 0xFFFF + 1);
}

/// Whether the text is long enough to have used \p Kind or its partner, and has
/// not.
bool Scorer::isUnfamiliar(TokenKind Kind) const {
  return Around.isTypical() && !Around.uses(Kind) &&
         std::none_of(Blocks.Pairs.begin(), Blocks.Pairs.end(), [&](auto Pair) {
           return (Pair.first == Kind && !T.isKeyword(Kind) &&
                   Around.uses(Pair.second)) ||
                  (Pair.second == Kind && Around.uses(Pair.first));
         });
}

/// The opener of the innermost block at token \p Index, or else EndKind.
TokenKind Scorer::openerAt(std::uint32_t Index) {
  auto [Known, IsNew] = Openers.try_emplace(Index);
  if (IsNew)
    Known->second = Lines.walkTo(Index).Open.back().Kind;
  return Known->second;
}

void Scorer::describeRewrite(const Candidate &C) {
  const Edit &E = C.Changes.front();
  note(FT::Rewrite, C.How);
  add(C.Size * Nat, FT::RewriteSize, C.How);
  if (!E.Inserted.empty())
    note(FT::RewriteTo, C.How, E.Inserted[0].Kind);
  if (changesOnlyBlanks(C.How))
    note(FT::ChangesBlanks);
  else if (C.How == Rewrite::DropText || C.How == Rewrite::CommentOut)
    note(FT::SetsTextAside);
  else if (C.How >= Rewrite::AddQuote)
    note(FT::MendsLiteral);
  if (C.How == Rewrite::Respell) {
    note(FT::Respells);
    if (Around.occursElsewhere(Around[E.Index]))
      note(FT::RespellsKnownWord);
  }
  // A word used nowhere else is seldom so like a long keyword by chance.
  if (C.How == Rewrite::Respell && !Around.occursElsewhere(Around[E.Index]))
    add((static_cast<int>(E.Characters->Text.size()) - 2 * C.Size - 2) * Nat,
        FT::SpellingMatch);
  // This makes up for what habits and n-grams charge for each further token.
  if (E.Characters && E.Inserted.size() > E.NumDeleted) {
    int Growth = static_cast<int>(E.Inserted.size() - E.NumDeleted) * Nat;
    add(Grams.size() ? Growth : Around.trusted(Growth), FT::RewriteGrowth);
  }
}

/// Whether one might be typed for the other: two words, two openers, two
/// closers, or two other marks.
bool Scorer::areAlike(TokenKind From, TokenKind To) const {
  auto Sort = [&](TokenKind K) {
    if (K == InvalidKind)
      return 0;
    std::string_view Text = T.TerminalText[K];
    if (!T.isLiteral(K) || isWordByte(Text.back()))
      return 1;
    return Brackets.opens(K) ? 2 : Brackets.closes(K) ? 3 : 0;
  };
  return Sort(From) == Sort(To);
}

/// At a line end that is there already, line tokens only follow from the other
/// tokens, and so are no part of the slip.
Edit Scorer::withoutLineEnd(Edit E) const {
  const Place &Next = Around[E.end()];
  if (!Next.startsLine() && !Next.IsLine)
    return E;
  auto IsLine = [&](const NewToken &New) {
    return New.Text.empty() && Roles.isOfLines(New.Kind);
  };
  if (std::all_of(E.Inserted.begin(), E.Inserted.end(), IsLine) &&
      (!E.NumDeleted || Around[E.Index].IsLine))
    return E;
  E.Inserted.erase(std::remove_if(E.Inserted.begin(), E.Inserted.end(), IsLine),
                   E.Inserted.end());
  while (E.NumDeleted && Around[E.end() - 1].IsLine &&
         Around[E.end() - 1].Kind != InvalidKind &&
         (E.NumDeleted > 1 || !E.Inserted.empty()))
    --E.NumDeleted;
  return E;
}

/// Whether token \p Index is a name or a literal, or invalid text with a word.
bool Scorer::isAuthorsText(std::uint32_t Index) const {
  const Place &P = Around[Index];
  if (P.Kind != InvalidKind || P.IsLine)
    return !P.IsLine && (!T.isLiteral(P.Kind) || IsValueWord[P.Kind]);
  return hasAlphanumeric(M.text(M.lexeme(Index)));
}

/// Notes the names and literals that \p E loses, and those that it makes up.
void Scorer::describeText(const Edit &E) {
  int NumLost = 0;
  for (std::uint32_t I = E.Index; I != E.end(); ++I)
    if (isAuthorsText(I))
      // An unclosed string may have taken in a whole line.
      NumLost +=
          Around[I].Kind == InvalidKind
              ? 1 + static_cast<int>(std::min(M.lexeme(I).Length / 3, 4U))
              : 1;
  auto NumInvented = static_cast<int>(std::count_if(
      E.Inserted.begin(), E.Inserted.end(), [&](const NewToken &New) {
        return New.Text.empty() &&
               (!T.isLiteral(New.Kind) || IsValueWord[New.Kind]) &&
               !Roles.isOfLines(New.Kind);
      }));
  // By default a name costs more to delete than a separator does to insert. If
  // the grammar says otherwise, its costs decide.
  bool IsCheap = E.NumDeleted == 1 && NumLost && T.Separators.size() &&
                 Around[E.Index].Kind != InvalidKind;
  for (std::uint32_t I = 0; IsCheap && I != T.Separators.size(); ++I)
    IsCheap =
        T.DeleteCost[Around[E.Index].Kind] < T.InsertCost[T.Separators[I]];
  add(IsCheap ? 0 : NumLost * Nat, FT::LosesText);
  for (std::uint32_t I = E.Index; I != E.end(); ++I)
    if (T.isKeyword(Around[I].Kind) && !Brackets.closes(Around[I].Kind))
      note(FT::LosesKeyword);
  add(NumInvented * Nat, FT::InventsText);
  if (NumInvented && E.NumDeleted && !NumLost)
    note(FT::InventsFromMark);
}

void Scorer::describeReplacement(std::uint32_t Index, TokenKind To) {
  TokenKind From = Around[Index].Kind;
  note(FT::Replaces);
  note(FT::Replace, From, To);
  note(FT::ReplaceFrom, From);
  note(FT::ReplaceTo, To);
  note(FT::ReplaceAfter, Around[std::int64_t{Index} - 1].Kind, From, To);
  note(FT::ReplaceBefore, From, To, Around[Index + 1].Kind);
  note(FT::ReplaceInLine, Around[Index].Head, From, To);
  note(FT::ReplaceWithin, openerAt(Index), From, To);
  if (std::uint16_t Word = wordAt(Index))
    note(FT::ReplaceWord, Word, To);
  if (!areAlike(From, To))
    note(FT::Unlike);
  if (isUnfamiliar(To))
    note(FT::Unfamiliar);
  add(static_cast<int>(std::min(T.InsertCost[To], 1000U)) * Nat,
      FT::InsertCost);
  if (From == InvalidKind)
    return note(FT::TouchesInvalid);
  add(static_cast<int>(std::min(T.DeleteCost[From], 1000U)) * Nat,
      FT::DeleteCost);
}

void Scorer::describeEdit(const Edit &E) {
  describeText(E);
  std::uint32_t End = E.end();
  if (E.NumDeleted == 1 && E.Inserted.size() == 1)
    return describeReplacement(E.Index, E.Inserted[0].Kind);
  // One slip is likelier than several, whatever the tokens.
  add((static_cast<int>(E.NumDeleted + E.Inserted.size()) - 1) * Nat,
      FT::ExtraTokens);
  for (std::uint32_t Index = E.Index; Index != End; ++Index)
    describeDeletion(Index);
  for (std::size_t I = 0; I != E.Inserted.size(); ++I)
    describeInsertion(E, I);
  if (E.NumDeleted && E.Inserted.empty() && Around[E.Index].startsLine() &&
      Around[End].startsLine())
    note(FT::WholeLine);
}

void Scorer::describeInsertion(const Edit &E, std::size_t I) {
  const Place &After = Around[E.end()];
  TokenKind Kind = E.Inserted[I].Kind;
  TokenKind Left =
      I ? E.Inserted[I - 1].Kind : Around[std::int64_t{E.Index} - 1].Kind;
  TokenKind Right =
      I + 1 != E.Inserted.size() ? E.Inserted[I + 1].Kind : After.Kind;
  note(FT::Inserts);
  if (isUnfamiliar(Kind))
    note(FT::Unfamiliar);
  add(static_cast<int>(std::min(T.InsertCost[Kind], 1000U)) * Nat,
      FT::InsertCost);
  note(FT::Insert, Kind);
  note(FT::InsertAfter, Left, Kind);
  note(FT::InsertBefore, Kind, Right);
  note(FT::InsertBetween, Left, Kind, Right);
  note(FT::InsertGap, Kind, After.Before);
  note(FT::InsertDistance, Kind, distanceClass(E.Index));
  const Place &Before = Around[std::int64_t{E.Index} - 1];
  note(FT::InsertInLine, Before.Head, Kind);
  note(FT::InsertWithin, openerAt(E.Index), Kind);
  if (std::uint16_t Word = I ? 0 : wordAt(std::int64_t{E.Index} - 1))
    note(FT::InsertAfterWord, Word, Kind);
  // An empty pair of brackets would make an item of a stray separator.
  if (T.isSeparator(Left) && !T.isKeyword(Kind) && Blocks.pairs(Kind, Right) &&
      !After.startsLine())
    note(FT::InventsFromMark);
  if ((After.startsLine() || After.IsLine) &&
      (!T.isKeyword(Kind) || Blocks.hasRole(Kind)))
    note(FT::InsertsAtLineEnd);
  if (T.isSeparator(Kind))
    note(FT::InsertsSeparator);
  else if (Blocks.closes(Kind))
    note(FT::InsertsCloser);
  else if (T.isKeyword(Kind))
    note(FT::InsertsKeyword);
  else if (Blocks.opens(Kind))
    note(FT::InsertsOpener);
}

void Scorer::describeDeletion(std::uint32_t Index) {
  const Place &Left = Around[std::int64_t{Index} - 1], &P = Around[Index],
              &Right = Around[Index + 1];
  note(FT::Deletes);
  if (P.Kind == InvalidKind) {
    note(FT::TouchesInvalid);
  } else {
    add(static_cast<int>(std::min(T.DeleteCost[P.Kind], 1000U)) * Nat,
        FT::DeleteCost);
    if (!T.isLiteral(P.Kind) && !P.IsLine && !Around.occursElsewhere(P))
      note(FT::UniqueName);
    // A key struck once too often, as in `!==` or `))`.
    if (P.Before == Whitespace::None && !P.IsLine && Left.Kind != InvalidKind &&
        T.TerminalFlags[P.Kind] & IsLiteral &&
        T.TerminalText[P.Kind].size() == 1 &&
        !T.TerminalText[Left.Kind].empty() &&
        T.TerminalText[Left.Kind].back() == T.TerminalText[P.Kind][0])
      note(FT::Stutter);
  }
  note(FT::Delete, P.Kind);
  note(FT::DeleteAfter, Left.Kind, P.Kind);
  note(FT::DeleteBefore, P.Kind, Right.Kind);
  note(FT::DeleteBetween, Left.Kind, P.Kind, Right.Kind);
  note(FT::DeleteGaps, P.Kind, 2 * P.startsLine() + Right.startsLine());
  note(FT::DeleteDistance, P.Kind, distanceClass(Index));
  note(FT::DeleteInLine, P.Head, P.Kind);
  note(FT::DeleteWithin, openerAt(Index), P.Kind);
  if (T.isLiteral(P.Kind) && (P.Kind == Left.Kind || P.Kind == Right.Kind))
    note(FT::DeletesTwin);
  if (T.isSeparator(P.Kind))
    note(FT::DeletesSeparator);
  else if (Blocks.closes(P.Kind))
    note(FT::DeletesCloser);
  else if (Blocks.opens(P.Kind) && !T.isKeyword(P.Kind))
    note(FT::DeletesOpener);
}

/// Tokens from \p First on were inserted at a line break: they end the one line
/// or start the next, whichever is more usual.
void Scorer::placeLineBreak(std::size_t First, Whitespace &Pending) {
  Place &Left = Spelt[First - 1], &Head = Spelt[First];
  TokenKind Tail = Spelt[Spelt.size() - 2].Kind;
  auto Breaking = [&](bool Before, bool After) {
    return Around.breakCost(Left.Kind, Head.Kind, Before) +
           Around.breakCost(Tail, Spelt.back().Kind, After);
  };
  int Ending = Breaking(false, true), Starting = Breaking(true, false),
      Alone = Breaking(true, true);
  if (Ending > std::min(Starting, Alone)) {
    Head.Before = Whitespace::Line;
    for (std::size_t I = First; I + 1 != Spelt.size(); ++I)
      Spelt[I].Indent = Spelt.back().Indent;
  }
  if (Starting < std::min(Ending, Alone))
    Pending = Whitespace::Space;
}

/// Tokens from \p First on were inserted within a line. The blanks that were
/// there go to the side where they are more usual, or if wide to both.
void Scorer::placeBlanks(std::size_t First) {
  Place &Head = Spelt[First], &Next = Spelt.back();
  TokenKind Left = Spelt[First - 1].Kind, Tail = Spelt.end()[-2].Kind;
  auto Spacing = [&](bool Before) {
    return Around.blankCost(Left, Head.Kind, Before) +
           Around.blankCost(Tail, Next.Kind, !Before);
  };
  if (Next.Before == Whitespace::None)
    Head.Before = Whitespace::None;
  else if (!Next.IsWide)
    (Spacing(true) < Spacing(false) ? Next : Head).Before = Whitespace::None;
  Head.IsNew = false;
}

/// Fills Spelt with tokens [\p From, \p To) as \p Changes leave them.
void Scorer::spell(const Edits &Changes, std::int64_t From, std::int64_t To) {
  Spelt.clear();
  for (const Edit &E : Changes) {
    for (; From < E.Index; ++From)
      Spelt.push_back(Around[From]);
    std::size_t First = Spelt.size();
    for (const NewToken &New : E.Inserted) {
      bool IsLine = New.Text.empty() && Roles.isOfLines(New.Kind);
      Whitespace Before = !IsLine && !Spelt.empty() && Spelt.back().IsLine
                              ? Whitespace::Line
                              : Whitespace::Space;
      bool HasText = !IsLine && (T.isLiteral(New.Kind) || !New.Text.empty());
      Spelt.push_back({New.Kind, Before,
                       Around[std::int64_t{E.Index} -
                              (!E.NumDeleted && Before != Whitespace::Line)]
                           .Indent,
                       0, HasText ? hashText(New.text(T)) : 0, IsLine,
                       /*IsNew=*/true});
    }
    From = E.end();
    // A mended token at the end of a line brings back the token that it
    // implies.
    if (TokenKind Implied =
            E.Characters && !E.Inserted.empty() && T.Lex.hasLineTokens() &&
                    Around[From].startsLine()
                ? T.Lex.Lines.effectOf(E.Inserted.back().Kind).Implies
                : EndKind;
        Implied != EndKind)
      Spelt.push_back({Implied, Whitespace::None, Spelt.back().Indent, 0, 0,
                       /*IsLine=*/true});
    if (&E != &Changes.back() && From == (&E + 1)->Index)
      continue;
    Spelt.push_back(Around[From++]);
    // Line tokens say where the lines end.
    if (Spelt.end()[-2].IsLine && !Spelt.back().IsLine)
      Spelt.back().Before = Whitespace::Line;
    else if (Spelt[First - 1].IsLine && !E.NumDeleted)
      Spelt.back().Before = Whitespace::Space;
    else if (E.After == GapNeed::LineEnd)
      Spelt.back().Before = Whitespace::Line;
    else if (E.NumDeleted)
      Spelt[First].Before =
          E.Inserted.empty()
              ? std::max(Spelt[First].Before, Around[E.Index].Before)
              : Around[E.Index].Before;
    else if (E.Inserted.empty())
      Spelt.back().Before = Whitespace::Space;
    else if (Spelt.back().startsLine())
      placeLineBreak(First, Spelt.back().Before);
    else if (!Spelt.back().IsLine)
      placeBlanks(First);
    // A closer on a line of its own lines up with its opener.
    if (Place &Head = Spelt[First];
        Head.IsNew && Head.startsLine() && Blocks.closes(Head.Kind))
      Head.Indent = Lines.walkTo(E.Index).Open.back().Margin;
  }
  for (; From < To; ++From)
    Spelt.push_back(Around[From]);
}

Scorer::Oddness Scorer::oddnessAt(const std::vector<Place> &Run,
                                  std::size_t I) const {
  const Place &Left = Run[I - 1], &P = Run[I];
  Oddness Result;
  if (Left.Kind == EndKind && P.Kind == EndKind)
    return Result;
  if (Grams.size()) {
    TokenKind Kinds[GramOrder];
    for (unsigned K = 0; K != GramOrder; ++K)
      Kinds[K] = Run[I - Reach + K].Kind;
    Result.Likelihood = gramCost(Grams, Kinds, GramOrder);
  }
  Result.Kinds = Around.kindCost(Run[I - 2].Kind, Left.Kind, P.Kind);
  Result.Names = Around.nameCost(Left, P);
  Result.LineEnds = Around.breakCost(Left.Kind, P.Kind, P.startsLine());
  Result.Margins = Around.marginCost(Left, P);
  Result.Phrases = Around.phraseCost(Run[I - 2], Left, P);
  if (!P.startsLine() && !P.IsLine && !P.IsNew)
    Result.Blanks =
        Around.blankCost(Left.Kind, P.Kind, P.Before != Whitespace::None);
  return Result;
}

void Scorer::describeResult(const Candidate &C) {
  std::uint32_t From = C.Changes.front().Index;
  std::uint32_t To = C.Changes.back().end() + Reach;
  Oddness Change;
  auto Add = [&](const Oddness &O, int Sign) {
    Change.Likelihood += Sign * O.Likelihood;
    Change.Kinds += Sign * O.Kinds;
    Change.Names += Sign * O.Names;
    Change.LineEnds += Sign * O.LineEnds;
    Change.Margins += Sign * O.Margins;
    Change.Blanks += Sign * O.Blanks;
    Change.Phrases += Sign * O.Phrases;
  };
  To = std::min(To, Around.end());
  for (std::uint32_t I = From; I < To; ++I) {
    std::optional<Oddness> Far;
    std::optional<Oddness> &Known =
        I < Around.begin() ? Far : Unedited[I - Around.begin()];
    if (!Known) {
      spell({}, std::int64_t{I} - Reach, I + 1);
      Known = oddnessAt(Spelt, Reach);
    }
    Add(*Known, -1);
  }
  // Closing a literal before the error changes how the text there is read, so
  // the odd tokens at the error are gone.
  if (C.How == Rewrite::Close && C.Changes.back().end() <= Error)
    for (std::uint32_t I = Error; I != Error + 2; ++I) {
      spell({}, std::int64_t{I} - Reach, I + 1);
      Change.Likelihood -= oddnessAt(Spelt, Reach).Likelihood;
    }
  spell(C.Changes, std::int64_t{From} - Reach, To);
  for (std::size_t I = Reach; I != Spelt.size(); ++I)
    Add(oddnessAt(Spelt, I), 1);
  add(Change.Likelihood, FT::Likelihood);
  add(Around.trusted(Change.Kinds), FT::LocalKinds);
  add(Around.trusted(Change.Names), FT::LocalNames);
  add(Around.trusted(Change.LineEnds), FT::LineEnds);
  add(Around.trusted(Change.Margins), FT::Margins);
  add(Around.trusted(Change.Blanks), FT::Blanks);
  add(Change.Phrases, FT::Phrases);
}

/// For the tokens of Spelt, how much more they cost by folded grams than by
/// plain ones, and how unusual their brackets are here.
std::pair<int, int> Scorer::costOfGroups() {
  int ByModel = 0, ByHabit = 0;
  Folds.reset();
  for (std::size_t I = 0; I != Spelt.size(); ++I) {
    std::optional<Folder::Gram> Kinds = Folds.gramFor(Spelt[I].Kind);
    if (std::optional<int> Price =
            Kinds && I >= Reach && Spelt[I - 1].Kind != EndKind
                ? foldedGramCost(Grams, Kinds->data())
                : std::nullopt) {
      for (unsigned K = 0; K != GramOrder; ++K)
        (*Kinds)[K] = Spelt[I - Reach + K].Kind;
      ByModel += *Price - gramCost(Grams, Kinds->data(), GramOrder);
    }
    if (auto Held = Folds.pass(Spelt[I].Kind); Held && Held->Start)
      ByHabit += Around.groupCost(Spelt[Held->Start - 1], *Held);
  }
  return {ByModel, ByHabit};
}

/// An edit changes how the brackets of its whole line pair up.
void Scorer::describeGroups(const Edits &Changes) {
  constexpr std::int64_t MaxReach = 48;
  std::int64_t First = Changes.front().Index, From = First - 1;
  std::int64_t Last = Changes.back().end(), To = Last;
  while (First - From < MaxReach && !Around[From].startsLine())
    --From;
  while (To - Last < MaxReach && !Around[To].startsLine())
    ++To;
  auto [Known, IsNew] = UneditedGroups.try_emplace({From, To});
  if (IsNew) {
    spell({}, From - Reach, To + 2);
    Known->second = costOfGroups();
  }
  auto [ModelBefore, HabitBefore] = Known->second;
  spell(Changes, From - Reach, To + 2);
  auto [ModelAfter, HabitAfter] = costOfGroups();
  add(ModelAfter - ModelBefore, FT::FoldedLikelihood);
  add(HabitAfter - HabitBefore, FT::LocalGroups);
}

void Scorer::describeOutline(const Edits &Changes) {
  if (!movesBlocks(M, Blocks, Changes))
    return;
  const FlawCounts &Before = Lines.flaws(), After = Lines.flawsAfter(Changes);
  constexpr FT ByFlaw[NumFlaws] = {FT::Misaligned,    FT::FlushLines,
                                   FT::DeepLines,     FT::DeepAfterBlock,
                                   FT::InlineClosers, FT::Unmatched};
  int SumBefore = 0, SumAfter = 0;
  for (unsigned I = 0; I != NumFlaws; ++I) {
    auto Sort = static_cast<Flaw>(I);
    add(Lines.costOf(Sort, After[I]) - Lines.costOf(Sort, Before[I]),
        ByFlaw[I]);
    if (Sort == Flaw::Misaligned || Sort == Flaw::Flush ||
        Sort == Flaw::DeepAfterBlock) {
      SumBefore += Before[I];
      SumAfter += After[I];
    }
  }
  add(SumAfter - SumBefore, FT::Indentation);
  auto Scale = [](int Amount) {
    return logCost(static_cast<std::uint64_t>(Amount) + Nat / 4);
  };
  add(Scale(SumAfter) - Scale(SumBefore), FT::Untidiness);
}

} // namespace llgen::detail
