//===- RandomGrammar.cpp - Seeded grammars and inputs ---------------------===//

#include "Support/RandomGrammar.h"
#include "Support/BanSet.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;

unsigned Random::below(std::size_t Bound) {
  std::uint64_t Z = State += 0x9E3779B97F4A7C15;
  Z = (Z ^ (Z >> 30)) * 0xBF58476D1CE4E5B9;
  Z = (Z ^ (Z >> 27)) * 0x94D049BB133111EB;
  return (Z ^ (Z >> 31)) % Bound;
}

namespace {
/// Each draw is a statement of its own, so their order is defined.
class GrammarWriter {
public:
  GrammarWriter(Random &Rng, const GrammarShape &Shape)
      : Rng(Rng), Shape(Shape), NumRules(1 + Rng.below(Shape.MaxRules)) {}

  std::string write() {
    if (Shape.Auto)
      Text += "%lookahead auto\n";
    HasBans = Shape.Bans && Rng.oneIn(2);
    if (Shape.Lexer && Shape.Lines && Rng.oneIn(2))
      writeLineTokens();
    const bool HasContextual =
        Shape.Lexer && Shape.ContextualOdds && Rng.oneIn(Shape.ContextualOdds);
    if (HasContextual)
      writeRivals();
    if (Shape.Lexer)
      writeLexer();
    if (HasContextual)
      makeSomeContextual();
    if (Shape.Guards)
      writeOperator();
    if (Shape.Shorthands)
      maybeDeclare(16, "%expect R0 %eof\n");
    Text += "%productions\n";
    if (HasLayout || Implied)
      writeLinesRule();
    for (unsigned R = 0; R != NumRules; ++R)
      writeRule(R);
    if (Shape.Templates && NumRules > 1 && Text.size() % 3 == 0)
      makeLastRuleATemplate();
    return Text;
  }

private:
  /// Passes "a" to it, and adds its last alternative with `|=` if that has a
  /// name. The language stays the same, and so do the later draws.
  void makeLastRuleATemplate() {
    const std::string Name = " R" + std::to_string(NumRules - 1);
    const std::size_t Own = Text.rfind("\n" + Name + " ::=");
    auto Replace = [](llvm::StringRef In, llvm::StringRef Old,
                      const std::string &New) {
      llvm::SmallVector<llvm::StringRef> Pieces;
      In.split(Pieces, Old);
      return llvm::join(Pieces, New);
    };
    std::string Rule = Replace(Text.substr(Own), " \"a\"", " X");
    const std::size_t Bar = Rule.rfind(" | ");
    const llvm::StringRef Last = llvm::StringRef(Rule).substr(Bar);
    if (Last.contains('#') && Last.count('(') == 0 && Last.count(')') == 0)
      Rule.replace(Bar, 2, " ;\n" + Name + " |=");
    Text = Replace(Text.substr(0, Own), Name, Name + "!(\"a\")") +
           Replace(Rule, Name, Name + "!(X)");
  }

  /// In one grammar of \p Odds, declares \p Names by \p Directives.
  bool maybeDeclare(unsigned Odds, const char *Directives,
                    llvm::ArrayRef<const char *> Names = {}) {
    if (!Rng.oneIn(Odds))
      return false;
    Text += Directives;
    Others.insert(Others.end(), Names.begin(), Names.end());
    return true;
  }

  void writeLineTokens() {
    HasLayout = maybeDeclare(2, "%layout NL IN OUT", {"NL"});
    if (HasLayout) {
      maybeDeclare(2, " %suspend( \"(\" \")\" )", {"\"(\"", "\")\""});
      maybeDeclare(8, "", {"IN", "OUT"});
      Text += "\n";
    }
    if (Rng.oneIn(HasLayout ? 4 : 2)) {
      // It may have no text of its own, or imply itself.
      const char *Choices[] = {"\";\"", "\";\"", "EOL", "\"a\""};
      Others.emplace_back(Implied = Choices[Rng.below(4)]);
      Text += Implied == Choices[2] ? "%terminals EOL\n" : "";
      Text += "%implied " + Others.back() + " %after( \"a\" \"b\" \")\" )\n";
    }
    TestsLines = Rng.oneIn(HasLayout || Implied ? 4 : 1);
    maybeDeclare(4, "%skip /\\\\\\n/ %join\n");
  }

