//===- ParseText.h - Trees of inline inputs ---------------------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_TRANSFORM_PARSETEXT_H
#define LLGEN_UNITTESTS_TRANSFORM_PARSETEXT_H

#include "Support/CompileText.h"
#include "llgen/Runtime/Parse.h"

namespace llgen {

/// Calls \p Check with the root of the tree of \p Text, which is null if that
/// is no sentence, and returns its result.
template <typename Fn>
auto withTree(const Compilation &C, std::string Text, Fn Check) {
  Source Src("input", std::move(Text));
  detail::Semantics None;
  ParseOptions Options;
  Options.Repair = RepairMethod::None;
  Options.BuildTree = true;
  ParseResult Result =
      detail::runParser({&C.Table.View}, 0, Src, None, Options, nullptr);
  return Check(Result.Syntax.root());
}

/// The tokens of \p Text with brackets round each node of several children and
/// labels in front, or "error".
inline std::string bracket(const Compilation &C, std::string Text) {
  return withTree(C, std::move(Text), [](Node Root) -> std::string {
    if (!Root)
      return "error";
    std::string Out;
    auto IsBracketed = [](Node N) { return N.children().size() > 1; };
    Root.walk(
        [&](Node N) {
          if (!N.label().empty())
            Out.append(N.label()).append(":");
          if (N.isToken())
            Out += N.text();
          else if (IsBracketed(N))
            Out += '[';
          return true;
        },
        [&](Node N) { Out += IsBracketed(N) ? "]" : ""; });
    return Out;
  });
}

} // namespace llgen

#endif // LLGEN_UNITTESTS_TRANSFORM_PARSETEXT_H
