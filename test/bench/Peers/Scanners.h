//===- Scanners.h - What the scanners of a kind have in common --*- C++ -*-===//
//
// A Bison grammar includes the scanner that the macro SCANNER names, so that
// the compiler can inline it. The scanner defines yylex and the class Scanner.
//
//===----------------------------------------------------------------------===//

#ifndef LLGEN_TEST_BENCH_PEERS_SCANNERS_H
#define LLGEN_TEST_BENCH_PEERS_SCANNERS_H

#include "Peers.h"

namespace bench {

/// The state of a re2c scanner. No token goes on past a NUL at the end of the
/// text, which spares all bounds checks.
struct Cursor {
  explicit Cursor(Text In)
      : Next(reinterpret_cast<const unsigned char *>(In.Begin)),
        End(Next + In.Size) {}

  const unsigned char *Next, *End;
};

#ifdef FLEX_SCANNER
/// Has flex scan a text in place, or read standard input through its buffer.
class FlexBuffer {
public:
  explicit FlexBuffer(Text In) {
    if (In.Begin)
      yy_scan_buffer(In.Begin, In.Size + 2);
  }
  ~FlexBuffer() {
    // flex keeps a NUL after the last token that it has read.
    *yy_c_buf_p = yy_hold_char;
    yy_delete_buffer(YY_CURRENT_BUFFER);
  }
};
#endif

} // namespace bench

#endif // LLGEN_TEST_BENCH_PEERS_SCANNERS_H
