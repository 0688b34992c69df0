//===- Keywords.cpp - Keywords, found in a DFA ----------------------------===//
//
// The state that reads the rest of a name loops on a set of bytes. In a minimal
// DFA, every other state on the way there leads to a word that is no plain
// name, so listing those words takes a walk of about their length.
//
//===----------------------------------------------------------------------===//

#include "Keywords.h"
#include "DFA.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/STLExtras.h"
#include "llvm/Support/Format.h"
#include "llvm/Support/MathExtras.h"
#include "llvm/Support/raw_ostream.h"

#include <numeric>
#include <random>

using namespace llvm;
using llgen::detail::KeywordKey;
using llgen::detail::KeywordTable;
using llgen::detail::LexTables;

namespace llgen::direct {

namespace {

class WordFinder {
public:
  WordFinder(const LexTables &T, unsigned Loop);
  KeywordSet run();

private:
  bool isFolded(unsigned Byte) const {
    return Found.Fold && !(Byte & 0x20) &&
           T.ByteClass[Byte] == T.ByteClass[Byte | 0x20];
  }
  bool walk(unsigned State, std::size_t Length);
  void addException(std::size_t Length, TokenKind Kind);

  const LexTables &T;
  unsigned Loop;
  KeywordSet Found;
  /// The bytes of Found.Rest, and a byte of each class that is in neither that
  /// nor Found.Exits.
  std::vector<unsigned> Inside, Outside;
  unsigned char Word[KeywordKey::Size] = {};
  /// A pattern may match more words than are worth a table.
  std::size_t Budget;
};

} // namespace

WordFinder::WordFinder(const LexTables &T, unsigned Loop)
    : T(T), Loop(Loop), Budget(16 * std::size_t{T.Accept.size()}) {
  Found.Name = T.ruleAt(Loop).plainTerminal();
  Bytes Classes;
  for (unsigned B = 0; B != 256; ++B) {
    unsigned To = step(T, Loop, B);
    if (To)
      (B && To == Loop ? Found.Rest : Found.Exits).set(B);
    else if (!Classes[T.ByteClass[B]])
      Outside.push_back(B);
    Classes.set(T.ByteClass[B]);
  }
  Found.Fold = true;
  for (unsigned B = 0; B != 256; ++B)
    if (Found.Rest[B] && Found.Rest[B ^ 0x20])
      Found.Fold &= T.ByteClass[B] == T.ByteClass[B ^ 0x20];
  for (unsigned B = 0; B != 256; ++B)
    if (Found.Rest[B] && !isFolded(B))
      Inside.push_back(B);
}

void WordFinder::addException(std::size_t Length, TokenKind Kind) {
  Found.Exceptions.push_back({KeywordKey::of(Word, Length, Found.Fold), Kind});
}

/// Lists the exceptions that start with the \p Length bytes that lead to
/// \p State. Returns false if there are too many, or if a word is no token.
bool WordFinder::walk(unsigned State, std::size_t Length) {
  if (State == Loop)
    return true;
  if (!State || !Budget)
    return false;
  --Budget;
  if (Length == KeywordKey::Size) {
    addException(Length, InvalidKind);
    return true;
  }
  if (any_of(Outside, [&](unsigned B) { return step(T, State, B); }))
    addException(Length, InvalidKind);
  else if (T.ruleAt(State).plainTerminal() != Found.Name)
    addException(Length, T.ruleAt(State).plainTerminal());
  return all_of(Inside, [&](unsigned B) {
    Word[Length] = static_cast<unsigned char>(B);
    return walk(step(T, State, B), Length + 1);
  });
}

KeywordSet WordFinder::run() {
  for (unsigned B : Inside) {
    std::size_t Before = Found.Exceptions.size();
    Word[0] = static_cast<unsigned char>(B);
    if (!walk(step(T, T.ModeStart[0], B), 1)) {
      Found.Exceptions.resize(Before);
      continue;
    }
    Found.First.set(B);
    if (B ^ 0x20 && isFolded(B ^ 0x20))
      Found.First.set(B ^ 0x20);
  }
  return std::move(Found);
}

/// The state that the most first bytes lead to if they are repeated.
static unsigned findNameLoop(const LexTables &T) {
  DenseMap<unsigned, unsigned> Votes;
  unsigned Best = 0;
  for (unsigned B = 1; B != 256; ++B) {
    unsigned State = T.ModeStart[0];
    for (std::size_t I = 0; I != KeywordKey::Size; ++I)
      State = step(T, State, B);
    if (step(T, State, B) != State ||
        T.ruleAt(State).plainTerminal() == InvalidKind)
      continue;
    if (unsigned Count = ++Votes[State]; Count > Votes.lookup(Best))
      Best = State;
  }
  return Best;
}

std::optional<KeywordSet> findKeywords(const LexTables &T) {
  // A few keywords cost less as branches.
  constexpr std::size_t MinExceptions = 4;
  unsigned Loop = findNameLoop(T);
  if (!Loop)
    return std::nullopt;
  KeywordSet Found = WordFinder(T, Loop).run();
  if (Found.Exceptions.size() < MinExceptions)
    return std::nullopt;
  return Found;
}

namespace {
struct PerfectHash {
  KeywordTable Shape;
  std::vector<KeywordTable::Entry> Entries;
  std::vector<std::uint32_t> Displacements;

