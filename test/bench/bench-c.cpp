//===- bench-c.cpp - Preprocessed C beside its peers ----------------------===//

#include "Race.h"
#include "c.h"

using namespace bench;

int main(int Argc, char **Argv) {
  return race(Argc, Argv,
              {{"bison+re2c", Parser::Plain, byPeer<cByRe2c>},
               {"bison+flex", Parser::Exact, byPeer<cByFlex>},
               {"tree-sitter", Parser::Builds, byPeer<cByTreeSitter>},
               {"llgen check", Parser::Plain, byDefault<c::parse>},
               {"llgen no repair", Parser::Exact, withoutRepair<c::parse>},
               {"llgen tree", Parser::Builds, withTree<c::parse>}});
}
