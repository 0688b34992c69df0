//===- Print.cpp - A comparison as text or JSON ---------------------------===//

#include "llgen/Diff/Diff.h"
#include "llgen/Runtime/Detail/Text.h"

#include "llvm/Support/JSON.h"

using namespace llgen;
using llgen::detail::visibleText;
using Verdict = Inclusion::Verdict;

static const char *nameOf(Difference::Kind What) {
  static const char *const Words[] = {"added", "removed", "changed", "renamed"};
  return Words[static_cast<unsigned>(What)];
}

static const char *nameOf(Verdict Is) {
  static const char *const Words[] = {"proved", "searched", "refuted",
                                      "unsure"};
  return Words[static_cast<unsigned>(Is)];
}

static void printDifference(const Difference &D, llvm::raw_ostream &OS) {
  OS << nameOf(D.What) << ' ' << D.Category << ' ';
  if (D.What == Difference::Kind::Renamed)
    OS << visibleText(D.Removed.front()) << " to ";
  OS << visibleText(D.Name) << '\n';
  if (D.What == Difference::Kind::Renamed)
    return;
  bool IsTokenSet =
      D.Category == "first" || D.Category == "follow" || D.Category == "cell";
  auto Print = [&](const char *Sign, const std::vector<std::string> &Parts) {
    for (std::size_t I = 0; I != Parts.size(); ++I)
      OS << (I && IsTokenSet ? " " : Sign) << visibleText(Parts[I])
         << (IsTokenSet && I + 1 != Parts.size() ? "" : "\n");
  };
  Print("  - ", D.Removed);
  Print("  + ", D.Added);
}

static const char *sampling(const Inclusion &I) {
  return I.CoversAllTexts ? "" : ", with sample texts for tokens";
}

static void printReach(const Inclusion &I, llvm::raw_ostream &OS) {
  if (!I.IsShortest)
    OS << "  searched for a shorter one up to length " << I.Length
       << sampling(I) << '\n';
}

static void printInclusion(const Inclusion &I, const char *Ours,
                           const char *Theirs, llvm::raw_ostream &OS) {
  switch (I.Is) {
  case Verdict::Proved:
    OS << "proved: " << Theirs << " accepts all that " << Ours << " does\n";
    break;
  case Verdict::Searched:
    OS << "searched: " << Theirs << " accepts all that " << Ours
       << " does up to length " << I.Length << sampling(I) << '\n';
    break;
  case Verdict::Refuted:
    OS << "only in " << Ours << ": " << visibleText(*I.Witness) << '\n';
    printReach(I, OS);
    break;
  case Verdict::Unsure:
    OS << "unsure: whether " << Theirs << " accepts all that " << Ours
       << " does depends on predicates or hooks, which need the compiled "
          "parser\n";
    if (I.Witness)
      OS << "  unchecked, perhaps " << Ours
         << " alone accepts: " << visibleText(*I.Witness) << '\n';
    break;
  }
}

static void printTrees(const TreeComparison &T, llvm::raw_ostream &OS) {
  switch (T.Is) {
  case Verdict::Proved:
    OS << "proved: each text of both keeps its tree\n";
    break;
  case Verdict::Searched:
    OS << "searched: each text of both keeps its tree up to length " << T.Length
       << sampling(T) << '\n';
    break;
  case Verdict::Refuted:
    OS << "changed tree: " << visibleText(*T.Witness)
       << "\n  old: " << visibleText(T.Change->Old)
       << "\n  new: " << visibleText(T.Change->New) << '\n';
    if (!T.Change->Reason.empty())
      OS << "  " << visibleText(T.Change->Reason) << '\n';
    printReach(T, OS);
    break;
  case Verdict::Unsure:
    OS << "unsure: whether each text keeps its tree depends on predicates or "
          "hooks, which need the compiled parser\n";
    break;
  }
}

void llgen::printDiffText(const GrammarDiff &Diff, llvm::raw_ostream &OS) {
  for (const Difference &D : Diff.Structure)
    printDifference(D, OS);
  for (const LanguageComparison &L : Diff.Languages) {
    if (Diff.Languages.size() > 1)
      OS << "from " << L.Start << ":\n";
    printInclusion(L.OldInNew, "old", "new", OS);
    printInclusion(L.NewInOld, "new", "old", OS);
    if (L.Trees)
      printTrees(*L.Trees, OS);
  }
}

/// LLVM would leave some control characters as they are.
static void printText(const char *Key, const std::string &Text,
                      llvm::json::OStream &J) {
  J.attributeBegin(Key);
  J.rawValue(detail::quoteJSON(Text));
  J.attributeEnd();
}

static void printJSON(const Difference &D, llvm::json::OStream &J) {
  J.attribute("change", nameOf(D.What));
  J.attribute("category", D.Category);
  printText("name", D.Name, J);
  auto List = [&](const char *Key, const std::vector<std::string> &Parts) {
    J.attributeArray(Key, [&] {
      for (const std::string &Part : Parts)
        J.rawValue(detail::quoteJSON(Part));
    });
  };
  List("removed", D.Removed);
  List("added", D.Added);
}

static void printJSON(const Inclusion &I, llvm::json::OStream &J) {
  J.attribute("verdict", nameOf(I.Is));
  if (I.Witness) {
    printText("witness", *I.Witness, J);
    J.attribute("shortest", I.IsShortest);
  }
  if (I.Is != Verdict::Proved) {
    J.attribute("length", I.Length);
    J.attribute("allTexts", I.CoversAllTexts);
  }
}

static void printJSON(const TreeComparison &T, llvm::json::OStream &J) {
  printJSON(static_cast<const Inclusion &>(T), J);
  if (!T.Change)
    return;
  printText("old", T.Change->Old, J);
  printText("new", T.Change->New, J);
  if (!T.Change->Reason.empty())
    printText("reason", T.Change->Reason, J);
}

void llgen::printDiffJSON(const GrammarDiff &Diff, llvm::raw_ostream &OS) {
  llvm::json::OStream J(OS, 2);
  J.object([&] {
    J.attributeArray("structure", [&] {
      for (const Difference &D : Diff.Structure)
        J.object([&] { printJSON(D, J); });
    });
    J.attributeArray("languages", [&] {
      for (const LanguageComparison &L : Diff.Languages)
        J.object([&] {
          J.attribute("start", L.Start);
          J.attributeObject("oldInNew", [&] { printJSON(L.OldInNew, J); });
          J.attributeObject("newInOld", [&] { printJSON(L.NewInOld, J); });
          if (L.Trees)
            J.attributeObject("trees", [&] { printJSON(*L.Trees, J); });
        });
    });
  });
  OS << '\n';
}
