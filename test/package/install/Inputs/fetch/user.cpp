#include "sum.h"

int main(int, char **Argv) {
  llgen::Source Src("argument", Argv[1]);
  return sum::parse(Src).Status != llgen::ParseStatus::Valid;
}
