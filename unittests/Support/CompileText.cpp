//===- CompileText.cpp - Inline grammars for tests ------------------------===//

#include "Support/CompileText.h"

using namespace llgen;

std::unique_ptr<Compilation> llgen::compileText(std::string Text,
                                                const CompileOptions &Options,
                                                Reporter *Report) {
  Source Src("test.llg", std::move(Text));
  Reporter Unread;
  return compile(Src, Options, Report ? *Report : Unread);
}

std::string llgen::textOf(const Compilation &C, const Sentence &Tokens) {
  std::string Text;
  for (TerminalId T : Tokens)
    Text.append(C.Table.View.TerminalText[index(T)]).push_back(' ');
  return Text;
}
