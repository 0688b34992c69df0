//===- Brackets.cpp - Openers and closers ---------------------------------===//

#include "Brackets.h"

#include <algorithm>

namespace llgen::detail {

/// Alternatives that start alike share an opener, and the one that is taken may
/// have no closer. So a closer looks past this many that are not its own.
static constexpr std::ptrdiff_t MaxSkippedOpeners = 8;
/// Only the innermost openers are cited, so only this many outlast their text.
static constexpr std::ptrdiff_t MaxKeptOpeners = 256;

BracketRoles::BracketRoles(const Tables &T) : Roles(T.NumTerminals) {
  for (std::uint32_t I = 0; I < T.Brackets.size(); I += 2) {
    Pairs.emplace_back(T.Brackets[I], T.Brackets[I + 1]);
    Roles[T.Brackets[I]] |= Opener;
    Roles[T.Brackets[I + 1]] |= Closer;
  }
  for (std::uint32_t I = 0; I < T.Enclosures.size(); I += 2)
    if (TokenKind Kind = T.op(Address{T.Enclosures[I]}).terminal();
        isWordByte(T.TerminalText[Kind].back()))
      Roles[Kind] |= BlockWord;
}

bool BracketRoles::pairs(TokenKind Open, TokenKind Close) const {
  return std::find(Pairs.begin(), Pairs.end(), std::pair(Open, Close)) !=
         Pairs.end();
}

BlockRoles::BlockRoles(const Tables &Table) : Roles(Table.NumTerminals) {
  const PackedLists &All = Table.Blocks;
  for (std::uint32_t Sort = 0; Sort != All.size(); ++Sort) {
    std::uint32_t First = All.begin(Sort);
    auto [Open, Close] =
        Pairs.emplace_back(All.Items[First], All.Items[First + 1]);
    Roles[Open] |= Opener;
    Roles[Close] |= Closer;
    for (std::uint32_t I = First + 2; I != All.end(Sort); ++I)
      Roles[InnerWords.emplace_back(Open, All.Items[I]).second] |= Inner;
  }
}

bool BlockRoles::pairs(TokenKind Open, TokenKind Close) const {
  return closes(Close) && std::find(Pairs.begin(), Pairs.end(),
                                    std::pair(Open, Close)) != Pairs.end();
}

bool BlockRoles::divides(TokenKind Open, TokenKind Word) const {
  return has(Word, Inner) &&
         std::find(InnerWords.begin(), InnerWords.end(),
                   std::pair(Open, Word)) != InnerWords.end();
}

bool movesBlocks(Machine &M, const BlockRoles &Blocks, const Edits &Changes) {
  return std::any_of(Changes.begin(), Changes.end(), [&](const Edit &E) {
    for (std::uint32_t I = E.Index; I != E.end(); ++I)
      if (Blocks.hasRole(M.lexeme(I).Kind))
        return true;
    return std::any_of(
        E.Inserted.begin(), E.Inserted.end(),
        [&](const NewToken &New) { return Blocks.hasRole(New.Kind); });
  });
}

BracketMatcher::BracketMatcher(Machine &Parser)
    : M(Parser), Opens(M.tables().Code.size()), IsBracket(Opens) {
  const Packed &All = M.tables().Enclosures;
  for (std::uint32_t I = 0; I != All.size(); I += 2) {
    auto [Begin, End] =
        Pairs.emplace_back(Address{All[I]}, Address{All[I + 1]});
    Opens[Begin] = IsBracket[Begin] = IsBracket[End] = true;
  }
}

/// The two are matched by one production, or one of them by a production that
/// the other's calls. In an open choice each may be placed on another side of a
/// fork, so there it is enough that some production pairs their terminals.
bool BracketMatcher::closes(const Placement &Closer,
                            const Placement &Other) const {
  const Tables &T = M.tables();
  if (T.HasForks)
    return std::any_of(Pairs.begin(), Pairs.end(), [&](auto Pair) {
      return T.op(Pair.first).Arg == T.op(Other.Match).Arg &&
             T.op(Pair.second).Arg == T.op(Closer.Match).Arg;
    });
  return Other.Depth + 1 >= Closer.Depth &&
         std::binary_search(Pairs.begin(), Pairs.end(),
                            std::pair(Other.Match, Closer.Match));
}

/// Moves \p Stack past \p Token, and returns the opener that it closes.
std::optional<BracketMatcher::Opener>
BracketMatcher::pass(Openers &Stack, const Opener &Token) const {
  const Placement &At = Token.At;
  auto DropDeeper = [&](std::uint32_t Depth) {
    while (!Stack.empty() && Stack.back().At.Depth > Depth)
      Stack.pop_back();
  };
  if (!M.tables().HasForks)
    DropDeeper(At.Depth + 1);
  auto Last =
      Stack.rbegin() + std::min(Stack.end() - Stack.begin(), MaxSkippedOpeners);
  auto Found = std::find_if(Stack.rbegin(), Last,
                            [&](const Opener &O) { return closes(At, O.At); });
  std::optional<Opener> Closed;
  if (Found != Last) {
    Closed = *Found;
    Stack.erase(std::prev(Found.base()), Stack.end());
  }
  DropDeeper(At.Depth);
  if (!Opens[At.Match])
    return Closed;
  // A loop that comes round to the same opener is done with the last one.
  if (!Stack.empty() && Stack.back().At.Depth == At.Depth &&
      Stack.back().At.Match == At.Match)
    Stack.pop_back();
  Stack.push_back(Token);
  return Closed;
}

void BracketMatcher::readUpTo(std::uint32_t Index) {
  if (Index <= Next)
    return;
  std::uint32_t Depth = M.placeOpen(Next, Index, IsBracket, Unread);
  while (!Open.empty() && Open.back().At.Depth > Depth)
    Open.pop_back();
  for (; !Unread.empty(); Unread.pop_back())
    pass(Open, {Unread.back(), M.lexeme(Unread.back().Index)});
  Next = Index;
}

std::vector<Lexeme> BracketMatcher::openersClosedBy(const Edits &Changes,
                                                    std::size_t Max) {
  std::uint32_t Edited = Changes.front().Index;
  std::vector<Placement> Places = M.placeInserted(Changes);
  if (Places.empty())
    return {};
  // An edit can go back over tokens that have been read. If the machine has
  // recalled them all, they are read again.
  std::uint32_t Start = Places.front().Index;
  if (Start < Next && M.barrier() == 0 && !std::exchange(HasReread, true)) {
    Open.clear();
    Next = 0;
  }
  while (!Open.empty() && Open.back().At.Index >= Start)
    Open.pop_back();
  Next = std::min(Next, Start);
  readUpTo(Start);

  Openers Stack(Open.end() -
                    std::min(Open.end() - Open.begin(), MaxKeptOpeners),
                Open.end());
  std::vector<Lexeme> Result;
  for (const Placement &At : Places) {
    bool IsOld = At.Index < Edited;
    std::optional<Opener> Closed =
        pass(Stack, {At, IsOld ? M.lexeme(At.Index) : Lexeme()});
    if (Closed && !IsOld && Closed->At.Index < Edited)
      Result.push_back(Closed->Token);
    if (Result.size() == Max)
      break;
  }
  return Result;
}

std::vector<Range> BracketMatcher::keepBefore(std::uint32_t Offset) {
  auto End =
      std::partition_point(Open.begin(), Open.end(), [&](const Opener &O) {
        return O.Token.Offset < Offset;
      });
  auto Begin = End - std::min(End - Open.begin(), MaxKeptOpeners);
  std::vector<Range> Kept;
  for (auto I = Begin; I != End; ++I)
    if (!isInserted(I->Token))
      Kept.push_back(rangeOf(I->Token));
  Open.erase(Open.begin(), Begin);
  return Kept;
}

} // namespace llgen::detail
