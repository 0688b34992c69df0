//===- Closer.cpp - Tokens that end in their opener's text ----------------===//

#include "llgen/Runtime/Detail/Lexer/Closer.h"

#include "llgen/Runtime/Detail/Lexer/TokenSource.h"

#include <algorithm>

namespace llgen::detail {
namespace {

/// Tells at which of some ascending offsets a text stands. It is Knuth, Morris
/// and Pratt's search (1977), so a long text that nearly matches at many places
/// still takes linear time.
class TagFinder {
public:
  TagFinder(std::string_view Text, bool IgnoresCase)
      : Tag(Text), IsCaseless(IgnoresCase) {
    for (char &Byte : Tag)
      Byte = fold(Byte);
    if (Tag.size() > 1)
      Borders.resize(Tag.size() + 1);
    for (std::size_t I = 1, Border = 0; I < Tag.size(); ++I) {
      while (Border && Tag[I] != Tag[Border])
        Border = Borders[Border];
      Borders[I + 1] = Border += Tag[I] == Tag[Border];
    }
  }

  std::size_t size() const { return Tag.size(); }

  bool isAt(LexInput &In, std::size_t At) {
    if (End <= At) {
      End = At;
      Length = 0;
    }
    while (End - Length < At)
      Length = Borders[Length];
    if (End - Length != At)
      return false;
    for (; Length != Tag.size(); ++End, ++Length)
      if (!In.has(End) || fold(In[End]) != Tag[Length])
        return false;
    return true;
  }

private:
  char fold(char Byte) const {
    return IsCaseless && Byte >= 'A' && Byte <= 'Z'
               ? static_cast<char>(Byte | 0x20)
               : Byte;
  }

  /// A copy, since reading more input may move the opener.
  std::string Tag;
  bool IsCaseless;
  /// By length, that of the longest shorter prefix of Tag in which such a
  /// prefix ends.
  std::vector<std::size_t> Borders;
  /// The input before End ends in Length bytes of Tag.
  std::size_t End = 0, Length = 0;
};

} // namespace

bool Closer::canGoOn(DFAState State) const {
  for (std::uint32_t Class = FirstClass; Class != word(RowLength); ++Class)
    if (cell(State, Class) != DeadState)
      return true;
  return false;
}

/// The end of the longest match of a part at \p At.
std::optional<std::size_t> Closer::match(Part Which, LexInput &In,
                                         std::size_t At) const {
  std::optional<std::size_t> End;
  for (DFAState State = word(Which); State != DeadState;
       State = step(State, In[At++])) {
    if (cell(State, Accepts))
      End = At;
    // A person at a keyboard is not asked for a byte that cannot matter.
    if (At == In.end() && !(canGoOn(State) && In.has(At)))
      break;
  }
  return End;
}

std::string_view Closer::groupIn(std::string_view Opener) const {
  LexInput In(Opener);
  std::size_t Begin = match(BeforeGroup, In, 0).value_or(0);
  return Opener.substr(Begin, match(Group, In, Begin).value_or(Begin) - Begin);
}

MatchEnd Closer::find(LexInput &In, std::size_t Begin, std::size_t End) const {
  TagFinder Tag(groupIn(In.from(Begin).substr(0, End - Begin)),
                word(IgnoresCase));
  std::size_t At = End;
  for (DFAState State = word(Body);; ++At) {
    if (cell(State, Accepts)) {
      if (Tag.isAt(In, At))
        if (std::optional<std::size_t> Past = match(Tail, In, At + Tag.size()))
          return {*Past, true};
    } else if (std::uint32_t Exit = cell(State, SoleExit)) {
      std::string_view Rest = In.from(At);
      At += std::min(Rest.find(static_cast<char>(Exit - 1)), Rest.size());
    }
    if (!In.has(At) || (State = step(State, In[At])) == DeadState)
      return {At, false};
  }
}

std::string Closer::spell(std::string_view Opener) const {
  return std::string(text(LeadText))
      .append(groupIn(Opener))
      .append(text(TailText));
}

std::string Closer::complete(std::string_view Opener) const {
  return std::string(Opener).append(text(FillerText)) + spell(Opener);
}

} // namespace llgen::detail
