//===- Parse.h - Options and results of a parse -----------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_PARSE_H
#define LLGEN_RUNTIME_PARSE_H

#include "llgen/Runtime/Diagnostic.h"
#include "llgen/Runtime/Log.h"
#include "llgen/Runtime/State.h"
#include "llgen/Runtime/Tables.h"
#include "llgen/Runtime/Tree.h"

#include <functional>
#include <memory>

namespace llgen {

namespace detail {
struct RankingProbe;
} // namespace detail

enum class RepairMethod { None, Panic, FMQ, LeastCost, BurkeFisher, Ranked };

struct ParseOptions {
  RepairMethod Repair = RepairMethod::Ranked;
  /// Burke and Fisher's K: how many tokens a retry may go back.
  unsigned RetryWindow = 15;
  /// Their R: how many tokens past the error a retry must reach.
  unsigned RetryDistance = 4;
  /// Whether to resume at the grammar's `error` tokens. Such a recovery drops
  /// text without mending it, so --fix turns it off.
  bool UseErrorRules = true;
  /// Whether ranked repair adds notes that give its scores.
  bool ExplainRepairs = false;
  bool BuildTree = false;
  bool RunActions = true;
  /// The deepest that the parser's stack may grow.
  std::size_t MaxDepth = 4000000;
  /// Makes a lexer to use in place of the built-in one.
  std::function<std::unique_ptr<Lexer>(Source &)> MakeLexer;
  /// Sees, and may reword, each diagnostic before actions after it run.
  std::function<void(Diagnostic &)> OnDiagnostic;
  /// For llgen-train alone.
  detail::RankingProbe *Probe = nullptr;
};

enum class ParseStatus {
  Valid,    ///< The input is a sentence.
  Repaired, ///< It had errors; the tree and the actions have the mended text.
  Stopped,  ///< It had an error, and RepairMethod::None stopped there.
  Failed,   ///< A limit was hit, or predicates blocked every repair.
};

struct ParseResult {
  ParseStatus Status = ParseStatus::Valid;
  std::vector<Diagnostic> Diagnostics;
  /// Empty unless BuildTree is set and the status is Valid or Repaired.
  Tree Syntax;
  /// The parser operations spent on repair.
  std::uint64_t RepairSteps = 0;
  /// Keeps the text of inserted tokens alive.
  std::shared_ptr<const detail::Log> Record;
};

namespace detail {

/// The C++ of one grammar, for one parse. Generated code derives from it.
class Semantics {
public:
  virtual ~Semantics() = default;
  /// The object that %state names, if any.
  virtual State *state() { return nullptr; }
  virtual bool predicate(std::uint32_t, const Token & /*Prev*/,
                         const Token & /*Next*/) {
    return true;
  }
  virtual void now(std::uint32_t, const Token & /*Prev*/,
                   const Token & /*Next*/) {}
  /// Whether act() needs the log.
  virtual bool hasActions() const { return false; }
  /// Runs the events that earlier calls have not. Stops short of an action
  /// whose $next is not consumed yet.
  virtual void act(const Source &, const Log &) {}
};

/// A direct-coded lexer and parser. Returns whether the whole of \p Src is a
/// sentence, and if \p Out is set logs it there as the table driver would.
/// Ignores %commit. May give up on anything unusual: the table driver then
/// starts afresh, so errors have one implementation.
using DirectParser = bool (*)(const Source &Src, std::uint32_t Entry,
                              Semantics &Sem, std::size_t MaxDepth, Log *Out);

/// All that is constant about a generated or loaded parser.
struct Language {
  const Tables *Table = nullptr;
  LexHook Hook = nullptr;
  DirectParser Direct = nullptr;
};

class Repairer;

/// Parses \p Src, calling \p Mend, if there is one, at each error. Most callers
/// want parse() in Repair/Repair.h, which picks the repairer from the options.
ParseResult runParser(const Language &Lang, std::uint32_t Entry, Source &Src,
                      Semantics &Sem, const ParseOptions &Options,
                      Repairer *Mend);

} // namespace detail
} // namespace llgen

#endif // LLGEN_RUNTIME_PARSE_H
