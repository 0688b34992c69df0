//===- Writer.cpp - Patterns in llgen's syntax ----------------------------===//

#include "Writer.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using namespace llgen::import;
using namespace llgen::import::antlr;
using llvm::StringRef;
using Kind = Pattern::Kind;

namespace {

/// What a place in a pattern takes without parentheses.
enum class Takes { Choice, Sequence, Atom };

struct Writer {
  const PatternSet &Patterns;
  bool HasFlag;
  bool EscapesQuotes;
  std::string Out = {};

  void write(const Pattern *P, Takes Room);
  LLVM_ATTRIBUTE_NOINLINE void writeSet(const Pattern &Set);
  void writeItem(const Item &I, StringRef Special);
  void writeCharacter(Char C, bool IsEscaped, StringRef Special);
};

} // namespace

void Writer::writeCharacter(Char C, bool IsEscaped, StringRef Special) {
  static const CharSet Letters = *CharSet::unicode("L");
  if (C < 0x80 && llvm::isPrint(C)) {
    Out.append(Special.contains(C), '\\') += static_cast<char>(C);
  } else if (C >= '\t' && C <= '\r') {
    Out += {'\\', "tnvfr"[C - '\t']};
  } else if (!IsEscaped && Letters.contains(C)) {
    Out += toUTF8(C);
  } else {
    const std::string Hex = llvm::utohexstr(C);
    Out += C > 0xFFFF ? "\\u{" + Hex + "}"
                      : "\\u" + std::string(4 - Hex.size(), '0') + Hex;
  }
}

void Writer::writeItem(const Item &I, StringRef Special) {
  if (!I.Property.empty()) {
    Out += (I.IsNegated ? "\\P{" : "\\p{") + I.Property + "}";
    return;
  }
  writeCharacter(I.First, I.IsEscaped, Special);
  if (I.Last != I.First) {
    Out += '-';
    writeCharacter(I.Last, I.IsEscaped, Special);
  }
}

void Writer::writeSet(const Pattern &Set) {
  if (Set.isAny()) {
    Out += "[\\s\\S]";
    return;
  }
  std::vector<const Item *> Shown;
  for (const Item &I : Set.Items)
    if (!HasFlag || !I.IsImplied)
      Shown.push_back(&I);
  // A blank is easier to see in a class, and llgen warns of one beside a `|`.
  const Item &First = *Shown.front();
  if (!Set.IsNegated && Shown.size() == 1 && First.First == First.Last &&
      First.First != ' ')
    return writeItem(First, EscapesQuotes ? "\\/.*+?()[]{}|^$~\"'"
                                          : "\\/.*+?()[]{}|^$~");
  Out += Set.IsNegated ? "[^" : "[";
  for (const Item *I : Shown)
    writeItem(*I, "\\[]^-");
  Out += ']';
}

static Takes roomFor(const Pattern *P) {
  if (P->What == Kind::Choice && !P->isNever())
    return Takes::Choice;
  return P->What == Kind::Sequence || P->What == Kind::Repeat ? Takes::Sequence
                                                              : Takes::Atom;
}

void Writer::write(const Pattern *P, Takes Room) {
  const bool IsGrouped = roomFor(P) < Room;
  Out.append(IsGrouped, '(');
  switch (P->What) {
  case Kind::Set:
    writeSet(*P);
    break;
  case Kind::Sequence:
    for (const Pattern *Operand : P->Operands)
      write(Operand, Takes::Sequence);
    break;
  case Kind::Choice:
    if (P->isNever())
      Out += "[^\\s\\S]";
    for (const Pattern *const &Operand : P->Operands) {
      Out.append(&Operand != P->Operands.data(), '|');
      write(Operand, Takes::Sequence);
    }
    break;
  case Kind::Repeat:
    write(P->Operands.front(), Takes::Atom);
    Out += P->Times == Repeat::Optional ? '?'
           : P->Times == Repeat::Star   ? '*'
                                        : '+';
    Out.append(P->IsLazy, '?');
    break;
  case Kind::Call:
    Out.append("{").append(Patterns.Rules[P->Callee].Name).append("}");
    break;
  case Kind::End:
    Out += "(?![\\s\\S])";
    break;
  }
  Out.append(IsGrouped, ')');
}

/// Whether llgen could take \p Text for a pattern of flex's, which quotes text.
static bool looksQuoted(StringRef Text, char Quote) {
  const StringRef Inside = Text.split(Quote).second.split(Quote).first;
  return Text.count(Quote) > 1 && !Inside.empty() &&
         Inside.find_first_of("\\[({") == StringRef::npos;
}

std::string antlr::writePattern(const PatternSet &Patterns, const Pattern *P,
                                bool HasFlag) {
  auto Write = [&](bool EscapesQuotes) {
    Writer W{Patterns, HasFlag, EscapesQuotes};
    // Two slashes with nothing between them start a comment.
    W.write(P, P->isEmpty() ? Takes::Atom : Takes::Choice);
    return std::move(W.Out);
  };
  std::string Text = Write(false);
  return looksQuoted(Text, '"') || looksQuoted(Text, '\'') ? Write(true) : Text;
}

std::optional<std::string> antlr::writeLiteral(const Pattern *P,
                                               bool IsCaseless) {
  if (P->isEmpty())
    return std::nullopt;
  std::string Text;
  for (const Pattern *Set : P->What == Kind::Sequence
                                ? llvm::ArrayRef<const Pattern *>(P->Operands)
                                : P) {
    if (Set->What != Kind::Set || Set->IsNegated)
      return std::nullopt;
    CharSet Matched(Set->Items.front().First);
    if (IsCaseless)
      Matched.foldCase();
    if (Matched.bounds() != Set->Listed.bounds())
      return std::nullopt;
    Text += toUTF8(Set->Items.front().First);
  }
  return Text;
}
