//===- General.cpp - Text through the general parser ----------------------===//
//
// A derivation is written to the log as the table driver would write it, so
// trees and all their views are shared.
//
//===----------------------------------------------------------------------===//

#include "General.h"

#include "llgen/Analysis/GeneralParser.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"
#include "llgen/Runtime/Detail/Machine/SyntaxError.h"

using namespace llgen;

static detail::Buffer<Lexeme> readTokens(Lexer &Scanner) {
  detail::Buffer<Lexeme> Tokens;
  do
    Tokens.push(Scanner.next());
  while (Tokens.back().Kind != EndKind && Tokens.back().Kind != InvalidKind);
  return Tokens;
}

/// A contextual token is matched where some derivation takes it. The general
/// parser has no order among those, but one that passes %newline comes last.
static detail::Buffer<Lexeme> readInContext(const Compilation &C, RuleId Start,
                                            Source &Src) {
  const detail::LexTables &Lex = C.Table.View.Lex;
  detail::SourceLexer Scanner(
      std::make_shared<detail::TokenSource>(Lex, nullptr), Src);
  detail::Buffer<Lexeme> Tokens;
  auto GapBefore = [&](std::size_t Offset) {
    return detail::gapBetween(
        Lex, Src, Tokens.empty() ? Lexeme{Src.start()} : Tokens.back(),
        Lexeme{static_cast<std::uint32_t>(Offset)});
  };
  auto Choose = [&](const detail::Contest &Asked, TokenTest Takes) {
    detail::Gap Before = GapBefore(Asked.Offset);
    detail::ContextualSet Wanted = 0;
    for (bool MayPassNewline : {false, true}) {
      detail::forEachContextual(Asked.Rivals, [&](std::uint32_t I) {
        if (Takes(TerminalId{Lex.Contextual.terminal(I)}, Before,
                  MayPassNewline))
          Wanted |= detail::onlyContextual(I);
      });
      if (Wanted || Takes(TerminalId{Asked.Ordinary}, Before, MayPassNewline))
        break;
    }
    return Wanted;
  };
  readGenerally(C.Written, C.Lowered, C.Analysis, Start, [&](TokenTest Takes) {
    Scanner.setArbiter(
        [&](const detail::Contest &Asked) { return Choose(Asked, Takes); });
    Lexeme Next = Scanner.next();
    detail::Gap Before = GapBefore(Next.Offset);
    Tokens.push(Next);
    return std::pair(TerminalId{Next.Kind}, Before);
  });
  Scanner.setArbiter(nullptr);
  while (Tokens.back().Kind != EndKind && Tokens.back().Kind != InvalidKind)
    Tokens.push(Scanner.next());
  return Tokens;
}

static std::vector<std::uint32_t> eventsOf(const Compilation &C,
                                           const Derivation &Steps) {
  std::vector<std::uint32_t> Events;
  const Production &Root = C.Lowered.Productions[Steps.front()];
  std::vector<Item> Stack = {{Item::Kind::Terminal, EndKind},
                             {Item::Kind::Nonterminal, index(Root.Left)}};
  for (auto Step = Steps.begin(); !Stack.empty();) {
    Item Top = Stack.back();
    Stack.pop_back();
    if (Top.isNonterminal())
      llvm::append_range(Stack,
                         llvm::reverse(C.Lowered.Productions[*Step++].Items));
    else if (Top.isTerminal())
      Events.push_back(Top.Value);
    else if (Top.What == Item::Kind::Marker)
      Events.push_back(C.Written.Terminals.size() + Top.Value);
  }
  return Events;
}

static void describeSyntaxError(const Compilation &C, const Source &Src,
                                const Lexeme &Found,
                                llvm::ArrayRef<TerminalId> Expected,
                                Diagnostic &D) {
  const detail::Tables &T = C.Table.View;
  for (TerminalId Token : Expected)
    if (Token != C.Written.ErrorTerminal)
      D.Expected.emplace_back(T.TerminalDisplay[index(Token)]);
  llvm::sort(D.Expected);
  if (Found.Kind == InvalidKind) {
    D.Code = "invalid-token";
    D.Where = detail::locateInvalid(Src, Found);
    D.Message = detail::describeInvalid(T.Lex, Src, Found);
    return;
  }
  D.Code = "unexpected-token";
  D.Where = detail::rangeOf(Found);
  D.Message = "unexpected " + (Found.Kind == EndKind
                                   ? std::string(T.TerminalDisplay[EndKind])
                                   : detail::quoteText(Src.text(D.Where)));
  if (!D.Expected.empty())
    D.Message += "; expected " + detail::joinPhrases(D.Expected, " or ");
}

