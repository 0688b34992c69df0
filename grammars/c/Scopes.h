//===- Scopes.h - Which C names are type names ------------------*- C++ -*-===//
//
// C cannot be parsed without knowing which identifiers a typedef has declared.
// Only two kinds of name are recorded: typedef names, and the names that hide
// one, as the parameter does in `typedef int T; int f(int T) { return T; }`.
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

  /// Opens a scope. Nearly all scopes record no name, so a scope is only
  /// counted until it gets one.
  void enter() { EmptyScopes.set(EmptyScopes.get() + 1); }
  void leave() {
    if (EmptyScopes.get())
      EmptyScopes.set(EmptyScopes.get() - 1);
    else
      leaveScopeWithNames();
  }

  void beginDeclaration() { begin(/*TakesStorageClass=*/true); }
  void beginTypeOrMember() { begin(/*TakesStorageClass=*/false); }
  void endDeclaration() {
    truncate(Kept, Open.top().FirstName);
    Open.pop();
  }

  bool takesStorageClass() const {
    return Open.empty() || Open.top().TakesStorageClass;
  }
  void sawTypedef() { Open.changeTop().IsTypedef = true; }

  /// Starts a declarator. Its name is in scope only once it ends.
  void sawName(std::string_view Name) {
    Declaration &D = Open.changeTop();
    truncate(Kept, D.FirstName);
    D.Is = Shape::Name;
    D.HasName = D.IsTypedef || isType(Name);
    if (D.HasName)
      Kept.push(std::string(Name));
  }

  void endDeclarator() {
    if (const Declaration &D = Open.top(); D.HasName)
      declare(Kept[D.FirstName], D.IsTypedef);
  }

  /// Ends a parameter list, whose scope is still open. A function's body sees
  /// the names of the list nearest to the function's name (6.2.1), enumerators
  /// included, so those are kept for enterBody().
  void endParameters(bool OldStyle) {
    if (Open.top().Is != Shape::Name)
      return;
    Open.changeTop().Is = OldStyle ? Shape::OldStyleFunction : Shape::Function;
    if (!EmptyScopes.get())
      for (std::size_t I = Inner.top().FirstHider; I < Hiders.size(); ++I)
        Kept.push(Hiders[I]);
  }

  bool declaresFunction() const { return Open.top().Is >= Shape::Function; }
  bool isOldStyle() const { return Open.top().Is == Shape::OldStyleFunction; }

  void enterBody() {
    enter();
    const Declaration &D = Open.top();
    for (std::size_t I = D.FirstName + D.HasName; I < Kept.size(); ++I)
      declare(Kept[I], false);
  }

private:
  /// What the current declarator is known to be so far.
  enum class Shape : std::uint8_t {
    Abstract,
    Name,
    Function,
    OldStyleFunction
  };

  struct Declaration {
    /// Where its names start in Kept: its own, and then its parameters'.
    std::uint32_t FirstName = 0;
    Shape Is = Shape::Abstract;
    /// Whether its own name is one to record, and so is in Kept.
    bool HasName = false;
    bool IsTypedef = false;
    bool TakesStorageClass = true;
  };

  /// An inner scope that has recorded a name.
  struct Scope {
    /// The value of EmptyScopes for when it ends.
    unsigned EmptyOutside;
    std::size_t FirstHider;
  };

  void begin(bool TakesStorageClass) {
    Open.push({});
    Declaration &D = Open.changeTop();
    D.FirstName = static_cast<std::uint32_t>(Kept.size());
    D.TakesStorageClass = TakesStorageClass;
  }

  void declare(const std::string &Name, bool IsType) {
    if (EmptyScopes.get()) {
      Inner.push({EmptyScopes.get() - 1, Hiders.size()});
      EmptyScopes.set(0);
      Names.enter();
    }
    Names.declare(Name, IsType);
    if (!IsType)
      Hiders.push(Name);
  }

  void leaveScopeWithNames() {
    Names.leave();
    truncate(Hiders, Inner.top().FirstHider);
    EmptyScopes.set(Inner.top().EmptyOutside);
    Inner.pop();
  }

  static void truncate(llgen::TrackedStack<std::string> &Stack,
                       std::size_t Size) {
    while (Stack.size() > Size)
      Stack.pop();
  }

  void start(const llgen::Source &Src) override {
    declareTypes(
        "__builtin_va_list __builtin_ms_va_list __builtin_sysv_va_list "
        "__int128_t __uint128_t __float80 __float128 _Float16 _Float32 "
        "_Float32x _Float64 _Float64x _Float128 _Decimal32 _Decimal64 "
        "_Decimal128 ");
    // Headers are not read, so their best-known types are assumed.
    std::string_view Text = Src.text().substr(Src.start());
    if (hasInclude(Text, "#") || hasInclude(Text, "%:"))
      declareTypes(
          "FILE bool clock_t div_t fpos_t int8_t int16_t int32_t int64_t "
          "intmax_t intptr_t jmp_buf ldiv_t lldiv_t max_align_t mbstate_t "
          "off_t ptrdiff_t sig_atomic_t size_t ssize_t time_t uint8_t uint16_t "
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

  static bool hasInclude(std::string_view Text, std::string_view Hash) {
    constexpr std::size_t None = std::string_view::npos;
    for (std::size_t At = Text.find(Hash); At != None;
         At = Text.find(Hash, At + 1)) {
      std::size_t Word = Text.find_first_not_of(" \t", At + Hash.size());
      if (Word == None || Text.substr(Word, 7) != "include")
        continue;
      std::size_t Before = Text.substr(0, At).find_last_not_of(" \t");
      if (Before == None || Text[Before] == '\n' || Text[Before] == '\r')
        return true;
    }
    return false;
  }

  llgen::ScopedNames<bool> Names{*this};
  /// How many of the innermost scopes have recorded no name.
  llgen::Tracked<unsigned> EmptyScopes{*this};
  /// The scopes that are open in Names, innermost on top.
  llgen::TrackedStack<Scope> Inner{*this};
  /// The names in those scopes that hide a typedef name.
  llgen::TrackedStack<std::string> Hiders{*this};
  /// The declarations being parsed, innermost on top.
  llgen::TrackedStack<Declaration> Open{*this};
  /// Those of their names that a typedef declares, or that hide one.
  llgen::TrackedStack<std::string> Kept{*this};
};

} // namespace c

#endif // LLGEN_GRAMMARS_C_SCOPES_H
