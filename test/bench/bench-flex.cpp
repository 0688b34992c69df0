//===- bench-flex.cpp - The Bison+flex JSON parser as a program -----------===//
//
// It uses only the C library, so it starts as fast as a C program would.
//
//===----------------------------------------------------------------------===//

#include "Peers/Peers.h"

#include <cstdio>

int main(int Argc, char **Argv) {
  if (Argc != 2) {
    std::fprintf(stderr, "usage: %s FILE\n", Argv[0]);
    return 2;
  }
  if (!std::freopen(Argv[1], "rb", stdin)) {
    std::perror(Argv[1]);
    return 2;
  }
  return bench::jsonByFlex({nullptr, 0}).Valid ? 0 : 1;
}
