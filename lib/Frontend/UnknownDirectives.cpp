//===- UnknownDirectives.cpp - Words with % that mean nothing -------------===//

#include "UnknownDirectives.h"

#include "Generated/llg.h"

namespace llgen::syntax {

using llvm::StringRef;

/// The directive that is nearest to \p Name, and whether it is near enough to
/// be what was meant. Directives are short, so two edits are often too many,
/// unless they only reorder the letters.
static std::pair<StringRef, bool> findNearest(StringRef Name) {
  const detail::Tables &Table = *llg::language().Table;
  std::optional<std::pair<unsigned, StringRef>> Best;
  for (std::uint32_t Kind = 0; Kind != Table.NumTerminals; ++Kind) {
    StringRef Known = Table.TerminalText[Kind];
    if (Kind == llg::Tok_directive || Known.take_front() != "%")
      continue;
    unsigned Distance = Known.edit_distance(Name);
    if (Distance == 2 && std::is_permutation(Known.begin(), Known.end(),
                                             Name.begin(), Name.end()))
      Distance = 1;
    if (!Best || std::pair(Distance, Known) < *Best)
      Best = {Distance, Known};
  }
  return {Best->second, Best->first <= (Name.size() - 1) / 3};
}

UnknownDirectives::UnknownDirectives(Node Root, const SourceSet::Member &File)
    : File(File) {
  if (!Root)
    return;
  bool InOperands = false, InRules = false;
  for (Node Leaf : Root.leaves()) {
    if (Leaf.isInserted())
      continue;
    StringRef Text = Leaf.text();
    InRules |= Leaf.kind() == llg::Tok_percent_productions;
    InOperands &= Text != ";" && Text.take_front() != "%" &&
                  Leaf.leadingTrivia().find_first_of("\r\n") == StringRef::npos;
    if (Leaf.kind() == llg::Tok_directive) {
      auto [Nearest, IsClose] = findNearest(Text.lower());
      Uses.push_back({Leaf.range(), Leaf.range(), Nearest, IsClose, InRules});
      InOperands = true;
    } else if (InOperands) {
      Uses.back().Extent.End = Leaf.range().End;
    }
  }
}

std::optional<Source> UnknownDirectives::blankOut() const {
  if (llvm::all_of(Uses, [](const Use &U) { return U.IsMisspelling; }))
    return std::nullopt;
  std::string Text(File.Src.text());
  for (const Use &U : Uses) {
    // In a rule, the rest of the line may open or close a group.
    Range Blank = U.IsInRule ? U.Name : U.Extent;
    if (!U.IsMisspelling)
      std::fill(Text.begin() + Blank.Begin, Text.begin() + Blank.End, ' ');
  }
  return Source(std::string(File.Src.name()), std::move(Text));
}

bool UnknownDirectives::touches(Range Where) const {
  auto Next = llvm::partition_point(Uses, [&](const Use &U) {
    return File.place(U.Extent).End <= Where.Begin;
  });
  return Next != Uses.end() &&
         File.place(Next->Extent).Begin < std::max(Where.End, Where.Begin + 1);
}

void UnknownDirectives::report(Reporter &Report) const {
  llvm::erase_if(Report.Diagnostics, [&](const Diagnostic &D) {
    return touches(D.Where) || llvm::any_of(D.Fixes, [&](const FixIt &Fix) {
             return touches(Fix.Where);
           });
  });
  for (const Use &U : Uses) {
    Diagnostic &D = Report.error(
        "unknown-directive", File.place(U.Name),
        "unknown directive '" + StringRef(File.Src.text(U.Name)) + "'; " +
            (U.IsMisspelling ? "did you mean '" : "the nearest is '") +
            U.Nearest + (U.IsMisspelling ? "'?" : "'"));
    if (U.IsMisspelling)
      D.Fixes.push_back({File.place(U.Name), U.Nearest.str()});
  }
}

} // namespace llgen::syntax
