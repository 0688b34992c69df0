//===- TokenEdits.cpp - Candidates that edit tokens -----------------------===//

#include "Candidate.h"

#include <algorithm>

namespace llgen::detail {

static constexpr std::uint32_t MaxDeletedRun = 6;
/// How many tokens before the place where a first edit gets stuck a second one
/// is tried.
static constexpr std::uint32_t SecondWindow = 2;
/// Unrelated edits with more tokens than this between them mend two errors.
static constexpr std::uint32_t MaxUnrelatedGap = 3;

/// How many tokens of the error's line a %change may lie back.
static constexpr std::uint32_t MaxLineBack = 96;
static constexpr std::size_t MaxRunEdits = 32;

/// A token that a line end could imply gets its text. LineEdits.cpp breaks the
/// line instead.
Edit TokenEdits::insertion(std::uint32_t Index, TokenKind Kind) const {
  bool IsSpelt = M.writer().roles().isOfLines(Kind);
  return {Index, 0, {{Kind, std::string(IsSpelt ? T.TerminalText[Kind] : "")}}};
}
Edit TokenEdits::replacement(std::uint32_t Index, TokenKind Kind) const {
  Edit Result = insertion(Index, Kind);
  Result.NumDeleted = 1;
  return Result;
}
static Edit deletion(std::uint32_t Index, std::uint32_t Count = 1) {
  return {Index, Count, {}};
}

static void add(std::vector<Candidate> &Out, Edit E) {
  Out.emplace_back().Changes.push_back(std::move(E));
}

static void add(std::vector<Candidate> &Out, Edit First, Edit Second) {
  Out.emplace_back().Changes = {std::move(First), std::move(Second)};
}

bool areRelated(const Edit &First, const Edit &Second,
                const Surroundings &Around, const BracketRoles &Brackets) {
  auto Removed = [&](const Edit &E) {
    return E.NumDeleted ? Around[E.Index].Kind : EndKind;
  };
  auto Added = [&](const Edit &E) {
    return E.Inserted.empty() ? EndKind : E.Inserted[0].Kind;
  };
  auto Related = [&](TokenKind A, TokenKind B) {
    return A == B || Brackets.pairs(A, B);
  };
  return Related(Removed(First), Removed(Second)) &&
         Related(Added(First), Added(Second));
}

TokenEdits::TokenEdits(RepairContext &Shared, const Surroundings &Text,
                       const BracketRoles &Roles)
    : Context(Shared), M(Context.machine()), T(M.tables()), Around(Text),
      Brackets(Roles), Error(M.errorIndex()),
      Earliest(
          std::min(Error, std::max(Context.firstEditable(), Around.begin()))),
      Near(Error - std::min(Error - Earliest, NearWindow)) {
  for (TokenKind K = 1; K < T.NumTerminals; ++K)
    if (K != T.ErrorKind && !T.isComputed(K) &&
        !(M.heedsLines() && M.writer().roles().isOnlyOfLines(K)))
      Insertable.push_back(K);
  if (T.Lex.hasLineTokens() && M.heedsLines())
    Outermost = findOutermost(M, Brackets, Around.begin());
}

bool TokenEdits::closesAtLineEnd(std::uint32_t Index, TokenKind Kind) const {
  return Outermost && Index > *Outermost && Brackets.closes(Kind) &&
         (Around[Index].IsLine || Around[Index].startsLine());
}

/// Whether an insertion before token \p Index would part the tokens of a gap.
bool TokenEdits::isInsideGap(std::uint32_t Index) const {
  return Around[Index].IsLine &&
         (!M.isLineEnd(Index) || Around[std::int64_t{Index} - 1].IsLine);
}

bool TokenEdits::isDeletable(std::uint32_t Index) const {
  return Around[Index].Kind != EndKind && !Around[Index].IsLine;
}

/// A superset of the tokens that can stand at \p Index, from the first choice
/// that each stack makes there.
const std::vector<TokenKind> &TokenEdits::startersAt(std::uint32_t Index) {
  constexpr unsigned MaxOpsSkipped = 64;
  std::vector<Op> Symbols;
  for (const ParserStack &S : M.stacksAt(Index)) {
    Frame Top = S.Top;
    for (unsigned Left = MaxOpsSkipped; !T.op(Top.Pos).isSymbol(); --Left) {
      if (!Left)
        return Insertable;
      if (T.op(Top.Pos).Code == OpCode::Return)
        Top = M.frame(Top.Parent);
      else
        ++Top.Pos;
    }
    Symbols.push_back(T.op(Top.Pos));
  }
  Starters.clear();
  for (TokenKind K : Insertable)
    if (std::any_of(Symbols.begin(), Symbols.end(), [&](Op O) {
          return O.Code == OpCode::Call ? bool(T.predict(O.callee(), K))
                                        : K == O.terminal();
        }))
      Starters.push_back(K);
  return Starters;
}

void TokenEdits::addSingle(std::uint32_t Index, std::vector<Candidate> &Out) {
  if (isInsideGap(Index))
    return;
  TokenKind Present = Around[Index].Kind;
  if (isDeletable(Index))
    add(Out, deletion(Index));
  for (TokenKind K : startersAt(Index)) {
    // Away from the error, a token that the text never uses is too unlikely,
    // except as the keyword that starts a line.
    if (Index + 1 < Error && !Around.uses(K) && !Brackets.isBracket(K) &&
        Around.isTypical() && !(T.isKeyword(K) && Around[Index].startsLine()))
      continue;
    Edits Inserted{insertion(Index, K)};
    Trial Tried = M.attempt(Inserted, Index + 1, Context.stepsLeft());
    // A token that implies nothing takes the place of an implied one.
    if (Around[Index].IsLine && Present != T.Lex.Lines.Newline &&
        T.Lex.Lines.effectOf(K).Implies != Present)
      Inserted[0].NumDeleted = 1;
    if (Tried.Result != Outcome::Refused && !closesAtLineEnd(Index, K))
      Out.emplace_back().Changes = std::move(Inserted);
    if (isDeletable(Index) && K != Present && Tried.ReachedAfter > Index)
      add(Out, replacement(Index, K));
  }
}

/// Further back, a %change only competes on its score. It is tried there if it
/// is of several tokens on one line, as `else if` for `elseif` is, and the
/// error is one that a block gone wrong would cause.
void TokenEdits::addChanges(std::vector<Candidate> &Out) {
  std::uint32_t Line = Around.lineBegin(Error - (Error > Earliest));
  std::uint32_t Close = std::max(
      {Earliest, std::min(Near, Line), Error - std::min(Error, MaxLineBack)});
  TokenKind Refused = Around[Error].Kind;
  bool LooksFar =
      Refused == EndKind || Brackets.closes(Refused) || T.isKeyword(Refused);
  for (Edits &Changes :
       findChanges(Context, LooksFar ? Earliest : Close, Error)) {
    const Edit &E = Changes.front();
    bool IsClose = E.Index >= Close;
    if (!IsClose && (E.NumDeleted < 2 || !T.isKeyword(Around[E.Index].Kind) ||
                     Around[E.Index].Line != Around[E.end() - 1].Line))
      continue;
    Candidate &C = Out.emplace_back();
    C.Changes = std::move(Changes);
    C.Preferred = IsClose;
    C.How = IsClose ? Rewrite::None : Rewrite::Join;
    C.Prior = IsClose ? 0 : -3 * Nat;
  }
}

/// Makes the last edit of \p C once more, at or just before token \p Stuck, and
/// returns its trial if that gets further.
std::optional<Trial> TokenEdits::repeat(Candidate &C, std::uint32_t Stuck) {
  const Edit Last = C.Changes.back();
  std::vector<Edits> Options;
  if (C.Preferred) {
    Options = findChanges(
        Context,
        std::max(Last.end() + 1, Stuck - std::min(Stuck, SecondWindow)), Stuck);
  } else if (C.How == Rewrite::None && Last.Inserted.size() == 1 &&
             T.isSeparator(Last.Inserted[0].Kind) && Stuck > Last.end() &&
             !isInsideGap(Stuck) &&
             (!Last.NumDeleted ||
              (Last.NumDeleted == 1 &&
               Around[Stuck].Kind == Around[Last.Index].Kind))) {
    Options = {{Last}};
    Options[0][0].Index = Stuck;
  }
  for (Edits &More : Options) {
    std::size_t Count = C.Changes.size();
    C.Changes.insert(C.Changes.end(), More.begin(), More.end());
    std::uint32_t End = std::max(C.Changes.back().end(), Stuck);
    if (End + 1 < Around.end()) {
      Trial Result =
          M.attempt(C.Changes, std::min(End + MaxLineBack, Around.end()),
                    Context.stepsLeft());
      if (Result.Result == Outcome::Accepted || Result.Reached > End)
        return Result;
    }
    C.Changes.resize(Count);
  }
  return std::nullopt;
}

void TokenEdits::addRun(const Candidate &First, std::uint32_t Stuck,
                        std::vector<Candidate> &Out) {
  Candidate Run = First;
  std::uint32_t Line = Around[First.Changes.front().Index].Line;
  while (Run.Changes.size() != MaxRunEdits && Around[Stuck].Line == Line) {
    std::optional<Trial> Result = repeat(Run, Stuck);
    if (!Result || Result->Result != Outcome::Refused)
      break;
    Stuck = Result->Reached;
  }
  // A slip that has been made twice is no surprise the third time.
  auto Count = static_cast<int>(Run.Changes.size());
  Run.Prior +=
      (Count - 2) * (Run.Changes.back().NumDeleted ? -3 * Nat : Nat / 2);
  // Where a separator is lost, the blank after it is mostly still there.
  for (const Edit &E : Run.Changes)
    if (!E.NumDeleted && !Run.Preferred &&
        Around[E.Index].Before == Whitespace::None)
      Run.Prior += 3 * Nat;
  if (Run.Changes.size() > First.Changes.size())
    Out.push_back(std::move(Run));
}

void TokenEdits::addSeparatorRuns(std::vector<Candidate> &Out) {
  std::uint32_t Limit = std::min(Around.lineEnd(Error), Error + MaxLineBack);
  for (std::uint32_t I = 0; I != T.Separators.size() && isDeletable(Error);
       ++I) {
    auto Kind = static_cast<TokenKind>(T.Separators[I]);
    for (const Edit &E : {insertion(Error, Kind), replacement(Error, Kind)}) {
      if (Limit <= E.end() + 1 ||
          (E.NumDeleted && (T.isKeyword(Around[Error].Kind) ||
                            !T.isLiteral(Around[Error].Kind))))
        continue;
      Trial Result = M.attempt({E}, Limit, Context.stepsLeft());
      if (Result.Result == Outcome::Refused && Result.Reached > E.end())
        addRun({{E}}, Result.Reached, Out);
    }
  }
}

bool TokenEdits::recursAt(const Candidate &C, std::uint32_t Stuck) {
  const Edit &Last = C.Changes.back();
  bool MendsInvalid = false;
  for (std::uint32_t I = Last.Index; I != Last.end(); ++I)
    MendsInvalid |= Around[I].Kind == InvalidKind;
  // Text that is no token is refused whatever has come before it.
  if ((MendsInvalid && (C.How != Rewrite::None || C.Preferred)) ||
      C.How == Rewrite::MendNumber)
    return Around[Stuck].Kind == InvalidKind && !Last.Relexes;
  if (C.How == Rewrite::Enclose)
    return Last.NumDeleted == 1 && Stuck > Last.end() + 1 &&
           Around[Stuck].Kind == Around[Last.Index].Kind &&
           Around[Stuck + 1].Kind == Around[Last.end()].Kind;
  if (Stuck >= Around.end() || Around[Stuck].Line == Around[Last.Index].Line ||
      (!C.Preferred &&
       !(Around[Stuck].startsLine() && Around[Last.end()].startsLine())))
    return false;
  Candidate Again = C;
  return repeat(Again, Stuck).has_value();
}

/// Where the input ends after a separator, dropping that and closing what is
/// open is better than making up an item.
void TokenEdits::addWithoutLastSeparator(std::vector<Candidate> &Out) {
  if (Around[Error].Kind != EndKind || Error == Earliest ||
      T.Lex.hasLineTokens() || !T.isSeparator(Around[Error - 1].Kind))
    return;
  for (const ParserStack &From : M.stacksAt(Error - 1)) {
    StackIndex &Stack = Context.indexOf(From.Top);
    Context.charge(Stack.querySteps());
    Insertion Found = Stack.cheapest(EndKind);
    if (!Found.Price || Found.Price > Context.stepsLeft())
      continue;
    TokenString Kinds = Stack.spell(Found);
    Context.charge(Kinds.size());
    // The separator must be what calls for more than the closer.
    if (!Brackets.closes(Kinds.front()) ||
        M.attempt({insertion(Error, Kinds.front())}, Error + 1,
                  Context.stepsLeft())
                .ReachedAfter > Error)
      continue;
    Candidate &C = Out.emplace_back();
    C.Changes = makeEdit(Error - 1, 1, Kinds);
    C.ScoredAs = makeEdit(Error, 0, Kinds);
    C.Shape = Form::FinishesLine;
    C.Prior = -Nat;
    return;
  }
}

void TokenEdits::addLonger(std::vector<Candidate> &Out) {
  addWithoutLastSeparator(Out);
  for (Edits &Changes : Context.insertionCandidates(2)) {
    const Edit &E = Changes[0];
    // Lines are joined and moved by LineEdits.cpp.
    if (E.Inserted.empty() || E.Inserted.size() + E.NumDeleted == 1 ||
        (E.NumDeleted && (Around[Error].IsLine || Around[E.end() - 1].IsLine)))
      continue;
    Out.emplace_back().FitsLines = E.Inserted[0].Kind == T.Lex.Lines.Indent;
    Out.back().Changes = std::move(Changes);
  }

  for (std::uint32_t Index = Error + 1; Index-- > Near;) {
    for (std::uint32_t To = Index + 1;
         To <= Index + MaxDeletedRun && isDeletable(To - 1); ++To)
      if (To >= std::max(Index + 2, Error))
        add(Out, deletion(Index, To - Index));
  }

  for (std::uint32_t Index : {Error, Error - (Error > Earliest)}) {
    std::uint32_t From = Around.lineBegin(Index),
                  Count = Around.lineEnd(Index) - From;
    bool HasLineTokens = Around[From + Count - 1].IsLine;
    // The levels that open or close after the line stay.
    while (Count && Around[From + Count - 1].IsLine &&
           !M.isLineEnd(From + Count - 1))
      --Count;
    if (From >= Earliest && Count > (HasLineTokens ? 1 : MaxDeletedRun) &&
        From + Count < Around.end())
      add(Out, deletion(From, Count));
  }
}

void TokenEdits::addRepeated(std::vector<Candidate> &Out) {
  std::uint32_t From = std::max({Around.lineBegin(Error), Earliest,
                                 Error - std::min(Error, 2 * NearWindow)});
  auto IsMark = [&](TokenKind K) {
    return K != EndKind && T.isLiteral(K) && T.TerminalText[K].size() == 1 &&
           !Brackets.isBracket(K);
  };
  for (std::uint32_t First = Error; First-- > From;) {
    TokenKind Kind = Around[First].Kind;
    std::uint32_t Second = First + 1;
    while (Second < Error && Around[Second].Kind != Kind)
      ++Second;
    if (Second == Error || !IsMark(Kind))
      continue;
    for (TokenKind K : startersAt(First))
      if (K != Kind && IsMark(K))
        add(Out, replacement(First, K), replacement(Second, K));
  }
}

void TokenEdits::addFarBrackets(std::uint32_t To, std::vector<Candidate> &Out) {
  std::uint32_t ErrorLine = Around[Error - (Error > Earliest)].Line;
  for (std::uint32_t Index = To; Index-- > Earliest;) {
    const Place &P = Around[Index];
    if (Brackets.isBracket(P.Kind))
      add(Out, deletion(Index));
    if ((!P.startsLine() && P.Line < ErrorLine) || isInsideGap(Index))
      continue;
    for (TokenKind K : startersAt(Index))
      if (Brackets.isBracket(K) && !closesAtLineEnd(Index, K) &&
          M.attempt({insertion(Index, K)}, Index + 1, Context.stepsLeft())
                  .Result != Outcome::Refused)
        add(Out, insertion(Index, K));
  }
}

void TokenEdits::addSecond(const Edit &First, std::uint32_t Stuck,
                           bool IsFavourite, std::vector<Candidate> &Out) {
  std::uint32_t After = First.end();
  for (std::uint32_t Index =
           std::max(After, Stuck - std::min(Stuck, SecondWindow));
       Index <= Stuck; ++Index) {
    if (isInsideGap(Index))
      continue;
    TokenKind Present = Around[Index].Kind;
    auto Add = [&](Edit Second) {
      if (Index > After + (IsFavourite ? MaxUnrelatedGap : 1) &&
          !areRelated(First, Second, Around, Brackets))
        return;
      if (Index != After)
        return add(Out, First, std::move(Second));
      Second.Inserted.insert(Second.Inserted.begin(), First.Inserted.begin(),
                             First.Inserted.end());
      add(Out, {First.Index, First.NumDeleted + Second.NumDeleted,
                std::move(Second.Inserted)});
    };
    if (isDeletable(Index))
      Add(deletion(Index));
    for (TokenKind K : Insertable) {
      // Of all second edits, only tokens that this text uses are worth trying.
      // A short text may have no name or literal yet.
      if (!Around.uses(K) && !Brackets.isBracket(K) &&
          (T.isLiteral(K) || Around.isTypical()))
        continue;
      Add(insertion(Index, K));
      if (isDeletable(Index) && K != Present)
        Add(replacement(Index, K));
    }
  }
}

} // namespace llgen::detail
