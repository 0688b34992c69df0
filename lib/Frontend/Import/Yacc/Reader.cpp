//===- Reader.cpp - Reading yacc, Bison and ML-Yacc files -----------------===//
//
// The two parsers give trees of one shape, so nodes are told apart by name.
//
//===----------------------------------------------------------------------===//

#include "../Assembler.h"
#include "../Omissions.h"
#include "Escapes.h"
#include "Reconcile.h"
#include "import_mlyacc.h"
#include "import_yacc.h"

#include "llgen/Frontend/Frontend.h"
#include "llgen/Grammar/Spelling.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringSwitch.h"
#include "llvm/Support/JSON.h"

#include <map>

using namespace llgen;
using namespace llgen::import;
using llvm::StringRef;

using Nodes = llvm::ArrayRef<Node>;

namespace {

class YaccReader {
public:
  YaccReader(const Source &Src, Reporter &Report, bool IsML)
      : Report(Report), Out(Src, Report), G(Out.G), IsML(IsML) {}

  std::optional<Grammar> read(Node File, std::vector<std::string> &Remarks);

private:
  /// What the declarations say of a token.
  struct Declared {
    Range Where;
    /// The text of a character, or else of the token's string.
    std::string Text;
    /// The string, if it describes the token.
    std::string Description;
    bool HasAlias = false;
    bool IsEnd = false;
    /// Whether %token or %term names it.
    bool IsListed = false;
    std::optional<Precedence> Prec;
    std::optional<TerminalId> Id;
    std::string PrecName;
  };

  RuleId ruleOf(Node Written);
  void readDeclarations(Node File);
  void declareTokens(Nodes Arguments);
  void declareAlias(Node Token, Node String, bool IsTyped);
  void declareTerms(Nodes Arguments);
  void declarePrecedence(Nodes Arguments, Associativity Assoc);
  void readDeclaration(StringRef Keyword, Node Directive, Nodes Arguments);
  void readChanges(StringRef Keyword, Nodes Arguments);
  void readValue(Node Directive, Nodes Arguments);
  void readStarts(Nodes Arguments);
  Alternative readAlternative(Node Written);
  void readPrecedence(Node Symbol, Alternative &Alt);

  void decodeLiterals(Node File);
  std::string keyOf(Node Symbol);
  Declared &declare(Node Symbol);
  TerminalId terminalOf(const std::string &Key, Declared &D);
  TerminalId useToken(Node Symbol);
  void drop(StringRef What, Range Where);

  Reporter &Report;
  Assembler Out;
  Grammar &G;
  const bool IsML;
  unsigned Level = 0;
  bool HasDefaultPrec = true;
  YaccOptions Options;
  /// The text of each character and string, by its spelling.
  llvm::StringMap<std::string> Decoded;
  /// The key of the token that is written as each text in the import. Bison
  /// keeps '+' and "+" apart, but only one of them can be the literal.
  llvm::StringMap<std::string> Owners;
  /// The key is a name, a string as it is spelt, or `'` and a character.
  llvm::MapVector<std::string, Declared, std::map<std::string, unsigned>>
      Tokens;
  /// The key of the token that each string is an alias of.
  llvm::StringMap<std::string> Aliases;
  Omissions Dropped;
};

} // namespace

static bool is(Node N, std::string_view Name) { return N.name() == Name; }

/// The string in `"..."` or `_("...")`, or a character, with its quotes.
static StringRef quotedPart(Node Leaf) {
  StringRef Text = Leaf.text();
  return is(Leaf, "translated")
             ? Text.slice(Text.find('"'), Text.rfind('"') + 1)
             : Text;
}

static bool isQuoted(StringRef Key) {
  return Key.front() == '"' || Key.front() == '\'';
}

/// Bison shifts where %precedence leaves a conflict, and so does %right.
static std::optional<Associativity> associativityOf(StringRef Keyword) {
  return llvm::StringSwitch<std::optional<Associativity>>(Keyword)
      .Case("%left", Associativity::Left)
      .Cases("%right", "%precedence", Associativity::Right)
      .Cases("%nonassoc", "%binary", Associativity::None)
      .Default(std::nullopt);
}

static bool listsTokens(StringRef Keyword) {
  return Keyword == "%token" || Keyword == "%term";
}

