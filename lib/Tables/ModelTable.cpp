//===- ModelTable.cpp - A grammar's repair model --------------------------===//

#include "ModelTable.h"
#include "llgen/Frontend/Frontend.h"
#include "llgen/Repair/Model.h"

#include "llvm/Support/JSON.h"

using namespace llgen;

/// The model's reader would skip such a line, as one for an unknown token.
static std::optional<std::uint32_t> findEntryNotInUTF8(const Source &File) {
  llvm::StringRef Text = File.text();
  std::size_t At = File.start();
  for (std::size_t Offset = 0; !llvm::json::isUTF8(Text.substr(At), &Offset);) {
    Range Line = File.lineAround(At + Offset);
    if (Text[Line.Begin] != '#')
      return Line.Begin;
    At = Line.End;
  }
  return std::nullopt;
}

bool llgen::loadModel(Compilation &C, llvm::StringRef GrammarPath,
                      Reporter &Report) {
  const std::optional<Snippet> &Name = C.Written.ModelPath;
  if (!Name)
    return true;
  const std::string Path = pathFrom(GrammarPath, Name->Text);
  std::string Unreadable;
  std::optional<Source> File = Source::open(Path, Unreadable);
  if (!File) {
    Report.error("bad-model", Name->Where, Unreadable);
    return false;
  }
  auto FailAt = [&](std::uint32_t Offset, const llvm::Twine &Why) {
    Report.error("bad-model", Name->Where,
                 "in '" + Path + "', line " +
                     llvm::Twine(File->position(Offset).Line) + ": " + Why);
    return false;
  };
  if (Reporter Inner; !checkEncoding(*File, Inner))
    return FailAt(0, Inner.Diagnostics.front().Message);
  if (std::optional<std::uint32_t> Entry = findEntryNotInUTF8(*File))
    return FailAt(*Entry, "the text is not UTF-8; save the model as UTF-8");
  Diagnostic Damage;
  auto Entries = detail::readModel(*File, C.Table.View, Damage);
  if (!Entries)
    return FailAt(Damage.Where.Begin, Damage.Message);

  detail::PackedModel Model = detail::packModel(*Entries);
  C.Table.View.ModelEdits = C.Table.pack(Model.Edits);
  C.Table.View.ModelGrams = C.Table.pack(Model.Grams);
  return true;
}
