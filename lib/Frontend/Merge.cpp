//===- Merge.cpp - Imported files joined into one -------------------------===//
//
// A file overrides those that it imports, directly or not: where both define a
// rule or set a value, the imported one is dropped. Everything else adds up.
//
//===----------------------------------------------------------------------===//

#include "Compose.h"
#include "Symbols.h"

namespace llgen::syntax {

using llvm::StringRef;

void Composition::addSpareLiterals(const Rule &R) {
  forEachSymbol(R.Alternatives, [&](const Word &Use, Role) {
    forEachWord(Use, [&](const Word &W) {
      if (W.isLiteral())
        SpareLiterals.insert(W.Text);
    });
  });
}

namespace {

class Merger {
public:
  Merger(std::vector<ParsedFile> &Files, Reporter &Report)
      : Files(Files), Report(Report), IsSpliced(Files.size()) {}

  Composition run();

private:
  /// A directive, and the number of the file that it is from.
  struct Entry : Directive {
    std::size_t File;
    bool IsDropped = false;
  };
  /// For each operator, the directive that gives its level.
  using Levels = llvm::StringMap<Entry *>;

  bool isImported(std::size_t File) const { return File + 1 != Files.size(); }
  bool isOverridden(StringRef Key, std::size_t File) const;
  void splice(std::size_t File);
  void addImported(Directive D, std::size_t File);
  void dropOverridden();
  void mergePrecedence(std::size_t File);
  void joinLevel(Entry &Line, const Levels &Imported);
  void noteFirstRule(std::size_t File);
  void addRules();
  void extend(Rule Extension, const llvm::StringMap<std::size_t> &Defined);

