//===- ExpandTemplates.cpp - A rule for each instance of a template -------===//

#include "Templates.h"

#include <deque>

namespace llgen::syntax {

static void shift(Range &Where, std::uint32_t Distance) {
  Where = {Where.Begin + Distance, Where.End + Distance};
}

/// A name keeps its Where, since an undefined one is the same error in every
/// instance.
static void shift(Word &W, std::uint32_t Distance) {
  shift(W.Whole, Distance);
  shift(W.Use, Distance);
  if (W.What == Word::Kind::Code)
    shift(W.Where, Distance);
  for (Word &Argument : W.Arguments)
    shift(Argument, Distance);
}

static void shift(std::optional<Word> &W, std::uint32_t Distance) {
  if (W)
    shift(*W, Distance);
}

/// Leaves out the words that forEachSymbol() visits.
static void shift(std::vector<Alternative> &Choice, std::uint32_t Distance) {
  using Kind = Element::Kind;
  for (Alternative &Alt : Choice) {
    shift(Alt.Where, Distance);
    shift(Alt.Name, Distance);
    for (Condition &Test : Alt.When)
      shift(Test.Predicate, Distance);
    for (Element &E : Alt.Elements) {
      shift(E.Where, Distance);
      shift(E.Label, Distance);
      shift(E.Arguments, Distance);
      if (E.What != Kind::Symbol && E.What != Kind::Prec)
        shift(E.Operand, Distance);
      shift(E.Alternatives, Distance);
    }
  }
}

/// Calls \p Visit on the list of each %without and %with.
template <typename Fn>
static void forEachBanList(std::vector<Alternative> &Choice, Fn &&Visit) {
  for (Alternative &Alt : Choice)
    for (Element &E : Alt.Elements) {
      for (Clause &List : E.Bans)
        Visit(List.Words);
      forEachBanList(E.Alternatives, Visit);
    }
}

namespace {

class Expander {
public:
  Expander(Composition &Whole, SourceSet &Sources, Reporter &Report)
      : Whole(Whole), Sources(Sources), Report(Report),
        Templates(takeTemplates(Whole, Report)) {}

  void run();

private:
  bool spend(std::size_t Size, Range Where);
  void substitute(Word &W, const Rule &Part, const Word &Instance);
  void request(Word &W);
  void instantiate(const Word &Instance);
  std::vector<Word> rulesNamed(const Word &W) const;
  void expandDescriptions();
  void keepTemplates();

