//===- TableParser.cpp - Parsing valid input by table ---------------------===//
//
// The Machine's program on a plain stack, with nothing kept for a retry.
//
//===----------------------------------------------------------------------===//

#include "FastPath.h"
#include "UnpackedLexer.h"
#include "llgen/Runtime/Detail/FastPath/TokenQueue.h"
#include "llgen/Runtime/Detail/FastPath/UTF8Check.h"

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
    for (std::uint32_t Pos = 0; Pos != T.Code.size(); ++Pos) {
      Moved.push_back(static_cast<std::uint32_t>(Ops.size()));
      Op O = T.op(Pos);
      if (O.Code != OpCode::Commit && (KeepMarkers || O.Code != OpCode::Mark))
        Ops.push_back({actionAt(T, Pos), O.Arg});
    }
    for (std::uint32_t P = 0; P != T.numProductions(); ++P)
      Productions.push_back(at(T.ProductionStart[P]));
  }

  const DecodedOp *at(std::uint32_t Pos) const { return &Ops[Moved[Pos]]; }
  const DecodedOp *production(std::uint32_t P) const { return Productions[P]; }

private:
  /// Only the Machine's tail calls are jumps, so that the depth is the same.
  static Action actionAt(const Tables &T, std::uint32_t Pos) {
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
  std::vector<std::uint32_t> Moved;
  std::vector<const DecodedOp *> Productions;
};

template <bool Logging> class TableParser {
public:
  TableParser(const FastJob &Work, Log *Record)
      : Job(Work), T(*Job.Lang.Table), Program(T, Logging), In(Job),
        Out(Record) {}

  bool run() {
    if (T.Lex.StrictUTF8 && !isUTF8(In.first(), In.last()))
      return false;
    Buffer<Caller> Stack;
    const DirectParser *Direct = Job.Lang.Direct;
    TokenQueue Queue(Job, In,
                     Direct && Direct->Lex ? Direct->Lex : In.chooseLexer());
    const FastToken *Tok = Queue.advance(Queue.start());
    TokenKind Kind = classify(Tok);
    for (const DecodedOp *Next = Program.at(T.Entries[Job.Entry]);;) {
      auto [Does, Arg] = *Next++;
      if (Does == Action::Match) {
        if (Kind != Arg && (Kind == InvalidKind || T.Base[Kind] != Arg))
          return false;
        log(*Tok, Arg);
        if (Arg == EndKind)
          return true;
        Kind = classify(Tok = Queue.advance(Tok));
      } else if (Does == Action::Return) {
        Next = Stack.pop().Next;
      } else if (Logging && Does == Action::Mark) {
        Out->Events.push_back(T.NumTerminals + Arg);
      } else if (Does == Action::Now) {
        Job.Sem.now(Arg, In.token(Tok[-1]), In.token(*Tok));
        Kind = classify(Tok);
      } else {
        if (Does == Action::Call)
          Stack.push({Next});
        std::uint32_t Cell = choose(Arg, Kind, Tok);
        if (!Cell || Stack.size() > Job.MaxDepth)
          return false;
        Next = Program.production(Cell - 1);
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

  LLGEN_INLINE TokenKind classify(const FastToken *Tok) const {
    for (std::uint32_t R = 0; R < T.Refinements.size(); R += 3)
      if (T.Refinements[R] == Tok->Kind && predicate(T.Refinements[R + 2], Tok))
        return static_cast<TokenKind>(T.Refinements[R + 1]);
    return Tok->Kind;
  }

  /// Returns 1 + the production to take, or 0.
  LLGEN_INLINE std::uint32_t choose(std::uint32_t Nonterminal, TokenKind Kind,
                                    const FastToken *Tok) const {
    std::uint32_t Cell = Kind == InvalidKind ? 0 : T.predict(Nonterminal, Kind);
    while (Cell > T.numProductions()) {
      std::uint32_t At = 3 * (Cell - T.numProductions() - 1);
      Cell = T.GuardedChoices[At + (holds(T.GuardedChoices[At], Tok) ? 1 : 2)];
    }
    return Cell;
  }

  bool holds(std::uint32_t Guard, const FastToken *Tok) const {
    if (Guard & 1)
      return predicate(Guard / 2, Tok);
    for (std::uint32_t I = T.Peeks.begin(Guard / 2);
         I != T.Peeks.end(Guard / 2); ++I)
      if (!T.PeekSets.contains(T.Peeks.Items[I], classify(Tok++)))
        return false;
    return true;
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
