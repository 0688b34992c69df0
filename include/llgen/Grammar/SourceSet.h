//===- SourceSet.h - The files of one grammar -------------------*- C++ -*-===//
//
// All the files of a grammar share one space of offsets, so a Range says which
// file it is in. The first file keeps its own offsets.
//
// Each instance of a template gets offsets of its own too, for a copy of the
// template's text. So no two alternatives have the same Range, and a message
// about `List!(Expr)` can say where that instance is used, whichever pass made
// the message. Clang treats the expansions of macros in the same way.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_GRAMMAR_SOURCESET_H
#define LLGEN_GRAMMAR_SOURCESET_H

#include "llgen/Runtime/Diagnostic.h"

#include "llvm/ADT/StringMap.h"
#include "llvm/Support/Error.h"

#include <deque>

namespace llgen {

class SourceSet {
public:
  struct Member {
    Source &Src;
    /// What is added to the file's own offsets.
    std::uint32_t Base;
    /// The way to the file from the folder of the first one. Unlike its name,
    /// this does not depend on where a tool is run.
    std::string RelativePath;

    bool isFirst() const { return Base == 0; }
    Range place(Range Own) const { return {Base + Own.Begin, Base + Own.End}; }
    /// Moves all the ranges of \p D from this file's offsets to the set's.
    Diagnostic place(Diagnostic D) const;
  };

  /// A range in the offsets of its own file.
  struct Location {
    const Member &File;
    Range Where;

    Position start() const { return File.Src.position(Where.Begin); }
  };

  /// Gives the text at a path, as a Source that has the path for its name.
  using Opener = std::function<llvm::Expected<Source>(const std::string &)>;

  /// Only \p Open reads files. Without it, every import() fails.
  explicit SourceSet(Opener Open = nullptr) : Open(std::move(Open)) {}
  /// Starts with \p First, which must outlive the set.
  explicit SourceSet(Source &First, Opener Open = nullptr);
  SourceSet(SourceSet &&) = default;
  SourceSet &operator=(SourceSet &&) = default;

  /// Returns false if the offsets would not fit.
  bool add(Source Src);

  /// Returns the number of the file that \p Path names from the folder of file
  /// \p From. It is added unless the set has it, under whatever name.
  llvm::Expected<std::size_t> import(std::size_t From, llvm::StringRef Path);

  /// Gives the text at \p Original a second set of offsets, and returns how far
  /// they are from the first, unless they would not fit. A diagnostic in the
  /// copy gets the note \p Reason.
  std::optional<std::uint32_t> addCopy(Range Original, Note Reason);

  std::size_t size() const { return Members.size(); }
  Member &operator[](std::size_t I) { return Members[I]; }
  const Member &operator[](std::size_t I) const { return Members[I]; }

  /// Where \p Where is written. For a copy, that is in the original.
  Location locate(Range Where) const;

  /// Returns the file that \p D is about, and gives \p D that file's offsets.
  /// A note about another file gets that one's offsets, and its Note::File.
  const Source &locate(Diagnostic &D) const;

private:
  struct Copy {
    Range Where;
    std::uint32_t Original;
    Note Reason;
  };

  std::optional<std::uint32_t> reserve(std::size_t Size);
  bool addMember(Source &Src);
  const Copy *copyAt(std::uint32_t Offset) const;
  void explainCopies(Diagnostic &D) const;

  Opener Open;
  /// Trees refer to their sources, which therefore must not move.
  std::deque<Source> Owned;
  /// Both are in the order of their offsets.
  std::deque<Member> Members;
  std::vector<Copy> Copies;
  /// The number of each member, by its canonical path.
  llvm::StringMap<std::size_t> Numbers;
  std::uint64_t NextOffset = 0;
};

/// The path that \p Path names when the file \p From holds it.
std::string pathFrom(llvm::StringRef From, llvm::StringRef Path);

} // namespace llgen

#endif // LLGEN_GRAMMAR_SOURCESET_H