  Composition &Whole;
  SourceSet &Sources;
  Reporter &Report;
  TemplateTable Templates;
  llvm::StringSet<> Requested;
  /// The first use of each instance that has no rule yet. Its arguments are
  /// plain names and literals.
  std::deque<Word> Pending;
  std::size_t Spent = 0;
};

} // namespace

/// Expansion that ends may still be exponential, so the text that it makes is
/// counted. Returns whether there is room for \p Size more bytes.
bool Expander::spend(std::size_t Size, Range Where) {
  constexpr std::size_t MaxSize = 1 << 20;
  if (Spent > MaxSize)
    return false;
  Spent += Size;
  if (Spent > MaxSize)
    Report.error("template-limit", Where,
                 "the instances of templates have more than " +
                     llvm::Twine(MaxSize) + " bytes of text in all");
  return Spent <= MaxSize;
}

/// An argument takes the place of its parameter, but keeps its Where.
void Expander::substitute(Word &W, const Rule &Part, const Word &Instance) {
  for (Word &Argument : W.Arguments)
    substitute(Argument, Part, Instance);
  std::optional<std::size_t> Number = parameterNumber(Part, W);
  if (!Number)
    return;
  const Word &Argument = Instance.Arguments[*Number];
  if (!spend(Argument.Text.size(), Instance.Use))
    return W.erase();
  const Range Place = W.Whole;
  W = Argument;
  W.Whole = Place;
}

/// If \p W uses a template, makes it the plain name of a rule to come.
void Expander::request(Word &W) {
  if (W.Arguments.empty())
    return;
  for (Word &Argument : W.Arguments)
    request(Argument);
  std::string Name = W.spelling();
  if (Requested.insert(Name).second) {
    Templates[W.Text].Instances.push_back(Name);
    Pending.push_back(W);
  }
  W.Text = std::move(Name);
  W.Arguments.clear();
  W.Where = W.Whole = W.Use;
}

/// Past the limit the rule has no alternatives, and no later stage runs.
void Expander::instantiate(const Word &Instance) {
  const std::string Name = Instance.spelling();
  Rule &Out = Whole.Rules.emplace_back();
  Out.Name = Instance;
  for (const Rule &Part : Templates[Instance.Text].Parts) {
    if (!spend(Name.size() + Part.Extent.End - Part.Extent.Begin, Instance.Use))
      break;
    const std::optional<std::uint32_t> Distance = Sources.addCopy(
        Part.Extent, {Instance.Use, "in '" + Name + "', which is used here"});
    if (!Distance) {
      spend(Source::MaxSize, Instance.Use);
      break;
    }
    if (!Part.IsExtension) {
      Out.Name = Part.Name;
      Out.Parameters = Part.Parameters;
      shift(Out.Name, *Distance);
      shift(Out.Parameters, *Distance);
    }
    std::vector<Alternative> Copy = Part.Alternatives;
    shift(Copy, *Distance);
    forEachSymbol(Copy, [&](Word &W, Role) {
      shift(W, *Distance);
      substitute(W, Part, Instance);
      request(W);
    });
    llvm::move(Copy, std::back_inserter(Out.Alternatives));
  }
  Out.Name.Text = Name;
  // If it is unreachable, so is the rule that uses it.
  Out.MayBeUnused = true;
}

/// What \p W stands for in a ban or a description: all the instances of a
/// template, or one if there is such a one, or else itself.
std::vector<Word> Expander::rulesNamed(const Word &W) const {
  auto Found = Templates.find(W.Text);
  if (W.What != Word::Kind::Name || Found == Templates.end())
    return {W};
  Word Plain = W;
  Plain.Arguments.clear();
  std::vector<Word> Rules;
  auto Add = [&](const std::string &Name) {
    Rules.emplace_back(Plain).Text = Name;
  };
  if (W.Arguments.empty()) {
    llvm::for_each(Found->second.Instances, Add);
    return Rules;
  }
  Plain.Where = Plain.Whole = W.Use;
  if (Requested.count(W.spelling()))
    Add(W.spelling());
  else if (!Whole.isImported(W) && !Report.hasErrors())
    Report.warning("unreachable-rule", W.Use,
                   "no rule uses '" + W.spelling() + "'");
  return Rules;
}

/// Makes a directive for each rule that one describes. What is said of a whole
/// template gives way to what is said of one instance.
void Expander::expandDescriptions() {
  auto Described = [](const Directive &D) {
    llvm::ArrayRef<Word> Words = D.Words;
    return D.Keyword == "%type" ? Words.drop_front() : Words.take_front();
  };
  std::set<std::pair<std::string, std::string>> Specific;
  for (const Directive &D : Whole.all("%type", "%name", "%message"))
    for (const Word &W : Described(D))
      Specific.emplace(D.Keyword, W.spelling());

  for (Directive &D : std::exchange(Whole.Directives, {})) {
    if (!describesRules(D)) {
      Whole.Directives.push_back(std::move(D));
      continue;
    }
    std::vector<Word> Rules;
    for (const Word &W : Described(D))
      for (Word &One : rulesNamed(W))
        if (One.spelling() == W.spelling() ||
            !Specific.count({D.Keyword, One.Text}))
          Rules.push_back(std::move(One));
    if (D.Keyword == "%type") {
      D.Words.resize(1);
      llvm::append_range(D.Words, Rules);
      Whole.Directives.push_back(std::move(D));
      continue;
    }
    for (Word &One : Rules)
      Whole.Directives.emplace_back(D).Words.front() = std::move(One);
  }
}

void Expander::keepTemplates() {
  const bool HasErrors = Report.hasErrors();
  for (const Template &T : llvm::make_second_range(Templates)) {
    const Rule &First = T.definition();
    if (T.Instances.empty() && !First.MayBeUnused && !HasErrors &&
        !Whole.Rules.empty())
      Report.warning("unreachable-rule", First.Name.Whole,
                     "no rule uses template " + First.Name.quoted());
    for (const Rule &Part : T.Parts) {
      const auto [File, Own] = Sources.locate(Part.Extent);
      Whole.Templates.push_back({std::string(File.Src.text(Own)), Part.Extent});
      Whole.addSpareLiterals(Part);
    }
  }
}

void Expander::run() {
  if (Templates.empty())
    return;
  for (Directive &D : Whole.Directives)
    if (D.Keyword == "%start")
      for (Word &W : D.Words)
        request(W);
  for (Rule &R : Whole.Rules)
    forEachSymbol(R.Alternatives, [&](Word &W, Role) { request(W); });
  for (; !Pending.empty(); Pending.pop_front())
    instantiate(Pending.front());

  for (Rule &R : Whole.Rules)
    forEachBanList(R.Alternatives, [&](std::vector<Word> &Banned) {
      for (const Word &W : std::exchange(Banned, {}))
        llvm::append_range(Banned, rulesNamed(W));
    });
  expandDescriptions();
  keepTemplates();
}

void expandTemplates(Composition &Whole, SourceSet &Sources, Reporter &Report) {
  Expander(Whole, Sources, Report).run();
}

} // namespace llgen::syntax