  /// A start rule that takes the line tokens at the end of the input.
  void writeLinesRule() {
    std::string End = Implied ? std::string(" ") + Implied : "";
    End += Implied && Rng.oneIn(2) ? "?" : "";
    End += !HasLayout ? "" : Rng.oneIn(2) ? " NL?" : " NL";
    Text += Rng.oneIn(2) ? " Top ::= ( R0" + End + " )+ ;\n"
                         : " Top ::= R0" + End + " ;\n";
  }

  const char *gapTest() {
    const char *Tests[] = {" %adjacent", " %sameline", " %newline"};
    return Tests[TestsLines ? Rng.below(3) : 0];
  }

  /// Contextual tokens that compete with letters, with each other, and with
  /// skipped text.
  void writeRivals() {
    maybeDeclare(1, "%token re /b[^b\\n@]*b/\n%contextual re\n",
                 {"re", "re", "re", "\"b\"", "\"b\""});
    maybeDeclare(3, "%token upto /[ab][^c]*c/\n%contextual upto\n", {"upto"});
    maybeDeclare(6, "%token blank / +/\n%contextual blank\n", {"blank"});
    maybeDeclare(4,
                 "%token head /`\\{/\n%token tail /\\}[^`{]*`/\n"
                 "%contextual tail\n",
                 {"head \"a\" tail", "head R0 tail", "\"{\" R0 \"}\""});
  }

  void makeSomeContextual() {
    for (const char *Name : {"identifier", "ab", "dots", "quoted", "real",
                             "call", "note", "newline", "open", "leave"})
      if (llvm::is_contained(Others, Name) && Rng.oneIn(2))
        Text += std::string("%contextual ") + Name + "\n";
    maybeDeclare(6, "%contextual \"a\"\n");
  }

  void writeLexer() {
    maybeDeclare(4, "%caseless\n");
    maybeDeclare(8, "%utf8\n");
    maybeDeclare(8, "%invalid /@[a-z]*/ \"no such mark\"\n");
    maybeDeclare(
        8, "%cost \"a\" insert 1 delete 30\n%change \"a\" -> \"b\" \"c\"\n",
        {"\"a\"", "\"b\"", "\"c\""});
    maybeDeclare(
        8,
        "%change \"@\" -> \"b\" %say \"no at\" | \"c\" \"@@\" -> \"c\" \"(\"\n",
        {"\"b\"", "\"c\"", "\"(\""});
    maybeDeclare(4, "%soft identifier \"a\"\n", {"identifier"});
    maybeDeclare(4, "%token ab /a\\s+b/\n", {"ab"});
    maybeDeclare(4, "%token dots \"...\"\n", {"dots", "\".\""});
    maybeDeclare(6, "%token quoted /'[^']*'/\n", {"quoted", "\"'\""});
    maybeDeclare(6, "%nested remark \"(-\" \"-)\"\n",
                 {"\"(\"", "\")\"", "\"-\""});
    maybeDeclare(6, "%token real /1\\.(?!\\.)/\n", {"real", "\"1\"", "\".\""});
    maybeDeclare(8, "%token long /\\[(=*)\\[[\\s\\S]*?\\]\\1\\]/\n",
                 {"long", "\"[\"", "\"=\"", "\"]\""});
    maybeDeclare(12, "%token here /&([ab]+)\\n[\\s\\S]*?\\n\\1 *\\n/\n",
                 {"here", "\"&\""});
    maybeDeclare(12, "%skip /\\|(a*)\\|.*?\\1\\|/\n", {"\"|\""});
    maybeDeclare(8, "%token \",\" %everywhere\n%skip \"^\" %everywhere\n",
                 {"\",\""});
    maybeDeclare(6, "%token call /[ab](?=\\s*c)/\n", {"call"});
    maybeDeclare(8, "%token note /<.*?(>|(?![^\\n]))/\n", {"note"});
    maybeDeclare(8,
                 "%modes raw\n%more /`/ %push(raw)\n%more /[^`\\n]/ %in(raw)\n"
                 "%token ticked /`/ %in(raw) %pop\n",
                 {"ticked"});
    maybeDeclare(12,
                 "%modes other\n%token leave /~/ %switch(other)\n"
                 "%token back /a+/ %in(other) %switch(main)\n",
                 {"leave back", "leave", "back"});
    maybeDeclare(8,
                 "%fragment nest /\\[({nest}|[^\\[\\]@])*\\]/\n"
                 "%token nest /{nest}/\n",
                 {"nest", "\"[\"", "\"]\""});
    maybeDeclare(12,
                 "%fragment rem /=\\(({rem}|.)*?(\\)|(?![\\s\\S]))/\n"
                 "%skip remark /{rem}/\n",
                 {"\"=\"", "\"(\"", "\")\""});
    maybeDeclare(8, "%skip /\\A![^\\n]*/\n%skip /[ ]+/\n");
    const unsigned Rarity = HasLayout || Implied || TestsLines ? 8 : 1;
    (void)(maybeDeclare(3 * Rarity,
                        "%token newline \"\\n\"\n%skip /[ ]+/ /#.*/\n",
                        {"newline"}) ||
           maybeDeclare(8 * Rarity, "%skip /_+/\n") ||
           (Rarity != 1 &&
            maybeDeclare(3, "%skip /[ \\t]/ /\\r?\\n/ /#.*/\n")) ||
           maybeDeclare(1, "%skip /[ \\n]+/ /#.*/\n"));
    HasModes = maybeDeclare(3, "%modes string\n"
                               "%token open /\"/ %push(string)\n"
                               "%token close /\"/ %in(string) %pop\n"
                               "%token text /[^\"{@]+/ %in(string)\n"
                               "%token \"{\" %in(string) %push(main)\n"
                               "%token \"}\" %pop\n");
    maybeDeclare(8, "%more \"$\"\n");
    if (HasModes) {
      maybeDeclare(4, "%token at \"@@\" %in(string) %switch(main)\n", {"at"});
      maybeDeclare(6, "%token \"}}\" %pop %pop\n", {"\"}}\""});
    }
    if (HasModes && Rng.oneIn(4))
      Others.insert(Others.end(), {"open", "close", "text", "\"}\""});
  }

