//===- ResolveDirectives.cpp - Facts about symbols and the grammar --------===//

#include "Resolve.h"

#include "llgen/Grammar/Walk.h"

#include <map>

namespace llgen::syntax {
namespace {

class DirectiveResolver {
public:
  explicit DirectiveResolver(Resolution &R)
      : Written(R.Written), Report(R.Report), G(R.G), Symbols(R.Symbols) {}

  void run();

private:
  void checkOnce(const Clause &C);
  void checkOnce(const Clause &C, Symbol S, const Word &Name);
  std::optional<unsigned> number(const Word &W, unsigned Min, unsigned Max);
  void setOption(const Directive &D);
  void acceptConflicts(const Directive &D);
  void setTypes(const Directive &D);
  void setCosts(const Directive &D);
  Symbol described(const Directive &D);
  void setText(const Directive &D);
  Change readChange(const Clause &From, const Clause &To);
  void addChanges(const Directive &D);
  bool leadsTo(RuleId From, RuleId To) const;
  RuleId defaultStart();
  void chooseStarts();

  const Composition &Written;
  Reporter &Report;
  Grammar &G;
  SymbolTable &Symbols;
  /// Where each keyword was first applied to a symbol, or to the grammar.
  std::map<std::pair<std::string, Symbol>, Range> Seen;
};

} // namespace

void DirectiveResolver::checkOnce(const Clause &C) {
  auto [First, IsNew] = Seen.try_emplace({C.Keyword, Symbol()}, C.Where);
  if (!IsNew)
    reportDuplicate(Report, "duplicate-definition", C.Keyword, C.Where,
                    First->second);
}

void DirectiveResolver::checkOnce(const Clause &C, Symbol S, const Word &Name) {
  auto [First, IsNew] = Seen.try_emplace({C.Keyword, S}, Name.Whole);
  if (!IsNew)
    reportDuplicate(Report, "duplicate-definition",
                    C.Keyword + " for " + Name.quoted(), Name.Whole,
                    First->second);
}

std::optional<unsigned> DirectiveResolver::number(const Word &W, unsigned Min,
                                                  unsigned Max) {
  unsigned Value = 0;
  if (!llvm::StringRef(W.Text).getAsInteger(10, Value) && Value >= Min &&
      Value <= Max)
    return Value;
  Report.error("number-range", W.Whole,
               "this number must be from " + llvm::Twine(Min) + " to " +
                   llvm::Twine(Max));
  return std::nullopt;
}

/// `%expect RULE TOKEN...`, in which `%eof` is the end of input.
void DirectiveResolver::acceptConflicts(const Directive &D) {
  std::optional<RuleId> In = Symbols.mentionRule(D.Words.front());
  for (const Word &W : llvm::drop_begin(D.Words)) {
    bool IsEof =
        !W.isLiteral() && llvm::StringRef(W.Text).equals_insensitive("%eof");
    std::optional<TerminalId> On =
        IsEof ? EndTerminal : Symbols.mentionToken(W);
    if (In && On)
      G.AcceptedConflicts.push_back({*In, *On, W.Whole});
  }
}

void DirectiveResolver::setOption(const Directive &D) {
  if (D.Keyword == "%expect" && D.Words.size() > 1)
    return acceptConflicts(D);
  checkOnce(D);
  const Word &Value = D.Words.front();
  if (D.Keyword == "%grammar") {
    G.Name = Value.Text;
  } else if (D.Keyword == "%expect") {
    G.ExpectedConflicts = number(Value, 0, 1000000);
    G.ExpectWhere = {D.Where.Begin, Value.Whole.End};
  } else if (D.Keyword == "%lookahead") {
    G.AutoLookahead = true;
  } else if (D.Keyword == "%model") {
    G.ModelPath = Value;
  } else {
    (D.Keyword == "%context" ? G.ContextType : G.StateType) = Value;
  }
}

void DirectiveResolver::setTypes(const Directive &D) {
  for (const Word &Name : llvm::drop_begin(D.Words))
    if (std::optional<RuleId> R = Symbols.mentionRule(Name)) {
      checkOnce(D, *R, Name);
      G.Rules[*R].Type = D.Words.front();
    }
}

void DirectiveResolver::setCosts(const Directive &D) {
  constexpr unsigned MaxCost = 65535;
  if (D.Words.empty() || D.Clauses.empty())
    Report.error("missing-cost", D.Where,
                 "%cost needs tokens, and then 'insert N', 'delete N' or both");
  std::vector<std::optional<unsigned>> Costs;
  for (const Clause &C : D.Clauses)
    Costs.push_back(number(C.Words.front(), 1, MaxCost));

  for (const Word &Name : D.Words) {
    std::optional<TerminalId> Id = Symbols.mentionToken(Name);
    if (!Id)
      continue;
    Terminal &T = G.Terminals[*Id];
    for (auto [C, Cost] : llvm::zip(D.Clauses, Costs)) {
      checkOnce(C, *Id, Name);
      (C.Keyword == "insert" ? T.InsertCost : T.DeleteCost) = Cost;
    }
  }
}

/// %value describes a token, %message a rule, and %name either.
Symbol DirectiveResolver::described(const Directive &D) {
  auto Widen = [](auto Id) { return Id ? Symbol(*Id) : Symbol(); };
  if (D.Keyword == "%value")
    return Widen(Symbols.mentionToken(D.Words[0]));
  if (D.Keyword == "%message")
    return Widen(Symbols.mentionRule(D.Words[0]));
  return Symbols.mention(D.Words[0]);
}

void DirectiveResolver::setText(const Directive &D) {
  const Word &Name = D.Words[0], &Text = D.Words[1];
  Symbol S = described(D);
  if (const auto *Id = std::get_if<TerminalId>(&S)) {
    Terminal &T = G.Terminals[*Id];
    (D.Keyword == "%name" ? T.Display : T.Value) = Text;
  } else if (const auto *Id = std::get_if<RuleId>(&S)) {
    llgen::Rule &R = G.Rules[*Id];
    (D.Keyword == "%name" ? R.Display : R.Message) = Text;
  } else {
    return;
  }
  checkOnce(D, S, Name);
}

/// A literal that is no token stands for text. On the right it must be one
/// that the left side has matched, since nothing else could be parsed.
Change DirectiveResolver::readChange(const Clause &From, const Clause &To) {
  auto IsText = [&](const Word &W) {
    return W.isLiteral() && !W.Text.empty() &&
           std::holds_alternative<std::monostate>(Symbols.find(W));
  };
  auto Part = [&](const Word &W, bool MayBeText) -> Change::Part {
    if (MayBeText && IsText(W))
      return {EndTerminal, W.Text};
    return {Symbols.mentionToken(W).value_or(EndTerminal)};
  };
  if (From.Words.empty() && To.Words.empty())
    Report.error("empty-change", To.Where,
                 "a %change needs a token on at least one side");
  Change Result;
  for (const Word &W : From.Words)
    Result.From.push_back(Part(W, /*MayBeText=*/true));
  for (const Word &W : To.Words)
    Result.To.push_back(Part(W, llvm::any_of(Result.From, [&](const auto &P) {
                               return P.Text == W.Text;
                             })));
  return Result;
}

/// The left side of each change is the directive itself or a `|` clause.
void DirectiveResolver::addChanges(const Directive &D) {
  const Clause *Previous = &D;
  for (const Clause &C : D.Clauses) {
    if (C.Keyword == "->")
      G.Changes.push_back(readChange(*Previous, C));
    else if (C.Keyword == "%say")
      G.Changes.back().Message = C.Words.front();
    Previous = &C;
  }
}

bool DirectiveResolver::leadsTo(RuleId From, RuleId To) const {
  IndexedVector<RuleId, char> IsReached(G.Rules.size());
  for (std::vector<RuleId> Work = {From}; !Work.empty();) {
    const llgen::Rule &Caller = G.Rules[Work.back()];
    Work.pop_back();
    forEachRule(Caller.Alternatives, [&](RuleId Callee) {
      if (!std::exchange(IsReached[Callee], true))
        Work.push_back(Callee);
    });
  }
  return IsReached[To];
}

/// The first rule of a file takes over from the start rule of those that it
/// imports, unless it is a part of that one.
RuleId DirectiveResolver::defaultStart() {
  std::optional<RuleId> Start;
  for (const Word &Name : Written.FirstRules) {
    const Symbol S = Symbols.find(Name);
    const auto *First = std::get_if<RuleId>(&S);
    if (!First)
      continue;
    if (!Start || !leadsTo(*Start, *First))
      Start = *First;
    else if (!Written.isImported(Name) && leadsTo(*First, *Start))
      Report.warning("unclear-start", Name.Whole,
                     "the start rule is still the imported '" +
                         G.Rules[*Start].Name + "', but " + Name.quoted() +
                         " could be meant; choose with %start");
  }
  return Start.value_or(RuleId{0});
}

void DirectiveResolver::chooseStarts() {
  std::optional<RuleId> FirstListed;
  for (const Directive &D : Written.all("%nonterminals"))
    for (const Word &Name : D.Words)
      if (std::optional<RuleId> R = Symbols.mentionRule(Name); !FirstListed)
        FirstListed = R;

  for (const Directive &D : Written.all("%start"))
    for (const Word &Name : D.Words)
      if (std::optional<RuleId> R = Symbols.mentionRule(Name)) {
        checkOnce(D, *R, Name);
        G.Starts.push_back(*R);
      }
  if (G.Starts.empty())
    G.Starts.push_back(FirstListed ? *FirstListed : defaultStart());
}

void DirectiveResolver::run() {
  for (const Directive &D : Written.all("%type", "%context", "%state"))
    if (llvm::StringRef(D.Words.front().Text).trim().empty())
      Report.error("empty-type", D.Words.front().Whole,
                   D.Keyword + " needs a C++ type between '<' and '>'");
  for (const Directive &D : Written.all("%grammar", "%lookahead", "%expect",
                                        "%model", "%context", "%state"))
    setOption(D);
  for (const Directive &D : Written.all("%header", "%declarations"))
    addSnippet(D.Keyword == "%header" ? G.Headers : G.Declarations, D.Words[0]);
  for (const Directive &D : Written.all("%type"))
    setTypes(D);
  for (const Directive &D : Written.all("%cost"))
    setCosts(D);
  for (const Directive &D : Written.all("%name", "%value", "%message"))
    setText(D);
  for (const Directive &D : Written.all("%change"))
    addChanges(D);
  // An imported change may be to a literal that is no longer a token.
  llvm::erase_if(G.Changes, [](const Change &C) {
    return llvm::any_of(C.To, [](const Change::Part &P) {
      return P.Token == EndTerminal && P.Text.empty();
    });
  });
  chooseStarts();
}

void resolveDirectives(Resolution &R) { DirectiveResolver(R).run(); }

} // namespace llgen::syntax
