//===- CheckTemplates.cpp - Errors in templates and their uses ------------===//
//
// Each template is checked once, as it is written, whether it has many
// instances or none.
//
// Expansion has no conditions, so whether it ends can be decided beforehand.
// Make a graph of all parameters, with an edge wherever one is passed on to
// another. Expansion is endless just if some edge on a cycle wraps its
// parameter in a further use, as `A!(X) ::= A!(B!(X))` does. A limit on depth
// would be simpler, but it could not name the use that is at fault.
//
//===----------------------------------------------------------------------===//

#include "Symbols.h"
#include "Templates.h"

#include "llgen/Grammar/Components.h"

namespace llgen::syntax {

using llvm::StringRef;

std::optional<std::size_t> parameterNumber(const Rule &Owner, const Word &W) {
  for (const auto &Parameter : llvm::enumerate(Owner.TemplateParameters))
    if (!W.isLiteral() && Parameter.value().Text == W.Text)
      return Parameter.index();
  return std::nullopt;
}

namespace {

class TemplateChecker {
public:
  TemplateChecker(Composition &Whole, Reporter &Report)
      : Whole(Whole), Report(Report) {}

  TemplateTable run();

private:
  /// A use that wraps the parameter From, and passes that on as To.
  struct Growth {
    unsigned From, To;
    Word *Use;
  };

  void declare(Rule R);
  void checkName(const Word &Name, StringRef Code);
  void checkRule(Rule &R);
  void checkUse(Word &W, const Rule &Owner, bool MayBeBare);
  bool fitsTemplate(const Word &W, const Rule &Owner, bool MayBeBare);
  void reportNoTemplate(const Word &W, const Rule &Owner);
  void addFlows(Word &Use, const Rule &Owner);
  void checkGrowth();

