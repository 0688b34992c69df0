//===- bench-json.cpp - JSON beside its peers -----------------------------===//

#include "Race.h"
#include "json.h"
#include "json_table.h"

using namespace bench;

int main(int Argc, char **Argv) {
  return race(Argc, Argv,
              {{"bison+re2c", Parser::Plain, byPeer<jsonByRe2c>},
               {"bison+flex", Parser::Exact, byPeer<jsonByFlex>},
               {"coco/r", Parser::Exact, byPeer<jsonByCoco>},
               {"rapidjson", Parser::Exact, byPeer<jsonByRapidJSON>},
               {"simdjson", Parser::Exact, byPeer<jsonBySimdjson>},
               {"tree-sitter", Parser::Builds, byPeer<jsonByTreeSitter>},
               {"llgen check", Parser::Plain, byDefault<json::parse>},
               {"llgen no repair", Parser::Exact, withoutRepair<json::parse>},
               {"llgen tree", Parser::Builds, withTree<json::parse>},
               {"llgen table", Parser::Plain, byDefault<json_table::parse>}});
}
