//===- Templates.h - The templates of a grammar -----------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_TEMPLATES_H
#define LLGEN_LIB_FRONTEND_TEMPLATES_H

#include "Compose.h"

#include "llvm/ADT/MapVector.h"

namespace llgen::syntax {

struct Template {
  /// Its definition, and then each `|=`. They have equally many parameters.
  std::vector<Rule> Parts;
  /// The names of its instances.
  std::vector<std::string> Instances;

  const Rule &definition() const { return Parts.front(); }
  std::size_t arity() const { return definition().TemplateParameters.size(); }
};

using TemplateTable =
    llvm::MapVector<std::string, Template, llvm::StringMap<unsigned>>;

/// The number of the parameter of \p Owner that \p W names, if it names one.
std::optional<std::size_t> parameterNumber(const Rule &Owner, const Word &W);

/// Whether \p D may name a template, to describe all its instances.
inline bool describesRules(const Directive &D) {
  return D.Keyword == "%type" || D.Keyword == "%name" ||
         D.Keyword == "%message" || D.Keyword == "%expect";
}

/// Moves the templates out of \p Whole, and checks them and all their uses. A
/// wrong use is erased, so what is left can be expanded, and in finitely many
/// steps.
TemplateTable takeTemplates(Composition &Whole, Reporter &Report);

} // namespace llgen::syntax

#endif // LLGEN_LIB_FRONTEND_TEMPLATES_H