  Composition &Whole;
  Reporter &Report;
  TemplateTable Templates;
  llvm::StringSet<> Undefined;
  /// The graph of parameters: the node of each template's first one, and the
  /// edges.
  llvm::StringMap<unsigned> FirstNode;
  std::vector<std::vector<unsigned>> Flows;
  /// A use comes after those in its arguments.
  std::vector<Growth> Growths;
};

} // namespace

void TemplateChecker::declare(Rule R) {
  constexpr std::size_t MaxParameters = 64;
  if (R.TemplateParameters.size() > MaxParameters) {
    Report.error("template-limit", R.TemplateParameters[MaxParameters].Whole,
                 "a template has more than " + llvm::Twine(MaxParameters) +
                     " parameters");
    R.TemplateParameters.resize(MaxParameters);
  }
  for (const Word &Parameter : R.TemplateParameters)
    if (const Word &First =
            R.TemplateParameters[*parameterNumber(R, Parameter)];
        &First != &Parameter)
      reportDuplicate(Report, "duplicate-definition",
                      "parameter " + Parameter.quoted(), Parameter.Whole,
                      First.Whole);
  if (!R.IsExtension && Templates.count(R.Name.Text))
    return checkName(R.Name, "duplicate-rule");
  if (FirstNode.try_emplace(R.Name.Text, Flows.size()).second)
    Flows.resize(Flows.size() + R.TemplateParameters.size());
  Template &Declared = Templates[R.Name.Text];
  // Only a `|=` of a second definition, which is an error, can differ.
  if (Declared.Parts.empty() || Declared.arity() == R.TemplateParameters.size())
    Declared.Parts.push_back(std::move(R));
}

/// Templates share one set of names with rules and named alternatives.
void TemplateChecker::checkName(const Word &Name, StringRef Code) {
  if (auto Found = Templates.find(Name.Text); Found != Templates.end())
    Report
        .error(Code, Name.Whole,
               Name.quoted() + " is already the name of a template")
        .Notes.push_back(
            {Found->second.definition().Name.Whole, "the template is here"});
}

void TemplateChecker::reportNoTemplate(const Word &W, const Rule &Owner) {
  // Each suggestion reads every name, so only the first few errors get one.
  constexpr std::size_t MaxSuggestions = 50;
  if (parameterNumber(Owner, W)) {
    Report.error("template-arguments", W.Whole,
                 "parameter " + W.quoted() +
                     " stands for a symbol, and takes no arguments");
    return;
  }
  if (!Undefined.insert(W.Text).second)
    return;
  Diagnostic &D = Report.error("undefined-symbol", W.Whole,
                               "no template is called " + W.quoted());
  if (Undefined.size() > MaxSuggestions)
    return;
  std::vector<StringRef> Known;
  llvm::append_range(Known, FirstNode.keys());
  suggestNearest(D, W, Known);
}

/// Reports why \p W has other arguments than it needs, if it has.
bool TemplateChecker::fitsTemplate(const Word &W, const Rule &Owner,
                                   bool MayBeBare) {
  auto Found = Templates.find(W.Text);
  if (Found == Templates.end() || W.isLiteral() || parameterNumber(Owner, W)) {
    if (!W.Arguments.empty())
      reportNoTemplate(W, Owner);
    return W.Arguments.empty();
  }
  const std::size_t Wanted = Found->second.arity(), Given = W.Arguments.size();
  if (Given == Wanted || (!Given && MayBeBare))
    return true;
  Report
      .error("template-arguments", Given ? W.Use : W.Whole,
             "template " + W.quoted() + " takes " + llvm::Twine(Wanted) +
                 (Wanted == 1 ? " argument" : " arguments") +
                 (Given ? ", but gets " + std::to_string(Given)
                        : ", as in " + W.Text + "!(...)"))
      .Notes.push_back(
          {Found->second.definition().Name.Whole, "the template is here"});
  return false;
}

void TemplateChecker::addFlows(Word &Use, const Rule &Owner) {
  unsigned To = FirstNode.lookup(Use.Text);
  for (const Word &Argument : Use.Arguments) {
    forEachWord(Argument, [&](const Word &W) {
      std::optional<std::size_t> Number = parameterNumber(Owner, W);
      if (!Number)
        return;
      const unsigned From = FirstNode.lookup(Owner.Name.Text) + *Number;
      Flows[From].push_back(To);
      if (&W != &Argument)
        Growths.push_back({From, To, &Use});
    });
    ++To;
  }
}

void TemplateChecker::checkUse(Word &W, const Rule &Owner, bool MayBeBare) {
  if (!fitsTemplate(W, Owner, MayBeBare))
    return W.erase();
  for (Word &Argument : W.Arguments) {
    checkUse(Argument, Owner, /*MayBeBare=*/false);
    // The template need not use its parameter.
    if (Argument.Arguments.empty() && !parameterNumber(Owner, Argument))
      Whole.Mentioned.push_back(Argument);
  }
  addFlows(W, Owner);
}

void TemplateChecker::checkRule(Rule &R) {
  for (const Alternative &Alt : R.Alternatives)
    if (Alt.Name)
      checkName(*Alt.Name, "duplicate-name");
  forEachSymbol(R.Alternatives, [&](Word &W, Role As) {
    checkUse(W, R, /*MayBeBare=*/As == Role::Ban);
    if (R.isTemplate() && As == Role::Symbol && W.Arguments.empty() &&
        !parameterNumber(R, W))
      Whole.Mentioned.push_back(W);
  });
}

void TemplateChecker::checkGrowth() {
  const std::vector<unsigned> Component = numberComponents(Flows);
  for (auto [From, To, Use] : Growths)
    if (Component[From] == Component[To] && !Use->Arguments.empty()) {
      Report.error("endless-template", Use->Use,
                   "template " + Use->quoted() +
                       " expands without end: each round through " +
                       Use->spelling() + " makes an argument longer");
      Use->erase();
    }
}

TemplateTable TemplateChecker::run() {
  for (Rule &R : std::exchange(Whole.Rules, {}))
    if (R.isTemplate())
      declare(std::move(R));
    else
      Whole.Rules.push_back(std::move(R));

  for (Rule &R : Whole.Rules) {
    checkName(R.Name, "duplicate-rule");
    checkRule(R);
  }
  for (Template &T : llvm::make_second_range(Templates))
    for (Rule &Part : T.Parts)
      checkRule(Part);
  const Rule NoOwner;
  for (Directive &D : Whole.Directives)
    for (Word &W : D.Words)
      if (W.What == Word::Kind::Name &&
          (describesRules(D) || D.Keyword == "%start"))
        checkUse(W, NoOwner, /*MayBeBare=*/describesRules(D));
  checkGrowth();
  return std::move(Templates);
}

TemplateTable takeTemplates(Composition &Whole, Reporter &Report) {
  return TemplateChecker(Whole, Report).run();
}

} // namespace llgen::syntax
