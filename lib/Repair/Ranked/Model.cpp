//===- Model.cpp - Model tables and model files ---------------------------===//

#include "llgen/Repair/Model.h"

#include <algorithm>
#include <charconv>
#include <unordered_map>

namespace llgen::detail {
namespace {

struct FeatureInfo {
  const char *Name;
  std::string_view Arguments;
  int Weight;

  bool isKind(unsigned I) const {
    return Arguments == "*" || Arguments[I] == 'k';
  }
  bool takes(std::size_t Count) const {
    return Arguments == "*" ? Count >= 1 && Count <= GramOrder
                            : Count == Arguments.size();
  }
};

constexpr FeatureInfo FeatureInfos[] = {
#define LLGEN_DESCRIBE(Type, Name, Arguments, Weight) {Name, Arguments, Weight},
    LLGEN_FEATURES(LLGEN_DESCRIBE)
#undef LLGEN_DESCRIBE
};

constexpr std::string_view ModelMagic = "llgen-model ";
constexpr std::string_view ModelVersion = "2";

/// The defaults that the weights of version 1 were learnt against, where they
/// are not today's. Some features that came later count for less or for
/// nothing, since those weights already stand in for them.
constexpr std::pair<FeatureType, int> FirstDefaults[] = {
    {FeatureType::Likelihood, 16},      {FeatureType::LocalKinds, 8},
    {FeatureType::LocalNames, 3},       {FeatureType::LineEnds, 12},
    {FeatureType::Indentation, 48},     {FeatureType::Untidiness, 32},
    {FeatureType::Distance, 20},        {FeatureType::LinesBack, 4},
    {FeatureType::Inserts, 16},         {FeatureType::Deletes, 144},
    {FeatureType::Replaces, 72},        {FeatureType::Unlike, 40},
    {FeatureType::Unfamiliar, 16},      {FeatureType::ExtraTokens, 64},
    {FeatureType::SecondEdit, 64},      {FeatureType::RepeatedEdit, -96},
    {FeatureType::WholeLine, -16},      {FeatureType::Stutter, -64},
    {FeatureType::UniqueName, -16},     {FeatureType::TouchesInvalid, 0},
    {FeatureType::SpellingMatch, -24},  {FeatureType::RewriteGrowth, -40},
    {FeatureType::AtError, 0},          {FeatureType::LosesText, 32},
    {FeatureType::LosesKeyword, 16},    {FeatureType::InventsText, 0},
    {FeatureType::InsertsAtLineEnd, 0}, {FeatureType::InsertsSeparator, 0},
    {FeatureType::InsertsOpener, 0},    {FeatureType::InsertsCloser, 0},
    {FeatureType::InsertsKeyword, 0},   {FeatureType::DeletesSeparator, 0},
    {FeatureType::DeletesOpener, 0},    {FeatureType::DeletesCloser, 0},
    {FeatureType::MendsLiteral, 0},     {FeatureType::DeletesTwin, 0},
    {FeatureType::Respells, 0},         {FeatureType::RespellsKnownWord, 0},
};

/// Stands for InvalidKind. No terminal is spelt so.
constexpr std::string_view InvalidName = "%invalid";
constexpr unsigned WeightBits = 12;
constexpr std::uint32_t WeightMask = (1U << WeightBits) - 1;

const FeatureInfo &infoOf(FeatureType Type) {
  return FeatureInfos[static_cast<unsigned>(Type)];
}

std::uint32_t homeSlot(std::uint64_t Hash, std::size_t Size) {
  return static_cast<std::uint32_t>((Hash >> 32) * Size >> 32);
}

std::uint32_t fingerprint(std::uint64_t Hash) {
  return static_cast<std::uint32_t>(Hash) & ~WeightMask;
}

std::vector<std::uint32_t> packEntries(const std::vector<ModelEntry> &Entries,
                                       bool Grams) {
  auto Belongs = [&](const ModelEntry &E) {
    return isOfGrams(E.Key.Type) == Grams;
  };
  auto Count = static_cast<std::size_t>(
      std::count_if(Entries.begin(), Entries.end(), Belongs));
  // Small tables get more room, which shortens the search for an absent key.
  std::size_t Size =
      Entries.size() * 2 <= MaxModelEntries ? Count * 2 : Count * 4 / 3;
  std::vector<std::uint32_t> Slots(Count ? Size + 1 : 0);
  for (const ModelEntry &E : Entries) {
    if (!Belongs(E))
      continue;
    std::uint64_t Hash = E.Key.hash();
    std::size_t At = homeSlot(Hash, Slots.size());
    while (Slots[At])
      At = At + 1 == Slots.size() ? 0 : At + 1;
    // The bias keeps a used slot from being zero.
    Slots[At] = fingerprint(Hash) |
                static_cast<std::uint32_t>(E.Weight + MaxWeight + 1);
  }
  return Slots;
}

class ModelReader {
public:
  ModelReader(const Source &Input, const Tables &T, Diagnostic &Problem)
      : File(Input), Error(Problem), Next(File.start()) {
    for (TokenKind K = 0; K != T.NumTerminals; ++K)
      Kinds.emplace(T.TerminalNames[K], K);
    Kinds.emplace(InvalidName, InvalidKind);
  }

