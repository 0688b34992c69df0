//===- Parse.h - Options and results of a parse -----------------*- C++ -*-===//

#ifndef LLGEN_RUNTIME_PARSE_H
#define LLGEN_RUNTIME_PARSE_H

#include "llgen/Runtime/Detail/Language.h"
#include "llgen/Runtime/Diagnostic.h"
#include "llgen/Runtime/Tree.h"

#include <functional>
#include <memory>

namespace llgen {

namespace detail {
class Machine;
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
  std::size_t MaxDepth = 16000000;
  /// Makes a lexer to use in place of the built-in one.
  std::function<std::unique_ptr<Lexer>(Source &)> MakeLexer;
  /// Sees, and may reword, each diagnostic before actions after it run.
  std::function<void(Diagnostic &)> OnDiagnostic;
  /// Whether a %commit may drop the text before it from a source that has a
  /// Reader, so that memory stays bounded. Tokens from there lose their text,
  /// and diagnostics that OnDiagnostic has seen are not kept. No effect with
  /// BuildTree.
  bool DropCommitted = false;

  /// \name For llgen's own tools.
  /// @{
  detail::RankingProbe *Probe = nullptr;
  /// Whether ParseResult::Record must hold every token and event.
  bool KeepLog = false;
  /// Whether ParseResult gets the diagnostics. If not, OnDiagnostic may move
  /// from them.
  bool KeepDiagnostics = true;
  /// Whether to bound the memory that errors take. A long deletion is then made
  /// and reported in parts, and a long run of repairs counts as a %commit.
  bool BoundMemory = false;
  /// Sees the machine at each error, before repair does. If it returns true,
  /// the parse stops there with no diagnostic.
  std::function<bool(detail::Machine &)> StopsAtError;
  /// @}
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

class Repairer;

/// Parses \p Src, calling \p Mend, if there is one, at each error. Most callers
/// want parse() in Repair/Repair.h, which picks the repairer from the options.
ParseResult runParser(const Language &Lang, std::uint32_t Entry, Source &Src,
                      Semantics &Sem, const ParseOptions &Options,
                      Repairer *Mend);

} // namespace detail
} // namespace llgen

#endif // LLGEN_RUNTIME_PARSE_H