  void writeOperator() {
    const char *Groupings[] = {"%left", "%right", "%nonassoc"};
    if ((HasOperator = Rng.oneIn(3)))
      Text += Groupings[Rng.below(3)] + std::string(" \"<\"\n%left \"-\"\n");
  }

  /// Puts a guard before the alternative that starts at \p Begin. It mostly
  /// lists that alternative's own first tokens.
  void maybeGuard(std::size_t Begin) {
    if (!Shape.Guards || !Rng.oneIn(3))
      return;
    llvm::SmallVector<llvm::StringRef> Own;
    std::string Alternative = Text.substr(Begin);
    llvm::StringRef(Alternative).split(Own, ' ', -1, /*KeepEmpty=*/false);
    Text.resize(Begin);
    do {
      const bool IsNot = Shape.Shorthands && Rng.oneIn(3);
      Text += IsNot ? " %not(" : " %peek(";
      for (unsigned I = 0, N = IsNot ? 1 + Rng.below(3) : 2 + Rng.below(2);
           I != N; ++I) {
        if (TestsLines && Rng.oneIn(4))
          Text += gapTest();
        if (I < Own.size() && Own[I].front() == '"' &&
            !Rng.oneIn(IsNot && I + 1 == N ? 2 : 8))
          Text += " " + Own[I].str();
        else
          writeTerminal();
      }
      Text += " )";
    } while (Shape.Shorthands && Rng.oneIn(4));
    Text += Alternative;
  }

  void writeShorthand() {
    unsigned Kind = Rng.below(5);
    if (Kind == 0) {
      Text += " %any";
      return;
    }
    if (Kind == 1) {
      Text += " %eof";
      return;
    }
    Text += Kind == 2 ? " %except(" : Kind == 3 ? " x=(" : " (";
    writeTerminal();
    if (Kind == 3) {
      Text += " |";
      writeTerminal();
    }
    Text += Kind == 4 ? " | %eof )" : " )";
  }

