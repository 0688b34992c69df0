//===- TreeSitter.cpp - JSON, C and Java by tree-sitter -------------------===//

#include "Peers.h"

#include <tree_sitter/api.h>

// NOLINTBEGIN(readability-identifier-naming)
extern "C" const TSLanguage *tree_sitter_json();
extern "C" const TSLanguage *tree_sitter_c();
extern "C" const TSLanguage *tree_sitter_java();
// NOLINTEND(readability-identifier-naming)

using namespace bench;

namespace {

struct SitterTree : Built {
  explicit SitterTree(TSTree *Owned) : Tree(Owned, ts_tree_delete) {}

  Census count() const override {
    Census Total;
    TSTreeCursor At = ts_tree_cursor_new(ts_tree_root_node(Tree.get()));
    for (bool More = true; More;) {
      while (ts_tree_cursor_goto_first_child(&At))
        ++Total.Nodes;
      ++Total.Tokens;
      while (More && !ts_tree_cursor_goto_next_sibling(&At))
        More = ts_tree_cursor_goto_parent(&At);
    }
    ts_tree_cursor_delete(&At);
    return Total;
  }

  std::unique_ptr<TSTree, void (*)(TSTree *)> Tree;
};

Outcome parse(const TSLanguage *Language, Text In) {
  TSParser *Parser = ts_parser_new();
  ts_parser_set_language(Parser, Language);
  TSTree *Tree = ts_parser_parse_string(Parser, nullptr, In.Begin,
                                        static_cast<uint32_t>(In.Size));
  ts_parser_delete(Parser);
  if (!Tree)
    return {};
  return {!ts_node_has_error(ts_tree_root_node(Tree)), 0,
          std::make_unique<SitterTree>(Tree)};
}

} // namespace

Outcome bench::jsonByTreeSitter(Text In) {
  return parse(tree_sitter_json(), In);
}

Outcome bench::cByTreeSitter(Text In) { return parse(tree_sitter_c(), In); }

Outcome bench::javaByTreeSitter(Text In) {
  return parse(tree_sitter_java(), In);
}