/// The name that starts a `head` token.
static StringRef nameOf(Node Head) {
  StringRef Text = Head.text();
  return Text.take_front(Text.find_first_of(" \t\n\v\f\r/[(:"));
}

void YaccReader::drop(StringRef What, Range Where) {
  // The first two characters are enough to point at.
  if (What.front() != '%')
    Where.End = std::min(Where.End, Where.Begin + 2);
  Dropped.add(What.str(), Where);
}

void YaccReader::decodeLiterals(Node File) {
  for (Node Leaf : File.leaves()) {
    if (!is(Leaf, "character") && !is(Leaf, "string") &&
        !is(Leaf, "translated"))
      continue;
    const StringRef Quoted = quotedPart(Leaf);
    if (Decoded.count(Quoted))
      continue;
    const std::string &Text = Decoded[Quoted] = decodeBison(
        Quoted, Leaf.range().Begin + (Quoted.data() - Leaf.text().data()),
        Report);
    if (is(Leaf, "character"))
      Owners[Text] = keyOf(Leaf);
  }
}

std::string YaccReader::keyOf(Node Symbol) {
  const Node Leaf = Symbol.leaves().front();
  const StringRef Text = Leaf.text();
  if (is(Leaf, "character"))
    return '\'' + Decoded.lookup(Text);
  if (Text == "YYerror" && !IsML)
    return "error";
  auto Alias = Aliases.find(Text);
  return Alias == Aliases.end() ? Text.str() : Alias->second;
}

YaccReader::Declared &YaccReader::declare(Node Symbol) {
  Declared Fresh;
  Fresh.Where = Symbol.range();
  const std::string Key = keyOf(Symbol);
  Fresh.IsEnd = Key == "YYEOF";
  if (isQuoted(Key) && !Tokens.count(Key)) {
    Fresh.Text = Decoded.lookup(Symbol.text());
    if (Fresh.Text.empty())
      Report.error("empty-literal", Symbol.range(), "a token cannot be empty");
  }
  if (Out.findRule(Key))
    Report.error("token-is-rule", Symbol.range(),
                 "'" + Key + "' is declared as a token, but has a rule");
  return Tokens.insert({Key, Fresh}).first->second;
}

/// As in Bison, a token has one alias and an alias one token: the first.
void YaccReader::declareAlias(Node Token, Node String, bool IsTyped) {
  Declared &D = declare(Token);
  const StringRef Quoted = quotedPart(String);
  if (D.HasAlias || !Aliases.try_emplace(Quoted, keyOf(Token)).second)
    return;
  D.HasAlias = true;
  const std::string Text = Decoded.lookup(Quoted);
  const bool IsSpelling =
      D.Text.empty() && !IsTyped && llvm::none_of(Text, llvm::isAlnum);
  (IsSpelling ? D.Text : D.Description) = Text;
}

/// `%token <type> NAME 258 "alias" ...`
void YaccReader::declareTokens(Nodes Arguments) {
  Node Last;
  bool IsTyped = false;
  for (Node Word : Arguments) {
    Node Leaf = Word.leaves().front();
    StringRef Text = Leaf.text();
    if (is(Word, "tag")) {
      IsTyped = true;
      drop("a value's type", Word.range());
    } else if (Last && is(Word, "number")) {
      declare(Last).IsEnd = Text.trim("0xX").empty();
      if (!declare(Last).IsEnd)
        drop("a token's number", Word.range());
    } else if (Last && (is(Leaf, "string") || is(Leaf, "translated"))) {
      declareAlias(Last, Leaf, IsTyped);
      Last = {};
    } else if (is(Word, "Symbol")) {
      declare(Last = Word).IsListed = true;
    }
  }
}

/// `%term NAME of type | ...`
void YaccReader::declareTerms(Nodes Arguments) {
  bool IsFirst = true;
  for (Node Word : Arguments) {
    if (IsFirst && is(Word, "Symbol"))
      declare(Word).IsListed = true;
    else if (Word.text() == "of")
      drop("a value's type", Word.range());
    IsFirst = Word.text() == "|";
  }
}

