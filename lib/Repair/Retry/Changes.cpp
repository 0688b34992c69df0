//===- Changes.cpp - Where a %change applies ------------------------------===//

#include "../Brackets.h"
#include "../Characters.h"
#include "../Methods.h"

namespace llgen::detail {
namespace {

/// The closer that a %change leaves out is put within so many tokens.
constexpr std::uint32_t MaxEnclosedTokens = 400;

/// What one item of a left side has matched: the tokens [First, End).
struct ChangeMatch {
  std::uint32_t Item, First, End;
};

std::vector<std::uint32_t> sideOf(const PackedLists &Sides,
                                  std::uint32_t Number) {
  std::vector<std::uint32_t> Items;
  for (std::uint32_t I = Sides.begin(Number); I != Sides.end(Number); ++I)
    Items.push_back(Sides.Items[I]);
  return Items;
}

bool hasCaselessKeywords(const Tables &T) {
  for (TokenKind Kind : T.terminals())
    if (T.isKeyword(Kind))
      return T.TerminalFlags[Kind] & IsCaseless;
  return false;
}

/// The end of the run of touching tokens from \p Index on that spells \p Text.
/// The lexer may have cut text that is no token anywhere, but a word must not
/// go on at either end of it.
std::optional<std::uint32_t> matchText(Machine &M, std::uint32_t Index,
                                       std::string_view Text) {
  auto Same = [&](char A, char B) {
    return A == B ||
           (foldCase(A) == foldCase(B) && hasCaselessKeywords(M.tables()));
  };
  auto JoinsWords = [&](std::uint32_t I) {
    if (I <= M.firstReadable() || !M.isAvailable(I) ||
        M.gapBefore(I) != Gap::Empty)
      return false;
    Lexeme Left = M.lexeme(I - 1), Right = M.lexeme(I);
    return !M.text(Left).empty() && !M.text(Right).empty() &&
           isWordByte(M.text(Left).back()) && isWordByte(M.text(Right)[0]);
  };
  std::uint32_t End = Index;
  for (; !Text.empty(); ++End) {
    if (!M.isAvailable(End) || (End != Index && M.gapBefore(End) != Gap::Empty))
      return std::nullopt;
    std::string_view Token = M.text(M.lexeme(End));
    if (Token.empty() || Token.size() > Text.size() ||
        !std::equal(Token.begin(), Token.end(), Text.begin(), Same))
      return std::nullopt;
    Text.remove_prefix(Token.size());
  }
  if (JoinsWords(Index) || JoinsWords(End))
    return std::nullopt;
  return End;
}

std::optional<std::uint32_t>
matchItem(RepairContext &Context, std::uint32_t Index, std::uint32_t Item) {
  Machine &M = Context.machine();
  const Tables &T = M.tables();
  if (Item >= T.NumTerminals)
    return matchText(M, Index, T.ChangeTexts[Item - T.NumTerminals]);
  if (!M.isAvailable(Index))
    return std::nullopt;
  TokenString Readings = Context.readings(Index);
  if (std::count(Readings.begin(), Readings.end(), Item))
    return Index + 1;
  return std::nullopt;
}

/// The edit that the %change \p Number makes if its left side starts at token
/// \p Index. Tokens that both sides start or end with are left alone.
std::optional<Edit> editOfChange(RepairContext &Context, std::uint32_t Number,
                                 std::uint32_t Index) {
  Machine &M = Context.machine();
  const Tables &T = M.tables();
  std::vector<ChangeMatch> From;
  std::uint32_t End = Index;
  for (auto I = T.ChangeFrom.begin(Number); I != T.ChangeFrom.end(Number);
       ++I) {
    std::uint32_t Item = T.ChangeFrom.Items[I];
    std::optional<std::uint32_t> Next = matchItem(Context, End, Item);
    if (!Next)
      return std::nullopt;
    From.push_back({Item, std::exchange(End, *Next), *Next});
  }

  std::vector<std::uint32_t> To = sideOf(T.ChangeTo, Number);
  std::size_t Head = 0, Tail = 0, Most = std::min(From.size(), To.size());
  for (; Head != Most && From[Head].Item == To[Head]; ++Head)
    Index = From[Head].End;
  for (; Head + Tail != Most && From.rbegin()[Tail].Item == To.rbegin()[Tail];
       ++Tail)
    End = From.rbegin()[Tail].First;

  // The nth name on the right has the text of the nth one on the left. If the
  // right has more, they go round again.
  Edit Result{Index, End - Index, {}};
  for (std::size_t I = Head; I != To.size() - Tail; ++I) {
    auto Kind = static_cast<TokenKind>(To[I]);
    std::vector<ChangeMatch> Same;
    std::copy_if(From.begin(), From.end(), std::back_inserter(Same),
                 [&](const ChangeMatch &Old) { return Old.Item == To[I]; });
    if (To[I] < T.NumTerminals && (T.isLiteral(Kind) || Same.empty())) {
      Result.Inserted.push_back({Kind, {}});
      continue;
    }
    auto Nth =
        static_cast<std::size_t>(std::count(To.data(), To.data() + I, To[I]));
    const ChangeMatch &Old = Same[Nth % Same.size()];
    for (std::uint32_t At = Old.First; At != Old.End; ++At) {
      Lexeme L = M.lexeme(At);
      if (L.Kind == InvalidKind)
        return std::nullopt;
      Result.Inserted.push_back({L.Kind, std::string(M.text(L))});
    }
  }
  if (!Result.NumDeleted && Result.Inserted.empty())
    return std::nullopt;
  return Result;
}

/// If \p Opening ends in an opening bracket, adds it together with the closer:
/// at the end of its line, or else before the last mark on that line that
/// allows it.
void addWithCloser(RepairContext &Context, const Edit &Opening,
                   std::vector<Edits> &Out) {
  Machine &M = Context.machine();
  const Tables &T = M.tables();
  std::uint32_t Pair = 0;
  while (Pair != T.Brackets.size() &&
         T.Brackets[Pair] != Opening.Inserted.back().Kind)
    Pair += 2;
  if (Pair == T.Brackets.size())
    return;
  auto Closer = static_cast<TokenKind>(T.Brackets[Pair + 1]);
  BracketRoles Brackets(T);
  std::vector<std::uint32_t> Places;
  int Depth = 0;
  for (std::uint32_t I = Opening.end() + 1;
       I != Opening.end() + MaxEnclosedTokens && M.isAvailable(I); ++I) {
    Context.charge(1);
    TokenKind Last = M.lexeme(I - 1).Kind, Next = M.lexeme(I).Kind;
    if (!T.isKeyword(Last))
      Depth += Brackets.opens(Last) - Brackets.closes(Last);
    if (Last == EndKind || Depth < 0)
      break;
    bool EndsLine =
        Next == EndKind || M.isLine(I) ||
        (!T.Lex.Lines.hasLayout() && M.gapBefore(I) == Gap::LineEnd);
    if (!Depth && (EndsLine || (T.isLiteral(Next) && !T.isKeyword(Next) &&
                                !Brackets.isBracket(Next))))
      Places.push_back(I);
    if (!Depth && EndsLine)
      break;
  }
  // The brackets take in as much as they can.
  for (auto I = Places.rbegin(); I != Places.rend() && Context.stepsLeft(); ++I)
    if (Edits Both{Opening, {*I, 0, {{Closer, {}}}}};
        Context.progress(Both, *I + 1, Context.stepsLeft()))
      return Out.push_back(std::move(Both));
}

/// Gives \p Visit each %change's edits that start in [\p From, \p To], by
/// %change and then from the last place back.
template <typename Fn>
void forEachChangeEdit(RepairContext &Context, std::uint32_t From,
                       std::uint32_t To, Fn Visit) {
  Machine &M = Context.machine();
  const PackedLists &Sides = M.tables().ChangeFrom;
  for (std::uint32_t Number = 0; Number != Sides.size(); ++Number) {
    std::uint32_t Kept = Sides.end(Number) - Sides.begin(Number);
    std::uint32_t First =
        std::max(From - std::min(From, Kept), M.firstReadable());
    Context.charge((To - std::min(To, First)) / 2 + 1);
    for (std::uint32_t Index = To + 1; Index-- > First;)
      if (std::optional<Edit> E = editOfChange(Context, Number, Index);
          E && E->Index >= From && E->Index <= To)
        Visit(Number, *E);
  }
}

} // namespace

std::vector<Edits> findChanges(RepairContext &Context, std::uint32_t From,
                               std::uint32_t To) {
  std::vector<Edits> Found;
  forEachChangeEdit(Context, From, To, [&](std::uint32_t, const Edit &E) {
    Found.push_back({E});
    if (!E.Inserted.empty() && E.Index <= Context.machine().errorIndex())
      addWithCloser(Context, E, Found);
  });
  return Found;
}

std::optional<std::uint32_t> changeBehind(RepairContext &Context,
                                          const Edit &Made) {
  auto SameKind = [](const NewToken &A, const NewToken &B) {
    return A.Kind == B.Kind;
  };
  std::optional<std::uint32_t> Found;
  forEachChangeEdit(Context, Made.Index, Made.Index,
                    [&](std::uint32_t Number, const Edit &E) {
                      if (!Found && E.NumDeleted == Made.NumDeleted &&
                          std::equal(E.Inserted.begin(), E.Inserted.end(),
                                     Made.Inserted.begin(), Made.Inserted.end(),
                                     SameKind))
                        Found = Number;
                    });
  return Found;
}

} // namespace llgen::detail
