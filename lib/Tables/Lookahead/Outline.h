//===- Outline.h - The program as lookahead sees it -------------*- C++ -*-===//

#ifndef LLGEN_LIB_TABLES_LOOKAHEAD_OUTLINE_H
#define LLGEN_LIB_TABLES_LOOKAHEAD_OUTLINE_H

#include "llgen/Tables/Compile.h"

#include "llvm/ADT/DenseMap.h"

#include <map>

namespace llgen::lookahead {

using detail::Address;
using detail::Cell;
using detail::GuardedChoiceId;
using detail::Nesting;
using detail::Op;
using detail::OpCode;
using detail::Verdict;

/// Stands for the end of a production.
inline constexpr Address NoAddress{~0U};

/// A fork that a choice can come to first, and the tokens on which it does.
struct ForkSite {
  GuardedChoiceId Fork;
  std::vector<TokenKind> Tokens;
};

/// In the order of their nonterminals.
std::vector<ForkSite> findForks(const Compilation &C);
/// The productions that \p From leads to, however its tests come out.
std::vector<ProductionId> productionsUnder(const detail::Tables &T, Cell From);

/// The program's symbols, without its markers. It derives all that the parser
/// accepts and may derive more, since it takes a guard to go either way.
class Outline {
public:
  explicit Outline(const Compilation &C);

  /// A Match or a Call.
  struct Point {
    Op Symbol{};
    Address Next = NoAddress;
    /// The entry points belong to one past the last nonterminal.
    NonterminalId Owner{};
    /// How many more closers than openers there are from here to the end.
    unsigned Closers = 0;
  };
  /// One way to parse a nonterminal.
  struct Way {
    Address First;
    /// The tokens that the predict table keeps from it, as a set's number.
    unsigned Barred;
    /// Not 0 if a guard may keep it from being taken. Ways that the same guards
    /// stand before have the same number.
    unsigned Guard;
    bool PassesNewline;
  };
  struct CallSite {
    NonterminalId Owner;
    Address Rest;
  };

  const Point &point(Address At) const { return Points[At]; }
  Address firstSymbol(Address From) const;
  bool isEnclosed(Address Rest) const {
    return Rest != NoAddress && Points[Rest].Closers;
  }
  llvm::ArrayRef<Way> ways(NonterminalId N) const { return Ways[N]; }
  /// Whether \p N can be empty before any token, whatever the guards say.
  bool isPlainlyEmpty(NonterminalId N) const;
  /// Whether the symbols from \p At on can be empty, or can start with one of
  /// \p Terminals.
  bool admits(Address At, const llvm::BitVector &Terminals) const;
  /// Adds to \p Terminals those that can start the symbols from \p At on.
  /// Returns whether the symbols can be empty.
  bool addFirst(Address At, llvm::BitVector &Terminals) const;
  llvm::ArrayRef<CallSite> callSites(NonterminalId N) const { return Sites[N]; }
  /// The return addresses that can be next on the stack while \p N is parsed.
  std::vector<Address> framesUnder(NonterminalId N) const;

  /// Symbols with the same number derive the same strings.
  unsigned shapeOf(Op Symbol) const {
    return Symbol.Code == OpCode::Match ? Symbol.Arg : Shapes[Symbol.callee()];
  }
  unsigned shapeOf(NonterminalId N) const { return Shapes[N]; }
  /// Nonterminals have the same number if each calls the other from outside all
  /// brackets.
  unsigned cycleOf(NonterminalId N) const { return Cycles[index(N)]; }

  Nesting nestingOf(TokenKind Kind) const {
    return HasBrackets ? T.bracketRole(Kind).Does : Nesting::None;
  }
  /// As Tables::depthChange(), for a symbol that the parser can reach.
  int depthChange(Op Symbol) const;

  /// The kinds that the lexer may give to a token that stands for \p Terminal.
  llvm::ArrayRef<TokenKind> lexedFor(TokenKind Terminal) const {
    return Lexed[Terminal];
  }
  /// Set 0 is empty.
  const llvm::BitVector &tokenSet(unsigned Set) const { return Sets[Set]; }
  unsigned unite(unsigned Set, unsigned Other);

private:
  void addSymbols(Address From, NonterminalId Owner);
  void addWays(NonterminalId N);
  unsigned barredFrom(ProductionId P);
  unsigned intern(const llvm::BitVector &Tokens);
  void findShapes();
  void findBrackets();
  void findCycles();

  const Compilation &C;
  const detail::Tables &T;
  IndexedVector<Address, Point> Points;
  IndexedVector<NonterminalId, std::vector<Way>> Ways;
  IndexedVector<NonterminalId, std::vector<CallSite>> Sites;
  IndexedVector<NonterminalId, unsigned> Shapes;
  std::vector<unsigned> Cycles;
  /// Whether every symbol has a known effect on the depth of brackets.
  bool HasBrackets = false;
  std::vector<llvm::SmallVector<TokenKind, 1>> Lexed;
  std::vector<llvm::BitVector> Sets;
  llvm::DenseMap<llvm::BitVector, unsigned> SetNumbers;
  llvm::DenseMap<std::pair<unsigned, unsigned>, unsigned> Unions;
  std::map<std::vector<unsigned>, unsigned> GuardNumbers;
};

} // namespace llgen::lookahead

#endif // LLGEN_LIB_TABLES_LOOKAHEAD_OUTLINE_H
