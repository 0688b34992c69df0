//===- Parser.cpp - One function of a direct parser -----------------------===//
//
// The program becomes one function, with a block for each choice and each
// production, and gotos between them. At every point it is known whether the
// next token has been lexed. Where it has not, a small grammar branches on the
// next byte, and so makes the lexer's choice and its own at once. Any other
// takes its tokens from a queue.
//
//===----------------------------------------------------------------------===//

#include "Parser.h"
#include "Branches.h"
#include "Conditions.h"
#include "llgen/Runtime/Detail/FastPath/Predictor.h"
#include "llgen/Tables/Compile.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using llgen::detail::Op;
using llgen::detail::OpCode;

namespace llgen::direct {

namespace {

class ParserWriter {
public:
  ParserWriter(const Compilation &C, const Legend &Names, const Choices &Table,
               const Recorder &Keeper, Scanners *Fused);
  void write(StringRef Name, raw_ostream &OS);

private:
  /// A block is written once something jumps to it. The labels for a
  /// nonterminal Expr are:
  ///
  ///   Expr_Next        Lexes a token, and chooses a production.
  ///   Expr_Choose      Chooses a production by the token that is lexed.
  ///   Expr_Fork7       Looks ahead to decide guarded choice 7, a fork.
  ///   Expr_Alt2        Runs the second production.
  ///   Expr_Alt2_Step3  Goes on there after a call.
  ///   Expr_Return      Returns from Expr, and from those that it jumps to.
  enum BlockKind { Next, Choose, Fork, At, Return, Guard };
  struct Block {
    BlockKind Kind;
    /// A step for At, a guarded choice for Fork and Guard, and else a
    /// nonterminal.
    unsigned Number;
  };

  NonterminalId ownerOf(Block B) const;
  std::string labelOfStep(unsigned Pos) const;
  std::string labelOf(Block B) const;
  std::string jump(Block B);
  std::string jumpToCell(Cell Target);
  void writeHead(StringRef Name);
  void writeBlock(Block B);
  void writePush(Push Entry);
  void writeBranch(const Branch &B);
  void writeChoice(NonterminalId N);
  void writeComputedCases(DenseMap<unsigned, const Branch *> &Taken,
                          const Branch &Otherwise);
  void writeByteChoice(NonterminalId N);
  void writeGuard(detail::GuardedChoiceId G);
  void writeFork(detail::GuardedChoiceId G);
  void writeSteps(unsigned Pos);
  void writeMatch(Instruction S);
  void writeReturn(NonterminalId N);
  void writeSkip();
  void lookAhead();
  void flushRun();

  Scanner *scannerFor(unsigned Terminal);
  bool runHasMatch() const {
    return any_of(Run, [](Op O) { return O.Code == OpCode::Match; });
  }

  static constexpr const char *GiveUp = "return false;";

  const detail::Tables &T;
  const Legend &Names;
  const Choices &Table;
  const Recorder &Keeper;
  /// If this is null, `At` points into a queue in place of holding `Tok`.
  Scanners *Fused;
  Program Prog;
  Plan Flow;
  Brancher Splitter;
  Conditions Tests;
  /// By step, the productions that start there.
  DenseMap<unsigned, SmallVector<ProductionId, 1>> ProductionsAt;
  /// By routine, the nonterminal that it is named after.
  DenseMap<unsigned, NonterminalId> RoutineNames;

