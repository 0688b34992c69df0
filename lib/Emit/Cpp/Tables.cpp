//===- Tables.cpp - Packed tables as C++ constants ------------------------===//

#include "Unit.h"

#include <charconv>

using namespace llgen;
using namespace llgen::cpp;
using namespace llgen::detail;
using llvm::StringRef;

static constexpr std::size_t LineWidth = 80;

/// Ends the definition of an array. Tables are most of a large parser's text,
/// so each line is put together before it is written.
template <typename List>
static void writeNumbers(const List &Numbers, llvm::raw_ostream &OS) {
  constexpr StringRef Indent = "\n   ";
  char Line[2 * LineWidth];
  char *const Start = llvm::copy(Indent, Line), *End = Start;
  OS << '{';
  for (std::uint32_t I = 0; I < Numbers.size(); ++I) {
    char *Item = End;
    *End++ = ' ';
    End = std::to_chars(End, std::end(Line) - 1, Numbers[I]).ptr;
    *End++ = ',';
    if (End > Line + 1 + LineWidth) {
      OS.write(Line, Item - Line);
      End = std::copy(Item, End, Start);
    }
  }
  OS.write(Line, End - Line) << "};\n";
}

namespace {

/// Writes an array for each field, and collects the assignments that point a
/// Tables at them.
class TableWriter {
public:
  explicit TableWriter(llvm::raw_ostream &OS) : OS(OS) {}

  void field(const std::string &Path, std::uint32_t Value) {
    assign(Path, std::to_string(Value));
  }

  void field(const std::string &Path, const Packed &Array) {
    if (Array.size() == 0)
      return;
    beginArray("std::uint" + std::to_string(8 * Array.width()) + "_t", Path);
    writeNumbers(Array, OS);
  }

  void field(const std::string &Path, const PackedLists &Lists) {
    field(Path + ".Items", Lists.Items);
    field(Path + ".Offsets", Lists.Offsets);
  }

  void field(const std::string &Path, const PackedStrings &Strings) {
    if (Strings.size() == 0)
      return;
    beginArray("char", Path + ".Text");
    if (Strings.Offsets[Strings.size()] < MaxLiteralLength)
      writeLiterals(Strings);
    else
      writeCharacters({Strings.Text, Strings.Offsets[Strings.size()]});
    OS << ";\n";
    field(Path + ".Offsets", Strings.Offsets);
  }

  void finish() {
    OS << "\nconstexpr detail::Tables makeTables() {\n  detail::Tables T;\n"
       << Assignments << "  return T;\n}\n"
       << "constexpr detail::Tables ParserTables = makeTables();\n\n";
  }

private:
  /// The longest string literal that a compiler is expected to take.
  static constexpr std::size_t MaxLiteralLength = 65535;

  void assign(const std::string &Path, const std::string &Value) {
    Assignments += "  T." + Path + " = " + Value + ";\n";
  }

  void beginArray(const std::string &Type, const std::string &Path) {
    std::string Name = Path + "Data";
    Name.erase(std::remove(Name.begin(), Name.end(), '.'), Name.end());
    assign(Path, Name);
    OS << "constexpr " << Type << ' ' << Name << "[] = ";
    Column = LineWidth;
  }

  void item(StringRef Text) {
    if (Column + 1 + Text.size() > LineWidth) {
      OS << "\n   ";
      Column = 3;
    }
    OS << ' ' << Text;
    Column += 1 + Text.size();
  }

  void writeLiterals(const PackedStrings &Strings) {
    OS << "\"\"";
    for (std::uint32_t I = 0; I < Strings.size(); ++I)
      if (std::string_view Text = Strings[I]; !Text.empty())
        item(quote({Text.data(), Text.size()}));
  }

  void writeCharacters(StringRef Text) {
    OS << '{';
    for (char C : Text)
      item("'" + escape(C) + "',");
    OS << '}';
  }

  llvm::raw_ostream &OS;
  std::size_t Column = 0;
  std::string Assignments;
};

} // namespace

void cpp::writeTables(const Tables &T, llvm::raw_ostream &OS) {
  // Most numbers take few digits, and room that is not used costs nothing.
  OS.reserveExtraSpace(8 *
                       (std::uint64_t{T.Predict.size()} + T.Lex.Next.size()));
  TableWriter Fields(OS);
#define FIELD(Name) Fields.field(#Name, T.Name);
#define LEX_FIELD(Name) Fields.field("Lex." #Name, T.Lex.Name);
  FIELD(NumTerminals)
  FIELD(Lookahead)
  FIELD(ErrorKind)
  LLGEN_TABLE_FIELDS(FIELD)
  LEX_FIELD(NumClasses)
  LEX_FIELD(InputStart)
  LEX_FIELD(StrictUTF8)
  LLGEN_LEX_TABLE_FIELDS(LEX_FIELD)
#undef LEX_FIELD
#undef FIELD
  Fields.finish();
}

void cpp::writeSteps(const ActionPlan &Plan, llvm::raw_ostream &OS) {
  std::vector<std::uint32_t> Words;
  for (ActionStep Step : Plan.Steps)
    Words.push_back(Step.Word);
  OS << "constexpr std::uint32_t ActionSteps[] = ";
  writeNumbers(Words, OS);
  OS << '\n';
}
