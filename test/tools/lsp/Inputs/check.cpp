#include "llgen/Driver/FrontEnd.h"

#include <iostream>
#include <map>
#include <stdexcept>

namespace sample {

void check(llgen::Node Root, llgen::DiagnosticList &Diags) {
  // Neither of these may disturb the protocol.
  std::cout << "checking" << std::endl;
  std::cin.get();

  std::map<std::string_view, llgen::Range> Declared;
  for (llgen::Node N : Root.subtree()) {
    if (N.label() == "name" && !Declared.emplace(N.text(), N.range()).second)
      Diags.warning("declared-twice", N.range(), "declared twice")
          .Notes.push_back({Declared[N.text()], "first here"});
    if (N.label() != "used" || N.isRepaired() || Declared.count(N.text()))
      continue;
    if (N.text() == "fire")
      throw std::runtime_error("on fire");
    auto &D = Diags.error("unknown-name", N.range(), "unknown name");
    D.Fixes.push_back({{0, 0}, "let " + std::string(N.text()) + ";\n"});
    D.IsSure = true;
  }
}

} // namespace sample
