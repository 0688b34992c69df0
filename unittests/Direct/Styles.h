//===- Styles.h - Runs one input through every parser -----------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_DIRECT_STYLES_H
#define LLGEN_UNITTESTS_DIRECT_STYLES_H

#include "Generated.h"
#include "Runtime/FastPath/FastPath.h"
#include "Support/RandomGrammar.h"

#include "gtest/gtest.h"

namespace llgen::detail {

/// Predicates are a hash of all that they may read, so a parser that shows them
/// a wrong token, or runs a %now at a wrong time, takes another path.
class Scrambler : public Semantics {
public:
  bool predicate(std::uint32_t Number, const Token &Prev,
                 const Token &Next) override {
    return !Random(mix(Number, Prev, Next)).oneIn(3);
  }
  void now(std::uint32_t Number, const Token &Prev,
           const Token &Next) override {
    History = mix(Number, Prev, Next);
  }

  std::uint64_t History = 0;

private:
  std::uint64_t mix(std::uint64_t Hash, const Token &Prev,
                    const Token &Next) const {
    for (const Token &T : {Prev, Next})
      Hash = ((Hash * 31 + T.kind()) * 31 + T.range().Begin) * 31 +
             T.text().size();
    return History * 1009 + Hash;
  }
};

inline std::vector<std::uint32_t> flatten(const Log &L) {
  std::vector<std::uint32_t> Words = L.Events;
  for (const Lexeme &T : L.Tokens)
    Words.insert(Words.end(), {T.Offset, T.Length, T.Kind, T.Reason});
  return Words;
}

inline std::vector<std::uint32_t> flatten(const Tree &Syntax) {
  std::vector<std::uint32_t> Words;
  for (Node N : Syntax.root().subtree())
    Words.insert(Words.end(), {N.parent().index(), N.range().Begin,
                               N.range().End, N.isRule() ? N.rule() : N.kind(),
                               N.isRule() ? N.alternative() : ~0U,
                               N.label().empty() ? 0U : N.label().back()});
  return Words;
}

/// Input that comes in pieces is left to the Machine.
inline Source inPieces(const std::string &Text) {
  return {"input", [Text](std::string &Piece) {
            Piece += Text;
            return false;
          }};
}

class Styles {
public:
  Styles(const Compilation &C, DirectParser Direct = {})
      : Lang{&C.Table.View, lexHook, nullptr}, Direct(Direct) {
    Options.BuildTree = Options.KeepLog = true;
  }

  ParseStatus byMachine(const std::string &Text) const {
    Source Src = inPieces(Text);
    Scrambler Sem;
    return runParser(Lang, 0, Src, Sem, Options, nullptr).Status;
  }

  bool accepts(bool (*Check)(const FastJob &), const std::string &Text) const {
    Scrambler Sem;
    return Check({Lang, Source("input", Text), 0, Sem, Options.MaxDepth});
  }
  bool directAccepts(const std::string &Text) const {
    return accepts(Direct.Check, Text);
  }

  struct Outcome {
    bool IsValid;
    /// Whether the fast path accepts it.
    bool IsFast;
  };

  /// Expects the fast parsers to agree with each other and, where they accept
  /// \p Text, with the Machine. With no direct parser, runs only the tables.
  Outcome run(const std::string &Text) const {
    SCOPED_TRACE(Text);
    Source Pieces = inPieces(Text), Whole("input", Text);
    Scrambler MachineSem;
    ParseResult Expected =
        runParser(Lang, 0, Pieces, MachineSem, Options, nullptr);
    Outcome Got{Expected.Status == ParseStatus::Valid,
                accepts(checkByTable, Text)};
    EXPECT_TRUE(Got.IsValid || !Got.IsFast);
    auto Agrees = [&](auto Parser) {
      Scrambler Sem;
      return Parser(FastJob{Lang, Whole, 0, Sem, Options.MaxDepth}) ==
                 Got.IsFast &&
             (!Got.IsFast || Sem.History == MachineSem.History);
    };
    auto IsComparable = [&] {
      return Got.IsFast && !testing::Test::HasFailure();
    };

    Log Record;
    EXPECT_TRUE(Agrees(checkByTable));
    EXPECT_TRUE(Agrees([&](auto Job) { return logByTable(Job, Record); }));
    if (IsComparable()) {
      EXPECT_EQ(flatten(Record), flatten(*Expected.Record));
    }
    if (!Direct.Check)
      return Got;
    auto Nodes = std::make_shared<TreeStorage>(*Lang.Table, Whole);
    EXPECT_TRUE(Agrees(Direct.Check));
    EXPECT_TRUE(
        Agrees([&](auto Job) { return Direct.BuildTree(Job, *Nodes); }));
    if (IsComparable()) {
      EXPECT_EQ(flatten(Tree(Nodes)), flatten(Expected.Syntax));
    }
    return Got;
  }

  /// The same, but the fast path must accept \p Text if it is valid. Returns
  /// whether it is.
  bool compare(const std::string &Text) const {
    Outcome Got = run(Text);
    EXPECT_EQ(Got.IsFast, Got.IsValid) << Text;
    return Got.IsValid;
  }

  ParseOptions Options;

private:
  Language Lang;
  DirectParser Direct;
};

} // namespace llgen::detail

#endif // LLGEN_UNITTESTS_DIRECT_STYLES_H