  bool fill(ArrayRef<KeywordTable::Entry> Keys);
};
} // namespace

/// Places the fullest buckets first, while there is most room.
bool PerfectHash::fill(ArrayRef<KeywordTable::Entry> Keys) {
  std::size_t Size = std::size_t{1} << Shape.Bits;
  Entries.assign(Size, {{0, 0}, InvalidKind});
  Displacements.assign(Size, 0);
  std::vector<SmallVector<KeywordTable::Entry, 1>> Buckets(Size);
  for (const KeywordTable::Entry &E : Keys)
    Buckets[Shape.bucket(E.Key.hash(Shape.Seed))].push_back(E);
  std::vector<std::size_t> Order(Size);
  std::iota(Order.begin(), Order.end(), 0);
  stable_sort(Order, [&](std::size_t A, std::size_t B) {
    return Buckets[A].size() > Buckets[B].size();
  });

  for (std::size_t Bucket : Order) {
    std::uint32_t &Shift = Displacements[Bucket];
    auto Slot = [&](const KeywordTable::Entry &E) -> KeywordTable::Entry & {
      return Entries[Shape.home(E.Key.hash(Shape.Seed)) ^ Shift];
    };
    auto IsTaken = [&](const KeywordTable::Entry &E) {
      return Slot(E).Key.Low;
    };
    while (any_of(Buckets[Bucket], IsTaken))
      if (++Shift == Size)
        return false;
    for (const KeywordTable::Entry &E : Buckets[Bucket]) {
      if (IsTaken(E))
        return false;
      Slot(E) = E;
    }
  }
  return true;
}

bool emitKeywordTable(const KeywordSet &Found, const Legend &Names,
                      raw_ostream &OS) {
  PerfectHash Hash{};
  Hash.Shape.Bits = Log2_64_Ceil(Found.Exceptions.size() * 5 / 4);
  // The standard fixes this generator's output.
  std::mt19937_64 Seeds;
  for (unsigned Tries = 1;; ++Tries) {
    Hash.Shape.Seed = Seeds() | 1;
    if (Hash.fill(Found.Exceptions))
      break;
    if (Tries == 128)
      return false;
    Hash.Shape.Bits += Tries % 32 == 0;
  }

  OS << "constexpr KeywordTable::Entry KeywordEntries[] = {\n";
  for (const auto &[Key, Kind] : Hash.Entries)
    OS << "  {{" << format_hex(Key.Low, 1) << "U, " << format_hex(Key.High, 1)
       << "U}, " << (Kind == InvalidKind ? "InvalidKind" : Names.token(Kind))
       << "},\n";
  OS << "};\n";
  emitArray("constexpr std::uint32_t KeywordDisplacements", Hash.Displacements,
            OS);
  OS << "constexpr KeywordTable Keywords = {\n  KeywordEntries, "
        "KeywordDisplacements, "
     << Hash.Shape.Bits << ", " << format_hex(Hash.Shape.Seed, 1) << "U, "
     << (Found.Fold ? "true" : "false") << "};\n\n";
  return true;
}

} // namespace llgen::direct
