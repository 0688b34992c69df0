//===- Assembler.cpp - Builds a Grammar from foreign names ----------------===//

#include "Assembler.h"
#include "../File.h"

#include "llgen/Grammar/Limits.h"
#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::import {

using llvm::StringRef;

ParseOptions treeOptions() {
  ParseOptions Options;
  Options.BuildTree = true;
  return Options;
}

bool isValid(const ParseResult &Parse, Reporter &Report) {
  llvm::append_range(Report.Diagnostics, Parse.Diagnostics);
  return Parse.Status == ParseStatus::Valid;
}

Element elementOf(RuleId R, Range Where) {
  Element E;
  E.What = Element::Kind::Rule;
  E.Rule = R;
  E.Where = Where;
  return E;
}

Element elementOf(TerminalId T, Range Where) {
  Element E;
  E.Term = T;
  E.Where = Where;
  return E;
}

std::string NameSet::fresh(StringRef Name) {
  const std::string Stem = identifierLike(Name);
  std::string Result = Stem;
  while (!Taken.try_emplace(Result, 1).second)
    Result = Stem + std::to_string(++Taken[Stem]);
  return Result;
}

Assembler::Assembler(const Source &Src, Reporter &Report)
    : Src(Src), Report(Report) {
  G.Name = syntax::defaultName(Src);
  G.Terminals.emplace_back().Name = "$";
}

RuleId Assembler::rule(StringRef Name, Range Where) {
  auto [Entry, IsNew] = Rules.try_emplace(Name);
  if (IsNew) {
    Entry->second = G.Rules.add({});
    G.Rules.back().Name = freshName(Name);
    G.Rules.back().Where = Where;
  }
  return Entry->second;
}

std::optional<RuleId> Assembler::findRule(StringRef Name) const {
  auto Found = Rules.find(Name);
  return Found == Rules.end() ? std::nullopt : std::optional(Found->second);
}

TerminalId Assembler::addTerminal(std::string Name, bool IsLiteral,
                                  Range Where) {
  Terminal T;
  T.Name = std::move(Name);
  T.IsLiteral = IsLiteral;
  T.Where = Where;
  return G.Terminals.add(std::move(T));
}

TerminalId Assembler::token(StringRef Name, Range Where) {
  auto [Entry, IsNew] = Tokens.try_emplace(Name);
  if (IsNew)
    Entry->second = addTerminal(freshName(Name), /*IsLiteral=*/false, Where);
  return Entry->second;
}

TerminalId Assembler::literal(StringRef Text, Range Where) {
  auto [Entry, IsNew] = Literals.try_emplace(Text);
  if (IsNew)
    Entry->second = addTerminal(Text.str(), /*IsLiteral=*/true, Where);
  return Entry->second;
}

unsigned Assembler::label(StringRef Name) {
  auto [Entry, IsNew] =
      Labels.try_emplace(identifierLike(Name), G.Labels.size());
  if (IsNew)
    G.Labels.push_back(Entry->getKey().str());
  return Entry->second;
}

/// White space is skipped, but for any that starts a token, as '\n' often does.
void Assembler::addLexRules() {
  std::string Blanks = " \t\r\n";
  for (TerminalId Id : G.Terminals.ids()) {
    const Terminal &T = G.Terminals[Id];
    if (!T.IsLiteral)
      continue;
    LexRule &Rule = G.LexRules.emplace_back();
    Rule.Pattern = {T.Name, T.Where};
    Rule.IsLiteral = true;
    Rule.Yields = Id;
    llvm::erase_if(Blanks, [&](char C) { return C == T.Name.front(); });
  }
  LexRule &Skip = G.LexRules.emplace_back();
  Skip.What = LexRule::Kind::Skip;
  Skip.Pattern.Text = syntax::WhiteSpace;
  if (Blanks.size() == 4)
    return;
  std::string Quoted = quoteLiteral(Blanks.empty() ? "\f" : Blanks);
  Skip.Pattern = {"[" + StringRef(Quoted).trim('"').str() + "]+",
                  G.Rules.front().Where};
}

void Assembler::warnOfPatternless() {
  constexpr std::size_t MaxListed = 6;
  std::vector<StringRef> Bare;
  Range Where;
  for (TerminalId Id : llvm::drop_begin(G.Terminals.ids())) {
    const Terminal &T = G.Terminals[Id];
    if (T.IsLiteral || Id == G.ErrorTerminal)
      continue;
    Where = Bare.empty() ? T.Where : Where;
    Bare.push_back(T.Name);
  }
  if (Bare.empty())
    return;
  std::size_t Listed = std::min(Bare.size(), MaxListed);
  std::string List = llvm::join(Bare.begin(), Bare.begin() + Listed, ", ");
  if (Listed != Bare.size())
    List += " and " + std::to_string(Bare.size() - Listed) + " more";
  Report.warning("needs-pattern", Where,
                 "no pattern is known for " + List +
                     "; add patterns with %token, or use your own lexer");
}

bool Assembler::finishRules() {
  if (G.Rules.empty())
    syntax::reportNoRules(Src, Report);
  if (Report.hasErrors() || !limits::checkCounts(G, Report))
    return false;
  if (G.Starts.empty())
    G.Starts = {RuleId{0}};
  unsigned NumAlternatives = 0;
  for (Rule &R : G.Rules) {
    R.FirstAlternative = NumAlternatives;
    NumAlternatives += R.Alternatives.size();
  }
  return true;
}

std::optional<Grammar> Assembler::finish() {
  if (!finishRules())
    return std::nullopt;
  addLexRules();
  warnOfPatternless();
  return std::move(G);
}

} // namespace llgen::import