static void describeAmbiguity(const Compilation &C, const Source &Src,
                              llvm::ArrayRef<Lexeme> Tokens,
                              const GeneralParse &Parse, Diagnostic &D) {
  constexpr std::size_t MaxTreeBytes = 2000;
  D.Severity = Diagnostic::Level::Warning;
  D.Code = "ambiguous-input";
  D.Where = {Tokens[Parse.Begin].Offset, Tokens[Parse.Begin].Offset};
  std::vector<std::string> Leaves;
  for (const Lexeme &L : Tokens.slice(Parse.Begin, Parse.End - Parse.Begin)) {
    Leaves.emplace_back(Src.text(detail::rangeOf(L)));
    D.Where.End = detail::rangeOf(L).End;
  }
  NonterminalId Rule = C.Lowered.Productions[Parse.Phrase[0].front()].Left;
  D.Message = "ambiguous input: this '" +
              C.Written.Rules[C.Lowered.Nonterminals[Rule].Origin].Name +
              "' has more than one tree";
  auto [One, Other] = showTrees(C.Written, C.Lowered, Parse.Phrase, Leaves);
  if (std::max(One.size(), Other.size()) > MaxTreeBytes)
    D.Notes = {{D.Where, "the trees are long; --tree prints two"}};
  else
    D.Notes = {{D.Where, "one tree is " + One},
               {D.Where, "another is " + Other}};
}

/// Ambiguous input gets the tree numbered \p Reading, which is 0 or 1.
static ParseResult parseGeneralText(const Compilation &C, std::uint32_t Entry,
                                    Source &Src, const ParseOptions &Options,
                                    unsigned Reading) {
  auto Record = std::make_shared<detail::Log>();
  const detail::LexTables &Lex = C.Table.View.Lex;
  if (Options.MakeLexer)
    Record->Tokens = readTokens(*Options.MakeLexer(Src));
  else if (Lex.hasContextual())
    Record->Tokens = readInContext(C, C.Written.Starts[Entry], Src);
  else
    Record->Tokens = readTokens(*detail::makeTableLexer(Lex, Src, nullptr));
  std::vector<TerminalId> Kinds;
  for (const Lexeme &L : Record->Tokens)
    if (L.Kind != EndKind)
      Kinds.push_back(TerminalId{L.Kind});
  auto GapAt = [&](std::size_t At) {
    return detail::gapBetween(Lex, Src,
                              At ? Record->Tokens[At - 1] : Lexeme{Src.start()},
                              Record->Tokens[At]);
  };
  GeneralParse Parse =
      parseGenerally(C.Written, C.Lowered, C.Analysis, C.Written.Starts[Entry],
                     Kinds, MaxGeneralSize, GapAt);

  ParseResult Result;
  Result.Record = Record;
  if (Parse.Status == GeneralParse::Outcome::TooLarge || Src.isTooLarge()) {
    Result.Status = ParseStatus::Failed;
    Diagnostic &D = Result.Diagnostics.emplace_back();
    D.Code = "too-large";
    D.Message = "the input or its tree is too large for the general parser";
  } else if (Parse.Status == GeneralParse::Outcome::Refused) {
    Result.Status = ParseStatus::Stopped;
    describeSyntaxError(C, Src, Record->Tokens[Parse.ErrorAt], Parse.Expected,
                        Result.Diagnostics.emplace_back());
    detail::noteUnreadEncoding(Src, Result.Diagnostics.back());
  } else {
    if (Parse.isAmbiguous())
      describeAmbiguity(C, Src, {Record->Tokens.begin(), Record->Tokens.end()},
                        Parse, Result.Diagnostics.emplace_back());
    Record->Events =
        eventsOf(C, Parse.Whole[Parse.isAmbiguous() ? Reading : 0]);
    if (Options.BuildTree)
      Result.Syntax = Tree(C.Table.View, Src, *Record);
  }
  return Result;
}

detail::DriverTarget llgen::generalTarget(const Compilation &C) {
  detail::DriverTarget Target;
  Target.Lang.Table = &C.Table.View;
  Target.Parse = [&C](std::uint32_t Entry, Source &Src,
                      const ParseOptions &Options) {
    return parseGeneralText(C, Entry, Src, Options, 0);
  };
  Target.OtherTree = [&C](std::uint32_t Entry, Source &Src) {
    ParseOptions Options;
    Options.BuildTree = true;
    return parseGeneralText(C, Entry, Src, Options, 1).Syntax;
  };
  return Target;
}