  std::vector<ParsedFile> &Files;
  Reporter &Report;
  std::vector<bool> IsSpliced;
  std::vector<Entry> Entries;
  /// The files that set each thing.
  llvm::StringMap<std::set<std::size_t>> Setters;
  Composition Result;
};

} // namespace

static std::string keyOfRule(const Word &Name) { return "::= " + Name.Text; }

static bool describesEachWord(const Directive &D) {
  return D.Keyword == "%type" || D.Keyword == "%cost" ||
         D.Keyword == "%contextual";
}

static bool isPrecedence(const Directive &D) {
  return D.Keyword == "%left" || D.Keyword == "%right" ||
         D.Keyword == "%nonassoc";
}

static bool acceptsConflicts(const Directive &D) {
  return D.Keyword == "%expect" && D.Words.size() > 1;
}

/// A key for each thing that \p D sets, and that can have only one value. Other
/// directives add to what is there.
static std::vector<std::string> keysOf(const Directive &D) {
  auto IsAmong = [&](std::initializer_list<StringRef> Keywords) {
    return llvm::is_contained(Keywords, D.Keyword);
  };
  if (IsAmong({"%start", "%nonterminals", "%model", "%context", "%state",
               "%lookahead", "%layout", "%expect"}) &&
      !acceptsConflicts(D))
    return {D.Keyword};
  if (IsAmong({"%fragment", "%name", "%value", "%message"}))
    return {D.Keyword + " " + D.Words.front().spelling()};
  std::vector<std::string> Keys;
  if (describesEachWord(D))
    for (const Word &W : llvm::drop_begin(D.Words, D.Keyword == "%type")) {
      const std::string Key = D.Keyword + " " + W.spelling();
      for (const Clause &Cost : D.Clauses)
        Keys.push_back(Key + " " + Cost.Keyword);
      if (D.Clauses.empty())
        Keys.push_back(Key);
    }
  return Keys;
}

static std::string textOf(const Directive &D) {
  std::string Text;
  auto Add = [&](const Clause &C) {
    Text += C.Keyword + '\n';
    for (const Word &W : C.Words)
      Text += W.spelling() + '\n';
  };
  Add(D);
  llvm::for_each(D.Clauses, Add);
  return Text;
}

bool Merger::isOverridden(StringRef Key, std::size_t File) const {
  auto Found = Setters.find(Key);
  return Found != Setters.end() &&
         llvm::any_of(Found->second, [&](std::size_t Other) {
           return Files[Other].Below.count(File);
         });
}

/// Splits \p D until each part sets one thing, so that it can be dropped alone.
void Merger::addImported(Directive D, std::size_t File) {
  if (D.Keyword == "%grammar")
    return;
  if (D.Keyword == "%model")
    D.Words[0].Text = pathFrom(Files[File].From.RelativePath, D.Words[0].Text);
  if (keysOf(D).size() < 2)
    return Entries.push_back({std::move(D), File});
  const bool HasType = D.Keyword == "%type";
  const std::vector<Word> Listed(D.Words.begin() + HasType, D.Words.end());
  const std::vector<Clause> Costs = std::exchange(D.Clauses, {});
  D.Words.resize(HasType + 1);
  for (const Word &W : Listed) {
    D.Words.back() = W;
    for (const Clause &Cost : Costs)
      Entries.push_back({{D, {Cost}, {}}, File});
    if (Costs.empty())
      Entries.push_back({D, File});
  }
}

/// Puts the directives of each file in the place of its first %import.
void Merger::splice(std::size_t File) {
  IsSpliced[File] = true;
  for (Directive &D : Files[File].Syntax.Directives) {
    for (const std::string &Key : keysOf(D))
      Setters[Key].insert(File);
    if (D.Keyword == "%import") {
      if (std::size_t Named = Files[File].Imports.at(D.Where.Begin);
          !IsSpliced[Named])
        splice(Named);
    } else if (isImported(File)) {
      addImported(std::move(D), File);
    } else {
      Entries.push_back({std::move(D), File});
    }
  }
}

/// Of two files that do not import each other, both may set a thing if they
/// agree. If they do not, a later pass finds that it is given twice.
void Merger::dropOverridden() {
  llvm::StringMap<std::size_t> FirstSetter;
  for (Entry &E : Entries) {
    if (!isImported(E.File))
      continue;
    const std::vector<std::string> Keys = keysOf(E);
    if (acceptsConflicts(E))
      E.IsDropped = isOverridden(keyOfRule(E.Words.front()), E.File);
    else if (!Keys.empty())
      E.IsDropped =
          isOverridden(Keys.front(), E.File) ||
          FirstSetter.try_emplace(textOf(E), E.File).first->second != E.File;
  }
}

/// Moves the new operators of \p Line to the level of its imported ones.
void Merger::joinLevel(Entry &Line, const Levels &Imported) {
  Entry *Level = nullptr;
  std::vector<Word> Added;
  for (const Word &W : Line.Words) {
    Entry *Own = Imported.lookup(W.spelling());
    if (!Own) {
      Added.push_back(W);
    } else if (Own->Keyword == Line.Keyword && (!Level || Level == Own)) {
      Level = Own;
    } else {
      Report
          .error("imported-precedence", W.Whole,
                 "this changes the imported precedence of " + W.quoted() +
                     "; to do that, list all the imported operators again")
          .Notes.push_back({Own->Where, "its imported level is here"});
      Line.Words = std::move(Added);
      return;
    }
  }
  if (Level) {
    llvm::append_range(Level->Words, Added);
    Line.IsDropped = true;
  }
}

/// A file that lists all imported operators replaces their levels. One that
/// lists only some adds to the levels that they are on.
void Merger::mergePrecedence(std::size_t File) {
  Levels Imported;
  std::vector<Entry *> Own;
  llvm::StringSet<> Listed;
  for (Entry &E : Entries) {
    if (E.IsDropped || !isPrecedence(E))
      continue;
    if (E.File == File)
      Own.push_back(&E);
    for (const Word &W : E.Words)
      if (E.File == File)
        Listed.insert(W.spelling());
      else if (Files[File].Below.count(E.File))
        Imported[W.spelling()] = &E;
  }
  if (llvm::all_of(Imported.keys(),
                   [&](StringRef Name) { return Listed.count(Name); })) {
    for (const auto &Operator : Imported)
      Operator.second->IsDropped = true;
    return;
  }
  for (Entry *Line : Own)
    joinLevel(*Line, Imported);
}

void Merger::noteFirstRule(std::size_t File) {
  const std::vector<Rule> &Rules = Files[File].Syntax.Rules;
  auto First = llvm::find_if_not(Rules, std::mem_fn(&Rule::isTemplate));
  if (First != Rules.end() && !First->IsExtension &&
      llvm::none_of(Setters[keyOfRule(First->Name)], [&](std::size_t Other) {
        return Files[File].Below.count(Other);
      }))
    Result.FirstRules.push_back(First->Name);
}

void Merger::extend(Rule Extension,
                    const llvm::StringMap<std::size_t> &Defined) {
  const Word &Name = Extension.Name;
  auto Found = Defined.find(Name.Text);
  if (Found == Defined.end()) {
    std::vector<StringRef> Known;
    llvm::append_range(Known, Defined.keys());
    suggestNearest(Report.error("undefined-symbol", Name.Whole,
                                "'|=' adds to a rule, but none is called " +
                                    Name.quoted()),
                   Name, Known);
    // As a rule of its own, it gets its errors and its uses get none.
    Extension.IsExtension = false;
    return Result.Rules.push_back(std::move(Extension));
  }
  Rule &Base = Result.Rules[Found->second];
  if (Extension.Parameters)
    Report.error("bad-parameter", Extension.Parameters->Whole,
                 "'|=' takes the parameters of its rule; leave these out");
  if (Base.TemplateParameters.size() != Extension.TemplateParameters.size())
    Report
        .error("template-arguments", Name.Whole,
               "'|=' must have as many template parameters as " +
                   Name.quoted() + ", which has " +
                   llvm::Twine(Base.TemplateParameters.size()))
        .Notes.push_back({Base.Name.Whole, "it is defined here"});
  else if (Base.isTemplate())
    Result.Rules.push_back(std::move(Extension));
  else
    llvm::move(Extension.Alternatives, std::back_inserter(Base.Alternatives));
}

void Merger::addRules() {
  llvm::StringMap<std::size_t> Defined;
  std::vector<Rule> Extensions;
  for (std::size_t File = 0; File != Files.size(); ++File)
    for (Rule &R : Files[File].Syntax.Rules) {
      R.MayBeUnused = isImported(File);
      if (isOverridden(keyOfRule(R.Name), File)) {
        Result.addSpareLiterals(R);
      } else if (R.IsExtension) {
        Extensions.push_back(std::move(R));
      } else {
        Defined.try_emplace(R.Name.Text, Result.Rules.size());
        Result.Rules.push_back(std::move(R));
      }
    }
  for (Rule &R : Extensions)
    extend(std::move(R), Defined);
}

Composition Merger::run() {
  Result.FirstFileEnd = Files.back().From.Src.end();
  for (std::size_t File = 0; File != Files.size(); ++File) {
    for (const Rule &R : Files[File].Syntax.Rules)
      if (!R.IsExtension && !R.Name.isMadeUp())
        Setters[keyOfRule(R.Name)].insert(File);
    noteFirstRule(File);
  }
  splice(Files.size() - 1);
  dropOverridden();
  for (std::size_t File = 0; File != Files.size(); ++File)
    if (!Files[File].Below.empty())
      mergePrecedence(File);
  for (Directive &D : llvm::make_filter_range(
           Entries, [](const Entry &E) { return !E.IsDropped; }))
    Result.Directives.push_back(std::move(D));
  addRules();
  return std::move(Result);
}

Composition mergeFiles(std::vector<ParsedFile> &Files, Reporter &Report) {
  return Merger(Files, Report).run();
}

} // namespace llgen::syntax
