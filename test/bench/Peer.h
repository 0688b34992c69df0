//===- Peer.h - A JSON parser made with Bison and re2c ----------*- C++ -*-===//

#ifndef LLGEN_TEST_BENCH_PEER_H
#define LLGEN_TEST_BENCH_PEER_H

#include <string_view>

/// Whether \p Text, which a NUL must follow, is JSON.
bool peerAccepts(std::string_view Text);

#endif // LLGEN_TEST_BENCH_PEER_H
