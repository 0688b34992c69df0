//===- bench-java.cpp - Java beside tree-sitter ---------------------------===//

#include "Race.h"
#include "java.h"

using namespace bench;

int main(int Argc, char **Argv) {
  return race(Argc, Argv,
              {{"tree-sitter", Parser::Builds, byPeer<javaByTreeSitter>},
               {"llgen check", Parser::Plain, byDefault<java::parse>},
               {"llgen tree", Parser::Builds, withTree<java::parse>}});
}