  Code Out;
  std::vector<Block> Work;
  /// The operations that the recorder has not been given yet.
  SmallVector<Op> Run;
  /// Whether Tok is the next token, and not the last one consumed.
  bool Lexed = false;
};

} // namespace

ParserWriter::ParserWriter(const Compilation &C, const Legend &Names,
                           const Choices &Table, const Recorder &Keeper,
                           Scanners *Fused)
    : T(C.Table.View), Names(Names), Table(Table), Keeper(Keeper), Fused(Fused),
      Prog(C, Table, Keeper), Flow(Prog, T.numNonterminals()),
      Splitter(C, Table, Prog, Flow), Tests(T, Names, !Fused) {
  for (ProductionId P : T.productions())
    if (Prog.Starts[P] != Program::Dead)
      ProductionsAt[Prog.Starts[P]].push_back(P);
  for (NonterminalId N : T.nonterminals())
    RoutineNames.try_emplace(Flow.routineOf(N), N);
}

void ParserWriter::write(StringRef Name, raw_ostream &OS) {
  writeHead(Name);
  for (std::size_t I = 0; I != Work.size(); ++I)
    writeBlock(Work[I]);
  Out.beginSection(UINT64_MAX);
  Out.line("}");
  Out.line("");
  Out.print(OS);
}

/// Guards belong to one past the last nonterminal, as the entry points do.
NonterminalId ParserWriter::ownerOf(Block B) const {
  if (B.Kind == Fork)
    return T.guardedChoice(detail::GuardedChoiceId{B.Number}).When.forking();
  if (B.Kind == At)
    return Prog.Owners[B.Number];
  return NonterminalId{B.Kind == Guard ? T.numNonterminals() : B.Number};
}

std::string ParserWriter::labelOfStep(unsigned Pos) const {
  // Runs of steps lie in order: the entry points, and then the productions.
  bool IsEntry = index(Prog.Owners[Pos]) == T.numNonterminals();
  const std::vector<unsigned> &Runs = IsEntry ? Prog.Entries : Prog.Bodies;
  auto Start = std::prev(upper_bound(Runs, Pos));
  if (IsEntry)
    return "EndOfEntry" + utostr(Start - Runs.begin());
  NonterminalId N = Prog.Owners[Pos];
  unsigned Number = index(ProductionsAt.find(*Start)->second.front()) -
                    index(T.productionsOf(N).front());
  return Names.nonterminal(N) + "_Alt" + utostr(Number + 1) +
         (Pos == *Start ? "" : "_Step" + utostr(Pos - *Start + 1));
}

std::string ParserWriter::labelOf(Block B) const {
  NonterminalId N = ownerOf(B);
  switch (B.Kind) {
  case Next:
    return Names.nonterminal(N) + "_Next";
  case Choose:
    return Names.nonterminal(N) + "_Choose";
  case Fork:
    return Names.nonterminal(N) + "_Fork" + utostr(B.Number);
  case At:
    return labelOfStep(B.Number);
  case Return:
    return Names.nonterminal(RoutineNames.lookup(Flow.routineOf(N))) +
           "_Return";
  case Guard:
    return "Guard" + utostr(B.Number);
  }
  llvm_unreachable("unknown kind of block");
}

std::string ParserWriter::jump(Block B) {
  std::string Label = labelOf(B);
  if (!Out.isUsed(Label))
    Work.push_back(B);
  return Out.jump(Label);
}

std::string ParserWriter::jumpToCell(Cell Target) {
  if (Target.Does == Cell::Take)
    return jump({At, Prog.Starts[Target.production()]});
  if (!Target)
    return GiveUp;
  return jump({T.isFork(Target) ? Fork : Guard, index(Target.guardedChoice())});
}

void ParserWriter::writeHead(StringRef Name) {
  std::size_t Returns = Flow.maxReturns();
  unsigned Bits = Returns <= 1U << 8 ? 8 : Returns <= 1U << 16 ? 16 : 32;
  Out.line("template <typename Hooks>");
  Out.line("bool " + Name + "(const FastJob &Job" + Keeper.parameters() +
           ") {");
  Out.line("FastLexer In(Job);");
  auto CheckEncoding = [&] {
    if (T.Lex.StrictUTF8)
      Out.when("!::llgen::detail::isUTF8(In.first(), In.last())", GiveUp);
  };
  Out.line("DirectStack<" +
           (T.HasForks ? "ForkFrame" : "std::uint" + utostr(Bits) + "_t") +
           "> Stack(Job, " + Twine(Flow.framesPerEntry()) + ");");
  if (Fused) {
    Out.line("FastToken Tok = In.start();");
  } else {
    Out.line("[[maybe_unused]] DirectHooks<Hooks> User(Job, In);");
    if (T.HasForks) {
      CheckEncoding();
      Out.line("const TokenArray Queue(Job, In, LexBatch);");
      Out.when("Queue.flaw()", GiveUp);
      Out.line("Predictor Ahead(Job, Queue);");
    } else {
      Out.line("TokenQueue Queue(Job, In, LexBatch);");
    }
    Out.line("const FastToken *At = Queue.start();");
  }
  Keeper.writeStart(Out);
  Out.when("Stack.isFull()", GiveUp);
  if (!T.HasForks)
    CheckEncoding();
  for (unsigned E = 0; E != Prog.Entries.size(); ++E) {
    Out.line("if (Job.Entry == " + Twine(E) + ") {");
    Lexed = false;
    // Scanners do not know of the patterns that match only here.
    if (T.Lex.InputStart)
      lookAhead();
    writeSteps(Prog.Entries[E]);
    Out.line("}");
  }
  Out.line(GiveUp);
}

/// Blocks are printed by nonterminal, and then in the order of their kinds.
void ParserWriter::writeBlock(Block B) {
  std::uint64_t Owner = index(ownerOf(B));
  Out.beginSection((Owner + 1) << 35 | std::uint64_t{B.Kind} << 32 | B.Number);
  if (B.Kind == At)
    for (ProductionId P : ProductionsAt.lookup(B.Number))
      Out.comment(Names.describe(P));
  Out.label(labelOf(B));
  switch (B.Kind) {
  case Next:
    return writeByteChoice(NonterminalId{B.Number});
  case Choose:
    return writeChoice(NonterminalId{B.Number});
  case Fork:
    return writeFork(detail::GuardedChoiceId{B.Number});
  case At:
    Lexed = ProductionsAt.count(B.Number) ||
            Flow.routine(Prog.Steps[B.Number - 1].callee()).LooksAhead;
    return writeSteps(B.Number);
  case Return:
    return writeReturn(NonterminalId{B.Number});
  case Guard:
    return writeGuard(detail::GuardedChoiceId{B.Number});
  }
}

void ParserWriter::writePush(Push Entry) {
  auto [Return, Rest] = Entry;
  std::string Value = utostr(Return);
  if (Rest & detail::ForkFrame::Finished)
    Value = "{ForkFrame::Finished | 1, " + Value + "}";
  else if (Prog.ShowsStack)
    Value = "{" + utostr(Rest) + ", " + Value + "}";
  Out.when("!Stack.push(" + Value + ")", GiveUp);
}

void ParserWriter::writeBranch(const Branch &B) {
  for (Push Entry : B.Pushes)
    writePush(Entry);
  Out.line(jumpToCell(B.Target));
}

void ParserWriter::writeChoice(NonterminalId N) {
  std::vector<Branch> Branches = Splitter.branchesOf(N);
  Branch Otherwise;
  DenseMap<unsigned, const Branch *> Taken;
  for (const Branch &B : Branches) {
    if (B.IsDefault) {
      Otherwise = B;
      continue;
    }
    for (unsigned K : B.Terminals)
      Taken[K] = &B;
  }
  if (!Taken.empty()) {
    Out.line("switch (" + Tests.kind() + ") {");
    writeComputedCases(Taken, Otherwise);
    for (Branch &B : Branches) {
      erase_if(B.Terminals, [&](unsigned K) { return !Taken.count(K); });
      if (B.Terminals.empty())
        continue;
      Out.cases(Names.tokens(B.Terminals));
      writeBranch(B);
    }
    Out.line("}");
  }
  writeBranch(Otherwise);
}

/// Writes a case for each base whose computed tokens branch otherwise. Removes
/// from \p Taken the terminals that need no other case.
void ParserWriter::writeComputedCases(DenseMap<unsigned, const Branch *> &Taken,
                                      const Branch &Otherwise) {
  for (const auto &[Base, Computed] : Tests.Refinements) {
    auto BranchOf = [&](unsigned K) -> const Branch & {
      return Taken.count(K) ? *Taken[K] : Otherwise;
    };
    const Branch &Plain = BranchOf(Base);
    if (any_of(Computed,
               [&](Refinement R) { return &BranchOf(R.Computed) != &Plain; })) {
      Out.cases({Names.token(Base)});
      for (Refinement R : Computed) {
        Out.line("if (" + Conditions::holds(R.Predicate) + ") {");
        writeBranch(BranchOf(R.Computed));
        Out.line("}");
      }
      writeBranch(Plain);
      Taken.erase(Base);
    }
    for (Refinement R : Computed)
      Taken.erase(R.Computed);
  }
}

Scanner *ParserWriter::scannerFor(unsigned Terminal) {
  if (!Fused || !Fused->Tokens.count(Terminal))
    return nullptr;
  Scanner &Found = Fused->Tokens[Terminal];
  ++Found.Uses;
  return &Found;
}

void ParserWriter::writeSkip() {
  if (Fused->Blanks.First.none())
    return;
  ++Fused->Blanks.Uses;
  Out.line("Tok = skipBlanks(In, Tok.End);");
}

void ParserWriter::lookAhead() {
  if (!std::exchange(Lexed, true))
    Out.line(Fused ? "Tok = lexToken(In, Tok.End);"
                   : "At = Queue.advance(At);");
}

void ParserWriter::writeByteChoice(NonterminalId N) {
  bool Switching = false;
  for (const Branch &B :
       Fused ? Splitter.branchesOf(N) : std::vector<Branch>()) {
    for (unsigned K : B.Terminals) {
      const Scanner *S = scannerFor(K);
      if (!S)
        continue;
      if (!std::exchange(Switching, true)) {
        writeSkip();
        Out.line("switch (*Tok.End) {");
      }
      Out.cases(byteConstants(S->First));
      Out.line("Tok = scan" + Names.token(K) + "(In, Tok.End);");
      if (!S->IsOneByte)
        Out.when("Tok.Kind != " + Names.token(K), GiveUp);
      writeBranch(B);
    }
  }
  if (Switching)
    Out.line("}");
  Lexed = false;
  lookAhead();
  Out.line(jump({Choose, index(N)}));
}

void ParserWriter::writeGuard(detail::GuardedChoiceId G) {
  auto [When, Then, Else] = T.guardedChoice(G);
  Out.comment(Names.describe(When));
  Out.when(Tests.passes(When, Table.chosenOn(Cell::test(G))), jumpToCell(Then));
  Out.line(jumpToCell(Else));
}

void ParserWriter::writeFork(detail::GuardedChoiceId G) {
  Out.line("switch (Ahead.pick(" + Twine(index(G)) + ", At, Stack.end())) {");
  T.forEachSide(G, [&](detail::Verdict V, Cell Side) {
    Out.line("case " + Twine(detail::Predictor::numberOf(V)) + ": " +
             jumpToCell(Side));
  });
  Out.line("}");
  Out.line(GiveUp);
}

void ParserWriter::flushRun() {
  bool NeedsTok = !Fused && runHasMatch();
  if (NeedsTok) {
    Out.line("{");
    Out.line("FastToken Tok = *At;");
  }
  if (!Run.empty())
    Keeper.writeRun(Out, Run);
  if (NeedsTok)
    Out.line("}");
  Run.clear();
}

/// Writes from \p Pos to the next call or return.
void ParserWriter::writeSteps(unsigned Pos) {
  for (;; ++Pos) {
    switch (Instruction S = Prog.Steps[Pos]; S.Does) {
    case Instruction::Match:
    case Instruction::Take:
      writeMatch(S);
      if (S.Arg != EndKind)
        break;
      flushRun();
      Keeper.writeFinish(Out);
      return Out.line("return true;");
    case Instruction::Mark:
      Run.push_back({OpCode::Mark, S.Arg});
      break;
    case Instruction::Commit:
      Run.push_back({OpCode::Commit, 0});
      break;
    case Instruction::Now:
      flushRun();
      lookAhead();
      Out.line("User.template now<" + Twine(S.Arg) + ">(At);");
      break;
    case Instruction::Nothing:
      break;
    case Instruction::Call:
      flushRun();
      if (std::optional<Push> Entry = Flow.pushAt(Pos))
        writePush(*Entry);
      return Out.line(jump({Lexed ? Choose : Next, S.Arg}));
    case Instruction::Return:
      flushRun();
      if (Flow.routine(Prog.Owners[Pos]).LooksAhead)
        lookAhead();
      return Out.line(jump({Return, index(Prog.Owners[Pos])}));
    }
  }
}

void ParserWriter::writeMatch(Instruction S) {
  if (runHasMatch())
    flushRun();
  if (const Scanner *Known = Lexed ? nullptr : scannerFor(S.Arg)) {
    writeSkip();
    Out.line("Tok = " + byteTest("*Tok.End", Known->First) + " ? scan" +
             Names.token(S.Arg) + "(In, Tok.End) : lexToken(In, Tok.End);");
  } else {
    lookAhead();
  }
  if (S.Does == Instruction::Match)
    Out.when("!" + Tests.matches(S.Arg), GiveUp);
  if (S.Arg != Instruction::AnyTerminal && Keeper.wantsTerminal(S.Arg))
    Run.push_back({OpCode::Match, S.Arg});
  Lexed = false;
}

void ParserWriter::writeReturn(NonterminalId N) {
  const std::vector<unsigned> &Returns = Flow.routine(N).Returns;
  if (Returns.size() > 1) {
    Out.line(Prog.ShowsStack ? "switch (Stack.pop().Return) {"
                             : "switch (Stack.pop()) {");
    for (unsigned I = 1; I != Returns.size(); ++I)
      Out.line("case " + Twine(I) + ": " + jump({At, Returns[I]}));
    Out.line("}");
  } else if (Flow.routine(N).Pops) {
    Out.line("Stack.pop();");
  }
  Out.line(jump({At, Returns.front()}));
}

void emitParser(const Compilation &C, const Legend &Names, const Choices &Table,
                const Recorder &Keeper, StringRef Name, Scanners *Fused,
                raw_ostream &OS) {
  ParserWriter(C, Names, Table, Keeper, Fused).write(Name, OS);
}

} // namespace llgen::direct
