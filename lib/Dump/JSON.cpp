//===- JSON.cpp - A grammar's sets and tables as JSON ---------------------===//

#include "Facts.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/Support/JSON.h"

using namespace llgen;
using namespace llgen::dump;
using llvm::json::Array;
using llvm::json::Object;
using llvm::json::Value;

namespace {

class JSONDumper : Facts {
public:
  using Facts::Facts;

  Value build(DumpView View);

private:
  Value terminal(TerminalId T) const;
  Value symbols() const;
  Value productions() const;
  Value nullable() const;
  Value sets(DumpView View) const;
  Value table() const;
  Value side(ProductionId P, const std::optional<Example> &Input) const;
  Value conflicts() const;
  Value decisions() const;
  Value correctability();
  Value repairTables();
  Value lexer() const;
  Value stats() const;
};

} // namespace

static Value list(const Strings &Members) { return Array(Members); }

static Value insertion(const Insertion &Entry) {
  return Object{{"tokens", list(Entry.Tokens)},
                {"cost", static_cast<std::int64_t>(Entry.Price)}};
}

Value JSONDumper::terminal(TerminalId T) const {
  const Terminal &Term = G.Terminals[T];
  Object Result{{"name", name(T)}};
  if (Term.Prec) {
    Result["precedence"] = Term.Prec->Level;
    Result["associativity"] = nameOf(Term.Prec->Assoc);
  }
  if (Term.Base)
    Result["base"] = name(*Term.Base);
  return Result;
}

Value JSONDumper::symbols() const {
  Array Terms, Nonterms;
  for (TerminalId T : terminals())
    Terms.push_back(terminal(T));
  for (NonterminalId N : nonterminals())
    Nonterms.push_back(Object{{"name", name(N)},
                              {"kind", nameOf(B.Nonterminals[N].Is)},
                              {"rule", G.Rules[B.Nonterminals[N].Origin].Name},
                              {"start", isStart(N)}});
  return Object{{"terminals", std::move(Terms)},
                {"nonterminals", std::move(Nonterms)}};
}

Value JSONDumper::productions() const {
  Array Result;
  for (ProductionId P : B.Productions.ids()) {
    Object Entry{{"id", index(P)},
                 {"left", name(B.Productions[P].Left)},
                 {"right", list(body(P))}};
    if (!B.Productions[P].When.empty())
      Entry["guard"] = llvm::join(guard(P), " ");
    if (llvm::StringRef Name = alternativeName(G, B, P); !Name.empty())
      Entry["name"] = Name;
    Result.push_back(std::move(Entry));
  }
  return Result;
}

Value JSONDumper::nullable() const {
  Array Result;
  for (NonterminalId N : nonterminals())
    if (C.Analysis.Nullable[N])
      Result.push_back(name(N));
  return Result;
}

Value JSONDumper::sets(DumpView View) const {
  Object Result;
  for (NonterminalId N : nonterminals())
    Result[name(N)] = list(set(View, N));
  return Result;
}

Value JSONDumper::table() const {
  Object Rows;
  for (NonterminalId N : nonterminals()) {
    Object Row;
    C.Choices.forEachCell(N, [&](TerminalId T, PredictTable::Cell Tried) {
      Row[name(T)] = Array(llvm::map_range(Tried, index<ProductionId>));
    });
    Rows[name(N)] = std::move(Row);
  }
  return Rows;
}

Value JSONDumper::side(ProductionId P,
                       const std::optional<Example> &Input) const {
  Object Result{{"production", index(P)}};
  if (Input) {
    Result["example"] = list(spell(Input->Tokens));
    Result["position"] = static_cast<std::int64_t>(Input->Position);
  }
  return Result;
}

Value JSONDumper::conflicts() const {
  Array Result;
  for (const ListedClash &Pair : Facts::conflicts()) {
    Object Entry{{"nonterminal", name(Pair.Choice)},
                 {"kind", kindName(Pair.What)},
                 {"tokens", list(sorted(Pair.Tokens))},
                 {"winner", side(Pair.Winner, Pair.WinnerExample)},
                 {"loser", side(Pair.Loser, Pair.LoserExample)}};
    if (Pair.IsAmbiguous)
      Entry["ambiguous"] = true;
    Result.push_back(std::move(Entry));
  }
  return Result;
}