  /// Returns false if it writes nothing.
  bool maybeWriteRarity() {
    const char *Directives[] = {" error", " %commit", " %now { }"};
    if (Shape.Directives && Rng.oneIn(8)) {
      Text += Directives[Rng.below(3)];
    } else if (Shape.Shorthands && Rng.oneIn(8)) {
      writeShorthand();
    } else if (Shape.Gaps && Rng.oneIn(TestsLines ? 6 : 16)) {
      Text += gapTest();
    } else if (HasLayout && Rng.oneIn(6)) {
      const bool IsBlock = !Rng.oneIn(3);
      Text += IsBlock ? " NL IN (" : " \"(\"";
      writeName(Rng.below(NumRules));
      Text += !IsBlock ? " \")\"" : Rng.oneIn(2) ? " NL )+ OUT" : " NL? ) OUT";
    } else if (HasModes && Rng.oneIn(4)) {
      Text += Rng.oneIn(2) ? " open ( text | \"{\"" : " open text ( \"{\"";
      writeName(Rng.below(NumRules));
      Text += " \"}\" )* close";
    } else {
      return false;
    }
    return true;
  }

  void writeTerminal() {
    if (!Others.empty() && Rng.oneIn(2)) {
      Text += " " + Others[Rng.below(Others.size())];
      return;
    }
    char Letter = 'a' + Rng.below(Shape.NumTerminals);
    Text += {' ', '"', Letter, '"'};
  }
  void writeName(unsigned R) { Text += " R" + std::to_string(R); }

  void writeCall(unsigned R) {
    writeName(R);
    while (HasBans && Rng.oneIn(3)) {
      Text += Rng.oneIn(3) ? " %with(" : " %without(";
      Text += Rng.oneIn(4) ? "R" : "Last";
      Text += std::to_string(Rng.below(NumRules)) + ")";
    }
  }

  /// Starts an alternative with any rule, perhaps in a group. Returns whether
  /// more is to follow.
  bool writeCorner() {
    const bool IsInGroup = Shape.EBNF && Rng.oneIn(4);
    Text += IsInGroup ? " (" : "";
    Text += Shape.Shorthands && Rng.oneIn(3) ? " x=" : "";
    writeName(Rng.below(NumRules));
    if (!IsInGroup)
      return !Rng.oneIn(4);
    if (Rng.oneIn(2))
      writeTerminal();
    closeGroup(0);
    return true;
  }

  void writeGroup(unsigned Depth) {
    Text += " (";
    std::size_t Begin = Text.size();
    writeSequence(Depth + 1);
    maybeGuard(Begin);
    closeGroup(Depth);
  }

  void closeGroup(unsigned Depth) {
    if (Rng.oneIn(3)) {
      Text += " |";
      writeSequence(Depth + 1);
    }
    const char *Endings[] = {" )", " )?", " )*", " )+", " ) ++", " ) **"};
    unsigned Ending = Rng.below(std::size(Endings));
    Text += Endings[Ending];
    if (Ending >= 4)
      writeTerminal();
    else if (Shape.Auto && Ending != 0 && Rng.oneIn(3))
      Text += "?";
  }

  /// Mostly starts with a terminal, since that makes conflicts rarer.
  void writeSequence(unsigned Depth) {
    for (unsigned I = 0, N = 1 + Rng.below(Depth ? 2 : 3); I != N; ++I) {
      if (maybeWriteRarity())
        continue;
      unsigned Kind = Rng.below(I == 0 ? 12 : 6);
      if (Kind < 2)
        writeCall(Rng.below(NumRules));
      else if (Kind == 2 && Shape.EBNF && Depth < 2)
        writeGroup(Depth);
      else
        writeTerminal();
    }
  }

  /// The first alternative calls the next rule, so that all are reachable.
  void writeRule(unsigned R) {
    writeName(R);
    Text += " ::=";
    std::size_t Begin = Text.size();
    writeSequence(0);
    std::string Prefix = Text.substr(Begin);
    if (R + 1 != NumRules)
      writeCall(R + 1);
    if (Rng.oneIn(2))
      writeTerminal();
    maybeGuard(Begin);
    if (HasOperator && Rng.oneIn(2))
      for (const char *Operator : {" \"<\"", " \"-\""}) {
        Text += " |";
        writeName(R);
        Text += Operator;
        writeName(R);
      }

    for (unsigned More = Rng.below(3); More != 0; --More) {
      Text += " |";
      Begin = Text.size();
      unsigned Kind = Rng.below(6);
      if (Kind == 0)
        continue;
      if (Kind >= 4 && Shape.Auto && Shape.LeftRecursion && !writeCorner())
        continue;
      if (Kind == 1 && Shape.LeftRecursion)
        writeName(R);
      if (Kind == 2 && Shape.CommonPrefixes)
        Text += Prefix;
      writeSequence(0);
      if (Kind != 1)
        maybeGuard(Begin);
    }
    if (HasBans || (Shape.Shorthands && Rng.oneIn(4)))
      Text += " #Last" + std::to_string(R);
    Text += " ;\n";
  }

