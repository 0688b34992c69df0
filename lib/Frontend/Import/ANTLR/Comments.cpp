//===- Comments.cpp - Which rule a comment is about -----------------------===//
//
// A comment at the end of a line belongs to what stands before it, and any
// other to what follows. One in the middle of an alternative or a pattern moves
// above it, since those are laid out afresh.
//
//===----------------------------------------------------------------------===//

#include "Reader.h"

#include "llgen/Grammar/Spelling.h"

using namespace llgen;
using namespace llgen::import::antlr;
using llvm::StringRef;

namespace {

struct Comment {
  std::string Text;
  /// The end of the token before it, and the start of the one after it.
  std::uint32_t Previous, Next;
  /// Whether it is on the line of the token before it, and of the one after it.
  bool Trails, Leads;
  bool FollowsBlankLine;
};

} // namespace

static void add(const Comment &C, CommentList &List) {
  if (C.FollowsBlankLine && !List.empty())
    List.emplace_back();
  List.push_back(C.Text);
}

static void addAfter(const Comment &C, Comments &To) {
  if (!C.Trails && To.After.empty())
    To.After.emplace_back();
  To.After.push_back(C.Text);
}

/// Only the alternatives of a parser rule keep lines of their own.
static void attachWithin(const Comment &C, WrittenRule &R) {
  std::vector<Branch> &All = R.Branches;
  if (C.Previous >= All.back().Where.End)
    return addAfter(C, R.Remarks);
  if (R.IsLexical)
    return R.Remarks.Above.push_back(C.Text);

  auto Next = llvm::partition_point(
      All, [&](const Branch &B) { return B.Where.End <= C.Previous; });
  // A comment at the end of a line is about that line, even after a `|`.
  if (Next != All.begin() && C.Trails && !C.Leads &&
      C.Previous <= Next->Where.Begin)
    addAfter(C, std::prev(Next)->Remarks);
  else
    (Next == All.begin() ? R.Remarks : Next->Remarks).Above.push_back(C.Text);
}

static void attach(const Comment &C, File &Out) {
  if (C.Next <= Out.Name.Where.Begin)
    return add(C, Out.Header);
  auto Next = llvm::partition_point(Out.Rules, [&](const WrittenRule &R) {
    return R.Extent.End <= C.Previous;
  });
  if (Next != Out.Rules.begin() && C.Trails &&
      std::prev(Next)->Extent.End == C.Previous)
    addAfter(C, std::prev(Next)->Remarks);
  else if (Next == Out.Rules.end())
    add(C, Out.Footer);
  else if (C.Next <= Next->Extent.Begin)
    add(C, Next->Remarks.Above);
  else
    attachWithin(C, *Next);
}

void import::antlr::attachComments(Node Root, const SourceSet::Member &From,
                                   File &Out) {
  for (Node Leaf : Root.leaves()) {
    const StringRef Trivia = Leaf.leadingTrivia();
    if (!Trivia.contains('/'))
      continue;
    const std::uint32_t Next = From.place(Leaf.range()).Begin;
    const auto Previous = static_cast<std::uint32_t>(Next - Trivia.size());
    const std::string Text = withLineFeeds(Trivia);
    bool Trails = true;
    for (StringRef Rest = Text; Rest.contains('/');) {
      const std::size_t Breaks = Rest.take_front(Rest.find('/')).count('\n');
      Rest = Rest.substr(Rest.find('/'));
      const StringRef Whole = Rest.take_front(
          Rest[1] == '/' ? Rest.find('\n') : Rest.find("*/", 2) + 2);
      Rest = Rest.substr(Whole.size());
      Trails &= Breaks == 0;
      attach({Whole.rtrim().str(), Previous, Next, Trails, !Rest.contains('\n'),
              Breaks > 1},
             Out);
    }
  }
}