void YaccReader::declarePrecedence(Nodes Arguments, Associativity Assoc) {
  ++Level;
  for (Node Word : Arguments)
    if (is(Word, "number"))
      drop("a token's number", Word.range());
    else if (is(Word, "Symbol") &&
             std::exchange(declare(Word).Prec, Precedence{Level, Assoc}))
      Report.error("duplicate-definition", Word.range(),
                   "the precedence of " + StringRef(Word.text()) +
                       " is given twice");
}

/// A token is a literal if llgen's lexer can tell it by its text.
TerminalId YaccReader::terminalOf(const std::string &Key, Declared &D) {
  if (D.Id)
    return *D.Id;
  if (!D.Text.empty() && llvm::json::isUTF8(D.Text) &&
      Owners.try_emplace(D.Text, Key).first->second == Key) {
    D.Id = Out.literal(D.Text, D.Where);
  } else {
    // No name in the file has a blank.
    D.Id = Out.token(isQuoted(Key) ? "TOKEN " + llvm::utostr(G.Terminals.size())
                                   : Key,
                     D.Where);
    if (D.Description.empty())
      D.Description = D.Text;
  }
  if (!llvm::json::isUTF8(D.Description))
    D.Description = quoteLiteral(D.Description);
  Terminal &T = G.Terminals[*D.Id];
  T.Prec = D.Prec;
  if (!D.Description.empty())
    T.Display = Snippet{D.Description, D.Where};
  if (Key == "error" && !IsML)
    G.ErrorTerminal = D.Id;
  return *D.Id;
}

TerminalId YaccReader::useToken(Node Symbol) {
  const std::string Key = keyOf(Symbol);
  if (!Tokens.count(Key) && !isQuoted(Key) && Key != "error" &&
      Key != "YYEOF" && Key != "YYUNDEF" && !Out.findRule(Key))
    Report.error("undefined-symbol", Symbol.range(),
                 "undefined symbol '" + Key + "'");
  Declared &D = declare(Symbol);
  if (D.IsEnd && !D.Id)
    Report.warning(
        "explicit-end", Symbol.range(),
        "llgen's rules cannot read the end of input, so '" + Key +
            "' becomes an ordinary token, which your lexer must send");
  return terminalOf(Key, D);
}

/// `%change A B -> C | ...`, `%subst NEW for OLD | ...` and `%prefer A B`.
void YaccReader::readChanges(StringRef Keyword, Nodes Arguments) {
  while (!Arguments.empty()) {
    Nodes One =
        Keyword == "%prefer"
            ? Arguments.take_front()
            : Arguments.take_until([](Node N) { return N.text() == "|"; });
    Arguments = Arguments.drop_front(std::max<std::size_t>(One.size(), 1));
    Change C;
    bool IsPast = false;
    for (Node Word : One) {
      if (Word.text() == (Keyword == "%subst" ? "for" : "->"))
        IsPast = true;
      else if (is(Word, "Symbol"))
        (IsPast == (Keyword == "%change") ? C.To : C.From)
            .push_back({useToken(Word)});
    }
    if (!C.From.empty() || !C.To.empty())
      G.Changes.push_back(std::move(C));
  }
}

/// ML-Yacc gives a value, and llgen wants source text. For a number or a string
/// the one is a fair guess at the other.
void YaccReader::readValue(Node Directive, Nodes Arguments) {
  if (Arguments.size() != 2 || !is(Arguments[0], "Symbol") ||
      !is(Arguments[1], "code"))
    return drop("%value", Directive.range());
  StringRef Text =
      StringRef(Arguments[1].text()).drop_front().drop_back().trim();
  const std::optional<std::string> String = decodeML(Text);
  if (!String && (Text.empty() || !llvm::isDigit(Text.front())))
    return drop("%value", Directive.range());
  TerminalId T = useToken(Arguments[0]);
  G.Terminals[T].Value = Snippet{
      String && !String->empty() ? *String : Text.str(), Arguments[1].range()};
}

void YaccReader::readStarts(Nodes Arguments) {
  for (Node Word : Arguments) {
    std::optional<RuleId> R = Out.findRule(Word.text());
    if (!R)
      Report.error("undefined-symbol", Word.range(),
                   "start symbol '" + StringRef(Word.text()) + "' has no rule");
    else if (!llvm::is_contained(G.Starts, *R))
      G.Starts.push_back(*R);
  }
}

