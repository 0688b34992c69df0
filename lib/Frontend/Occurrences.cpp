//===- Occurrences.cpp - Where the names of a grammar stand ---------------===//
//
// This walks each file as it is written, before imports are merged and
// templates are expanded. So a template's body is listed once, and a replaced
// rule is too.
//
//===----------------------------------------------------------------------===//

#include "llgen/Frontend/Occurrences.h"
#include "CppText.h"
#include "Files.h"
#include "Symbols.h"

#include "llvm/ADT/StringExtras.h"

namespace llgen::syntax {

using llvm::StringRef;
using Kind = Occurrence::Kind;

namespace {

class Finder {
public:
  explicit Finder(const std::vector<ParsedFile> &Files) : Files(Files) {}
  std::vector<Occurrence> run();

private:
  void declare(std::size_t File);
  void visit(const Directive &D, const ParsedFile &In);
  void visitOptions(const Directive &D);
  void visit(const Rule &R, std::size_t File);

  /// Returns null for a word that repair has made up.
  Occurrence *add(Kind What, const Word &W, bool IsDefinition = false);
  Kind kindOf(const Word &W, Role Is) const;
  void addUse(const Word &W, Role Is = Role::Symbol);
  void addUses(llvm::ArrayRef<Word> Words);
  void addFragmentUses(const Word &Pattern);

