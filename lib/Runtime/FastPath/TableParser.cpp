//===- TableParser.cpp - Parsing valid input by table ---------------------===//
//
// Runs the Machine's program on a plain stack, and keeps nothing for a retry.
//
//===----------------------------------------------------------------------===//

#include "FastPath.h"
#include "UnpackedLexer.h"
#include "llgen/Runtime/Detail/FastPath/TokenQueue.h"
#include "llgen/Runtime/Detail/FastPath/UTF8Check.h"
#include "llgen/Runtime/Detail/Lexer/Gap.h"
#include "llgen/Runtime/Detail/Program/Choice.h"

namespace llgen::detail {
namespace {

/// The program without the operations that a parse does not need, decoded.
class DecodedProgram {
public:
  enum class Action : std::uint8_t { Match, Call, Jump, Return, Mark, Now };
  struct DecodedOp {
    Action Does;
    std::uint32_t Arg;
  };

  DecodedProgram(const Tables &T, bool KeepMarkers) {
    Ops.reserve(T.Code.size());
    Moved.reserve(T.Code.size());
    for (Address Pos : T.addresses()) {
      Moved.push_back(static_cast<std::uint32_t>(Ops.size()));
      Op O = T.op(Pos);
      if (O.Code != OpCode::Commit && (KeepMarkers || O.Code != OpCode::Mark))
        Ops.push_back({actionAt(T, Pos), O.Arg});
    }
    for (ProductionId P : T.productions())
      Productions.push_back(at(T.start(P)));
  }

  const DecodedOp *at(Address Pos) const { return &Ops[Moved[Pos]]; }
  const DecodedOp *production(ProductionId P) const { return Productions[P]; }

private:
  /// Only the Machine's tail calls are jumps, so that the depth is the same.
  static Action actionAt(const Tables &T, Address Pos) {
    switch (T.op(Pos).Code) {
    case OpCode::Match:
      return Action::Match;
    case OpCode::Call:
      return T.op(Pos + 1).Code == OpCode::Return ? Action::Jump : Action::Call;
    case OpCode::Mark:
      return Action::Mark;
    case OpCode::Now:
      return Action::Now;
    default:
      return Action::Return;
    }
  }

  std::vector<DecodedOp> Ops;
  IndexedVector<Address, std::uint32_t> Moved;
  IndexedVector<ProductionId, const DecodedOp *> Productions;
};

template <bool Logging> class TableParser {
public:
  TableParser(const FastJob &Work, Log *Record)
      : Job(Work), T(*Job.Lang.Table), Program(T, Logging), In(Job),
        Out(Record) {}

  bool run() {
    if (T.HasForks)
      return false;
    if (T.Lex.StrictUTF8 && !isUTF8(In.first(), In.last()))
      return false;
    Buffer<Caller> Stack;
    const DirectParser *Direct = Job.Lang.Direct;
    TokenQueue Queue(Job, In,
                     Direct && Direct->Lex ? Direct->Lex : In.chooseLexer());
    const FastToken *Tok = Queue.advance(Queue.start());
    TokenKind Kind = kindOf(Tok);
    for (const DecodedOp *Next = Program.at(T.entry(Job.Entry));;) {
      auto [Does, Arg] = *Next++;
      if (Does == Action::Match) {
        if (!T.fits(Kind, static_cast<TokenKind>(Arg)))
          return false;
        log(*Tok, Arg);
        if (Arg == EndKind)
          return true;
        Kind = kindOf(Tok = Queue.advance(Tok));
      } else if (Does == Action::Return) {
        Next = Stack.pop().Next;
      } else if (Logging && Does == Action::Mark) {
        Out->Events.push_back(T.eventOf(MarkerId{Arg}));
      } else if (Does == Action::Now) {
        Job.Sem.now(Arg, In.token(Tok[-1]), In.token(*Tok));
        Kind = kindOf(Tok);
      } else {
        if (Does == Action::Call)
          Stack.push({Next});
        std::optional<ProductionId> Chosen =
            choose(T, firstCell(T, NonterminalId{Arg}, Kind),
                   [&](const GuardedChoice &Choice) {
                     return holds(Choice.When, Tok);
                   });
        if (!Chosen || Stack.size() > Job.MaxDepth)
          return false;
        Next = Program.production(*Chosen);
      }
    }
  }

private:
  using Action = DecodedProgram::Action;
  using DecodedOp = DecodedProgram::DecodedOp;
  struct Caller {
    const DecodedOp *Next;
  };

  LLGEN_INLINE void log([[maybe_unused]] FastToken Tok,
                        [[maybe_unused]] std::uint32_t As) {
    if constexpr (Logging) {
      Out->Tokens.push({In.offset(Tok), Tok.Length, Tok.Kind, 0});
      Out->Events.push_back(As);
    }
  }

  bool predicate(std::uint32_t Number, const FastToken *Tok) const {
    return Job.Sem.predicate(Number, In.token(Tok[-1]), In.token(*Tok));
  }

  LLGEN_INLINE TokenKind kindOf(const FastToken *Tok) const {
    return classify(T, Tok->Kind, [&](std::uint32_t Number) {
      return predicate(Number, Tok);
    });
  }

  bool holds(GuardTest Test, const FastToken *Tok) const {
    if (Test.Is == GuardTest::Predicate)
      return predicate(Test.Arg, Tok);
    if (Test.Is == GuardTest::Gap)
      return areAdjacent(In.token(Tok[-1]), In.token(*Tok));
    auto KindAt = [&](std::uint32_t Ahead) { return kindOf(Tok + Ahead); };
    return matchPeek(T, Test.peek(), KindAt).Is == PeekProgress::Holds;
  }

  const FastJob &Job;
  const Tables &T;
  DecodedProgram Program;
  UnpackedLexer In;
  Log *Out;
};

} // namespace

bool checkByTable(const FastJob &Job) {
  return TableParser<false>(Job, nullptr).run();
}

bool logByTable(const FastJob &Job, Log &Record) {
  return TableParser<true>(Job, &Record).run();
}

} // namespace llgen::detail
