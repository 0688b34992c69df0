//===- Navigation.cpp - From a name to its other places -------------------===//

#include "Navigation.h"

#include "llgen/Grammar/Spelling.h"

#include "llvm/Support/Path.h"

namespace llgen::lsp {

using Kind = Occurrence::Kind;

namespace {

/// A name in all the grammars that it reaches. A file may be part of several,
/// so what one of them calls the same thing is the same for the others too.
struct Family {
  struct Member {
    Place At;
    bool IsDefinition;
  };

  Family(Target Start, Project &Grammars);

  /// The name's entity in each unit.
  std::set<std::pair<Unit *, unsigned>> Entities;
  /// By Place::key().
  std::map<std::pair<std::string, std::uint32_t>, Member> Members;
};

} // namespace

Family::Family(Target Start, Project &Grammars) {
  for (std::vector<Target> Waiting = {Start}; !Waiting.empty();) {
    const auto [In, Name] = Waiting.back();
    Waiting.pop_back();
    if (!Name || !Entities.emplace(In, Name->Entity).second)
      continue;
    for (const Occurrence &O : In->occurrences()) {
      if (O.Entity != Name->Entity)
        continue;
      const Place At = In->locate(O.Where);
      auto [Entry, IsNew] = Members.try_emplace(At.key(), Member{At, false});
      Entry->second.IsDefinition |= O.IsDefinition;
      if (IsNew)
        for (Unit *Other : Grammars.unitsWith(*At.Text))
          Waiting.push_back(
              {Other, Other->occurrenceAt(Entry->first.first, At.Where.Begin)});
    }
  }
}

Target targetOf(const Request &Asked, Project &Grammars) {
  Unit *In = Grammars.grammarsOf(Asked.Text).front();
  return {In, In->occurrenceAt(Asked.Text->identity(), Asked.Cursor)};
}

Answer definition(const Request &Asked, Project &Grammars) {
  const auto [In, Name] = targetOf(Asked, Grammars);
  json::Array Locations;
  if (!Name)
    return Locations;
  if (Name->What == Kind::File) {
    if (Snapshot File = In->importedBy(*Name))
      Locations.push_back(File->location({}));
    return Locations;
  }
  for (const Occurrence &O : In->occurrences())
    if (O.Entity == Name->Entity && O.IsDefinition && !O.IsReplaced) {
      const Place At = In->locate(O.Where);
      Locations.push_back(At.Text->location(At.Where));
    }
  return Locations;
}

Answer references(const Request &Asked, Project &Grammars) {
  Grammars.rescan();
  const bool WantsDefinitions =
      member(Asked.Params, "context.includeDeclaration") == true;
  const Family Found(targetOf(Asked, Grammars), Grammars);
  json::Array Locations;
  for (const auto &[At, IsDefinition] : llvm::make_second_range(Found.Members))
    if (WantsDefinitions || !IsDefinition)
      Locations.push_back(At.Text->location(At.Where));
  return Locations;
}

Answer documentHighlight(const Request &Asked, Project &Grammars) {
  constexpr int Read = 2, Write = 3;
  const auto [In, Name] = targetOf(Asked, Grammars);
  json::Array Highlights;
  for (const Occurrence &O : In->occurrences())
    if (Name && O.Entity == Name->Entity)
      if (const Place At = In->locate(O.Where); At.Text == Asked.Text)
        Highlights.push_back(
            json::Object{{"range", At.Text->span(At.Where)},
                         {"kind", O.IsDefinition ? Write : Read}});
  return Highlights;
}

static llvm::Error refuse(const llvm::Twine &Why) {
  return fail(ErrorCode::RequestFailed, Why);
}

static llvm::Error checkRenamable(Target At) {
  if (!At.Name || At.Name->What == Kind::Literal || At.Name->What == Kind::File)
    return refuse(
        "only the name of a rule, a token or the like can be renamed");
  if (llvm::none_of(At.In->occurrences(), [&](const Occurrence &O) {
        return O.Entity == At.Name->Entity && O.IsDefinition;
      }))
    return refuse("the grammar does not define '" + At.Name->Name + "'");
  return llvm::Error::success();
}

Answer prepareRename(const Request &Asked, Project &Grammars) {
  const Target At = targetOf(Asked, Grammars);
  if (llvm::Error Refusal = checkRenamable(At))
    return Refusal;
  return Asked.Text->span(At.In->locate(At.Name->Where).Where);
}

static std::string describe(const Place &At) {
  return llvm::sys::path::filename(At.Text->path()).str() + ":" +
         std::to_string(At.Text->line(At.Where.Begin) + 1);
}

/// Modes, fragments and skips each have names of their own. The rest share.
static Kind namespaceOf(Kind What) {
  const bool IsApart = What == Kind::Mode || What == Kind::Fragment ||
                       What == Kind::Skip || What == Kind::Literal ||
                       What == Kind::File;
  return IsApart ? What : Kind::Rule;
}

/// Fails if a use of either name would come to mean the other. A name that is
/// used but not defined is free, since defining it may be the very aim.
static llvm::Error checkClashes(const Unit &In, unsigned Entity,
                                StringRef NewName) {
  Kind What = Kind::Undefined;
  std::set<const Occurrence *> Rules;
  for (const Occurrence &O : In.occurrences())
    if (O.Entity == Entity) {
      What = O.What;
      Rules.insert(In.ruleAround(O.Where));
    }
  for (const Occurrence &O : In.occurrences()) {
    if (O.Name != NewName || O.Entity == Entity || O.What == Kind::Undefined ||
        namespaceOf(O.What) != namespaceOf(What))
      continue;
    const bool IsLocal = What == Kind::Parameter || O.What == Kind::Parameter;
    if (!IsLocal || Rules.count(In.ruleAround(O.Where)))
      return refuse("'" + NewName + "' is in use already, at " +
                    describe(In.locate(O.Where)));
  }
  return llvm::Error::success();
}

/// Repair may have deleted an occurrence, which a rename would then miss.
static llvm::Error checkSyntax(const Snapshot &File) {
  ParseOptions Options;
  Options.Repair = RepairMethod::None;
  const ParseResult Result = grammarParser().Parse(File->source(), Options);
  if (Result.Diagnostics.empty())
    return llvm::Error::success();
  return refuse("first mend the syntax error at " +
                describe({File, Result.Diagnostics.front().Where}));
}

Answer rename(const Request &Asked, Project &Grammars) {
  std::string NewName;
  if (llvm::Error Malformed = readMember(Asked.Params, "newName", NewName))
    return Malformed;
  Grammars.rescan();
  const Target At = targetOf(Asked, Grammars);
  if (llvm::Error Refusal = checkRenamable(At))
    return Refusal;
  if (NewName.empty() || identifierLike(NewName) != NewName)
    return refuse("'" + NewName + "' is not a name");

  const Family Renamed(At, Grammars);
  std::set<Snapshot> Files;
  for (auto [In, Entity] : Renamed.Entities) {
    if (llvm::Error Refusal = checkClashes(*In, Entity, NewName))
      return Refusal;
    for (const Occurrence &O : In->occurrences())
      if (Snapshot File = In->locate(O.Where).Text; Files.insert(File).second)
        if (llvm::Error Refusal = checkSyntax(File))
          return Refusal;
  }

  json::Object Changes;
  for (const Family::Member &Each : llvm::make_second_range(Renamed.Members)) {
    const Document &File = *Each.At.Text;
    Changes.try_emplace(File.uri(), json::Array())
        .first->second.getAsArray()
        ->push_back(File.edit(Each.At.Where, NewName));
  }
  return json::Object{{"changes", std::move(Changes)}};
}

} // namespace llgen::lsp
