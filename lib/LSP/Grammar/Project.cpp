//===- Project.cpp - The grammars of a workspace --------------------------===//

#include "Project.h"
#include "../ParsedDocument.h"
#include "Frontend/Generated/llg.h"

#include "llgen/Repair/Repair.h"

#include "llvm/Support/Path.h"

namespace llgen::lsp {

namespace fs = llvm::sys::fs;
namespace path = llvm::sys::path;

const FrontEnd &grammarParser() {
  static const FrontEnd Parser{
      llg::language(), [](Source &Src, const ParseOptions &Options) {
        detail::Semantics NoActions;
        return detail::parse(llg::language(), 0, Src, NoActions, Options);
      }};
  return Parser;
}

Unit::Unit(const Snapshot &Root, Workspace &Files,
           const CompileOptions &Options)
    : Root(Root), Options(Options), Read(Files, Dependencies::From::Editor) {
  Read.add(Root);
  Sources = openSources();
  Occurrences = findOccurrences(Sources);
  for (std::size_t I = 0; I != Sources.size(); ++I)
    Bases[Read[Sources[I].Src.name()]->identity()] = Sources[I].Base;
}

SourceSet Unit::openSources() {
  SourceSet Set(
      [this](const std::string &Path) { return Read.readSource(Path); });
  Set.add(Source(Root->path(), Root->text().str()));
  return Set;
}

bool Unit::imports(const std::string &Identity) const {
  return has(Identity) && Bases.at(Identity) != 0;
}

const Occurrence *Unit::occurrenceAt(const std::string &Identity,
                                     std::uint32_t Offset) const {
  if (!has(Identity))
    return nullptr;
  Offset = offsetOf(Identity, Offset);
  auto After = llvm::partition_point(Occurrences, [&](const Occurrence &O) {
    return O.Where.Begin <= Offset;
  });
  if (After == Occurrences.begin() || After[-1].Where.End < Offset)
    return nullptr;
  return &After[-1];
}

const Occurrence *Unit::ruleAround(Range Where) const {
  auto After = llvm::partition_point(Occurrences, [&](const Occurrence &O) {
    return O.Where.Begin <= Where.Begin;
  });
  for (const Occurrence &O :
       llvm::reverse(llvm::make_range(Occurrences.begin(), After)))
    if (O.Extent.Begin != O.Extent.End)
      return Where.End <= O.Extent.End ? &O : nullptr;
  return nullptr;
}

Place Unit::locate(Range Where) const {
  const SourceSet::Location Own = Sources.locate(Where);
  return {Read[Own.File.Src.name()], Own.Where};
}

Snapshot Unit::importedBy(const Occurrence &Import) const {
  return Read[Import.Name];
}

const Findings &Unit::findings(const Client &Editor) {
  if (Found)
    return *Found;
  SourceSet Set = openSources();
  Reporter Report;
  compile(Set, Options, Report);

  auto DocumentOf = [&](const Source &Src) -> const Document & {
    return *Read[Src.name()];
  };
  Found.emplace();
  for (Diagnostic &D : Report.Diagnostics) {
    const Document &In = DocumentOf(Set.locate(D));
    if (std::vector<Finding> &Own = (*Found)[In.uri()];
        Own.size() != MaxFindings)
      Own.push_back(makeFinding(D, In, Editor, DocumentOf));
  }
  return *Found;
}

const Compilation *Unit::sets() {
  if (!Sets) {
    SourceSet Set = openSources();
    Sets = compileSetsOnly(Set, Options);
  }
  return Sets->get();
}

/// Hidden folders and those of builds and packages hold only copies.
static bool holdsSources(StringRef Folder) {
  const StringRef Name = path::filename(Folder);
  return Name.take_front() != "." && Name != "node_modules" &&
         !fs::exists(Folder + "/CMakeCache.txt");
}

void Project::scan(const std::string &Folder, bool Descends,
                   std::size_t &Budget) {
  // The search is breadth first, so a spent budget leaves out the deepest
  // files.
  for (std::deque<std::string> Waiting = {Folder}; !Waiting.empty();
       Waiting.pop_front()) {
    std::error_code Failure;
    for (fs::directory_iterator At(Waiting.front(), Failure, false), End;
         !Failure && At != End && Budget; At.increment(Failure), --Budget) {
      if (At->type() != fs::file_type::directory_file) {
        if (path::extension(At->path()) == ".llg")
          Listed.insert(At->path());
      } else if (Descends && holdsSources(At->path())) {
        Waiting.push_back(At->path());
      }
    }
  }
}

void Project::scanFolders() {
  std::size_t Budget = 50000;
  Listed.clear();
  std::set<std::string> Beside;
  for (const auto &Entry : Files.buffers())
    if (std::optional<std::string> Path = pathOfURI(Entry.first))
      Beside.insert(path::parent_path(*Path).str());
  for (const std::string &Folder : Beside)
    scan(Folder, /*Descends=*/false, Budget);
  for (const std::string &Folder : Files.Folders)
    scan(Folder, /*Descends=*/true, Budget);
}

void Project::update() {
  if (std::exchange(ListedAt, Files.listingRevision()) !=
      Files.listingRevision())
    scanFolders();

  std::map<std::string, std::unique_ptr<Unit>> Old = std::exchange(Units, {});
  auto Keep = [&](const Snapshot &Root) {
    const std::string &Identity = Root->identity();
    std::unique_ptr<Unit> &Kept = Units[Identity], &Before = Old[Identity];
    if (!Kept && Before && Before->isFresh())
      Kept = std::move(Before);
    else if (!Kept)
      Kept = std::make_unique<Unit>(Root, Files, Options);
  };
  for (const auto &Entry : Files.buffers())
    if (Entry.second.isUsable())
      Keep(Entry.second.Text);
  for (const std::string &Path : Listed) {
    llvm::Expected<Snapshot> Text = Files.read(Path);
    if (Text && (*Text)->text().contains_insensitive("%import"))
      Keep(*Text);
    llvm::consumeError(Text.takeError());
  }
}

void Project::rescan() {
  Files.touchListing();
  update();
}

std::vector<Unit *> Project::unitsWith(const Document &File) {
  const std::string &Identity = File.identity();
  std::vector<Unit *> Found;
  if (auto Own = Units.find(Identity); Own != Units.end())
    Found.push_back(Own->second.get());
  for (const auto &Entry : Units)
    if (Entry.second->imports(Identity))
      Found.push_back(Entry.second.get());
  return Found;
}

static bool namesItself(const Snapshot &File) {
  const ParsedDocument Parsed(File, grammarParser());
  return llvm::any_of(Parsed.root().leaves(), [](Node Leaf) {
    return Leaf.isToken(llg::Tok_percent_grammar);
  });
}

std::vector<Unit *> Project::grammarsOf(const Snapshot &File) {
  // Each is compiled at every pause in the typing.
  constexpr std::size_t MaxGrammars = 8;
  const std::vector<Unit *> All = unitsWith(*File);
  std::vector<Unit *> Chosen;
  for (Unit *Candidate : All) {
    const std::string &Root = Candidate->root().identity();
    const bool IsImported =
        llvm::any_of(All, [&](Unit *Other) { return Other->imports(Root); });
    if (Chosen.size() != MaxGrammars &&
        (!IsImported || (Candidate == All.front() && namesItself(File))))
      Chosen.push_back(Candidate);
  }
  // In a cycle of imports, every file is imported.
  if (Chosen.empty() && !All.empty())
    Chosen.push_back(All.front());
  return Chosen;
}

} // namespace llgen::lsp
