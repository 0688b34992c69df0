//===- Binding.cpp - What the $ names in a grammar's C++ mean -------------===//

#include "Binding.h"
#include "Names.h"
#include "llgen/Grammar/CppTokens.h"

#include "llvm/ADT/StringExtras.h"
#include "llvm/ADT/StringMap.h"
#include "llvm/Support/FormatVariadic.h"

using namespace llgen;
using namespace llgen::cpp;
using llvm::formatv;
using llvm::StringRef;
using llvm::Twine;

TypeNumbers::TypeNumbers(const Grammar &G) {
  llvm::StringMap<unsigned> Numbers;
  auto Number = [&](const Snippet &Type) {
    auto [It, IsNew] = Numbers.try_emplace(Type.Text, size());
    if (IsNew)
      Written.push_back(Type);
    return It->second;
  };
  for (const Rule &R : G.Rules) {
    bool HasValue = R.Type && StringRef(R.Type->Text).trim() != "void";
    Value.add(HasValue ? Number(*R.Type) : 0);
    std::string List =
        llvm::join(llvm::map_range(R.Parameters,
                                   [](const Parameter &P) { return P.Type; }),
                   ", ");
    Arguments.add(
        List.empty()
            ? 0
            : Number({"::llgen::detail::Arguments<" + List + ">", R.Where}));
  }
}

unsigned TypeNumbers::of(const Element &E) const {
  if (E.What == Element::Kind::Rule)
    return Value[E.Rule];
  return E.What == Element::Kind::Terminal ? Token : 0;
}

std::string TypeNumbers::name(unsigned Type) {
  return Type == Token ? "::llgen::Token" : "llgen_Type" + std::to_string(Type);
}

std::string TypeNumbers::stack(unsigned Type) {
  return "llgen_stack" + std::to_string(Type);
}

bool BoundCode::usesContext() const {
  return llvm::any_of(
      Bindings, [](const Binding &B) { return B.Value == "llgen_context"; });
}

const Element *BoundCode::copiedSymbol() const {
  if (Bindings.size() != 2 || Bindings[0].What != Binding::Kind::Result ||
      Bindings[0].IsRange || Bindings[1].IsRange)
    return nullptr;
  std::string Text = Code.Text;
  llvm::erase_if(Text, llvm::isSpace);
  std::string To = Bindings[0].Name + "=", From = Bindings[1].Name;
  return Text == To + From + ";" || Text == To + "std::move(" + From + ");"
             ? Bindings[1].Symbol
             : nullptr;
}

namespace {

/// One use of a `$` or `@` name.
struct Reference {
  StringRef Text;
  Range Where;

  StringRef name() const { return Text.drop_front(); }
  bool isRange() const { return Text[0] == '@'; }
  /// The parameter that stands for it.
  std::string variable() const {
    if (name() == "$")
      return isRange() ? "llgen_range" : "llgen_value";
    return ((isRange() ? "llgen_at_" : "llgen_of_") + name()).str();
  }
};

class Binder {
public:
  Binder(const Grammar &G, Reporter &Report)
      : G(G), Report(Report), Out{TypeNumbers(G), {}, {}, {}, {}, {}} {}

  BoundGrammar run();

private:
  using Resolver = std::optional<Binding> (Binder::*)(const Reference &);

  BoundCode bind(const Snippet &Code, const Twine &Function, Resolver Resolve,
                 bool IsArgumentList = false);
  void bindAlternative(const Alternative &Alt, bool IsTop);
  /// Such as `action3_of_Expr`, which is what a debugger or a compiler shows.
  std::string nameInRule(const char *What, unsigned Number) const {
    return What + std::to_string(Number) + "_of_" +
           identifierOf(G.Rules[Current].Name);
  }

  std::optional<Binding> resolveInHook(const Reference &Ref);
  std::optional<Binding> resolveInParse(const Reference &Ref);
  std::optional<Binding> resolveInAction(const Reference &Ref);
  std::optional<Binding> resolveResult(const Reference &Ref);
  std::optional<Binding> resolveNumber(const Reference &Ref);
  std::optional<Binding> resolveSymbol(const Reference &Ref,
                                       const Element &Symbol);
  std::optional<Binding> resolveContext(const Reference &Ref);
  std::optional<Binding> valueNeedsType(const Reference &Ref, RuleId Of);
  std::optional<Binding> unknownInAction(const Reference &Ref);

  std::nullopt_t fail(StringRef Code, const Reference &Ref,
                      const Twine &Problem) {
    Report.error(Code, Ref.Where, "'" + Ref.Text + "' " + Problem);
    return std::nullopt;
  }

  const Grammar &G;
  Reporter &Report;
  BoundGrammar Out;

  RuleId Current{};
  /// The symbols whose values the code being bound can see.
  std::vector<const Element *> Scope;
  /// What `$1` and so on stand for so far: symbols and groups.
  std::vector<const Element *> Numbered;
  /// The labelled symbols of the top-level alternative's finished groups.
  std::vector<const Element *> Expired;
};

} // namespace

