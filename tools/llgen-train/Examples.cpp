//===- Examples.cpp - Valid texts and their broken versions ---------------===//

#include "Examples.h"
#include "common/Inputs.h"
#include "common/Tool.h"

#include "llgen/Runtime/Detail/Text.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/JSON.h"

#include <random>

using namespace llgen;
using namespace llgen::train;
using namespace llvm;

static Expected<std::string> readText(const std::string &Path) {
  Expected<Source> File = readInput(Path);
  if (!File)
    return File.takeError();
  return std::string(File->textFrom(File->start()));
}

Expected<std::vector<Example>> train::readSamples(ArrayRef<std::string> Paths) {
  std::vector<Example> Samples;
  for (const std::string &Path : Paths) {
    Expected<std::string> Text = readText(Path);
    if (!Text)
      return Text.takeError();
    Samples.push_back({Path, Path, std::move(*Text), {}, {}});
  }
  return Samples;
}

static Expected<Example> readPair(StringRef Line, const std::string &Where) {
  Expected<json::Value> Value = json::parse(Line);
  if (!Value)
    return failure(Where + ": not JSON: " + toString(Value.takeError()));
  const json::Object *Pair = Value->getAsObject();
  if (!Pair || !Pair->getString("broken") || !Pair->getString("fixed"))
    return failure(
        Where +
        ": a pair is an object with the strings \"broken\" and \"fixed\"");
  std::string Group = Where;
  if (const json::Value *Given = Pair->get("group"))
    Group = formatv("{0}", *Given).str();
  return Example{Where,
                 Group,
                 Pair->getString("fixed")->str(),
                 {},
                 {Pair->getString("broken")->str()}};
}

/// LLVM's JSON parser recurses, and a pair has no need of nesting.
static bool nestsDeeply(StringRef Line) {
  unsigned Openers = 0;
  bool InString = false;
  for (std::size_t I = 0; I < Line.size(); ++I) {
    InString ^= Line[I] == '"';
    Openers += !InString && (Line[I] == '[' || Line[I] == '{');
    I += Line[I] == '\\';
  }
  return Openers > 256;
}

Expected<std::vector<Example>> train::readPairs(const std::string &Path) {
  Expected<std::string> Text = readText(Path);
  if (!Text)
    return Text.takeError();
  std::vector<Example> Pairs;
  StringRef Rest = *Text;
  for (unsigned Number = 1; !Rest.empty(); ++Number) {
    std::size_t End = std::min(Rest.find_first_of("\r\n"), Rest.size());
    StringRef Line = Rest.take_front(End).trim();
    Rest = Rest.substr(End + (Rest.substr(End, 2) == "\r\n" ? 2 : 1));
    if (Line.empty())
      continue;
    std::string Where = Path + ":" + std::to_string(Number);
    if (nestsDeeply(Line))
      return failure(Where + ": more than 256 arrays and objects in one pair");
    Expected<Example> Pair = readPair(Line, Where);
    if (!Pair)
      return Pair.takeError();
    Pairs.push_back(std::move(*Pair));
  }
  return Pairs;
}

Error train::lexExamples(const Subject &Parser, std::vector<Example> &All) {
  std::vector<std::string> Texts;
  for (const Example &E : All)
    Texts.push_back(E.Valid);
  auto Answers = Parser.parse(std::move(Texts));
  if (!Answers)
    return Answers.takeError();
  std::vector<Example> Kept;
  for (auto [E, Answer] : zip(All, *Answers)) {
    if (Answer.Status != ParseStatus::Valid) {
      errs() << llgen::detail::visibleText(E.Name)
             << ": warning: not valid in this grammar; left out\n";
      continue;
    }
    E.Tokens = std::move(Answer.Tokens);
    Kept.push_back(std::move(E));
  }
  All = std::move(Kept);
  return Error::success();
}

