//===- Views.cpp - The typed views of NAME.ast.h --------------------------===//
//
// Each rule gets a class, with an accessor for each label in it and a visit().
// The case of an alternative in that visit() is the first of these that
// applies:
//
//   Stmt ::= "break" #Break   its own class, Break
//          | Block            the class of its only child
//          | ";" ;            a class with a made-up name, Stmt_Alt3
//
// The class of an alternative does not convert to that of its rule. If it did,
// a function that takes the rule would stand in for a missing case, and call
// itself for ever.
//
//===----------------------------------------------------------------------===//

#include "Unit.h"

#include "llgen/Grammar/Print.h"

#include "llvm/ADT/MapVector.h"
#include "llvm/ADT/StringSet.h"

using namespace llgen;
using namespace llgen::cpp;
using llvm::StringRef;

namespace {

/// The children that have one label.
struct Field {
  /// The labelled symbol, or null if the label is on different ones.
  const Element *Symbol;
  bool MayBeAbsent = false, MayRepeat = false;

  void addSymbolOf(const Field &Other) {
    const Element *A = Symbol, *B = Other.Symbol;
    if (!A || !B || A->What != B->What ||
        (A->What == Element::Kind::Rule ? A->Rule != B->Rule
                                        : A->Term != B->Term))
      Symbol = nullptr;
  }
};

/// By label, in the order in which they are written.
using Fields = llvm::MapVector<unsigned, Field>;

/// One generated class.
struct View {
  /// What the grammar calls it.
  std::string WantedName;
  RuleId Of;
  /// The rule's alternatives that it covers.
  llvm::ArrayRef<Alternative> Alternatives;
  bool IsRule;
  /// Whether WantedName is written in the grammar, and not made up.
  bool IsWritten;
  std::string Name = {};
};

class ViewWriter {
public:
  ViewWriter(const Unit &U, Writer &OS);
  void write();

private:
  void addViews(RuleId Id);
  void writeClass(const View &V);
  void writeAccessors(const View &V, bool AsDefinitions);
  void writeVisit(const View &V);
  std::string typeOf(const Element *Symbol) const;
  std::string describe(const View &V, const Alternative &Alt) const;
  std::string qualified(const View &V) const {
    return "::" + U.Public.Namespace + "::ast::" + V.Name;
  }

  const Unit &U;
  const Grammar &G;
  Writer &OS;
  /// Those of the rules come first, by RuleId.
  std::vector<View> Views;
  /// For each alternative that has a view of its own, its place in Views.
  llvm::DenseMap<const Alternative *, std::size_t> OwnView;
};

} // namespace

static Fields fieldsOf(llvm::ArrayRef<Alternative> Choice);

static Fields fieldsOf(const Element &E) {
  Fields Found = fieldsOf(E.Alternatives);
  if (E.isSymbol() && E.Label)
    Found.insert({*E.Label, {&E}});
  using Repeat = Element::Repeat;
  for (auto &[Label, F] : Found) {
    F.MayBeAbsent |= E.Times == Repeat::Optional || E.Times == Repeat::Star;
    F.MayRepeat |= E.Times == Repeat::Plus || E.Times == Repeat::Star;
  }
  return Found;
}

static Fields fieldsOf(const Alternative &Sequence) {
  Fields All;
  for (const Element &E : Sequence.Elements)
    for (const auto &Entry : fieldsOf(E))
      if (auto [Old, IsNew] = All.insert(Entry); !IsNew) {
        Old->second.addSymbolOf(Entry.second);
        Old->second.MayRepeat = true;
      }
  return All;
}

static Fields fieldsOf(llvm::ArrayRef<Alternative> Choice) {
  Fields All;
  llvm::DenseMap<unsigned, std::size_t> NumAlternatives;
  for (const Alternative &Alt : Choice)
    for (const auto &[Label, F] : fieldsOf(Alt)) {
      Field &Joint = All.insert({Label, F}).first->second;
      Joint.addSymbolOf(F);
      Joint.MayBeAbsent |= F.MayBeAbsent;
      Joint.MayRepeat |= F.MayRepeat;
      ++NumAlternatives[Label];
    }
  for (auto &[Label, F] : All)
    F.MayBeAbsent |= NumAlternatives[Label] != Choice.size();
  return All;
}