BoundGrammar Binder::run() {
  Out.Actions.resize(G.Actions.size());
  Out.Arguments.resize(G.Arguments.size());
  for (RuleId Id : G.Rules.ids()) {
    Current = Id;
    for (const Alternative &Alt : G.Rules[Id].Alternatives) {
      Numbered.clear();
      Expired.clear();
      bindAlternative(Alt, /*IsTop=*/true);
    }
  }
  for (const Snippet &Code : G.NowBlocks)
    Out.NowBlocks.push_back(bind(Code, "now" + Twine(Out.NowBlocks.size()),
                                 &Binder::resolveInParse));
  for (const Snippet &Code : G.Predicates)
    Out.Predicates.push_back(bind(Code,
                                  "predicate" + Twine(Out.Predicates.size()),
                                  &Binder::resolveInParse));
  for (const Snippet &Code : G.Hooks)
    Out.Hooks.push_back(
        bind(Code, "hook" + Twine(Out.Hooks.size()), &Binder::resolveInHook));
  return std::move(Out);
}

void Binder::bindAlternative(const Alternative &Alt, bool IsTop) {
  std::size_t Outer = Scope.size();
  for (const Element &E : Alt.Elements) {
    if (E.What == Element::Kind::Action)
      Out.Actions[E.Code] =
          bind(G.Actions[E.Code], nameInRule("action", E.Code),
               &Binder::resolveInAction);
    if (E.Arguments) {
      BoundCode &List = Out.Arguments[*E.Arguments];
      List =
          bind(G.Arguments[*E.Arguments], nameInRule("arguments", *E.Arguments),
               &Binder::resolveInAction,
               /*IsArgumentList=*/true);
      List.Callee = E.Rule;
    }
    if (IsTop && (E.isSymbol() || E.What == Element::Kind::Group))
      Numbered.push_back(&E);
    if (E.isSymbol())
      Scope.push_back(&E);
    for (const Alternative &Inner : E.Alternatives)
      bindAlternative(Inner, /*IsTop=*/false);
  }
  for (; Scope.size() > Outer; Scope.pop_back())
    if (Scope.back()->Label)
      Expired.push_back(Scope.back());
}

BoundCode Binder::bind(const Snippet &Code, const Twine &Function,
                       Resolver Resolve, bool IsArgumentList) {
  BoundCode Bound;
  Bound.Code.Where = Code.Where;
  std::string &Text = Bound.Code.Text;
  const char *Copied = Code.Text.data();
  Bound.Function = ("llgen_" + Function).str();
  for (StringRef Word : scanWords(Code.Text)) {
    if (isWordCharacter(Word[0]))
      continue;
    std::uint32_t Begin = Code.Where.Begin + (Word.data() - Code.Text.data());
    Reference Ref{Word,
                  {Begin, Begin + static_cast<std::uint32_t>(Word.size())}};
    std::optional<Binding> Found = (this->*Resolve)(Ref);
    if (!Found)
      continue;

    std::string Name = Found->Name = Ref.variable();
    Found->IsRange = Ref.isRange();
    if (llvm::none_of(Bound.Bindings,
                      [&](const Binding &B) { return B.Name == Name; }))
      Bound.Bindings.push_back(*Found);

    Text.append(Copied, Word.begin());
    Copied = Word.end();
    if (!Text.empty() && isWordCharacter(Text.back()))
      Text += ' ';
    // Arguments outlive their function, so they must not refer to its locals.
    bool IsLocal = Found->IsRange || Found->What == Binding::Kind::Next;
    Text += IsArgumentList && IsLocal ? Found->Type + "(" + Name + ")" : Name;
  }
  Text.append(Copied, Code.Text.data() + Code.Text.size());
  return Bound;
}

static Binding fixed(std::string Type, std::string Value) {
  return {Binding::Kind::Fixed, std::move(Type), std::move(Value)};
}

static constexpr const char *RangeType = "::llgen::Range";

/// The type of a name for a token that is passed by value.
static const char *tokenType(const Reference &Ref) {
  return Ref.isRange() ? RangeType : "::llgen::Token";
}

std::optional<Binding> Binder::resolveInHook(const Reference &Ref) {
  if (Ref.Text == "$rest")
    return fixed("::std::string_view", "llgen_rest");
  if (Ref.Text == "$text")
    return fixed("::std::string_view", "llgen_rest.substr(0, llgen_matched)");
  return fail("unavailable-reference", Ref,
              "is not available in %hook, which sees $rest and $text");
}

std::optional<Binding> Binder::resolveInParse(const Reference &Ref) {
  if (Ref.name() == "prev" || Ref.name() == "next")
    return fixed(tokenType(Ref), "llgen_" + Ref.name().str() +
                                     (Ref.isRange() ? ".range()" : ""));
  if (Ref.Text == "$context")
    return resolveContext(Ref);
  if (Ref.Text != "$state")
    return fail("unavailable-reference", Ref,
                "is not available in %if and %now, which run before any action "
                "and see $state, $context, $prev and $next");
  if (!G.StateType)
    return fail("undeclared-object", Ref, "needs a '%state <T>' declaration");
  return fixed("llgen_State &", "*llgen_state");
}