void YaccReader::readDeclaration(StringRef Keyword, Node Directive,
                                 Nodes Arguments) {
  if (std::optional<Associativity> Assoc = associativityOf(Keyword)) {
    declarePrecedence(Arguments, *Assoc);
    if (Keyword == "%precedence")
      Options.UnassociativeLevels.insert(Level);
  } else if (Keyword == "%default-prec" || Keyword == "%no-default-prec") {
    HasDefaultPrec = Keyword == "%default-prec";
  } else if (Keyword == "%start") {
    readStarts(Arguments);
  } else if (Keyword == "%eop") {
    for (Node Word : Arguments)
      if (is(Word, "Symbol"))
        declare(Word).IsEnd = true;
  } else if (IsML && Keyword == "%name" && Arguments.size() == 1) {
    G.Name = identifierLike(Arguments[0].text());
  } else if (Keyword == "%type" || Keyword == "%nterm" ||
             Keyword == "%nonterm") {
    for (Node Word : Arguments)
      if (is(Word, "tag") || (IsML && Word.text() == "of"))
        drop("a value's type", Word.range());
  } else {
    drop(Keyword, Directive.range());
  }
}

void YaccReader::readPrecedence(Node Symbol, Alternative &Alt) {
  const std::string Key = keyOf(Symbol);
  Declared &D = declare(Symbol);
  Alt.Prec = D.Prec.value_or(NoLevel);
  if (!D.Prec)
    return;
  if (D.PrecName.empty())
    D.PrecName = D.Id || !D.Text.empty()
                     ? G.Terminals[terminalOf(Key, D)].spelling()
                     : Out.freshName(Key);
  Alt.PrecName = D.PrecName;
}

Alternative YaccReader::readAlternative(Node Written) {
  Alternative Alt;
  Alt.Where = Written.range();
  if (!HasDefaultPrec)
    Alt.Prec = NoLevel;
  Node Previous, Action;
  for (Node Part : Written.children()) {
    // An action that is not the last thing is a rule to yacc, and can cause a
    // conflict.
    if (Action && (is(Part, "Symbol") || is(Part, "code"))) {
      Element &E = Alt.Elements.emplace_back();
      E.What = Element::Kind::Action;
      E.Where = std::exchange(Action, {}).range();
    }
    if (is(Part, "Symbol")) {
      std::optional<RuleId> R = Out.findRule(Part.text());
      Alt.Elements.push_back(R ? elementOf(*R, Part.range())
                               : elementOf(useToken(Part), Part.range()));
    } else if (is(Part, "label") && Previous && is(Previous, "Symbol")) {
      Alt.Elements.back().Label =
          Out.label(StringRef(Part.text()).trim("[] \t"));
    } else if (is(Part, "Annotation")) {
      drop(Part.children().front().text(), Part.range());
    } else if (is(Part, "code")) {
      Action = Part;
      if (!StringRef(Part.text()).trim("(){} \t\r\n").empty())
        drop("an action", Part.range());
    }
    Previous = Part;
  }
  return Alt;
}

/// Calls \p Visit with the directive and the arguments of each declaration.
static void
forEachDeclaration(Node File,
                   llvm::function_ref<void(StringRef, Node, Nodes)> Visit) {
  for (Node Part : File.children())
    if (is(Part, "Declaration")) {
      std::vector<Node> All(Part.children().begin(), Part.children().end());
      Visit(All[0].text(), All[0], Nodes(All).drop_front());
    }
}

/// Aliases come first and repairs last, whatever the order in the file.
void YaccReader::readDeclarations(Node File) {
  auto IsRepair = [&](StringRef Keyword) {
    return IsML && (Keyword == "%change" || Keyword == "%subst" ||
                    Keyword == "%prefer" || Keyword == "%value");
  };
  forEachDeclaration(File, [&](StringRef Keyword, Node, Nodes Arguments) {
    if (listsTokens(Keyword))
      IsML ? declareTerms(Arguments) : declareTokens(Arguments);
  });
  forEachDeclaration(File,
                     [&](StringRef Keyword, Node Directive, Nodes Arguments) {
                       if (!listsTokens(Keyword) && !IsRepair(Keyword))
                         readDeclaration(Keyword, Directive, Arguments);
                     });
  for (auto &[Key, D] : Tokens)
    if (D.IsListed && !D.IsEnd && !D.Prec)
      terminalOf(Key, D);
  forEachDeclaration(File,
                     [&](StringRef Keyword, Node Directive, Nodes Arguments) {
                       if (IsRepair(Keyword))
                         Keyword == "%value" ? readValue(Directive, Arguments)
                                             : readChanges(Keyword, Arguments);
                     });
}

