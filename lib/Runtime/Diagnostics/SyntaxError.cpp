//===- SyntaxError.cpp - What the parser wanted ---------------------------===//

#include "llgen/Runtime/Detail/Machine/SyntaxError.h"
#include "llgen/Runtime/Detail/Lexer/TableLexer.h"
#include "llgen/Runtime/Detail/Machine/Causes.h"

#include <algorithm>

namespace llgen::detail {

/// Bounds on the work for one message. Past them the message is plainer.
static constexpr std::uint64_t MaxTraceSteps = 1000;
static constexpr unsigned MaxFramesSearched = 256;

std::vector<RuleSpan> findRuleSpans(Machine &M, const Edits &Changes,
                                    std::uint32_t Limit) {
  constexpr std::uint32_t Earlier = ~0U;
  const Tables &T = M.tables();
  std::vector<RuleSpan> Spans, Open;
  std::uint32_t NumConsumed = 0, LastBegin = Earlier;
  auto Finish = [&](std::uint32_t End) {
    LastBegin = Open.empty() ? Earlier : Open.back().Begin;
    if (LastBegin != Earlier)
      Spans.push_back({Open.back().Rule, LastBegin, End});
    if (!Open.empty())
      Open.pop_back();
  };
  for (std::uint32_t Event : M.trace(Changes, Limit, MaxTraceSteps)) {
    if (!T.isMarker(Event)) {
      ++NumConsumed;
      continue;
    }
    auto [Kind, Rule, Back] = T.markerOf(Event);
    if (Kind == MarkerKind::Open || Kind == MarkerKind::Reopen)
      Open.push_back(
          {Rule, Kind == MarkerKind::Open ? NumConsumed : LastBegin});
    else if (Kind == MarkerKind::Close)
      Finish(NumConsumed);
  }
  while (!Open.empty())
    Finish(RuleSpan::Unclosed);
  std::reverse(Spans.begin(), Spans.end());
  return Spans;
}

std::string quoteText(std::string_view Text) {
  constexpr std::size_t MaxBytes = 40;
  std::string Result = "'";
  for (char C : Text) {
    auto Byte = static_cast<unsigned char>(C);
    if (Result.size() > MaxBytes &&
        ((Byte & 0xC0) != 0x80 || Result.size() > MaxBytes + 3))
      return Result + "...'";
    if (C == '\n' || C == '\r' || C == '\t')
      Result += C == '\n' ? "\\n" : C == '\r' ? "\\r" : "\\t";
    else if (Byte < 0x20 || Byte == 0x7F)
      Result += {'\\', 'x', "0123456789ABCDEF"[Byte >> 4],
                 "0123456789ABCDEF"[Byte & 15]};
    else
      Result += C;
  }
  return Result + "'";
}

std::string joinPhrases(const std::vector<std::string> &Phrases,
                        std::string_view Last) {
  std::string Result;
  for (std::size_t I = 0; I != Phrases.size(); ++I) {
    if (I != 0)
      Result += I + 1 == Phrases.size() ? Last : ", ";
    Result += Phrases[I];
  }
  return Result;
}

std::string_view unreadEncoding(const Source &Src) {
  constexpr std::size_t SampleBytes = 256;
  std::string_view Sample = Src.textFrom(Src.start()).substr(0, SampleBytes);
  std::size_t NumPairs = Sample.size() / 2, Nuls[2] = {};
  for (std::size_t I = 0; I != 2 * NumPairs; ++I)
    Nuls[I % 2] += Sample[I] == '\0';
  // In ASCII text, every other byte of UTF-16 is NUL, and three in four of
  // UTF-32.
  auto [Fewer, More] = std::minmax(Nuls[0], Nuls[1]);
  if (More < 2 || 2 * More <= NumPairs || 3 * Fewer > 2 * NumPairs)
    return {};
  // One mark of UTF-32 starts like UTF-16's.
  if (3 * Fewer > NumPairs || Src.encoding() != Source::Encoding::UTF8)
    return "UTF-32";
  return "UTF-16 without a byte-order mark";
}

void noteUnreadEncoding(const Source &Src, Diagnostic &D) {
  if (std::string_view Name = unreadEncoding(Src); !Name.empty())
    D.Notes.push_back(
        {{Src.start(), Src.start()},
         "the input looks like " + std::string(Name) + "; save it as UTF-8"});
}

static void sortUniquely(std::vector<std::string> &Names) {
  std::sort(Names.begin(), Names.end());
  Names.erase(std::unique(Names.begin(), Names.end()), Names.end());
}

SyntaxError::SyntaxError(Machine &Stuck) : M(Stuck), T(Stuck.tables()) {
  for (std::uint32_t Rule = 0; Rule < T.RuleMessage.size(); ++Rule)
    HasMessages |= !T.RuleMessage[Rule].empty();
  if (HasMessages)
    analyseProductions();
}

/// The first address from \p Pos on that needs a token or ends the production.
Address SyntaxError::skipNullable(Address Pos) const {
  for (;; ++Pos) {
    Op Symbol = T.op(Pos);
    if (Symbol.Code == OpCode::Return || Symbol.Code == OpCode::Match ||
        (Symbol.Code == OpCode::Call && !Nullable[Symbol.callee()]))
      return Pos;
  }
}

void SyntaxError::analyseProductions() {
  Nullable.resize(T.numNonterminals());
  MessageAt.resize(T.Code.size());
  for (bool Changed = true; Changed;) {
    Changed = false;
    // Rules tend to use those after them, so going backwards takes few rounds.
    for (std::uint32_t I = T.numNonterminals(); I-- > 0;) {
      NonterminalId N{I};
      for (ProductionId P : T.productionsOf(N))
        if (!Nullable[N] &&
            T.op(skipNullable(T.start(P))).Code == OpCode::Return)
          Nullable[N] = Changed = true;
    }
  }
  for (NonterminalId N : T.nonterminals())
    for (ProductionId P : T.productionsOf(N))
      for (Address Pos : T.restOf(T.start(P)))
        MessageAt[Pos] = T.RuleMessage[T.ruleOf(N)];
}

/// The message for the first symbol on the stack \p F that needs a token.
std::string_view SyntaxError::messageOfRequired(Frame F) {
  for (unsigned I = 0; I != MaxFramesSearched && F.Depth;
       ++I, F = M.frame(F.Parent)) {
    Address Pos = skipNullable(F.Pos);
    Op Symbol = T.op(Pos);
    if (Symbol.Code == OpCode::Call &&
        !T.RuleMessage[T.ruleOf(Symbol.callee())].empty())
      return T.RuleMessage[T.ruleOf(Symbol.callee())];
    if (Symbol.Code != OpCode::Return)
      return MessageAt[Pos];
  }
  return {};
}

/// The text of the outermost rule that has one and that \p Kind would start.
std::string_view SyntaxError::startedRule(TokenKind Kind,
                                          const PackedStrings &Texts) {
  Edits Probe{{M.errorIndex(), 0, {{Kind, {}}}}};
  for (const RuleSpan &Span : findRuleSpans(M, Probe, M.errorIndex()))
    if (Span.End != 0 && !Texts[Span.Rule].empty())
      return Texts[Span.Rule];
  return {};
}

std::string_view
SyntaxError::ruleMessage(const std::vector<TokenKind> &Expected) {
  if (!HasMessages)
    return {};
  // A later stack is the more general one: its guards have failed.
  std::string_view Message;
  StackSet Stacks = M.stacksAt(M.errorIndex());
  for (auto I = Stacks.rbegin(); Message.empty() && I != Stacks.rend(); ++I)
    Message = messageOfRequired(I->Top);
  for (std::size_t I = 0; Message.empty() && I != Expected.size(); ++I)
    Message = startedRule(Expected[I], T.RuleMessage);
  return Message;
}

/// Adds the end of the line to \p Names if it would imply one of \p Expected.
void SyntaxError::addLineEnd(const std::vector<TokenKind> &Expected,
                             std::vector<std::string> &Names) const {
  std::uint32_t Error = M.errorIndex();
  if (!T.Lex.hasLineTokens() || !Error || M.isLine(Error - 1))
    return;
  TokenKind Implied = T.Lex.Lines.effectOf(M.lexeme(Error - 1).Kind).Implies;
  if (Implied != EndKind &&
      std::count(Expected.begin(), Expected.end(), Implied))
    Names.emplace_back(EndOfLine);
}

std::vector<std::string>
SyntaxError::names(const std::vector<TokenKind> &Expected) const {
  std::vector<std::string> Names;
  Names.reserve(Expected.size());
  for (TokenKind Kind : Expected)
    Names.emplace_back(T.TerminalDisplay[Kind]);
  addLineEnd(Expected, Names);
  sortUniquely(Names);
  return Names;
}

std::string SyntaxError::found() {
  Lexeme Refused = M.lexeme(M.errorIndex());
  if (Refused.Kind == EndKind)
    return std::string(T.TerminalDisplay[EndKind]);
  if (!M.isLine(M.errorIndex()))
    return quoteText(M.text(Refused));
  if (M.isLineEnd(M.errorIndex()))
    return "end of line";
  return Refused.Kind == T.Lex.Lines.Dedent ? "end of block" : "indentation";
}

Diagnostic SyntaxError::describe() {
  Lexeme Refused = M.lexeme(M.errorIndex());
  std::vector<TokenKind> Expected = M.expected();
  std::optional<ConflictMarker> Marker = refusedConflictMarker(M);
  Diagnostic D =
      Marker ? describeConflictMarker(M.source(), Marker->Line) : Diagnostic();
  D.Expected = names(Expected);
  if (Marker)
    return D;
  D.Where = rangeOf(Refused);
  if (Refused.Kind == InvalidKind) {
    D.Code = "invalid-token";
    D.Where = locateInvalid(M.source(), Refused);
    D.Message = describeInvalid(T.Lex, M.source(), Refused);
    return D;
  }
  D.Code = "unexpected-token";
  if (std::optional<Misfit> Suspect = findMisfit(M))
    D.Notes.push_back(Suspect->note(M));
  std::optional<GapNeed> OtherGap = M.gapWanted();
  D.Message =
      OtherGap ? describeGap(M, M.errorIndex(), *OtherGap) : describeChain(M);
  if (D.Message.empty())
    D.Message = ruleMessage(Expected);
  if (!D.Message.empty())
    return D;

  std::vector<std::string> Wanted;
  for (TokenKind Kind : Expected) {
    std::string_view Rule = startedRule(Kind, T.RuleDisplay);
    Wanted.emplace_back(Rule.empty() ? T.TerminalDisplay[Kind] : Rule);
  }
  addLineEnd(Expected, Wanted);
  sortUniquely(Wanted);
  D.Message = "unexpected " + found();
  if (!Wanted.empty())
    D.Message += "; expected " + joinPhrases(Wanted, " or ");
  return D;
}

} // namespace llgen::detail
