//===- ModelTable.cpp - A grammar's repair model --------------------------===//

#include "ModelTable.h"
#include "llgen/Repair/Model.h"

#include "llvm/ADT/SmallString.h"
#include "llvm/Support/Path.h"

using namespace llgen;

bool llgen::loadModel(Compilation &C, llvm::StringRef GrammarPath,
                      Reporter &Report) {
  const std::optional<Snippet> &Name = C.Written.ModelPath;
  if (!Name)
    return true;
  llvm::SmallString<128> Path;
  if (llvm::sys::path::is_relative(Name->Text))
    Path = llvm::sys::path::parent_path(GrammarPath);
  llvm::sys::path::append(Path, Name->Text);

  std::string Unreadable;
  // A model named "-" is a file, not standard input.
  std::optional<Source> File =
      Source::open(Path == "-" ? "./-" : std::string(Path), Unreadable);
  if (!File) {
    Report.error("bad-model", Name->Where, Unreadable);
    return false;
  }
  Diagnostic Damage;
  auto Entries = detail::readModel(*File, C.Table.View, Damage);
  if (!Entries) {
    Report.error("bad-model", Name->Where,
                 "in '" + Path + "', line " +
                     llvm::Twine(File->position(Damage.Where.Begin).Line) +
                     ": " + Damage.Message);
    return false;
  }
  detail::PackedModel Model = detail::packModel(*Entries);
  C.Table.View.ModelEdits = C.Table.pack(Model.Edits);
  C.Table.View.ModelGrams = C.Table.pack(Model.Grams);
  return true;
}
