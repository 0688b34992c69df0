//===- bench-calc.cpp - A calculator beside its peer ----------------------===//

#include "Race.h"
#include "sum.h"

using namespace bench;

template <llgen::RepairMethod Method> static Outcome calculate(Input &In) {
  llgen::ParseOptions Options;
  Options.Repair = Method;
  double Total = 0;
  llgen::ParseResult Result = sum::parse(In.source(), Total, Options);
  return {Result.Status == llgen::ParseStatus::Valid, Total};
}

int main(int Argc, char **Argv) {
  using llgen::RepairMethod;
  return race(
      Argc, Argv,
      {{"bison+re2c", Parser::Plain, byPeer<calcByRe2c>},
       {"llgen actions", Parser::Plain, calculate<RepairMethod::Ranked>},
       {"llgen no repair", Parser::Exact, calculate<RepairMethod::None>}});
}
