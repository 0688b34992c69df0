//===- Depfile.cpp - What a parser is made from, for Make -----------------===//

#include "Depfile.h"
#include "common/Tool.h"

#include "llvm/ADT/StringExtras.h"

using namespace llgen;
using llvm::StringRef;

/// Escapes as GCC's -M does. Backslashes count as escapes only before a blank.
static std::string escape(StringRef Path) {
  std::string Result;
  std::size_t NumBackslashes = 0;
  for (char C : Path) {
    if (C == ' ' || C == '\t')
      Result.append(NumBackslashes + 1, '\\');
    else if (C == '#' || C == '$')
      Result += C == '#' ? '\\' : '$';
    Result += C;
    NumBackslashes = C == '\\' ? NumBackslashes + 1 : 0;
  }
  return Result;
}

llvm::Expected<std::string>
llgen::makeDepfile(llvm::ArrayRef<std::string> Targets, const Grammar &G,
                   const SourceSet &Files) {
  const std::string &First = Files[0].Src.name();
  std::vector<std::string> Named;
  for (std::size_t I = 1; I != Files.size(); ++I)
    Named.push_back(Files[I].Src.name());
  if (G.ModelPath)
    Named.push_back(pathFrom(First, G.ModelPath->Text));
  std::vector<std::string> Inputs = Named;
  if (First != "<stdin>")
    Inputs.insert(Inputs.begin(), First);

  for (const std::string &Path :
       llvm::concat<const std::string>(Targets, Inputs))
    if (Path.find_first_of("\r\n") != std::string::npos)
      return failure("a depfile cannot name '" + Path +
                     "', which has a line end");
  std::string Text = llvm::join(llvm::map_range(Targets, escape), " ") + ":";
  for (const std::string &Path : Inputs)
    Text += " \\\n  " + escape(Path);
  Text += '\n';
  // With a rule of its own, a file that has since been deleted is no error.
  for (const std::string &Path : Named)
    Text += "\n" + escape(Path) + ":\n";
  return Text;
}
