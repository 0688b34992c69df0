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
               const BracketRoles &Pairs)
    : M(Stuck), T(Stuck.tables()), Around(Text), Brackets(Pairs),
      Roles(Stuck.writer().roles()), Error(Stuck.errorIndex()),
      Weights(T.ModelEdits), Grams(T.ModelGrams),
      Unedited(Text.end() - Text.begin()) {
  if (const RankingProbe *Probe = Stuck.options().Probe;
      Probe && Probe->Model) {
    Weights = view(Probe->Model->Edits);
    Grams = view(Probe->Model->Grams);
  }
  for (std::uint32_t I = Around.begin(); I != Around.end(); ++I)
    if (Around[I].startsLine() || Brackets.isBracket(Around[I].Kind))
      Landmarks.push_back(I);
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
  else
    for (const Edit &E : C.Changes)
      describeEdit(T.Lex.hasLineTokens() ? withoutLineEnd(E) : E);
  // The habits of a text would favour whatever leaves fewer line tokens.
  if (!changesOnlyBlanks(C.How))
    describeResult(C);

  std::int64_t Sum = 0;
  for (const auto &[Key, Value] : Features)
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
  if (C.Changes.size() < 2 || Last.EndsShift)
    return;
  note(FT::SecondEdit);
  if (areRelated(First, Last, Around, Brackets))
    note(FT::RepeatedEdit);
}

void Scorer::describeRewrite(const Candidate &C) {
  const Edit &E = C.Changes.front();
  note(FT::Rewrite, C.How);
  add(C.Size * Nat, FT::RewriteSize, C.How);
  if (!E.Inserted.empty())
    note(FT::RewriteTo, C.How, E.Inserted[0].Kind);
  // A word used nowhere else is seldom so like a long keyword by chance.
  if (C.How == Rewrite::Respell && !Around.occursElsewhere(Around[E.Index]))
    add((static_cast<int>(E.Characters->Text.size()) - 2 * C.Size - 2) * Nat,
        FT::SpellingMatch);
  if (E.Characters && E.Inserted.size() > E.NumDeleted)
    add(static_cast<int>(E.Inserted.size() - E.NumDeleted) * Nat,
        FT::RewriteGrowth);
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

void Scorer::describeEdit(const Edit &E) {
  describeText(E);
  std::uint32_t End = E.end();
  if (E.NumDeleted == 1 && E.Inserted.size() == 1) {
    TokenKind From = Around[E.Index].Kind, To = E.Inserted[0].Kind;
    note(FT::Replaces);
    note(FT::Replace, From, To);
    note(FT::ReplaceFrom, From);
    note(FT::ReplaceTo, To);
    if (!areAlike(From, To))
      note(FT::Unlike);
    if (!Around.uses(To))
      note(FT::Unfamiliar);
    add(static_cast<int>(std::min(T.InsertCost[To], 1000U)) * Nat,
        FT::InsertCost);
    if (From == InvalidKind)
      return note(FT::TouchesInvalid);
    return add(static_cast<int>(std::min(T.DeleteCost[From], 1000U)) * Nat,
               FT::DeleteCost);
  }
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
  if (!Around.uses(Kind))
    note(FT::Unfamiliar);
  add(static_cast<int>(std::min(T.InsertCost[Kind], 1000U)) * Nat,
      FT::InsertCost);
  note(FT::Insert, Kind);
  note(FT::InsertAfter, Left, Kind);
  note(FT::InsertBefore, Kind, Right);
  note(FT::InsertBetween, Left, Kind, Right);
  note(FT::InsertGap, Kind, After.Before);
  note(FT::InsertDistance, Kind, distanceClass(E.Index));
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
  if (Ending > std::min(Starting, Alone))
    Head.Before = Whitespace::Line;
  if (Starting < std::min(Ending, Alone))
    Pending = Whitespace::Space;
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
      Spelt.push_back({New.Kind, Before, 0, 0,
                       New.Text.empty() ? 0 : hashText(New.Text), IsLine});
    }
    From = E.end();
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
  };
  To = std::min(To, Around.end());
  for (std::uint32_t I = From; I < To; ++I) {
    std::optional<Oddness> &Known = Unedited[I - Around.begin()];
    if (!Known) {
      spell({}, std::int64_t{I} - Reach, I + 1);
      Known = oddnessAt(Spelt, Reach);
    }
    Add(*Known, -1);
  }
  spell(C.Changes, std::int64_t{From} - Reach, To);
  for (std::size_t I = Reach; I != Spelt.size(); ++I)
    Add(oddnessAt(Spelt, I), 1);
  add(Change.Likelihood, FT::Likelihood);
  add(Change.Kinds, FT::LocalKinds);
  add(Change.Names, FT::LocalNames);
  add(Change.LineEnds, FT::LineEnds);

  bool MovesBrackets =
      std::any_of(C.Changes.begin(), C.Changes.end(), [&](const Edit &E) {
        bool Any = std::any_of(
            E.Inserted.begin(), E.Inserted.end(),
            [&](const NewToken &New) { return Brackets.isBracket(New.Kind); });
        for (std::uint32_t I = 0; I != E.NumDeleted; ++I)
          Any |= Brackets.isBracket(Around[E.Index + I].Kind);
        return Any;
      });
  if (!MovesBrackets)
    return;
  if (!MisindentedBefore)
    MisindentedBefore = misindented({});
  int After = misindented(C.Changes);
  add(After - *MisindentedBefore, FT::Indentation);
  // One misplaced line says more in a tidy file than in an untidy one.
  auto Scale = [](int Amount) {
    return logCost(static_cast<std::uint64_t>(Amount) + Nat / 4);
  };
  add(Scale(After) - Scale(*MisindentedBefore), FT::Untidiness);
}

