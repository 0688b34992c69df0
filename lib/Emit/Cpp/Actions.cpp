//===- Actions.cpp - What each event of a parse does to values ------------===//

#include "Actions.h"
#include "Needs.h"

#include "llvm/ADT/DenseMap.h"
#include "llvm/ADT/SetVector.h"
#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llgen;
using namespace llgen::cpp;
using llgen::detail::ActionStep;
using llvm::ArrayRef;
using llvm::formatv;

namespace {

/// The code of one event.
struct Effect {
  std::string Statements;
  /// The kind of the last token, if the statements use `llgen_last`.
  std::optional<TerminalId> Last;
  /// Whether they use `llgen_next`.
  bool Next = false;

  void add(const llvm::Twine &Statement) {
    Statements += (Statement + ";\n").str();
  }
};

class Planner {
public:
  Planner(const Grammar &G, const BNF &B, const BoundGrammar &Bound)
      : G(G), Markers(B.Markers), Bound(Bound), Types(Bound.Types),
        Needs(findNeeds(G, B, Bound)), Heights(Types.size()) {}

  ActionPlan run();

private:
  /// Stacks are numbered as types are, and ranges have the number left over.
  static constexpr unsigned Ranges = 0;

  llvm::SmallVector<unsigned, 2> stacksOf(Item Symbol) const;
  ArrayRef<unsigned> markers(MarkerKind Kind, unsigned Arg) const;
  std::string valueOf(const Element &Symbol, unsigned Stack,
                      ArrayRef<Item> Passed, Effect &Out) const;
  std::string valueOf(const Binding &Use, const Marker &M, Effect &Out) const;
  std::string call(const BoundCode &Code, const Marker &M, Effect &Out) const;
  void pop(ArrayRef<Item> Symbols, Effect &Out,
           std::optional<std::size_t> Kept = {}) const;

  void planTerminal(TerminalId T);
  void planMarker(unsigned Id);
  void planAlternative(const Alternative &Alt, std::optional<unsigned> Number);
  void planCode(const Element &E);
  void planClose(const Alternative &Alt, unsigned Number);
  const Element *handedOn(const Alternative &Alt) const;
  void define(std::size_t Event, const Effect &What);
  void defineMarker(unsigned Id, const Effect &What) {
    define(G.Terminals.size() + Id, What);
  }
  void declareMembers();

  const Grammar &G;
  const std::vector<Marker> &Markers;
  const BoundGrammar &Bound;
  const TypeNumbers &Types;
  const CodeNeeds Needs;
  ActionPlan Plan;

  llvm::DenseMap<std::pair<unsigned, unsigned>, llvm::SmallVector<unsigned, 1>>
      MarkerIds;
  llvm::StringMap<unsigned> Opcodes;

  RuleId Current{};
  /// By stack, how many values the symbols in scope have there.
  std::vector<unsigned> Heights;
  /// By symbol in scope and stack, how many of those lie below its own.
  llvm::DenseMap<std::pair<const Element *, unsigned>, unsigned> Places;
};

} // namespace

static std::string earlyStack(unsigned Type) {
  return "llgen_results" + std::to_string(Type);
}

/// The stacks on which \p Symbol leaves something.
llvm::SmallVector<unsigned, 2> Planner::stacksOf(Item Symbol) const {
  llvm::SmallVector<unsigned, 2> Stacks;
  if (Symbol.isTerminal()) {
    if (Needs.Pushed[Symbol.Value])
      Stacks.push_back(TypeNumbers::Token);
    return Stacks;
  }
  RuleId R{Symbol.Value};
  if (Types.Value[R])
    Stacks.push_back(Types.Value[R]);
  if (Needs.Rules[R].KeepsRange)
    Stacks.push_back(Ranges);
  return Stacks;
}

ArrayRef<unsigned> Planner::markers(MarkerKind Kind, unsigned Arg) const {
  auto Found = MarkerIds.find({static_cast<unsigned>(Kind), Arg});
  return Found == MarkerIds.end() ? ArrayRef<unsigned>() : Found->second;
}

