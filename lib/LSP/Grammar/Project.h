//===- Project.h - The grammars of a workspace ------------------*- C++ -*-===//

#ifndef LLGEN_LIB_LSP_GRAMMAR_PROJECT_H
#define LLGEN_LIB_LSP_GRAMMAR_PROJECT_H

#include "../Findings.h"
#include "../Workspace.h"
#include "llgen/Driver/FrontEnd.h"
#include "llgen/Frontend/Occurrences.h"
#include "llgen/Tables/Compile.h"

#include <set>

namespace llgen::lsp {

/// The parser of grammar files, with no actions.
const FrontEnd &grammarParser();

/// A range in its own file.
struct Place {
  Snapshot Text;
  Range Where;

  /// Orders places by their starts. One file has one key, whatever its URI.
  std::pair<std::string, std::uint32_t> key() const {
    return {Text->identity(), Where.Begin};
  }
};

/// A file with all that it imports, as the editor has them. Each analysis is
/// made on first use.
class Unit {
public:
  Unit(const Snapshot &Root, Workspace &Files, const CompileOptions &Options);
  Unit(const Unit &) = delete;

  bool isFresh() const { return Read.areFresh(); }
  const Document &root() const { return *Root; }
  bool imports(const std::string &Identity) const;
  bool has(const std::string &Identity) const { return Bases.count(Identity); }

  const std::vector<Occurrence> &occurrences() const { return Occurrences; }
  /// The occurrence that starts at, holds or ends at \p Offset of a file.
  const Occurrence *occurrenceAt(const std::string &Identity,
                                 std::uint32_t Offset) const;
  /// The definition of the rule or template that holds \p Where, if one does.
  const Occurrence *ruleAround(Range Where) const;

  /// \p Offset of a file of this unit, as an offset of its occurrences.
  std::uint32_t offsetOf(const std::string &Identity,
                         std::uint32_t Offset) const {
    return Bases.at(Identity) + Offset;
  }
  Place locate(Range Where) const;
  /// The file that an occurrence of the kind File names, if it is readable.
  Snapshot importedBy(const Occurrence &Import) const;

  /// What `llgen --check` reports, short of the errors in C++.
  const Findings &findings(const Client &Editor);
  /// Has FIRST and FOLLOW, or is null if the grammar cannot be read.
  const Compilation *sets();

private:
  SourceSet openSources();

  Snapshot Root;
  const CompileOptions &Options;
  Dependencies Read;
  SourceSet Sources;
  std::vector<Occurrence> Occurrences;
  /// By identity, where each file starts among the offsets of Sources.
  std::map<std::string, std::uint32_t> Bases;
  std::optional<Findings> Found;
  std::optional<std::unique_ptr<Compilation>> Sets;
};

/// Knows which grammars a file is a part of. A Unit lasts until the next call
/// of update() or rescan().
class Project {
public:
  Project(Workspace &Files, CompileOptions Options)
      : Files(Files), Options(Options) {}

  /// Follows the changes to the workspace.
  void update();
  /// The same, but also looks for new files when the editor has reported none.
  void rescan();

  /// Every unit that has \p File, starting with its own.
  std::vector<Unit *> unitsWith(const Document &File);
  /// The units by which \p File is judged. A file that others import is seldom
  /// a whole grammar, so its own is among them only if it has a %grammar.
  std::vector<Unit *> grammarsOf(const Snapshot &File);

private:
  void scanFolders();
  void scan(const std::string &Folder, bool Descends, std::size_t &Budget);

  Workspace &Files;
  CompileOptions Options;
  /// The paths of the grammar files in the editor's folders.
  std::set<std::string> Listed;
  std::uint64_t ListedAt = 0;
  /// By the identity of the root: each buffer, and each file that has imports.
  std::map<std::string, std::unique_ptr<Unit>> Units;
};

} // namespace llgen::lsp

#endif // LLGEN_LIB_LSP_GRAMMAR_PROJECT_H
