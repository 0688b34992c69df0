//===- Race.h - Times parsers side by side ----------------------*- C++ -*-===//

#ifndef LLGEN_TEST_BENCH_RACE_H
#define LLGEN_TEST_BENCH_RACE_H

#include "Peers/Peers.h"
#include "llgen/Runtime/Parse.h"

#include <string>
#include <vector>

namespace bench {

/// One text, in the form that each side wants.
class Input {
public:
  Input(const std::string &Name, const std::string &Bytes)
      : Src(Name, Bytes), Padded(Bytes + std::string(Text::Padding, '\0')) {}

  llgen::Source &source() { return Src; }
  Text text() { return {Padded.data(), Padded.size() - Text::Padding}; }

private:
  llgen::Source Src;
  std::string Padded;
};

struct Parser {
  enum Trait {
    Plain,
    /// Must give the first parser's verdict on damaged input too.
    Exact,
    /// Builds a tree, whose memory is measured.
    Builds,
  };

  const char *Name;
  Trait Is;
  Outcome (*Parse)(Input &);
};

template <Outcome (*Peer)(Text)> Outcome byPeer(Input &In) {
  return Peer(In.text());
}

using Generated = llgen::ParseResult(llgen::Source &,
                                     const llgen::ParseOptions &);

template <Generated *Parse> Outcome byDefault(Input &In) {
  return {Parse(In.source(), {}).Status == llgen::ParseStatus::Valid};
}

template <Generated *Parse> Outcome withoutRepair(Input &In) {
  llgen::ParseOptions Options;
  Options.Repair = llgen::RepairMethod::None;
  return {Parse(In.source(), Options).Status == llgen::ParseStatus::Valid};
}

/// The outcome of a parse that has built \p Result's tree.
Outcome treeOf(llgen::ParseResult Result);

template <Generated *Parse> Outcome withTree(Input &In) {
  llgen::ParseOptions Options;
  Options.BuildTree = true;
  return treeOf(Parse(In.source(), Options));
}

/// The whole of a benchmark program. Ratios are to the first of \p Parsers.
int race(int Argc, char **Argv, std::vector<Parser> Parsers);

} // namespace bench

#endif // LLGEN_TEST_BENCH_RACE_H
