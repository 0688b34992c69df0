//===- StressTest.cpp - The check that llgen-stress makes -----------------===//

#include "Support/CompileText.h"
#include "llgen/Analysis/Forks.h"
#include "llgen/Driver/Sentences.h"

#include "gtest/gtest.h"

using namespace llgen;

namespace {

/// Derives sentences of \p Rules under `%lookahead auto`, and gives them to a
/// parser that forks or, as a faulty one might, does not. Returns the text of
/// one that it wrongly refuses.
std::optional<std::string> findRefusal(const std::string &Rules, bool Forks) {
  const auto Auto = compileText("%lookahead auto " + Rules);
  const auto Plain = compileText(Rules);
  detail::DriverTarget Target;
  Target.Lang.Table = &Auto->Table.View;
  Target.Parse = [&](std::uint32_t Entry, Source &Src,
                     const ParseOptions &Options) {
    detail::Semantics NoActions;
    return detail::runParser({&(Forks ? Auto : Plain)->Table.View}, Entry, Src,
                             NoActions, Options, nullptr);
  };
  detail::SentenceMaker Maker(Target, 0);
  Maker.MustTry = [&](ProductionId P, TokenKind Next) {
    return mustTry(Auto->Lowered, Auto->Choices, P, TerminalId{Next});
  };
  std::vector<bool> Taken(Auto->Table.View.AlternativeRule.size());
  Maker.cover(Taken);
  if (!Maker.WronglyRefused)
    return std::nullopt;
  return Maker.spell(*Maker.WronglyRefused);
}

TEST(Stress, FindsASentenceThatAFaultyParserRefuses) {
  const std::string Rules = "%productions S ::= A | 'x' 'b' ; A ::= 'x' 'a' ;";
  EXPECT_EQ(findRefusal(Rules, /*Forks=*/false), "x b");
  EXPECT_EQ(findRefusal(Rules, /*Forks=*/true), std::nullopt);
}

TEST(Stress, TakesAGuardAsAnExcuse) {
  EXPECT_EQ(findRefusal("%productions S ::= %peek('x') 'x' 'a' | 'x' 'b' ;",
                        /*Forks=*/true),
            std::nullopt);
}

} // namespace