  std::optional<std::vector<ModelEntry>> read() {
    if (!readHeader() || !readBody())
      return std::nullopt;
    // N-grams alone were learnt against no defaults, and gain from today's.
    if (IsFirstVersion &&
        std::any_of(Entries.begin(), Entries.end(),
                    [](const ModelEntry &E) { return !isOfGrams(E.Key.Type); }))
      restoreFirstDefaults();
    return std::move(Entries);
  }

private:
  void restoreFirstDefaults() {
    for (auto [Type, Old] : FirstDefaults) {
      auto Own = std::find_if(Entries.begin(), Entries.end(),
                              [Wanted = Type](const ModelEntry &E) {
                                return E.Key.Type == Wanted;
                              });
      int &Weight = Own != Entries.end()
                        ? Own->Weight
                        : Entries.emplace_back(ModelEntry{{Type}, 0}).Weight;
      Weight =
          std::clamp(Weight + Old - defaultWeight(Type), -MaxWeight, MaxWeight);
    }
  }

  bool fail(std::string Message) {
    Error.Code = "bad-model";
    Error.Where = Line;
    Error.Message = std::move(Message);
    return false;
  }

  /// Splits the next line that is not blank or a comment at its tabs.
  bool readLine() {
    std::string_view Text = File.text(), Rest;
    while (Rest.empty() || Rest[0] == '#') {
      if (Next >= Text.size())
        return false;
      Line.Begin = Next;
      while (Next < Text.size() && Text[Next] != '\n' && Text[Next] != '\r')
        ++Next;
      Line.End = Next++;
      Rest = File.text(Line);
      Rest = Rest.substr(0, Rest.find_last_not_of(" \t") + 1);
    }
    Fields.clear();
    for (std::size_t Tab; (Tab = Rest.find('\t')) != std::string_view::npos;
         Rest.remove_prefix(Tab + 1))
      Fields.push_back(Rest.substr(0, Tab));
    Fields.push_back(Rest);
    return true;
  }

  static std::optional<int> number(std::string_view Text, int Least, int Most) {
    int Value = 0;
    auto [End, Code] =
        std::from_chars(Text.data(), Text.data() + Text.size(), Value);
    if (Code != std::errc() || End != Text.data() + Text.size() ||
        Value < Least || Value > Most)
      return std::nullopt;
    return Value;
  }

  bool readHeader() {
    if (!readLine() || Fields[0].substr(0, ModelMagic.size()) != ModelMagic)
      return fail("not a repair model: it does not start with 'llgen-model'");
    std::string_view Version = Fields[0].substr(ModelMagic.size());
    IsFirstVersion = Version == "1";
    return IsFirstVersion || Version == ModelVersion ||
           fail("this llgen reads only versions 1 and 2 of the model format");
  }

  bool readBody() {
    for (int Count = 0; readLine(); ++Count) {
      if (Fields[0] == "end") {
        if (Fields.size() != 2 || !number(Fields[1], Count, Count))
          return fail("the model is damaged: it has " + std::to_string(Count) +
                      " entries, which is not the number here");
        return !readLine() ||
               fail("the model is damaged: text follows its end");
      }
      if (Count == MaxModelEntries)
        return fail("a model may have at most " +
                    std::to_string(MaxModelEntries) + " entries");
      if (!readEntry())
        return false;
    }
    return fail("the model is cut short: its 'end' line is missing");
  }