std::optional<Binding> Binder::resolveContext(const Reference &Ref) {
  if (!G.ContextType)
    return fail("undeclared-object", Ref, "needs a '%context <T>' declaration");
  return fixed("llgen_Context &", "llgen_context");
}

std::optional<Binding> Binder::resolveInAction(const Reference &Ref) {
  StringRef Name = Ref.name();
  if (Name == "$")
    return resolveResult(Ref);
  if (!Name.empty() && llvm::all_of(Name, llvm::isDigit))
    return resolveNumber(Ref);

  for (const Element *Symbol : llvm::reverse(Scope))
    if (Symbol->Label && G.Labels[*Symbol->Label] == Name)
      return resolveSymbol(Ref, *Symbol);

  const std::vector<Parameter> &Parameters = G.Rules[Current].Parameters;
  unsigned List = Out.Types.Arguments[Current];
  for (std::size_t I = 0; I < Parameters.size(); ++I)
    if (!Ref.isRange() && Parameters[I].Name == Name)
      return fixed(
          formatv("{0}::Parameter<{1}> ", TypeNumbers::name(List), I),
          formatv("{0}.at(0).get<{1}>()", TypeNumbers::stack(List), I));

  if (Name == "next")
    return Binding{Binding::Kind::Next, tokenType(Ref)};
  return Ref.Text == "$context" ? resolveContext(Ref) : unknownInAction(Ref);
}

std::optional<Binding> Binder::resolveResult(const Reference &Ref) {
  if (Ref.isRange())
    return Binding{Binding::Kind::Result, RangeType};
  unsigned Type = Out.Types.Value[Current];
  if (!Type)
    return valueNeedsType(Ref, Current);
  return Binding{Binding::Kind::Result, TypeNumbers::name(Type) + " &"};
}

std::optional<Binding> Binder::resolveNumber(const Reference &Ref) {
  std::size_t N = 0;
  if (Ref.name().getAsInteger(10, N) || N == 0 || N > Numbered.size())
    return fail("reference-out-of-range", Ref,
                Numbered.empty()
                    ? Twine("is out of range: no symbol comes before it")
                    : "is out of range: the symbols before it are 1 to " +
                          Twine(Numbered.size()));
  if (!Numbered[N - 1]->isSymbol())
    return fail("reference-to-group", Ref,
                "is a group, which has no value; label a symbol and use it "
                "inside the group");
  return resolveSymbol(Ref, *Numbered[N - 1]);
}

std::optional<Binding> Binder::resolveSymbol(const Reference &Ref,
                                             const Element &Symbol) {
  unsigned Type = Out.Types.of(Symbol);
  if (!Type && !Ref.isRange())
    return valueNeedsType(Ref, Symbol.Rule);
  return Binding{Binding::Kind::Symbol,
                 Ref.isRange() ? RangeType : TypeNumbers::name(Type) + " &", "",
                 &Symbol};
}

std::optional<Binding> Binder::valueNeedsType(const Reference &Ref, RuleId Of) {
  const std::string &Name = G.Rules[Of].Name;
  return fail("untyped-value", Ref,
              "is the value of '" + Name +
                  "', which has no type; declare one with '%type <T> " + Name +
                  "'");
}

std::optional<Binding> Binder::unknownInAction(const Reference &Ref) {
  if (Ref.name() == "state" || Ref.name() == "prev")
    return fail(
        "unavailable-reference", Ref,
        "is available only in %if and %now, since actions run after parsing");

  for (const Element *E : llvm::reverse(Expired))
    if (G.Labels[*E->Label] == Ref.name()) {
      fail(
          "reference-out-of-scope", Ref,
          "labels a symbol in a group that has ended; use it inside the group");
      Report.Diagnostics.back().Notes.push_back(
          {E->Where, "the symbol is here"});
      return std::nullopt;
    }

  std::vector<std::string> Known = {"next", "context"};
  for (const Parameter &P : G.Rules[Current].Parameters)
    Known.push_back(P.Name);
  for (const Element *E : Scope)
    if (E->Label)
      Known.push_back(G.Labels[*E->Label]);
  std::string Hint;
  unsigned Best = Ref.name().size() / 3 + 1;
  for (const std::string &Name : Known)
    if (unsigned Distance = Ref.name().edit_distance(Name);
        Distance > 0 && Distance <= Best && Distance < Name.size()) {
      Best = Distance;
      Hint = formatv("; did you mean '{0}{1}'?", Ref.Text[0], Name);
    }
  return fail("unknown-reference", Ref,
              (Ref.isRange() ? "names no label before it"
                             : "names no parameter and no label before it") +
                  Hint);
}

BoundGrammar cpp::bindCode(const Grammar &G, Reporter &Report) {
  return Binder(G, Report).run();
}
