//===- Coco.cpp - JSON by Coco/R ------------------------------------------===//

#include "Peers.h"

#include <Parser.h>

// Coco/R prints its errors, and exits at a token of more than 16,000 bytes.
#define wprintf(...) (void)0
#define exit(Status) throw(Status)

// One translation unit, so that the compiler can inline the scanner.
#include <Parser.cpp>
#include <Scanner.cpp>

bench::Outcome bench::jsonByCoco(Text In) try {
  coco::Scanner Tokens(reinterpret_cast<const unsigned char *>(In.Begin),
                       static_cast<int>(In.Size));
  coco::Parser Parser(&Tokens);
  Parser.Parse();
  return {Parser.errors->count == 0};
} catch (int) {
  return {};
}