Value JSONDumper::decisions() const {
  Array Result;
  for (const LongChoice &Choice : Facts::decisions()) {
    Array Sides;
    for (auto [P, Input] : llvm::zip(Choice.Sides, Choice.Examples))
      Sides.push_back(side(P, Input));
    Object Entry{
        {"nonterminal", name(Choice.Nonterminal)},
        {"rule", G.Rules[B.Nonterminals[Choice.Nonterminal].Origin].Name},
        {"tokens", list(sorted(Choice.Tokens))},
        {"method", Choice.method()},
        {"sides", std::move(Sides)}};
    if (std::optional<Place> At =
            positionOf(B.Nonterminals[Choice.Nonterminal].Where)) {
      if (!At->File.empty())
        Entry["file"] = llvm::json::fixUTF8(At->File);
      Entry["line"] = At->Line;
      Entry["column"] = At->Column;
    }
    if (Choice.How == Decision::Method::Fixed)
      Entry["lookahead"] = Choice.Lookahead;
    if (Choice.NumStates) {
      Entry["states"] = Choice.NumStates;
      Entry["skips-brackets"] = Choice.SkipsGroups;
      Entry["reads-stack"] = Choice.ReadsStack;
      Entry["may-need-trial"] = Choice.MayNeedTrial;
    }
    Result.push_back(std::move(Entry));
  }
  return Result;
}

Value JSONDumper::correctability() {
  Array Result;
  for (unsigned Entry = 0; Entry != G.Starts.size(); ++Entry) {
    std::optional<Counterexample> Stuck = uncorrectable(Entry);
    Object Verdict{{"rule", G.Rules[G.Starts[Entry]].Name},
                   {"insert-correctable", !Stuck}};
    if (Stuck) {
      Verdict["prefix"] = list(Stuck->Prefix);
      Verdict["refused"] = Stuck->Refused;
      if (C.Table.View.HasForks)
        Verdict["insert-correctable"] = nullptr;
    }
    Result.push_back(std::move(Verdict));
  }
  return Result;
}

Value JSONDumper::repairTables() {
  Object Costs, S, E;
  for (TerminalId T : terminals())
    if (T != EndTerminal)
      Costs[name(T)] = Object{{"insert", C.Table.View.InsertCost[index(T)]},
                              {"delete", C.Table.View.DeleteCost[index(T)]}};
  for (NonterminalId N : nonterminals()) {
    if (std::optional<Insertion> Whole = cheapest(N))
      S[name(N)] = insertion(*Whole);
    Object Row;
    for (const auto &[T, Part] : prefixes(N))
      Row[name(T)] = insertion(Part);
    E[name(N)] = std::move(Row);
  }
  return Object{{"costs", std::move(Costs)},
                {"S", std::move(S)},
                {"E", std::move(E)},
                {"starts", correctability()}};
}

Value JSONDumper::lexer() const {
  Object Modes;
  for (unsigned Mode = 0; Mode != G.Modes.size(); ++Mode)
    Modes[G.Modes[Mode]] = C.Lexer.ModeStart[Mode];
  Array States;
  for (unsigned State = 1; State < endState(); ++State) {
    Array Edges;
    for (const LexerEdge &Edge : edges(State))
      Edges.push_back(Object{{"on", Edge.Bytes}, {"to", Edge.Target}});
    Object Entry{{"id", State}, {"edges", std::move(Edges)}};
    if (std::string Match = accepts(State); !Match.empty())
      Entry["accepts"] = Match;
    States.push_back(std::move(Entry));
  }
  Object Result{{"modes", std::move(Modes)}, {"states", std::move(States)}};
  Array Contextual;
  for (unsigned Mode = 0; Mode != G.Modes.size(); ++Mode)
    for (auto [T, State] : contextualStarts(Mode))
      Contextual.push_back(Object{
          {"mode", G.Modes[Mode]}, {"token", name(T)}, {"state", State}});
  if (!Contextual.empty())
    Result["contextual"] = std::move(Contextual);
  return Result;
}

Value JSONDumper::stats() const {
  Statistics Stats = statistics();
  Object Result{{"load-factor", Stats.LoadFactor}};
  for (const auto &[Name, Count] : Stats.Counts)
    Result[Name] = static_cast<std::int64_t>(Count);
  return Result;
}

Value JSONDumper::build(DumpView View) {
  switch (View) {
  case DumpView::Symbols:
    return symbols();
  case DumpView::Productions:
    return productions();
  case DumpView::Nullable:
    return nullable();
  case DumpView::First:
  case DumpView::Follow:
  case DumpView::Expected:
    return sets(View);
  case DumpView::Table:
    return table();
  case DumpView::Conflicts:
    return conflicts();
  case DumpView::Decisions:
    return decisions();
  case DumpView::RepairTables:
    return repairTables();
  case DumpView::Lexer:
    return lexer();
  case DumpView::Stats:
    break;
  }
  return stats();
}

void llgen::dumpJSON(const Compilation &C, const DumpOptions &Options,
                     llvm::raw_ostream &OS) {
  JSONDumper Dumper(C, Options);
  llvm::json::OStream JSON(OS, /*IndentSize=*/2);
  JSON.object([&] {
    JSON.attribute("grammar", C.Written.Name);
    for (DumpView View : Options.Views)
      JSON.attribute(nameOf(View), Dumper.build(View));
  });
  OS << '\n';
}
