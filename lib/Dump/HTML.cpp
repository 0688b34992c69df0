//===- HTML.cpp - A grammar as one web page -------------------------------===//

#include "Facts.h"
#include "Railroad.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"

using namespace llgen;
using namespace llgen::dump;

static constexpr llvm::StringLiteral Style = R"css(
:root { color-scheme: light dark; --back: #fff; --ink: #1f2328; --dim: #59636e;
  --line: #d1d9e0; --link: #0550ae; --rule: #ddeeff; --literal: #dff5e1;
  --token: #fff3c9; --bad: #b3202c; --clash: #ffe5e5 }
@media (prefers-color-scheme: dark) {
  :root { --back: #14181e; --ink: #e6edf3; --dim: #9ba5b0; --line: #39414b;
    --link: #79b8ff; --rule: #1b3555; --literal: #1b3d27; --token: #463a12;
    --bad: #ff9089; --clash: #4a1e22 } }
body { margin: 0; display: flex; background: var(--back); color: var(--ink);
  font: 14px/1.5 system-ui, sans-serif }
[hidden] { display: none !important }
nav { position: sticky; top: 0; flex: 0 0 15em; height: 100vh; padding: 1em;
  box-sizing: border-box; overflow: auto; border-right: 1px solid var(--line) }
nav a { display: block }
input { width: 100%; box-sizing: border-box; margin-bottom: .7em; font: inherit }
main { flex: 1; min-width: 0; padding: 0 1.5em }
@media (max-width: 40em) { body { display: block }
  nav { position: static; height: 12em } }
section { padding: .8em 0; border-bottom: 1px solid var(--line) }
h1, h2 { margin: 0 0 .4em; font-size: 1.2em }
small, summary, th { color: var(--dim); font-weight: normal }
summary { cursor: pointer }
a { color: var(--link); text-decoration: none }
a:hover { text-decoration: underline }
p { margin: .3em 0 }
table { border-collapse: collapse; margin: .4em 0 }
td, th { padding: .1em .6em; border: 1px solid var(--line); text-align: left;
  vertical-align: top }
td, code, text { font: 13px/1.5 ui-monospace, monospace }
table + table td:first-child { width: 45% }
mark { background: var(--clash); color: var(--bad); font-weight: bold }
svg { display: block; max-width: 100% }
path { fill: none; stroke: var(--dim); stroke-width: 1.5 }
rect { stroke: var(--dim) }
text { fill: var(--ink); text-anchor: middle; white-space: pre }
.rule { fill: var(--rule) }
.literal { fill: var(--literal); rx: 11px }
.token { fill: var(--token); rx: 11px }
.guard { fill: none; stroke-dasharray: 3 }
)css";

static constexpr llvm::StringLiteral Script = R"js(
const search = document.querySelector("input");
const entries = [...document.querySelectorAll("nav a")].map(link => {
  const section = document.getElementById(link.hash.slice(1));
  const words = [...section.querySelectorAll("h2, text, [id]")];
  return {link, section,
          text: words.map(e => e.textContent).join("\n").toLowerCase()};
});
function filter() {
  const wanted = search.value.trim().toLowerCase();
  for (const {link, section, text} of entries)
    link.hidden = section.hidden = !text.includes(wanted);
}
search.addEventListener("input", filter);
// A link's target may be filtered out.
document.querySelector("main").addEventListener("click", event => {
  if (event.target.closest("a")) { search.value = ""; filter(); }
});
search.value = new URLSearchParams(location.search).get("q") || "";
filter();
)js";

namespace {

class PageWriter : Facts {
public:
  PageWriter(const Compilation &C, const DumpOptions &Options,
             llvm::raw_ostream &OS);
  void print();

private:
  struct RuleFacts {
    std::vector<NonterminalId> Parts;
    std::set<RuleId> Users;
    std::vector<ListedClash> Clashes;
    std::vector<LongChoice> Decisions;
  };

  std::string link(RuleId R) const;
  std::string symbols(const Strings &Names) const;
  std::string production(ProductionId P) const;
  void printIndex();
  void printClash(const ListedClash &Pair);
  void printDecision(const LongChoice &Choice);
  void printRow(ProductionId P);
  void printRule(RuleId R);
  void printTokens();

  llvm::raw_ostream &OS;
  IndexedVector<RuleId, RuleFacts> Rules;
  /// The cells of the predict table that a conflict is about.
  std::set<std::pair<ProductionId, TerminalId>> Contested;
  std::set<std::pair<NonterminalId, TerminalId>> Forking;
  /// By name, the anchor of each nonterminal and named token.
  llvm::StringMap<std::string> Anchors;
};

} // namespace

PageWriter::PageWriter(const Compilation &C, const DumpOptions &Options,
                       llvm::raw_ostream &OS)
    : Facts(C, Options), OS(OS), Rules(G.Rules.size()) {
  for (TerminalId T : terminals())
    if (T != EndTerminal && !G.Terminals[T].IsLiteral)
      Anchors[name(T)] = "t-" + name(T);
  for (NonterminalId N : nonterminals()) {
    RuleId R = B.Nonterminals[N].Origin;
    Anchors[name(N)] = "r-" + G.Rules[R].Name;
    Rules[R].Parts.push_back(N);
  }
  for (const Production &P : B.Productions)
    for (const Item &I : P.Items)
      if (I.isNonterminal())
        Rules[B.Nonterminals[I.nonterminal()].Origin].Users.insert(
            B.Nonterminals[P.Left].Origin);
  for (const Fork &Among : findForks(B, C.Analysis, C.Choices))
    for (TerminalId T : Among.Tokens)
      Forking.emplace(Among.Choice, T);
  // Without a parser, as for a left-recursive grammar, there are no examples.
  if (!Options.Views.count(DumpView::Conflicts))
    return;
  for (const ListedClash &Pair : conflicts()) {
    Rules[B.Nonterminals[Pair.Choice].Origin].Clashes.push_back(Pair);
    for (TerminalId T : Pair.Tokens)
      Contested.insert({{Pair.Winner, T}, {Pair.Loser, T}});
  }
  if (Options.Views.count(DumpView::Decisions))
    for (LongChoice &Choice : decisions())
      Rules[B.Nonterminals[Choice.Nonterminal].Origin].Decisions.push_back(
          std::move(Choice));
}

std::string PageWriter::link(RuleId R) const {
  return symbols({G.Rules[R].Name});
}

std::string PageWriter::symbols(const Strings &Names) const {
  Strings Parts;
  for (const std::string &Name : Names) {
    std::string Anchor = Anchors.lookup(Name), Text = escapeHTML(Name);
    Parts.push_back(Anchor.empty() ? Text
                                   : "<a href=\"#" + escapeHTML(Anchor) +
                                         "\">" + Text + "</a>");
  }
  return llvm::join(Parts, " ");
}

std::string PageWriter::production(ProductionId P) const {
  Strings Right = guard(P), Body = body(P);
  llvm::append_range(Right, Body.empty() ? Strings{"%empty"} : Body);
  if (llvm::StringRef Name = alternativeName(G, B, P); !Name.empty())
    Right.push_back("#" + Name.str());
  return escapeHTML(name(B.Productions[P].Left)) + " ::= " + symbols(Right);
}

void PageWriter::printIndex() {
  OS << "<nav><h1>" << escapeHTML(G.Name)
     << "</h1><input type=\"search\" aria-label=\"Search\" "
        "placeholder=\"Rule or token\">\n";
  for (RuleId R : G.Rules.ids()) {
    std::string Name = escapeHTML(G.Rules[R].Name);
    OS << "<a href=\"#r-" << Name << "\">" << Name
       << (Rules[R].Clashes.empty() ? "" : " <mark>conflict</mark>")
       << "</a>\n";
  }
  OS << "<a href=\"#tokens\">Tokens</a></nav>\n";
}

void PageWriter::printClash(const ListedClash &Pair) {
  OS << "<p><mark>" << kindName(Pair.What)
     << (Pair.IsAmbiguous ? " ambiguity" : " conflict") << "</mark> on <code>"
     << symbols(sorted(Pair.Tokens)) << "</code>: <code>"
     << production(Pair.Winner) << "</code> wins over <code>"
     << production(Pair.Loser) << "</code>";
  if (Pair.WinnerExample)
    OS << ", as in <code>" << symbols(marked(*Pair.WinnerExample, "\u2022"))
       << "</code>";
  OS << "</p>\n";
}

void PageWriter::printDecision(const LongChoice &Choice) {
  OS << "<p>";
  if (std::optional<Place> At =
          positionOf(B.Nonterminals[Choice.Nonterminal].Where))
    OS << "<small>Line " << At->Line
       << (At->File.empty() ? "" : " of " + escapeHTML(At->File))
       << ".</small> ";
  OS << "On <code>" << symbols(sorted(Choice.Tokens)) << "</code>, "
     << Choice.describe() << ":</p><table><tr><th>Side<th>Example\n";
  for (auto [P, Input] : llvm::zip(Choice.Sides, Choice.Examples)) {
    OS << "<tr><td>" << production(P);
    if (std::optional<Place> At = positionOf(B.Productions[P].Where))
      OS << " <small>at " << escapeHTML(At->str()) << "</small>";
    OS << "<td>" << (Input ? symbols(marked(*Input, "\u2022")) : "") << '\n';
  }
  OS << "</table>\n";
}

/// A token that \p P loses in a conflict is struck out, and one on which its
/// choice forks is underlined.
void PageWriter::printRow(ProductionId P) {
  OS << "<tr><td>" << production(P) << "<td>";
  const llvm::BitVector Tokens = C.Choices.tokensOf(P);
  for (TerminalId T : terminals()) {
    bool Predicts = Tokens[index(T)];
    if (Contested.count({P, T}))
      OS << (Predicts ? "<mark>" : "<mark><s>") << escapeHTML(name(T))
         << (Predicts ? "</mark> " : "</s></mark> ");
    else if (Predicts && Forking.count({B.Productions[P].Left, T}))
      OS << "<u>" << escapeHTML(name(T)) << "</u> ";
    else if (Predicts)
      OS << escapeHTML(name(T)) << ' ';
  }
  OS << '\n';
}

void PageWriter::printRule(RuleId R) {
  const RuleFacts &About = Rules[R];
  NonterminalId N{index(R)};
  std::string Name = escapeHTML(name(N));
  OS << "<section id=\"r-" << Name << "\"><h2>" << Name << "</h2>\n"
     << drawRailroad(G, G.Rules[R]) << "\n<p><small>"
     << (isStart(N) ? "Start rule. " : "");
  llvm::StringRef Lead = "Used by ";
  for (RuleId User : About.Users)
    if (User != R)
      OS << std::exchange(Lead, ", ") << link(User);
  OS << "</small></p>\n";
  for (const ListedClash &Pair : About.Clashes)
    printClash(Pair);
  if (!About.Decisions.empty()) {
    OS << "<details><summary>Choices that need more than one token: "
       << About.Decisions.size() << "</summary>\n";
    for (const LongChoice &Choice : About.Decisions)
      printDecision(Choice);
    OS << "</details>\n";
  }
  OS << (About.Clashes.empty() ? "<details>" : "<details open>")
     << "<summary>Sets and predict table</summary><table>\n<tr><th>FIRST<td>"
     << symbols(set(DumpView::First, N)) << "\n<tr><th>FOLLOW<td>"
     << symbols(set(DumpView::Follow, N))
     << "\n</table><table><tr><th>Production<th>Taken on\n";
  for (NonterminalId Part : About.Parts)
    for (ProductionId P : B.Nonterminals[Part].Productions)
      printRow(P);
  OS << "</table></details></section>\n";
}

void PageWriter::printTokens() {
  IndexedVector<TerminalId, Strings> Patterns(G.Terminals.size());
  for (const LexRule &R : G.LexRules)
    if (R.What == LexRule::Kind::Token)
      Patterns[R.Yields].push_back(R.IsLiteral ? quoteLiteral(R.Pattern.Text)
                                               : "/" + R.Pattern.Text + "/");
  for (TerminalId T : terminals())
    if (G.isLayout(T))
      Patterns[T].emplace_back("%layout");
  for (const ImpliedToken &Implied : G.Implied)
    Patterns[Implied.Kind].emplace_back("%implied");
  OS << "<section id=\"tokens\"><h2>Tokens</h2><table>\n";
  for (TerminalId T : terminals())
    if (Anchors.count(name(T)))
      OS << "<tr><td id=\"t-" << escapeHTML(name(T)) << "\">"
         << escapeHTML(name(T)) << "<td>"
         << escapeHTML(llvm::join(Patterns[T], " ")) << '\n';
  for (const Fragment &Part : G.Fragments)
    OS << "<tr><td>{" << escapeHTML(Part.Name) << "}<td>/"
       << escapeHTML(Part.Pattern.Text) << "/\n";
  OS << "</table></section>\n";
}

void PageWriter::print() {
  OS << "<!DOCTYPE html>\n<html lang=\"en\"><meta charset=\"utf-8\">\n"
        "<meta name=\"viewport\" content=\"width=device-width\">\n<title>"
     << escapeHTML(G.Name) << "</title>\n<style>" << Style << "</style>\n";
  printIndex();
  OS << "<main>\n";
  for (RuleId R : G.Rules.ids())
    printRule(R);
  printTokens();
  OS << "</main>\n<script>" << Script << "</script>\n</html>\n";
}

void llgen::dumpHTML(const Compilation &C, const DumpOptions &Options,
                     llvm::raw_ostream &OS) {
  PageWriter(C, Options, OS).print();
}
