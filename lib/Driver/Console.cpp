//===- Console.cpp - The standard streams ---------------------------------===//

#include "Console.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

namespace llgen::detail {

bool stdinIsTerminal() { return isatty(STDIN_FILENO) != 0; }

bool stdoutIsTerminal() { return isatty(STDOUT_FILENO) != 0; }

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

void ignoreWriteSignals() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
}

bool writeStdout(std::string_view Bytes) {
  return std::cout
      .write(Bytes.data(), static_cast<std::streamsize>(Bytes.size()))
      .good();
}

bool flushStdout() {
  return std::cout.flush() && std::fflush(stdout) == 0 && !std::ferror(stdout);
}

/// Whether a read would return within \p Milliseconds; -1 is no limit.
static bool awaitStdin(int Milliseconds) {
  pollfd Watch = {STDIN_FILENO, POLLIN, 0};
  int Count = 0;
  do
    Count = poll(&Watch, 1, Milliseconds);
  while (Count < 0 && errno == EINTR);
  return Count != 0;
}

Source StdinStream::source() {
  return {
      "<stdin>", [this](std::string &Out) { return read(Out); },
      [this, IsTyped = stdinIsTerminal()] { return !IsTyped && isReady(); }};
}

bool StdinStream::read(std::string &Out) {
  // With nobody left to answer, an endless input must not keep the parse going.
  if (!flushStdout())
    return false;
  HasPaused = false;
  char Block[1 << 14];
  for (;;) {
    if (ssize_t Count = ::read(STDIN_FILENO, Block, sizeof(Block));
        Count >= 0) {
      Out.append(Block, static_cast<std::size_t>(Count));
      return Count != 0;
    }
    if (errno == EAGAIN) {
      awaitStdin(-1);
    } else if (errno != EINTR) {
      Problem = errno;
      return false;
    }
  }
}

/// A writer that is silent for long may be waiting for the answer.
bool StdinStream::isReady() {
  constexpr int PatienceInMilliseconds = 250;
  HasPaused =
      HasPaused || !flushStdout() || !awaitStdin(PatienceInMilliseconds);
  return !HasPaused;
}

} // namespace llgen::detail