std::string Planner::valueOf(const Element &Symbol, unsigned Stack,
                             ArrayRef<Item> Passed, Effect &Out) const {
  if (isToken(Symbol) && !Needs.Pushed[index(Symbol.Term)]) {
    Out.Last = Symbol.Term;
    return "llgen_last";
  }
  unsigned Depth = Heights[Stack] - 1 - Places.lookup({&Symbol, Stack});
  for (Item Token : Passed)
    Depth += llvm::count(stacksOf(Token), Stack);
  return formatv("{0}.at({1})", TypeNumbers::stack(Stack), Depth);
}

std::string Planner::valueOf(const Binding &Use, const Marker &M,
                             Effect &Out) const {
  const char *RangeOfToken = Use.IsRange ? ".range()" : "";
  switch (Use.What) {
  case Binding::Kind::Result:
    if (Use.IsRange)
      return formatv("llgen_tracker.current({0})", M.Back);
    return Needs.Rules[Current].EarlyResult
               ? earlyStack(Types.Value[Current]) + ".at(0)"
               : "llgen_result";
  case Binding::Kind::Symbol:
    if (isToken(*Use.Symbol))
      return valueOf(*Use.Symbol, TypeNumbers::Token, M.Symbols, Out) +
             RangeOfToken;
    return valueOf(*Use.Symbol, Use.IsRange ? Ranges : Types.of(*Use.Symbol),
                   M.Symbols, Out);
  case Binding::Kind::Next:
    if (!M.Back) {
      Out.Next = true;
      return std::string("llgen_next") + RangeOfToken;
    }
    return formatv(
        "{0}.at({1}){2}", TypeNumbers::stack(TypeNumbers::Token),
        llvm::count_if(M.Symbols,
                       [&](Item T) { return Needs.Pushed[T.Value]; }) -
            1,
        RangeOfToken);
  case Binding::Kind::Fixed:
    break;
  }
  return Use.Value;
}

std::string Planner::call(const BoundCode &Code, const Marker &M,
                          Effect &Out) const {
  std::vector<std::string> Values;
  for (const Binding &Use : Code.Bindings)
    Values.push_back(valueOf(Use, M, Out));
  return Code.Function + "(" + llvm::join(Values, ", ") + ")";
}

/// Destroys what \p Symbols left, last first, but not the value of number
/// \p Kept.
void Planner::pop(ArrayRef<Item> Symbols, Effect &Out,
                  std::optional<std::size_t> Kept) const {
  std::vector<unsigned> Order;
  for (std::size_t I = Symbols.size(); I-- > 0;)
    for (unsigned Stack : stacksOf(Symbols[I]))
      if (I != Kept || Stack == Ranges)
        Order.push_back(Stack);
  std::stable_partition(Order.begin(), Order.end(),
                        [](unsigned Stack) { return Stack == Ranges; });
  for (ArrayRef<unsigned> Rest = Order; !Rest.empty();) {
    unsigned Stack = Rest.front();
    std::size_t Count =
        Rest.take_while([&](unsigned S) { return S == Stack; }).size();
    Out.add(formatv("{0}.pop({1})", TypeNumbers::stack(Stack), Count));
    Rest = Rest.drop_front(Count);
  }
}

void Planner::planTerminal(TerminalId T) {
  Effect Out;
  if (Needs.HasRanges) {
    // One case serves all the terminals whose kind does not matter.
    Out.Last = EndTerminal;
    Out.add("llgen_tracker.advance(llgen_last.range())");
  }
  if (Needs.Pushed[index(T)]) {
    Out.Last = T;
    Out.add(TypeNumbers::stack(TypeNumbers::Token) +
            ".push(::std::move(llgen_last))");
  }
  define(index(T), Out);
  if (Out.Last)
    Plan.Operands.set(index(T));
}

