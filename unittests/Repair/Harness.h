//===- Harness.h - Parsing with repair, for tests ---------------*- C++ -*-===//

#ifndef LLGEN_UNITTESTS_REPAIR_HARNESS_H
#define LLGEN_UNITTESTS_REPAIR_HARNESS_H

#include "Support/RandomGrammar.h"
#include "Support/Scale.h"
#include "llgen/Repair/Repair.h"
#include "llgen/Runtime/Tracked.h"

namespace llgen {

inline constexpr RepairMethod RepairingMethods[] = {
    RepairMethod::Panic, RepairMethod::FMQ, RepairMethod::LeastCost,
    RepairMethod::BurkeFisher, RepairMethod::Ranked};

/// One parse, with the source that its result refers to.
struct Attempt {
  Attempt(const Compilation &C, std::string Text, RepairMethod Method,
          detail::Semantics *Sem = nullptr, bool UseErrorRules = false)
      : Src("input", std::move(Text)) {
    ParseOptions Options;
    Options.Repair = Method;
    Options.BuildTree = Options.KeepLog = true;
    Options.UseErrorRules = UseErrorRules;
    detail::Semantics None;
    Result = detail::parse({&C.Table.View}, 0, Src, Sem ? *Sem : None, Options);
  }

  Source Src;
  ParseResult Result;
};

struct NeverHolds : detail::Semantics {
  bool predicate(std::uint32_t, const Token &, const Token &) override {
    return false;
  }
};

/// The code of a grammar whose %now blocks declare a type, enter a scope and
/// leave it.
struct TypeNames : detail::Semantics {
  State *state() override { return Known.get(); }
  void resetState() override { Known = std::make_unique<Names>(); }
  bool predicate(std::uint32_t, const Token &, const Token &Next) override {
    return Known->Types.lookup(Next.text());
  }
  void now(std::uint32_t Block, const Token &Prev, const Token &) override {
    if (Block == 0)
      Known->Types.declare(Prev.text(), true);
    else if (Block == 1)
      Known->Types.enter();
    else
      Known->Types.leave();
  }

  struct Names : State {
    ScopedNames<bool> Types{*this};
  };
  std::unique_ptr<Names> Known = std::make_unique<Names>();
};

/// Draws grammars until one compiles with a conflict.
inline RandomGrammar randomConflictedGrammar(Random &Rng) {
  CompileOptions Picky;
  Picky.WarningsAreErrors = true;
  for (;;) {
    std::string Text = randomGrammarText(Rng);
    std::unique_ptr<Compilation> Compiled = compileText(Text);
    if (Compiled && Compiled->Table.View.NumTerminals > 1 &&
        !compileText(Text, Picky))
      return {Text, std::move(Compiled)};
  }
}

/// A sentence with \p NumEdits random edits.
inline Sentence randomDamage(const Grammar &G, Random &Rng, unsigned NumEdits) {
  Sentence Tokens = randomSentence(G, Rng).value_or(Sentence());
  while (NumEdits--)
    Tokens = damage(G, Rng, std::move(Tokens));
  return Tokens;
}

} // namespace llgen

#endif // LLGEN_UNITTESTS_REPAIR_HARNESS_H