  Random &Rng;
  const GrammarShape &Shape;
  unsigned NumRules;
  std::string Text;
  /// The terminals besides the letters.
  std::vector<std::string> Others;
  bool HasModes = false, HasOperator = false, HasBans = false;
  bool HasLayout = false, TestsLines = false;
  const char *Implied = nullptr;
};

/// Derives a sentence, leftmost first.
class Walker {
public:
  Walker(const Grammar &G, Random &Rng, unsigned Size)
      : G(G), Rng(Rng), Size(Size) {}

  std::optional<Sentence> walk() {
    if (!choose(G.Rules[G.Starts.front()].Alternatives, {}))
      return std::nullopt;
    return Tokens;
  }

private:
  bool choose(const std::vector<Alternative> &Alternatives,
              const BanSet &Bans) {
    std::vector<const Alternative *> Allowed;
    for (const Alternative &A : Alternatives)
      if (!Bans.count(A.Name))
        Allowed.push_back(&A);
    if (++Choices > 8 * Size || Allowed.empty())
      return false;
    return llvm::all_of(Allowed[Rng.below(Allowed.size())]->Elements,
                        [&](const Element &E) { return derive(E, Bans); });
  }

  unsigned roundsOf(Element::Repeat Times) {
    using Repeat = Element::Repeat;
    unsigned Least = Times == Repeat::Once || Times == Repeat::Plus;
    if (Times == Repeat::Once || Tokens.size() >= Size)
      return Least;
    return Least + Rng.below(Times == Repeat::Optional ? 2 : 3);
  }

  bool derive(const Element &E, const BanSet &Bans) {
    if (E.What == Element::Kind::Terminal)
      Tokens.push_back(E.Term);
    if (E.What == Element::Kind::Rule) {
      const BanSet Inner = bansIn(E, Bans);
      return !Inner.count(G.Rules[E.Rule].Name) &&
             choose(G.Rules[E.Rule].Alternatives, Inner);
    }
    if (E.What != Element::Kind::Group)
      return true;
    for (unsigned I = 0, N = roundsOf(E.Times); I != N; ++I) {
      if (I != 0 && E.Separator)
        Tokens.push_back(*E.Separator);
      if (!choose(E.Alternatives, Bans))
        return false;
    }
    return true;
  }

  const Grammar &G;
  Random &Rng;
  unsigned Size;
  unsigned Choices = 0;
  Sentence Tokens;
};
} // namespace

std::string llgen::randomGrammarText(Random &Rng, const GrammarShape &Shape) {
  return GrammarWriter(Rng, Shape).write();
}

RandomGrammar llgen::randomCleanGrammar(Random &Rng,
                                        const GrammarShape &Shape) {
  while (true) {
    Reporter Report;
    std::string Text = randomGrammarText(Rng, Shape);
    std::unique_ptr<Compilation> C = compileText(Text, {}, &Report);
    if (C && Report.Diagnostics.empty() && C->Written.Terminals.size() > 1)
      return {std::move(Text), std::move(C)};
  }
}

std::optional<Sentence> llgen::randomSentence(const Grammar &G, Random &Rng,
                                              unsigned Size) {
  return Walker(G, Rng, Size).walk();
}

Sentence llgen::damage(const Grammar &G, Random &Rng, Sentence Tokens) {
  enum { Insert, Delete, Replace };
  unsigned Kind = Tokens.empty() ? 0 : Rng.below(3);
  auto At = Tokens.begin() + Rng.below(Tokens.size() + (Kind == Insert));
  if (Kind != Insert)
    At = Tokens.erase(At);
  // A grammar may have no terminal but the end of input.
  if (Kind != Delete && G.Terminals.size() > 1)
    Tokens.insert(At, TerminalId{1 + Rng.below(G.Terminals.size() - 1)});
  return Tokens;
}