/// How far indentation disagrees with the brackets once \p Changes are made: a
/// closer should line up with its opener's line, what lies between should be
/// further in, and what follows a block should not.
int Scorer::misindented(const Edits &Changes) {
  struct Opener {
    TokenKind Kind;
    std::uint16_t Indent;
    bool EndsLine;
    unsigned Flush;
  };
  std::vector<Opener> Open;
  int Total = 0;
  auto Visit = [&](TokenKind Kind, std::uint16_t Indent, bool StartsLine,
                   const Place &Next) {
    if (!Open.empty() && Brackets.closes(Kind) &&
        Brackets.pairs(Open.back().Kind, Kind)) {
      Total += StartsLine && Indent != Open.back().Indent ? Nat : 0;
      if (Open.back().EndsLine && Next.startsLine() &&
          Next.Indent > Open.back().Indent)
        Total += Nat;
      Open.pop_back();
    } else if (StartsLine && !Open.empty() && Indent <= Open.back().Indent &&
               Kind != EndKind) {
      // Many such lines in one block are a style, not many slips.
      Total += Nat / static_cast<int>(++Open.back().Flush);
    }
    if (Brackets.opens(Kind))
      Open.push_back({Kind, Indent, Next.startsLine(), 0});
  };
  auto After = [&](std::uint32_t I) -> const Place & {
    while (Around[I].IsLine)
      ++I;
    return Around[I];
  };
  auto Next = Changes.begin();
  std::uint32_t DeletedTo = 0;
  for (std::uint32_t I : Landmarks) {
    for (; Next != Changes.end() && Next->Index <= I; ++Next) {
      const Place &Host = Around[std::int64_t{Next->Index} - !Next->NumDeleted];
      for (const NewToken &New : Next->Inserted)
        Visit(New.Kind, Host.Indent, false, After(Next->end()));
      DeletedTo = Next->end();
    }
    if (I >= DeletedTo)
      Visit(Around[I].Kind, Around[I].Indent, Around[I].startsLine(),
            After(I + 1));
  }
  return Total;
}

} // namespace llgen::detail