RuleId YaccReader::ruleOf(Node Written) {
  const std::uint32_t Begin = Written.range().Begin;
  StringRef Name = nameOf(Written.children().front());
  return Out.rule(Name,
                  {Begin, Begin + static_cast<std::uint32_t>(Name.size())});
}

std::optional<Grammar> YaccReader::read(Node File,
                                        std::vector<std::string> &Remarks) {
  for (Node Part : File.children()) {
    if (is(Part, "Rule"))
      ruleOf(Part);
    else if (is(Part, "prologue"))
      drop("the code before the declarations", Part.range());
    else if (is(Part, "epilogue") && StringRef(Part.text()).rtrim() != "%%")
      drop("the code after the rules", Part.range());
  }
  decodeLiterals(File);
  readDeclarations(File);
  // Bison takes any name after %prec for a token.
  for (Node Written : File.subtree())
    if (is(Written, "Precedence") && !Out.findRule(Written.child(1).text()))
      declare(Written.child(1));

  // Only when all rules are read is it known whether a %prec names a token
  // that the rules use.
  std::vector<std::tuple<RuleId, std::size_t, Node>> PrecSites;
  for (Node Written : File.subtree()) {
    if (is(Written, "Alternative")) {
      RuleId R = ruleOf(Written.parent());
      G.Rules[R].Alternatives.push_back(readAlternative(Written));
    } else if (is(Written, "Precedence")) {
      RuleId R = ruleOf(Written.parent().parent());
      PrecSites.emplace_back(R, G.Rules[R].Alternatives.size() - 1,
                             Written.child(1));
    }
  }
  for (auto [R, Index, Symbol] : PrecSites)
    readPrecedence(Symbol, G.Rules[R].Alternatives[Index]);
  Dropped.report(Report);
  Options.IsML = IsML;
  Options.NoLevelName = Out.freshName("LOWEST");
  std::optional<Grammar> Written = Out.finish();
  if (!Written)
    return std::nullopt;
  return reconcile(std::move(*Written), Options, Report, Remarks);
}

/// ML-Yacc has its declarations after the first mark, where yacc has its rules.
static bool isMLYacc(StringRef Text) {
  const auto [Before, After] = Text.split("%%");
  const StringRef Section = After.split("%%").first;
  // Only yacc has a prologue, and a mark within it would be part of its code.
  if (Before.contains("%{"))
    return false;
  for (StringRef Rest = Section; Rest.contains("%term");) {
    Rest = Rest.split("%term").second;
    if (Rest.empty() || llvm::isSpace(Rest.front()) || Rest.front() == '(')
      return true;
  }
  return false;
}

std::optional<Grammar> llgen::importYacc(Source &Src, Reporter &Report,
                                         std::vector<std::string> &Remarks) {
  if (!checkEncoding(Src, Report))
    return std::nullopt;
  StringRef Text = Src.text();
  const std::size_t Mark = std::min(Text.find("%%"), Text.size());
  if (!isMLYacc(Text.drop_front(Src.start()))) {
    ParseResult Parse = import_yacc::parse(Src, treeOptions());
    if (!isValid(Parse, Report))
      return std::nullopt;
    return YaccReader(Src, Report, false).read(Parse.Syntax.root(), Remarks);
  }

  // The ML before the mark is replaced by blanks, so that no offset changes.
  Source Rest(Src.name(), std::string(Mark, ' ') + Text.substr(Mark).str());
  ParseResult Parse = import_mlyacc::parse(Rest, treeOptions());
  if (!isValid(Parse, Report))
    return std::nullopt;
  if (!Text.slice(Src.start(), Mark).trim().empty())
    Report.warning("not-imported", {Src.start(), Src.start()},
                   "the code before the declarations is not carried over");
  return YaccReader(Src, Report, true).read(Parse.Syntax.root(), Remarks);
}
