//===- Omissions.h - What an import leaves out ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_FRONTEND_IMPORT_OMISSIONS_H
#define LLGEN_LIB_FRONTEND_IMPORT_OMISSIONS_H

#include "llgen/Grammar/Reporter.h"

#include "llvm/ADT/StringExtras.h"

#include <map>

namespace llgen::import {

/// Warns once of each kind of thing that is left out, at its first place.
class Omissions {
public:
  void add(const std::string &What, Range Where) {
    ++Kinds.try_emplace(What, Sites{Where}).first->second.Count;
  }

  void report(Reporter &Report) const {
    for (const auto &[What, Found] : Kinds)
      Report.warning("not-imported", Found.First,
                     What + " is not carried over" +
                         (Found.Count == 1
                              ? ""
                              : " (" + llvm::utostr(Found.Count) + " in all)"));
  }

private:
  struct Sites {
    Range First;
    unsigned Count = 0;
  };
  std::map<std::string, Sites> Kinds;
};

} // namespace llgen::import

#endif // LLGEN_LIB_FRONTEND_IMPORT_OMISSIONS_H
