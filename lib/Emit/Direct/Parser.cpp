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
#include "llgen/Tables/Compile.h"

#include "llvm/ADT/StringExtras.h"

using namespace llvm;
using llgen::detail::Op;
using llgen::detail::OpCode;

namespace llgen::direct {

namespace {

class ParserWriter {
public:
  ParserWriter(const Compilation &C, const Choices &Table,
               const Recorder &Keeper, Scanners *Fused);
  void write(StringRef Name, raw_ostream &OS);

private:
  /// A block is written once something jumps to it. NextN chooses a production
  /// of nonterminal N after lexing a token, and ChooseN without. AtN is step N,
  /// GuardN guarded choice N, and ReturnN leaves routine N.
  enum BlockKind { Next, Choose, At, Return, Guard };
  struct Block {
    BlockKind Kind;
    /// For Return, one of the routine's nonterminals.
    unsigned Number;
  };

  std::string labelOf(Block B) const;
  std::string jump(Block B);
  std::string jumpToCell(unsigned Cell);
  void writeHead(StringRef Name);
  void writeBlock(Block B);
  void writeBranch(const Branch &B);
  void writeChoice(unsigned N);
  void writeComputedCases(DenseMap<unsigned, const Branch *> &Taken,
                          const Branch &Otherwise);
  void writeByteChoice(unsigned N);
  void writeGuard(unsigned Number);
  void writeSteps(unsigned Pos);
  void writeMatch(Instruction S);
  void writeReturn(unsigned N);
  void writeSkip();
  void lookAhead();
  void flushRun();

  Scanner *scannerFor(unsigned Terminal);
  bool runHasMatch() const {
    return any_of(Run, [](Op O) { return O.Code == OpCode::Match; });
  }
  void describe(unsigned Pos);

  static constexpr const char *GiveUp = "return false;";

  const Compilation &C;
  const detail::Tables &T;
  const Choices &Table;
  const Recorder &Keeper;
  /// If this is null, `At` points into a queue in place of holding `Tok`.
  Scanners *Fused;
  Program Prog;
  Plan Flow;
  Brancher Splitter;
  Conditions Tests;
  /// By step, the productions that start there.
  DenseMap<unsigned, SmallVector<unsigned, 1>> ProductionsAt;

  Code Out;
  std::vector<Block> Work;
  /// What the recorder has not been given yet.
  SmallVector<Op> Run;
  /// Whether Tok is the next token, and not the last one consumed.
  bool Lexed = false;
};

} // namespace

ParserWriter::ParserWriter(const Compilation &C, const Choices &Table,
                           const Recorder &Keeper, Scanners *Fused)
    : C(C), T(C.Table.View), Table(Table), Keeper(Keeper), Fused(Fused),
      Prog(C, Table, Keeper), Flow(Prog, T.numNonterminals()),
      Splitter(C, Table, Prog, Flow), Tests(T, !Fused) {
  for (unsigned P = 0; P != T.numProductions(); ++P)
    if (Prog.Starts[P] != Program::Dead)
      ProductionsAt[Prog.Starts[P]].push_back(P);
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

std::string ParserWriter::labelOf(Block B) const {
  static constexpr const char *Names[] = {"Next", "Choose", "At", "Return",
                                          "Guard"};
  return Names[B.Kind] +
         utostr(B.Kind == Return ? Flow.routineOf(B.Number) : B.Number);
}

std::string ParserWriter::jump(Block B) {
  std::string Label = labelOf(B);
  if (!Out.isUsed(Label))
    Work.push_back(B);
  return Out.jump(Label);
}

std::string ParserWriter::jumpToCell(unsigned Cell) {
  if (!Cell)
    return GiveUp;
  if (Cell <= T.numProductions())
    return jump({At, Prog.Starts[Cell - 1]});
  return jump({Guard, Cell - T.numProductions() - 1});
}

void ParserWriter::writeHead(StringRef Name) {
  std::size_t Returns = Flow.maxReturns();
  unsigned Bits = Returns <= 1U << 8 ? 8 : Returns <= 1U << 16 ? 16 : 32;
  Out.line("template <typename Hooks>");
  Out.line("bool " + Name + "(const FastJob &Job" + Keeper.parameters() +
           ") {");
  Out.line("FastLexer In(Job);");
  Out.line("DirectStack<std::uint" + Twine(Bits) + "_t> Stack(Job, " +
           Twine(Flow.framesPerEntry()) + ");");
  if (Fused) {
    Out.line("FastToken Tok = In.start();");
  } else {
    Out.line("[[maybe_unused]] DirectHooks<Hooks> User(Job, In);");
    Out.line("TokenQueue Queue(Job, In, LexBatch);");
    Out.line("const FastToken *At = Queue.start();");
  }
  Keeper.writeStart(Out);
  Out.when("Stack.isFull()", GiveUp);
  if (T.Lex.StrictUTF8)
    Out.when("!::llgen::detail::isUTF8(In.first(), In.last())", GiveUp);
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
  std::uint64_t Owner = B.Kind == Guard ? T.numNonterminals()
                        : B.Kind == At  ? Prog.Owners[B.Number]
                                        : B.Number;
  Out.beginSection((Owner + 1) << 35 | std::uint64_t{B.Kind} << 32 | B.Number);
  if (B.Kind == At)
    describe(B.Number);
  Out.label(labelOf(B));
  switch (B.Kind) {
  case Next:
    return writeByteChoice(B.Number);
  case Choose:
    return writeChoice(B.Number);
  case At:
    Lexed = ProductionsAt.count(B.Number) ||
            Flow.routine(Prog.Steps[B.Number - 1].Arg).LooksAhead;
    return writeSteps(B.Number);
  case Return:
    return writeReturn(B.Number);
  case Guard:
    return writeGuard(B.Number);
  }
}

void ParserWriter::describe(unsigned Pos) {
  const BNF &B = C.Lowered;
  for (unsigned Number : ProductionsAt.lookup(Pos)) {
    const Production &P = B.Productions[ProductionId{Number}];
    std::string Right;
    for (const Item &I : P.Items) {
      if (I.isTerminal())
        Right += " " + C.Written.Terminals[I.terminal()].spelling();
      else if (I.isNonterminal())
        Right += " " + B.Nonterminals[I.nonterminal()].Name;
    }
    Out.comment(B.Nonterminals[P.Left].Name +
                " ::=" + (Right.empty() ? " %empty" : Right) + " ;");
  }
}

void ParserWriter::writeBranch(const Branch &B) {
  for (unsigned Value : B.Pushes)
    Out.when("!Stack.push(" + Twine(Value) + ")", GiveUp);
  Out.line(jumpToCell(B.Cell));
}

void ParserWriter::writeChoice(unsigned N) {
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
      Out.cases(numerals(B.Terminals));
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
               [&](Refinement R) { return &BranchOf(R.Terminal) != &Plain; })) {
      Out.cases({utostr(Base)});
      for (Refinement R : Computed) {
        Out.line("if (" + Conditions::holds(R.Predicate) + ") {");
        writeBranch(BranchOf(R.Terminal));
        Out.line("}");
      }
      writeBranch(Plain);
      Taken.erase(Base);
    }
    for (Refinement R : Computed)
      Taken.erase(R.Terminal);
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

void ParserWriter::writeByteChoice(unsigned N) {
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
      Out.line("Tok = scan" + Twine(K) + "(In, Tok.End);");
      if (!S->IsOneByte)
        Out.when("Tok.Kind != " + Twine(K), GiveUp);
      writeBranch(B);
    }
  }
  if (Switching)
    Out.line("}");
  Lexed = false;
  lookAhead();
  Out.line(jump({Choose, N}));
}

