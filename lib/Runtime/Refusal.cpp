//===- Refusal.cpp - The message for a refused token ----------------------===//

#include "llgen/Runtime/Machine.h"
#include "llgen/Runtime/TableLexer.h"

#include <algorithm>

namespace llgen::detail {

Diagnostic describeRefusal(Machine &M) {
  const Tables &T = M.tables();
  Lexeme Refused = M.lexeme(M.errorIndex());
  Diagnostic D;
  D.Where = rangeOf(Refused);
  for (TokenKind Kind : M.expected())
    D.Expected.emplace_back(T.TerminalDisplay[Kind]);
  std::sort(D.Expected.begin(), D.Expected.end());

  if (Refused.Kind == InvalidKind) {
    D.Code = "invalid-token";
    D.Message = describeInvalid(T.Lex, M.source(), Refused);
    return D;
  }
  D.Code = "unexpected-token";
  D.Message = "unexpected " + std::string(T.TerminalDisplay[Refused.Kind]);
  for (std::size_t I = 0, N = D.Expected.size(); I != N; ++I)
    D.Message += (I == 0       ? "; expected "
                  : I + 1 == N ? " or "
                               : ", ") +
                 D.Expected[I];
  return D;
}

} // namespace llgen::detail