/// The call of a rule that is the only child of an unnamed \p Alt, or null.
static const Element *onlyChild(const Alternative &Alt) {
  auto Parts = llvm::make_filter_range(Alt.Elements, [](const Element &E) {
    return E.isSymbol() || E.What == Element::Kind::Group;
  });
  return Alt.Name.empty() && llvm::hasSingleElement(Parts) &&
                 Parts.begin()->What == Element::Kind::Rule
             ? &*Parts.begin()
             : nullptr;
}

/// Distinct identifiers for \p Wanted. Where two are the same the earlier keeps
/// it, and a name that has to change never takes that of another. \p Taken is
/// a name that none may have.
static std::vector<std::string>
chooseNames(const std::vector<std::string> &Wanted, StringRef Taken = "") {
  llvm::StringSet<> Used = {"visit", Taken};
  std::vector<std::string> Names(Wanted.size());
  for (std::size_t I = 0; I != Wanted.size(); ++I)
    if (!isKeywordOrMacro(Wanted[I]) && Used.insert(Wanted[I]).second)
      Names[I] = Wanted[I];
  for (std::size_t I = 0; I != Wanted.size(); ++I)
    for (unsigned N = 1; Names[I].empty(); ++N) {
      std::string Name = Wanted[I] + "_" + (N > 1 ? std::to_string(N) : "");
      if (Used.insert(Name).second)
        Names[I] = std::move(Name);
    }
  return Names;
}

ViewWriter::ViewWriter(const Unit &U, Writer &OS) : U(U), G(U.G), OS(OS) {
  for (RuleId Id : G.Rules.ids()) {
    const Rule &R = G.Rules[Id];
    Views.push_back({identifierOf(R.Name), Id, R.Alternatives, /*IsRule=*/true,
                     !R.isInstance()});
  }
  for (RuleId Id : G.Rules.ids())
    addViews(Id);

  std::vector<View *> ByPriority;
  for (View &V : Views)
    ByPriority.push_back(&V);
  std::stable_partition(ByPriority.begin(), ByPriority.end(),
                        [](const View *V) { return V->IsWritten; });
  std::vector<std::string> Wanted;
  for (const View *V : ByPriority)
    Wanted.push_back(V->WantedName);
  for (auto [V, Name] : llvm::zip(ByPriority, chooseNames(Wanted)))
    V->Name = Name;
}

void ViewWriter::addViews(RuleId Id) {
  const Rule &R = G.Rules[Id];
  const std::string Prefix = identifierOf(R.Name) + "_";
  unsigned Number = 0;
  for (const Alternative &Alt : R.Alternatives) {
    ++Number;
    if (Alt.Name.empty() && (R.Alternatives.size() == 1 || onlyChild(Alt)))
      continue;
    // The instances of a template share the names of its alternatives.
    bool IsWritten = !Alt.Name.empty() && !R.isInstance();
    std::string Name = Alt.Name.empty() ? "Alt" + std::to_string(Number)
                                        : identifierOf(Alt.Name);
    OwnView[&Alt] = Views.size();
    Views.push_back({IsWritten ? Name : Prefix + Name, Id, Alt,
                     /*IsRule=*/false, IsWritten});
  }
}

std::string ViewWriter::typeOf(const Element *Symbol) const {
  if (!Symbol)
    return "::llgen::Node";
  return Symbol->What == Element::Kind::Rule
             ? qualified(Views[index(Symbol->Rule)])
             : "::llgen::Token";
}

std::string ViewWriter::describe(const View &V, const Alternative &Alt) const {
  constexpr std::size_t MaxLength = 200;
  std::string Text = G.Rules[V.Of].Name + " ::= " + spellWithoutCode(G, Alt);
  return Text.size() > MaxLength ? Text.substr(0, MaxLength) + "..." : Text;
}

