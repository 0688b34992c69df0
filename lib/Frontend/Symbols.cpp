//===- Symbols.cpp - The names of a grammar -------------------------------===//

#include "Symbols.h"

#include "llvm/ADT/StringSwitch.h"

namespace llgen::syntax {

using llvm::StringRef;

void suggestNearest(Diagnostic &D, const Word &Name,
                    llvm::ArrayRef<StringRef> Known) {
  const std::string Wanted = StringRef(Name.Text).lower();
  const auto Limit =
      static_cast<unsigned>(std::clamp<std::size_t>(Wanted.size() / 3, 2, 8));
  // Case is ignored, and ties go to the first name in byte order.
  std::optional<std::pair<unsigned, StringRef>> Best;
  for (StringRef Candidate : Known) {
    unsigned Distance =
        StringRef(Wanted).edit_distance(Candidate.lower(), true, Limit);
    bool IsClose = Distance <= Limit &&
                   Distance < std::max(Wanted.size(), Candidate.size());
    if (IsClose && (!Best || std::pair(Distance, Candidate) < *Best))
      Best = {Distance, Candidate};
  }
  if (!Best)
    return;
  D.Message += "; did you mean '" + Best->second.str() + "'?";
  D.Fixes.push_back({Name.Where, Best->second.str()});
}

void reportDuplicate(Reporter &Report, StringRef Code, const llvm::Twine &What,
                     Range Again, Range First) {
  Report.error(Code, Again, What + " is given twice")
      .Notes.push_back({First, "the first is here"});
}

SymbolTable::SymbolTable(const Composition &Written, Grammar &G,
                         Reporter &Report)
    : Written(Written), G(G), Report(Report) {
  G.Terminals.emplace_back().Name = "$";
}

const char *SymbolTable::predefinedPattern(StringRef Name) {
  return llvm::StringSwitch<const char *>(Name)
      .Case("identifier", "[A-Za-z_][A-Za-z0-9_]*")
      .Case("integer", "[0-9]+")
      .Default(nullptr);
}

void SymbolTable::declareRule(const Word &Name) {
  llgen::Rule R;
  R.Name = Name.Text;
  R.Where = Name.Whole;
  RuleId Id = G.Rules.add(std::move(R));
  if (Name.isMadeUp())
    return;
  auto [Entry, IsNew] = Names.try_emplace(Name.Text, Id);
  if (!IsNew)
    Report
        .error("duplicate-rule", Name.Whole,
               "rule " + Name.quoted() +
                   " is defined twice; join its alternatives with '|'")
        .Notes.push_back({G.Rules[std::get<RuleId>(Entry->second)].Where,
                          "the first definition is here"});
}

TerminalId SymbolTable::addToken(const Word &W) {
  if (W.Text.empty())
    Report.error("empty-literal", W.Whole,
                 "a token cannot be empty; write %empty for no input");
  Terminal T;
  T.Name = W.Text;
  T.IsLiteral = W.isLiteral();
  T.Where = W.Whole;
  TerminalId Id = G.Terminals.add(std::move(T));
  (W.isLiteral() ? Literals : Names)[W.Text] = Id;
  return Id;
}

std::optional<TerminalId> SymbolTable::declareToken(const Word &W) {
  Symbol S = find(W);
  if (const auto *T = std::get_if<TerminalId>(&S))
    return *T;
  const auto *R = std::get_if<RuleId>(&S);
  if (!R)
    return addToken(W);
  Report
      .error("token-is-rule", W.Whole,
             W.quoted() + " is declared as a token, but has a rule")
      .Notes.push_back({G.Rules[*R].Where, "the rule is here"});
  return std::nullopt;
}

void SymbolTable::alias(const Word &Literal, TerminalId T) {
  Literals.try_emplace(Literal.Text, T);
}

Symbol SymbolTable::find(const Word &W) const {
  return (W.isLiteral() ? Literals : Names).lookup(W.Text);
}

void SymbolTable::reportUndefined(const Word &W) {
  // Each suggestion reads every name, so only the first few errors get one.
  constexpr std::size_t MaxSuggestions = 50;
  if (W.isMadeUp() || !Undefined.insert(W.Text).second)
    return;
  Diagnostic &D = Report.error("undefined-symbol", W.Where,
                               "undefined symbol " + W.quoted());
  if (Undefined.size() > MaxSuggestions)
    return;
  std::vector<StringRef> Known = {"identifier", "integer"};
  for (const auto &Entry : Names)
    Known.push_back(Entry.getKey());
  suggestNearest(D, W, Known);
}

void SymbolTable::checkDefined(const Word &W) {
  if (!W.isLiteral() && !Names.count(W.Text) && !predefinedPattern(W.Text) &&
      W.Text != "error")
    reportUndefined(W);
}

Symbol SymbolTable::use(const Word &W) {
  if (Symbol S = find(W); !std::holds_alternative<std::monostate>(S))
    return S;
  if (W.isLiteral() || predefinedPattern(W.Text))
    return Implicit.emplace_back(addToken(W));
  if (W.Text == "error")
    return G.ErrorTerminal.emplace(addToken(W));
  reportUndefined(W);
  return {};
}

Symbol SymbolTable::mention(const Word &W) {
  if (!W.isLiteral() || Literals.count(W.Text))
    return use(W);
  if (!Written.isImported(W) || !Written.SpareLiterals.count(W.Text))
    Report.error("unknown-literal", W.Whole,
                 W.quoted() + " is not a token of the grammar");
  return {};
}

std::optional<TerminalId> SymbolTable::expectToken(const Word &W, Symbol S) {
  if (const auto *T = std::get_if<TerminalId>(&S))
    return *T;
  if (std::holds_alternative<RuleId>(S))
    Report.error("expected-token", W.Whole,
                 W.quoted() + " is a rule, but a token is needed here");
  return std::nullopt;
}

std::optional<TerminalId> SymbolTable::useToken(const Word &W) {
  return expectToken(W, use(W));
}

std::optional<TerminalId> SymbolTable::mentionToken(const Word &W) {
  return expectToken(W, mention(W));
}

std::optional<RuleId> SymbolTable::mentionRule(const Word &W) {
  Symbol S = mention(W);
  if (const auto *R = std::get_if<RuleId>(&S))
    return *R;
  if (std::holds_alternative<TerminalId>(S))
    Report.error("expected-rule", W.Whole,
                 W.quoted() + " is a token, but a rule is needed here");
  return std::nullopt;
}

} // namespace llgen::syntax
