//===- ResolveContext.cpp - Tokens that depend on their place -------------===//
//
// %layout and %implied make tokens from the lines around the others, and
// %contextual lets the parser decide whether a token is matched.
//
//===----------------------------------------------------------------------===//

#include "Resolve.h"

#include <map>

namespace llgen::syntax {
namespace {

class ContextResolver {
public:
  explicit ContextResolver(Resolution &R)
      : Written(R.Written), Report(R.Report), G(R.G), Symbols(R.Symbols) {}

  void run();

private:
  using Mentions = std::map<TerminalId, Range>;

  bool isLexed(TerminalId T) const;
  std::optional<TerminalId> lexedToken(const Clause &In, const Word &Name,
                                       Mentions &Seen);
  void setLayout(const Directive &D);
  void addBrackets(const Clause &Suspend);
  void addImplied(const Directive &D, Mentions &Seen);
  void addSoftKeywords(ImpliedToken &Implied, const Mentions &Seen);

  const File &Written;
  Reporter &Report;
  Grammar &G;
  SymbolTable &Symbols;
};

} // namespace

bool ContextResolver::isLexed(TerminalId T) const {
  return llvm::is_contained(Symbols.implicitTokens(), T) ||
         llvm::any_of(G.LexRules, [T](const LexRule &Rule) {
           return Rule.What == LexRule::Kind::Token && Rule.Yields == T;
         });
}

/// The token \p Name, if the lexer matches it and it is not yet in \p Seen.
std::optional<TerminalId> ContextResolver::lexedToken(const Clause &In,
                                                      const Word &Name,
                                                      Mentions &Seen) {
  std::optional<TerminalId> T = Symbols.mentionToken(Name);
  if (!T)
    return std::nullopt;
  if (!isLexed(*T)) {
    Report.error("unlexed-token", Name.Whole,
                 In.Keyword + " needs a token that the lexer matches, but " +
                     Name.quoted() + " has no pattern or literal");
    return std::nullopt;
  }
  auto [First, IsNew] = Seen.try_emplace(*T, Name.Whole);
  if (IsNew)
    return T;
  reportDuplicate(Report, "duplicate-definition",
                  In.Keyword + " for " + Name.quoted(), Name.Whole,
                  First->second);
  return std::nullopt;
}

void ContextResolver::setLayout(const Directive &D) {
  if (G.Layout)
    return reportDuplicate(Report, "duplicate-definition", D.Keyword, D.Where,
                           G.Layout->Where);
  std::vector<TerminalId> Kinds;
  for (const Word &Name : D.Words) {
    Symbol S = Symbols.find(Name);
    const auto *T = std::get_if<TerminalId>(&S);
    // If it is a rule, its declaration has reported that.
    if (!T)
      return;
    if (isLexed(*T) || G.Terminals[*T].Base || llvm::is_contained(Kinds, *T))
      Report.error("bad-layout", Name.Whole,
                   "%layout needs three tokens of its own, but " +
                       Name.quoted() + " has another meaning");
    Kinds.push_back(*T);
  }
  G.Layout = {Kinds[0], Kinds[1], Kinds[2], {}, D.Where};
  for (const Clause &Suspend : D.Clauses)
    addBrackets(Suspend);
}

/// Several openers may share a closer, as `{` and `${` do.
void ContextResolver::addBrackets(const Clause &Suspend) {
  const std::vector<Word> &Listed = Suspend.Words;
  if (Listed.size() % 2)
    Report.error("bad-layout", Listed.back().Whole,
                 "%suspend takes pairs of an opener and its closer, but " +
                     Listed.back().quoted() + " is left over");
  Mentions Openers, Closers;
  for (std::size_t I = 0; I + 1 < Listed.size(); I += 2) {
    Mentions Own;
    std::optional<TerminalId> Opener = lexedToken(Suspend, Listed[I], Openers),
                              Closer = lexedToken(Suspend, Listed[I + 1], Own);
    Closers.merge(Own);
    if (Opener && Closer)
      G.Layout->Brackets.emplace_back(*Opener, *Closer);
  }
  for (auto [Closer, Where] : Closers)
    if (Openers.count(Closer))
      Report.error("bad-layout", Where,
                   G.Terminals[Closer].spelling() +
                       " cannot be both an opener and a closer");
}

void ContextResolver::addImplied(const Directive &D, Mentions &Seen) {
  const Word &Name = D.Words.front();
  std::optional<TerminalId> Kind = Symbols.mentionToken(Name);
  std::vector<TerminalId> After;
  for (const Word &Before : D.Clauses.front().Words)
    if (std::optional<TerminalId> T = lexedToken(D.Clauses[0], Before, Seen))
      After.push_back(*T);
  if (!Kind)
    return;
  if (G.isLayout(*Kind) || G.Terminals[*Kind].Base || Kind == G.ErrorTerminal)
    Report.error("bad-implied", Name.Whole,
                 Name.quoted() + " cannot be implied: it has another meaning");
  G.Implied.push_back({*Kind, std::move(After), D.Where});
}

/// A soft keyword goes by its base, unless it is listed itself.
void ContextResolver::addSoftKeywords(ImpliedToken &Implied,
                                      const Mentions &Seen) {
  for (TerminalId T : G.Terminals.ids())
    if (const Terminal &Token = G.Terminals[T];
        Token.Base && !Token.Predicate && !Seen.count(T) &&
        llvm::is_contained(Implied.After, *Token.Base))
      Implied.After.push_back(T);
}

void ContextResolver::run() {
  for (const Directive &D : Written.all("%layout"))
    setLayout(D);

  Mentions Implying;
  for (const Directive &D : Written.all("%implied"))
    addImplied(D, Implying);
  for (ImpliedToken &Implied : G.Implied)
    addSoftKeywords(Implied, Implying);

  Mentions Contextual;
  for (const Directive &D : Written.all("%contextual"))
    for (const Word &Name : D.Words)
      if (std::optional<TerminalId> T = lexedToken(D, Name, Contextual))
        G.Terminals[*T].IsContextual = true;
}

void resolveContext(Resolution &R) { ContextResolver(R).run(); }

} // namespace llgen::syntax
