//===- Console.cpp - The standard streams ---------------------------------===//

#include "Console.h"

#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include <sys/stat.h>
#include <unistd.h>

namespace llgen::detail {

bool stdinIsTerminal() { return isatty(STDIN_FILENO) != 0; }

bool stdinIsPipe() {
  struct stat Status = {};
  return fstat(STDIN_FILENO, &Status) == 0 &&
         (S_ISFIFO(Status.st_mode) || S_ISSOCK(Status.st_mode));
}

bool stderrWantsColour() {
  auto Variable = [](const char *Name) -> std::string_view {
    const char *Value = std::getenv(Name);
    return Value ? Value : "";
  };
  return isatty(STDERR_FILENO) != 0 && Variable("NO_COLOR").empty() &&
         Variable("TERM") != "dumb";
}

void ignoreBrokenPipes() { std::signal(SIGPIPE, SIG_IGN); }

bool flushStdout() {
  return std::cout.flush() && std::fflush(stdout) == 0 && !std::ferror(stdout);
}

bool readStdinLine(std::string &Out) {
  // With nobody left to answer, an endless input must not keep the parse going.
  if (!flushStdout())
    return false;
  std::size_t OldSize = Out.size();
  for (int C = 0; C != '\n' && (C = getc_unlocked(stdin)) != EOF;)
    Out += static_cast<char>(C);
  return Out.size() > OldSize;
}

} // namespace llgen::detail