void ViewWriter::writeClass(const View &V) {
  const Rule &R = G.Rules[V.Of];
  for (const Alternative &Alt : V.Alternatives)
    OS << '/' << lineComment(describe(V, Alt)) << '\n';
  OS << "class " << V.Name << " : public ::llgen::detail::View<"
     << R.FirstAlternative + (V.Alternatives.data() - R.Alternatives.data())
     << ", " << V.Alternatives.size() << "> {\npublic:\n";
  writeAccessors(V, /*AsDefinitions=*/false);
  if (V.IsRule)
    OS << "  template <typename... llgen_Fn> decltype(auto) "
          "visit(llgen_Fn &&...) const;\n";
  OS << "};\n\n";
}

void ViewWriter::writeAccessors(const View &V, bool AsDefinitions) {
  const Fields All = fieldsOf(V.Alternatives);
  std::vector<std::string> Wanted;
  for (const auto &[Label, F] : All)
    Wanted.push_back(identifierOf(G.Labels[Label]));
  for (auto [Entry, Name] : llvm::zip(All, chooseNames(Wanted, V.Name))) {
    const auto &[Label, F] = Entry;
    std::string Item = typeOf(F.Symbol), Type = Item;
    StringRef Getter = "oneChild";
    if (F.MayRepeat) {
      Type = "::llgen::ViewRange<" + Item + ">";
      Getter = "manyChildren";
    } else if (F.MayBeAbsent) {
      Type = "::std::optional<" + Item + ">";
      Getter = "optionalChild";
    }
    if (!AsDefinitions)
      OS << "  " << Type << ' ' << Name << "() const;\n";
    else
      OS << "inline " << Type << ' ' << V.Name << "::" << Name
         << "() const {\n  return ::llgen::detail::" << Getter << '<' << Item
         << ">(\n      *this, ::" << U.Public.Namespace
         << "::" << U.Public.Labels[Label] << ");\n}\n\n";
  }
}

void ViewWriter::writeVisit(const View &V) {
  OS << "template <typename... llgen_Fn>\ndecltype(auto) " << V.Name
     << "::visit(llgen_Fn &&...llgen_cases) const {\n";
  std::string Cases;
  for (const Alternative &Alt : V.Alternatives) {
    const Element *Child = onlyChild(Alt);
    auto Own = OwnView.find(&Alt);
    const View &Case = Child                  ? Views[index(Child->Rule)]
                       : Own != OwnView.end() ? Views[Own->second]
                                              : V;
    OS << "  static_assert(::llgen::detail::HasCase<" << qualified(Case)
       << ", llgen_Fn...>,\n                "
       << quote("visit() has no case for ast::" + Case.Name + ", which is " +
                describe(V, Alt))
       << ");\n";
    Cases += Cases.empty() ? "\n      " : ",\n      ";
    Cases += Child ? "::llgen::detail::OnlyChild<" + qualified(Case) + ">"
                   : qualified(Case);
  }
  OS << "  return ::llgen::detail::visitAs<" << Cases
     << ">(\n      *this, ::std::forward<llgen_Fn>(llgen_cases)...);\n}\n\n";
}

void ViewWriter::write() {
  // This puts each rule's view before those of its alternatives.
  std::vector<const View *> InOrder;
  for (const View &V : Views)
    InOrder.push_back(&V);
  llvm::stable_sort(InOrder,
                    [](const View *A, const View *B) { return A->Of < B->Of; });

  OS << "namespace " << U.Public.Namespace << "::ast {\n\n";
  for (const View *V : InOrder)
    if (V->IsRule)
      OS << "class " << V->Name << ";\n";
  OS << '\n';
  for (const View *V : InOrder)
    writeClass(*V);
  OS << "// The rest defines the functions that are declared above.\n\n";
  for (const View *V : InOrder) {
    writeAccessors(*V, /*AsDefinitions=*/true);
    if (V->IsRule)
      writeVisit(*V);
  }
  OS << "} // namespace " << U.Public.Namespace << "::ast\n\n";
}

void cpp::writeViews(const Unit &U, StringRef HeaderName, Writer &OS) {
  std::string Guard = "LLGEN_VIEWS_" + U.Public.Namespace + "_H";
  // The runtime comes first, out of reach of the macros in %header.
  OS << "#ifndef " << Guard << "\n#define " << Guard << "\n\n"
     << "#include \"llgen/Runtime/View.h\"\n\n"
     << "#include \"" << HeaderName << "\"\n\n";
  ViewWriter(U, OS).write();
  OS << "#endif // " << Guard << '\n';
}