void ParserWriter::writeGuard(unsigned Number) {
  Out.when(Tests.passes(T.GuardedChoices[3 * Number],
                        Table.ChosenOn[1 + T.numProductions() + Number]),
           jumpToCell(T.GuardedChoices[3 * Number + 1]));
  Out.line(jumpToCell(T.GuardedChoices[3 * Number + 2]));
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
      if (std::optional<unsigned> Value = Flow.pushAt(Pos))
        Out.when("!Stack.push(" + Twine(*Value) + ")", GiveUp);
      return Out.line(jump({Lexed ? Choose : Next, S.Arg}));
    case Instruction::Return:
      flushRun();
      if (Flow.routine(Prog.Owners[Pos]).LooksAhead)
        lookAhead();
      return Out.line(jump({Return, Prog.Owners[Pos]}));
    }
  }
}

void ParserWriter::writeMatch(Instruction S) {
  if (runHasMatch())
    flushRun();
  if (const Scanner *Known = Lexed ? nullptr : scannerFor(S.Arg)) {
    writeSkip();
    Out.line("Tok = " + byteTest("*Tok.End", Known->First) + " ? scan" +
             Twine(S.Arg) + "(In, Tok.End) : lexToken(In, Tok.End);");
  } else {
    lookAhead();
  }
  if (S.Does == Instruction::Match)
    Out.when("!" + Tests.matches(S.Arg), GiveUp);
  if (S.Arg != Instruction::AnyTerminal && Keeper.wantsTerminal(S.Arg))
    Run.push_back({OpCode::Match, S.Arg});
  Lexed = false;
}

void ParserWriter::writeReturn(unsigned N) {
  const std::vector<unsigned> &Returns = Flow.routine(N).Returns;
  if (Returns.size() > 1) {
    Out.line("switch (Stack.pop()) {");
    for (unsigned I = 1; I != Returns.size(); ++I)
      Out.line("case " + Twine(I) + ": " + jump({At, Returns[I]}));
    Out.line("}");
  }
  Out.line(jump({At, Returns.front()}));
}

void emitParser(const Compilation &C, const Choices &Table,
                const Recorder &Keeper, StringRef Name, Scanners *Fused,
                raw_ostream &OS) {
  ParserWriter(C, Table, Keeper, Fused).write(Name, OS);
}

} // namespace llgen::direct