  bool readEntry() {
    if (Fields.size() == 1)
      return fail("the model is damaged: fields are separated by tabs");
    const FeatureInfo *Info =
        std::find_if(std::begin(FeatureInfos), std::end(FeatureInfos),
                     [&](const FeatureInfo &I) { return Fields[0] == I.Name; });
    if (Info == std::end(FeatureInfos))
      return fail("the model is damaged: unknown feature");
    if (!Info->takes(Fields.size() - 2))
      return fail("the model is damaged: wrong number of fields");
    std::optional<int> Weight = number(Fields.back(), -MaxWeight, MaxWeight);
    if (!Weight)
      return fail("the model is damaged: a weight is a whole number within " +
                  std::to_string(MaxWeight) + " of zero");

    Feature Key{static_cast<FeatureType>(Info - FeatureInfos),
                static_cast<std::uint8_t>(Fields.size() - 2),
                {}};
    for (unsigned I = 0; I != Key.NumArgs; ++I) {
      if (Info->isKind(I)) {
        auto Found = Kinds.find(Fields[I + 1]);
        if (Found == Kinds.end())
          return true;
        Key.Args[I] = Found->second;
      } else if (std::optional<int> Value = number(Fields[I + 1], 0, 0xFFFF)) {
        Key.Args[I] = static_cast<std::uint16_t>(*Value);
      } else {
        return fail("the model is damaged: expected a number");
      }
    }
    Entries.push_back({Key, *Weight});
    return true;
  }

  const Source &File;
  Diagnostic &Error;
  std::uint32_t Next;
  Range Line;
  bool IsFirstVersion = false;
  std::unordered_map<std::string_view, TokenKind> Kinds;
  std::vector<std::string_view> Fields;
  std::vector<ModelEntry> Entries;
};

} // namespace

int defaultWeight(FeatureType Type) { return infoOf(Type).Weight; }
const char *featureName(FeatureType Type) { return infoOf(Type).Name; }

PackedModel packModel(const std::vector<ModelEntry> &Entries) {
  return {packEntries(Entries, false), packEntries(Entries, true)};
}

std::optional<int> lookUp(const Packed &Table, const Feature &Key) {
  if (!Table.size())
    return std::nullopt;
  std::uint64_t Hash = Key.hash();
  for (std::uint32_t At = homeSlot(Hash, Table.size());
       std::uint32_t Slot = Table[At]; At = At + 1 == Table.size() ? 0 : At + 1)
    if ((Slot & ~WeightMask) == fingerprint(Hash))
      return static_cast<int>(Slot & WeightMask) - MaxWeight - 1;
  return std::nullopt;
}

static int backOff(const Packed &Grams, const TokenKind *Kinds, unsigned Count,
                   FeatureType Gram, FeatureType Backoff) {
  constexpr int UnseenKind = 12 * Nat;
  int Total = 0;
  for (unsigned Length = std::min(Count, GramOrder); Length; --Length) {
    Feature Key{Gram, static_cast<std::uint8_t>(Length), {}};
    std::copy_n(Kinds + Count - Length, Length, Key.Args.begin());
    if (std::optional<int> Found = lookUp(Grams, Key))
      return Total + *Found;
    Key.Type = Backoff;
    --Key.NumArgs;
    Total += lookUp(Grams, Key).value_or(0);
  }
  return Total + UnseenKind;
}

int gramCost(const Packed &Grams, const TokenKind *Kinds, unsigned Count) {
  return backOff(Grams, Kinds, Count, FeatureType::Gram, FeatureType::Backoff);
}

std::optional<int> foldedGramCost(const Packed &Grams, const TokenKind *Kinds) {
  if (!lookUp(Grams, {FeatureType::FoldedBackoff, 1, {Kinds[GramOrder - 2]}}))
    return std::nullopt;
  return backOff(Grams, Kinds, GramOrder, FeatureType::FoldedGram,
                 FeatureType::FoldedBackoff);
}

std::optional<std::vector<ModelEntry>>
readModel(const Source &File, const Tables &T, Diagnostic &Error) {
  return ModelReader(File, T, Error).read();
}

std::string writeModel(const std::vector<ModelEntry> &Entries, const Tables &T,
                       const std::string &Comment) {
  std::string Text = std::string(ModelMagic).append(ModelVersion) + '\n';
  for (std::size_t At = 0; At < Comment.size();) {
    std::size_t End =
        std::min(Comment.find_first_of("\r\n", At), Comment.size());
    Text += "# " + Comment.substr(At, End - At) + '\n';
    At = End + 1;
  }
  for (const auto &[Key, Weight] : Entries) {
    const FeatureInfo &Info = infoOf(Key.Type);
    Text += Info.Name;
    for (unsigned I = 0; I != Key.NumArgs; ++I) {
      Text += '\t';
      if (!Info.isKind(I))
        Text += std::to_string(Key.Args[I]);
      else
        Text += Key.Args[I] == InvalidKind ? InvalidName
                                           : T.TerminalNames[Key.Args[I]];
    }
    Text += '\t' + std::to_string(Weight) + '\n';
  }
  return Text + "end\t" + std::to_string(Entries.size()) + '\n';
}

} // namespace llgen::detail