  const std::vector<ParsedFile> &Files;
  /// The rules, templates and tokens that are defined.
  llvm::StringMap<Kind> Symbols;
  llvm::StringSet<> AlternativeNames;
  /// By rule, the files that have a `::=` for it.
  llvm::StringMap<std::vector<std::size_t>> Definers;
  /// The rule that is being visited, or null.
  const Rule *Current = nullptr;
  /// By kind, name and, for a parameter, the offset of its template.
  std::map<std::tuple<Kind, std::string, std::uint32_t>, unsigned> Entities;
  std::vector<Occurrence> Found;
};

} // namespace

static bool isPredefined(StringRef Name) {
  return SymbolTable::predefinedPattern(Name) || Name == "error";
}

/// The words of \p D that declare tokens, if they are not predefined.
static llvm::ArrayRef<Word> tokensOf(const Directive &D) {
  if (D.Keyword == "%token")
    return llvm::ArrayRef<Word>(D.Words).take_front();
  if (D.Keyword == "%layout" || D.Keyword == "%terminals")
    return D.Words;
  return {};
}

void Finder::declare(std::size_t File) {
  for (const Rule &R : Files[File].Syntax.Rules) {
    Symbols[R.Name.Text] = R.isTemplate() ? Kind::Template : Kind::Rule;
    if (!R.IsExtension)
      Definers[R.Name.Text].push_back(File);
    for (const Alternative &A : R.Alternatives)
      if (A.Name)
        AlternativeNames.insert(A.Name->Text);
  }
  for (const Directive &D : Files[File].Syntax.Directives)
    for (const Word &W : tokensOf(D))
      if (!W.isLiteral())
        Symbols.try_emplace(W.Text, Kind::Token);
}

Occurrence *Finder::add(Kind What, const Word &W, bool IsDefinition) {
  if (W.isMadeUp())
    return nullptr;
  const std::uint32_t Scope =
      What == Kind::Parameter ? Current->Extent.Begin : 0;
  Occurrence &O = Found.emplace_back();
  O.What = What;
  O.Name = W.Text;
  O.Where = W.Whole;
  O.Entity = Entities.try_emplace({What, W.Text, Scope}, Entities.size())
                 .first->second;
  O.IsDefinition = IsDefinition;
  return &O;
}

Kind Finder::kindOf(const Word &W, Role Is) const {
  if (W.isLiteral())
    return Kind::Literal;
  if (Current && llvm::any_of(Current->TemplateParameters,
                              [&](const Word &P) { return P.Text == W.Text; }))
    return Kind::Parameter;
  if (Is == Role::Ban && AlternativeNames.count(W.Text))
    return Kind::Alternative;
  if (auto Defined = Symbols.find(W.Text); Defined != Symbols.end())
    return Defined->second;
  if (isPredefined(W.Text))
    return Kind::Token;
  return Is == Role::Precedence ? Kind::Precedence : Kind::Undefined;
}

void Finder::addUse(const Word &W, Role Is) {
  add(kindOf(W, Is), W);
  addUses(W.Arguments);
}

/// Leaves out what is no symbol, such as code, a number or %eof.
void Finder::addUses(llvm::ArrayRef<Word> Words) {
  for (const Word &W : Words)
    if (W.isLiteral() ||
        (W.What == Word::Kind::Name && !W.Text.empty() &&
         isNameCharacter(W.Text[0]) && !llvm::isDigit(W.Text[0])))
      addUse(W);
}

/// The size of the escape, the class or the single byte that starts \p Pattern.
static std::size_t sizeOfAtom(StringRef Pattern) {
  auto UpTo = [&](StringRef Closer, std::size_t From) {
    const std::size_t At = Pattern.find(Closer, From);
    return At == StringRef::npos ? Pattern.size() : At + Closer.size();
  };
  if (Pattern[0] == '\\')
    return Pattern.substr(2, 1) == "{" && StringRef("pPu").contains(Pattern[1])
               ? UpTo("}", 2)
               : 2;
  if (Pattern[0] != '[')
    return 1;
  std::size_t Size = 1;
  while (Size < Pattern.size() && Pattern[Size] != ']')
    if (Pattern.substr(Size, 2) == "[:" && Pattern.substr(Size).contains(":]"))
      Size = UpTo(":]", Size);
    else
      Size += Pattern[Size] == '\\' ? 2 : 1;
  return Size + 1;
}

/// The parser of patterns is not used, since it stops at the first error.
void Finder::addFragmentUses(const Word &Pattern) {
  if (Pattern.What != Word::Kind::Pattern || Pattern.isMadeUp())
    return;
  const StringRef Text = Pattern.Text;
  for (std::uint32_t At = 0; At < Text.size();
       At += sizeOfAtom(Text.substr(At))) {
    if (Text[At] != '{')
      continue;
    const StringRef Name = Text.substr(At + 1).take_while(isNameCharacter);
    if (Name.empty() || llvm::isDigit(Name[0]) ||
        Text.substr(At + 1 + Name.size(), 1) != "}")
      continue;
    Word Use;
    Use.Text = Name.str();
    Use.Whole.Begin = Pattern.Where.Begin + At + 1;
    Use.Whole.End = Use.Whole.Begin + Name.size();
    add(Kind::Fragment, Use);
  }
}

void Finder::visitOptions(const Directive &D) {
  for (const Clause &C : D.Clauses) {
    if (C.Keyword == "%in" || C.Keyword == "%push" || C.Keyword == "%switch")
      for (const Word &W : C.Words)
        add(Kind::Mode, W);
    else if (C.Keyword != "%say")
      addUses(C.Words);
  }
}

void Finder::visit(const Directive &D, const ParsedFile &In) {
  auto IsAmong = [&](std::initializer_list<StringRef> Keywords) {
    return llvm::is_contained(Keywords, D.Keyword);
  };
  const llvm::ArrayRef<Word> Words = D.Words, Declared = tokensOf(D);
  for (const Word &W : Words)
    addFragmentUses(W);
  visitOptions(D);
  if (D.Name)
    add(Kind::Skip, *D.Name, /*IsDefinition=*/true);

  if (!Declared.empty()) {
    for (const Word &W : Declared)
      add(kindOf(W, Role::Symbol), W,
          D.Keyword != "%terminals" || !isPredefined(W.Text));
    addUses(Words.drop_front(Declared.size()));
  } else if (IsAmong({"%left", "%right", "%nonassoc"})) {
    for (const Word &W : Words) {
      const Kind What = kindOf(W, Role::Precedence);
      add(What, W, What == Kind::Precedence);
    }
  } else if (D.Keyword == "%modes") {
    for (const Word &W : Words)
      add(Kind::Mode, W, W.Text != "main");
  } else if (D.Keyword == "%fragment") {
    add(Kind::Fragment, Words.front(), /*IsDefinition=*/true);
  } else if (D.Keyword == "%import") {
    if (auto Named = In.Imports.find(D.Where.Begin);
        Named != In.Imports.end()) {
      Word Path = Words.front();
      Path.Text = Files[Named->second].From.Src.name();
      add(Kind::File, Path);
    }
  } else if (IsAmong({"%name", "%value", "%message"})) {
    addUses(Words.take_front());
  } else if (!IsAmong({"%grammar", "%skip", "%more", "%invalid", "%nested",
                       "%lookahead", "%model"})) {
    addUses(Words);
  }
}

void Finder::visit(const Rule &R, std::size_t File) {
  if (Occurrence *O =
          add(Symbols[R.Name.Text], R.Name, /*IsDefinition=*/true)) {
    O->Extent = {R.Name.Whole.Begin, std::max(R.Extent.End, R.Name.Whole.End)};
    O->IsReplaced = llvm::any_of(Definers[R.Name.Text], [&](std::size_t Other) {
      return Files[Other].Below.count(File);
    });
  }
  Current = &R;
  for (const Word &W : R.TemplateParameters)
    add(Kind::Parameter, W, /*IsDefinition=*/true);
  for (const Alternative &A : R.Alternatives)
    if (A.Name)
      add(Kind::Alternative, *A.Name, /*IsDefinition=*/true);
  forEachSymbol(R.Alternatives, [&](const Word &W, Role Is) { addUse(W, Is); });
  Current = nullptr;
}

std::vector<Occurrence> Finder::run() {
  for (std::size_t File = 0; File != Files.size(); ++File)
    declare(File);
  for (std::size_t File = 0; File != Files.size(); ++File) {
    for (const Directive &D : Files[File].Syntax.Directives)
      visit(D, Files[File]);
    for (const Rule &R : Files[File].Syntax.Rules)
      visit(R, File);
  }
  llvm::stable_sort(Found, [](const Occurrence &A, const Occurrence &B) {
    return A.Where.Begin < B.Where.Begin;
  });
  return std::move(Found);
}

} // namespace llgen::syntax

std::vector<llgen::Occurrence> llgen::findOccurrences(SourceSet &Files) {
  Reporter Ignored;
  return syntax::Finder(syntax::parseFiles(Files, Ignored)).run();
}