/// Plans the markers that do the same wherever they are.
void Planner::planMarker(unsigned Id) {
  const Marker &M = Markers[Id];
  Effect Out;
  if (M.Kind == MarkerKind::Open || M.Kind == MarkerKind::Reopen) {
    RuleId R{M.Arg};
    if (Needs.Rules[R].EarlyResult)
      Out.add(earlyStack(Types.Value[R]) + ".push()");
    if (Needs.Rules[R].TracksRange && M.Kind == MarkerKind::Open)
      Out.add("llgen_tracker.open()");
    else if (Needs.Rules[R].TracksRange)
      Out.add("llgen_tracker.reopen(" + TypeNumbers::stack(Ranges) + ".at(0))");
  } else if (M.Kind == MarkerKind::Pop) {
    pop(M.Symbols, Out);
  } else if (M.Kind == MarkerKind::EndArgs) {
    RuleId Callee = Bound.Arguments[M.Arg].Callee;
    Out.add(TypeNumbers::stack(Types.Arguments[Callee]) + ".pop(1)");
  }
  defineMarker(Id, Out);
}

/// A top-level alternative has a \p Number.
void Planner::planAlternative(const Alternative &Alt,
                              std::optional<unsigned> Number) {
  for (const Element &E : Alt.Elements) {
    if (Bound.codeOf(E) && !(Number && &E == lastAction(Alt)))
      planCode(E);
    if (E.isSymbol())
      for (unsigned Stack : stacksOf(Item::of(E)))
        Places[{&E, Stack}] = Heights[Stack]++;
    for (const Alternative &Inner : E.Alternatives)
      planAlternative(Inner, std::nullopt);
  }
  if (Number)
    planClose(Alt, *Number);
  for (const Element &E : Alt.Elements)
    if (E.isSymbol())
      for (unsigned Stack : stacksOf(Item::of(E)))
        --Heights[Stack];
}

void Planner::planCode(const Element &E) {
  for (unsigned Id : E.Arguments ? markers(MarkerKind::Args, *E.Arguments)
                                 : markers(MarkerKind::Action, E.Code)) {
    Effect Out;
    std::string Call = call(*Bound.codeOf(E), Markers[Id], Out);
    if (E.Arguments)
      Call =
          TypeNumbers::stack(Types.Arguments[E.Rule]) + ".push(" + Call + ")";
    Out.add(Call);
    defineMarker(Id, Out);
  }
}

/// The symbol whose value is that of the top-level alternative \p Alt, and
/// already lies where the alternative would leave it.
const Element *Planner::handedOn(const Alternative &Alt) const {
  const Element *Symbol = inheritedBy(Alt, Current, Types);
  if (const Element *Last = lastAction(Alt);
      Last && !Needs.Rules[Current].EarlyResult)
    Symbol = Bound.codeOf(*Last)->copiedSymbol();
  unsigned Type = Types.Value[Current];
  return Symbol && Types.of(*Symbol) == Type && !Places.lookup({Symbol, Type})
             ? Symbol
             : nullptr;
}

