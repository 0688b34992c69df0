//===- Scopes.h - Which C names are type names ------------------*- C++ -*-===//
//
// C cannot be parsed without knowing which identifiers a typedef has declared.
// All of this state is tracked, so repair can go back over a declaration.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_GRAMMARS_C_SCOPES_H
#define LLGEN_GRAMMARS_C_SCOPES_H

#include "llgen/Runtime/Tracked.h"

#include <cstdint>
#include <string>
#include <string_view>

namespace c {

class Scopes : public llgen::State {
public:
  bool isType(std::string_view Name) const {
    const bool *IsType = Names.lookup(Name);
    return IsType && *IsType;
  }

  void enter() { Names.enter(); }
  void leave() { Names.leave(); }

  void beginDeclaration() {
    Open.push({});
    Open.changeTop().FirstName = static_cast<std::uint32_t>(Kept.size());
  }
  void endDeclaration() {
    dropNamesFrom(Open.top().FirstName);
    Open.pop();
  }

  void sawTypedef() { Open.changeTop().IsTypedef = true; }

  /// Starts a declarator. Its name is in scope only once it ends.
  void sawName(std::string_view Name) {
    Declaration &D = Open.changeTop();
    dropNamesFrom(D.FirstName);
    D.Is = Shape::Name;
    D.HasName = D.IsTypedef || isType(Name);
    if (D.HasName)
      Kept.push(std::string(Name));
  }

  void endDeclarator() {
    if (const Declaration &D = Open.top(); D.HasName)
      Names.declare(Kept[D.FirstName], D.IsTypedef);
  }

  void endParameter() {
    endDeclarator();
    std::uint32_t First = Open.top().FirstName;
    bool HasName = Open.top().HasName;
    Open.pop();
    dropNamesFrom(First + (HasName && awaitsParameters()));
  }

  void endParameters(bool OldStyle) {
    if (awaitsParameters())
      Open.changeTop().Is =
          OldStyle ? Shape::OldStyleFunction : Shape::Function;
  }

  bool declaresFunction() const { return Open.top().Is >= Shape::Function; }
  bool isOldStyle() const { return Open.top().Is == Shape::OldStyleFunction; }

  void enterBody() {
    enter();
    const Declaration &D = Open.top();
    for (std::size_t I = D.FirstName + D.HasName; I < Kept.size(); ++I)
      Names.declare(Kept[I], false);
  }

private:
  enum class Shape : std::uint16_t {
    Abstract,
    Name,
    Function,
    OldStyleFunction
  };

  struct Declaration {
    /// Where its names start in Kept: its own, and then its parameters'.
    std::uint32_t FirstName = 0;
    Shape Is = Shape::Abstract;
    bool HasName = false;
    bool IsTypedef = false;
  };

  /// The list nearest to the name is the one that a body would see.
  bool awaitsParameters() const {
    return !Open.empty() && Open.top().Is == Shape::Name;
  }

  void dropNamesFrom(std::size_t First) {
    while (Kept.size() > First)
      Kept.pop();
  }

  void start(const llgen::Source &Src) override {
    declareTypes(
        "__builtin_va_list __int128_t __uint128_t __float80 __float128 "
        "_Float16 _Float32 _Float32x _Float64 _Float64x _Float128 ");
    // Headers are not read, so their best-known types are assumed.
    if (hasInclude(Src.text().substr(Src.start())))
      declareTypes(
          "FILE bool clock_t div_t fpos_t int8_t int16_t int32_t int64_t "
          "intmax_t intptr_t jmp_buf ldiv_t lldiv_t max_align_t mbstate_t "
          "off_t "
          "ptrdiff_t sig_atomic_t size_t ssize_t time_t uint8_t uint16_t "
          "uint32_t uint64_t uintmax_t uintptr_t va_list wchar_t wint_t ");
  }

  /// Each name in \p List is followed by one space.
  void declareTypes(std::string_view List) {
    while (!List.empty()) {
      std::size_t Length = List.find(' ');
      Names.declare(List.substr(0, Length), true);
      List.remove_prefix(Length + 1);
    }
  }

  static bool hasInclude(std::string_view Text) {
    constexpr std::size_t None = std::string_view::npos;
    for (std::size_t At = Text.find('#'); At != None;
         At = Text.find('#', At + 1)) {
      std::size_t Word = Text.find_first_not_of(" \t", At + 1);
      if (Word == None || Text.substr(Word, 7) != "include")
        continue;
      std::size_t Before = Text.substr(0, At).find_last_not_of(" \t");
      if (Before == None || Text[Before] == '\n' || Text[Before] == '\r')
        return true;
    }
    return false;
  }

  llgen::ScopedNames<bool> Names{*this};
  /// The declarations being parsed, innermost on top.
  llgen::TrackedStack<Declaration> Open{*this};
  /// Those of their names that a typedef declares, or that hide one.
  llgen::TrackedStack<std::string> Kept{*this};
};

} // namespace c

#endif // LLGEN_GRAMMARS_C_SCOPES_H
