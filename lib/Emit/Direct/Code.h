//===- Code.h - Pieces of goto-threaded C++ ---------------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_DIRECT_CODE_H
#define LLGEN_LIB_EMIT_DIRECT_CODE_H

#include "llvm/ADT/ArrayRef.h"
#include "llvm/ADT/StringSet.h"
#include "llvm/ADT/Twine.h"

#include <bitset>
#include <map>
#include <string>
#include <vector>

namespace llgen::direct {

/// Indents lines by their braces, and leaves out labels that nothing jumps to.
class Code {
public:
  void line(const llvm::Twine &Text);
  /// A line that is one level deeper, for the body of an `if`.
  void nested(const llvm::Twine &Text) { line("  " + Text); }
  void when(const llvm::Twine &Condition, const llvm::Twine &Statement) {
    line("if (" + Condition + ")");
    nested(Statement);
  }
  void comment(llvm::StringRef Text);
  /// A statement with a comment after it.
  void line(const llvm::Twine &Text, llvm::StringRef Comment);
  void label(const llvm::Twine &Name);
  /// Case labels, as many to a line as fit.
  void cases(llvm::ArrayRef<std::string> Values);

  /// Returns the statement that jumps to \p Label.
  std::string jump(const llvm::Twine &Label);
  bool isUsed(const llvm::Twine &Label) const {
    return Used.count(Label.str());
  }

  /// Sections are printed in the order of their keys. The first has key 0.
  void beginSection(std::uint64_t Key) { Current = &Sections[Key]; }
  void print(llvm::raw_ostream &OS) const;

private:
  struct Line {
    std::string Text;
    bool IsLabel;
  };
  std::map<std::uint64_t, std::vector<Line>> Sections;
  std::vector<Line> *Current = &Sections[0];
  llvm::StringSet<> Used;
};

using Bytes = std::bitset<256>;

/// The members of \p Set, as C++ constants.
std::vector<std::string> byteConstants(const Bytes &Set);
/// The detail::ByteSet type for \p Set, which is neither empty nor full.
std::string byteSetType(const Bytes &Set);
/// Whether that type tests a vector of bytes at once.
bool suitsVectors(const Bytes &Set);
/// An expression for whether \p Operand is in \p Set. The result is unspecified
/// for the bytes of \p Impossible.
std::string byteTest(const llvm::Twine &Operand, Bytes Set,
                     const Bytes &Impossible = {});
/// Defines an array, given its declaration up to the brackets.
void emitArray(llvm::StringRef Head, llvm::ArrayRef<unsigned> Values,
               llvm::raw_ostream &OS);

} // namespace llgen::direct

#endif // LLGEN_LIB_EMIT_DIRECT_CODE_H