/// One step runs the last action, pops the symbols and pushes the value.
void Planner::planClose(const Alternative &Alt, unsigned Number) {
  const RuleNeeds &Rule = Needs.Rules[Current];
  const Element *Kept = handedOn(Alt);
  const Element *Inherited = Kept ? nullptr : inheritedBy(Alt, Current, Types);
  unsigned Type = Types.Value[Current];
  std::string Name = TypeNumbers::name(Type), Result = "llgen_result";

  Effect Out;
  if (Inherited)
    Out.add(formatv("auto {0} = ::llgen::detail::inherit<{1}>({2})", Result,
                    Name, valueOf(*Inherited, Types.of(*Inherited), {}, Out)));
  else if (Rule.EarlyResult)
    Result = earlyStack(Type) + ".at(0)";
  else if (Type && !Kept)
    Out.add(formatv("auto {0} = {1}()", Result, Name));
  if (lastAction(Alt) && !Kept)
    Out.add(call(*Bound.codeOf(*lastAction(Alt)), Marker(), Out));

  std::vector<Item> Symbols;
  std::optional<std::size_t> KeptNumber;
  for (const Element &E : Alt.Elements) {
    if (&E == Kept)
      KeptNumber = Symbols.size();
    if (E.isSymbol())
      Symbols.push_back(Item::of(E));
  }
  pop(Symbols, Out, KeptNumber);

  if (Type && !Kept)
    Out.add(TypeNumbers::stack(Type) + ".push(::std::move(" + Result + "))");
  if (Rule.EarlyResult)
    Out.add(earlyStack(Type) + ".pop(1)");
  if (Rule.KeepsRange)
    Out.add(TypeNumbers::stack(Ranges) + ".push(llgen_tracker.close())");
  else if (Rule.TracksRange)
    Out.add("llgen_tracker.close()");
  for (unsigned Id : markers(MarkerKind::Close, Number))
    defineMarker(Id, Out);
}

void Planner::define(std::size_t Event, const Effect &What) {
  if (What.Statements.empty())
    return;
  Effect Operands;
  if (What.Last) {
    Operands.add(formatv("auto llgen_last = lastToken(llgen_in, {0})",
                         index(*What.Last)));
    Plan.Operands.set(index(*What.Last));
  }
  if (What.Next)
    Operands.add("auto llgen_next = nextToken(llgen_in)");
  std::string Case = Operands.Statements + What.Statements;
  auto [Entry, IsNew] = Opcodes.try_emplace(Case, Plan.Cases.size() + 1);
  if (IsNew)
    Plan.Cases.push_back(std::move(Case));
  Plan.Steps[Event] =
      ActionStep::of(Entry->second, What.Last.has_value(), What.Next);
}

void Planner::declareMembers() {
  auto Declare = [&](const std::string &Type, std::string Name) {
    Plan.Stacks.push_back(
        {"::llgen::detail::ValueStack<" + Type + ">", std::move(Name)});
  };
  // Members die in reverse, so a `$$` outlives the symbols that refer to it.
  llvm::SetVector<unsigned> Early;
  for (RuleId R : G.Rules.ids())
    if (Needs.Rules[R].EarlyResult && Early.insert(Types.Value[R]))
      Declare(TypeNumbers::name(Types.Value[R]), earlyStack(Types.Value[R]));
  for (unsigned Type = TypeNumbers::Token; Type != Types.size(); ++Type)
    Declare(TypeNumbers::name(Type), TypeNumbers::stack(Type));
  if (!Needs.HasRanges)
    return;
  Declare("::llgen::Range", TypeNumbers::stack(Ranges));
  Plan.Tracker = {
      formatv("::llgen::detail::RangeTracker<{0}>", Needs.MaxRangeBack + 1),
      "llgen_tracker"};
}

ActionPlan Planner::run() {
  for (unsigned Id = 0; Id != Markers.size(); ++Id)
    MarkerIds[{static_cast<unsigned>(Markers[Id].Kind), Markers[Id].Arg}]
        .push_back(Id);
  Plan.HasCommit = Needs.HasCommit;
  Plan.Steps.resize(G.Terminals.size() + Markers.size());
  Plan.Operands.resize(G.Terminals.size());
  for (TerminalId T : G.Terminals.ids())
    planTerminal(T);
  for (unsigned Id = 0; Id != Markers.size(); ++Id)
    planMarker(Id);
  for (RuleId R : G.Rules.ids()) {
    Current = R;
    unsigned Number = G.Rules[R].FirstAlternative;
    for (const Alternative &Alt : G.Rules[R].Alternatives)
      planAlternative(Alt, Number++);
  }
  declareMembers();
  return std::move(Plan);
}

ActionPlan cpp::planActions(const Grammar &G, const BNF &Lowered,
                            const BoundGrammar &Bound) {
  return Planner(G, Lowered, Bound).run();
}
