//===- Writer.h - A stream for one generated file ---------------*- C++ -*-===//

#ifndef LLGEN_LIB_EMIT_CPP_WRITER_H
#define LLGEN_LIB_EMIT_CPP_WRITER_H

#include "llgen/Emit/Cpp.h"

#include "llvm/ADT/StringRef.h"
#include "llvm/Support/raw_ostream.h"

namespace llgen::cpp {

/// Collects a file, and can say which of its lines come from the grammar.
class Writer : public llvm::raw_ostream {
public:
  /// Starts the file \p FileName with a banner.
  Writer(std::string FileName, const SourceSet &Files, bool LineDirectives);
  ~Writer() override { flush(); }

  /// Writes the user's \p Code on lines of its own, so that the compiler places
  /// its errors at \p Where in the grammar.
  void writeUserCode(llvm::StringRef Code, Range Where);

  const std::string &name() const { return FileName; }
  const std::string &quotedGrammarName() const { return GrammarName; }
  const SourceSet &grammarFiles() const { return Files; }
  OutputFile takeFile();

  void reserveExtraSpace(std::uint64_t Size) override {
    Text.reserve(tell() + Size);
  }

private:
  void write_impl(const char *Data, std::size_t Size) override;      // NOLINT
  std::uint64_t current_pos() const override { return Text.size(); } // NOLINT

  /// The number of the line being written.
  std::size_t line();

  std::string FileName;
  /// Without its directory, so that output is the same wherever it is made.
  std::string GrammarName;
  const SourceSet &Files;
  bool LineDirectives;
  std::string Text;
  /// The line at offset Counted of Text.
  std::size_t Line = 1, Counted = 0;
};

/// \p C as it is written between quotes of either kind.
std::string escape(char C);

/// \p Text as a string literal.
std::string quote(llvm::StringRef Text);

} // namespace llgen::cpp

#endif // LLGEN_LIB_EMIT_CPP_WRITER_H
