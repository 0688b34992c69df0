//===- Doubts.cpp - What a repair may have got wrong ----------------------===//

#include "Doubts.h"
#include "rusty.ast.h"

#include "llvm/ADT/STLExtras.h"
#include "llvm/ADT/StringExtras.h"

using namespace rusty;
using llgen::Node;
using llgen::Range;

static bool mayLoseName(Node Repair) {
  return Repair.isDeleted() ||
         (Repair.isInserted() && Repair.isToken(Tok_identifier));
}

static bool movesScope(Node Repair) {
  return Repair.isToken(Tok_lbrace) || Repair.isToken(Tok_rbrace) ||
         Repair.isToken(Tok_open) || Repair.isToken(Tok_close);
}

/// A region for each repair. They may overlap.
static std::vector<Range> findRegions(const llgen::Source &Src, Node Root) {
  std::vector<Range> Found;
  // The item, and then the statements, around the node that is walked.
  std::vector<Node> Around;
  unsigned NumBlocks = 0;
  auto IsUnit = [](Node N) { return N.as<ast::Item>() || N.as<ast::Stmt>(); };
  auto Add = [&](Node Unit) {
    // An inserted ";" or line end may have cut one statement in two.
    Found.push_back({Src.lineAround(Unit.range().Begin).Begin,
                     Src.lineAround(Unit.range().End).End});
  };
  Root.walk(
      [&](Node N) {
        if (!N.isRepaired())
          return false;
        if (IsUnit(N))
          Around.push_back(N);
        NumBlocks += N.isRule(Rule_Block);
        if (N.isRule())
          return true;
        if (mayLoseName(N) && !NumBlocks)
          Found.push_back({0, Src.end()});
        else
          Add(mayLoseName(N) || movesScope(N) ? Around.front() : Around.back());
        return false;
      },
      [&](Node N) {
        if (IsUnit(N))
          Around.pop_back();
        NumBlocks -= N.isRule(Rule_Block);
      });
  return Found;
}

Doubts::Doubts(const llgen::Source &Src, Node Root) {
  std::vector<Range> Found = findRegions(Src, Root);
  llvm::sort(Found, [](Range A, Range B) { return A.Begin < B.Begin; });
  for (Range Next : Found) {
    if (Regions.empty() || Regions.back().End < Next.Begin)
      Regions.push_back(Next);
    Regions.back().End = std::max(Regions.back().End, Next.End);
  }

  auto IsInWord = [](char C) { return llvm::isAlnum(C) || C == '_'; };
  for (Range Region : Regions)
    for (llvm::StringRef Rest = Src.text(Region); !Rest.empty();
         Rest = Rest.drop_while(IsInWord).drop_until(IsInWord))
      Words.insert(Rest.take_while(IsInWord));
}

bool Doubts::covers(llgen::Token Name) const {
  auto Region = llvm::partition_point(
      Regions, [&](Range R) { return R.End < Name.range().End; });
  return Region != Regions.end() && Region->Begin <= Name.range().Begin;
}