/// Breaks a line at \p Offset, or joins it to the next, or shifts it.
static std::string damageLine(std::string Text, std::size_t Offset,
                              std::mt19937_64 &Random) {
  StringRef Before = StringRef(Text).take_front(Offset);
  // After npos comes 0.
  std::size_t Start = Before.find_last_of("\r\n") + 1;
  std::string Margin = Before.drop_front(Start).take_while(isSpace).str();
  std::size_t End = std::min(Text.find_first_of("\r\n", Offset), Text.size());
  switch (Random() % 4) {
  case 0:
    return Text.insert(Offset, "\n" + Margin);
  case 1:
    return Text.replace(End, Text.find_first_not_of(" \t\r\n", End) - End, " ");
  case 2:
    return Text.insert(Start, 1 + Random() % 4, ' ');
  default:
    return Text.erase(Start, Margin.empty() ? 0 : 1 + Random() % Margin.size());
  }
}

/// Deletes a token, or puts a copy of another before it or in its place. A
/// token of %layout or %implied has no text, so its line is damaged instead.
static std::string damageOnce(const Example &E, std::mt19937_64 &Random) {
  const Lexeme &Victim = E.Tokens[Random() % E.Tokens.size()];
  const Lexeme &Donor = E.Tokens[Random() % E.Tokens.size()];
  if (!Victim.Length || !Donor.Length)
    return damageLine(E.Valid, Victim.Offset, Random);
  unsigned Sort = Random() % 3;
  std::string Text = E.Valid;
  std::string Added =
      Sort == 0 ? "" : E.Valid.substr(Donor.Offset, Donor.Length);
  // Neighbours must not run together, and indentation must not move.
  auto Touches = [&](std::size_t At) {
    return At < Text.size() && !isSpace(Text[At]);
  };
  std::uint32_t Removed = Sort == 1 ? 0 : Victim.Length;
  if (Touches(Victim.Offset - std::size_t{1}))
    Added.insert(0, " ");
  if (Sort != 0 && Touches(Victim.Offset + Removed))
    Added += ' ';
  return Text.replace(Victim.Offset, Removed, Added);
}

Error train::damage(const Subject &Parser, ArrayRef<Example *> All,
                    unsigned Count, std::uint64_t Seed) {
  std::mt19937_64 Random(Seed);
  std::vector<std::string> Texts;
  std::vector<Example *> Owners;
  for (Example *E : All)
    for (unsigned I = 0; I != Count && !E->Tokens.empty(); ++I) {
      Texts.push_back(damageOnce(*E, Random));
      Owners.push_back(E);
    }
  auto Answers = Parser.parse(Texts);
  if (!Answers)
    return Answers.takeError();
  for (auto [Owner, Text, Answer] : zip(Owners, Texts, *Answers))
    if (Answer.Status != ParseStatus::Valid)
      Owner->Broken.push_back(std::move(Text));
  return Error::success();
}

std::pair<Examples, Examples>
train::splitFold(const Examples &All, unsigned Fold, unsigned NumFolds) {
  StringMap<unsigned> Numbers;
  Examples Outside, Inside;
  for (const Example *E : All) {
    unsigned Number =
        Numbers.try_emplace(E->Group, Numbers.size()).first->second;
    (Number % NumFolds == Fold ? Inside : Outside).push_back(E);
  }
  return {Outside, Inside};
}

std::vector<std::string> train::brokenTexts(const Examples &All) {
  std::vector<std::string> Texts;
  for (const Example *E : All)
    append_range(Texts, E->Broken);
  return Texts;
}

bool Example::isMetBy(const BatchAnswer &Reread) const {
  return Reread.Status == ParseStatus::Valid &&
         hashKinds(Reread.Tokens, true) == hashKinds(Tokens, true);
}

std::uint64_t train::hashKinds(ArrayRef<Lexeme> Tokens, bool WithLines) {
  std::uint64_t Hash = 0;
  for (const Lexeme &L : Tokens)
    if (WithLines || L.Length)
      Hash = llgen::detail::hashKind(Hash, L.Kind);
  return Hash;
}
