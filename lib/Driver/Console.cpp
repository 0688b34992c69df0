//===- Console.cpp - The standard streams ---------------------------------===//

#include "Console.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstdlib>
#include <iostream>
#include <string_view>

#include <fcntl.h>
#include <sys/stat.h>

#ifdef _WIN32
#ifndef NOMINMAX
#define NOMINMAX
#endif
#define NOGDI
#define WIN32_LEAN_AND_MEAN
#include <io.h>
#include <windows.h>
#else
#include <poll.h>
#include <unistd.h>
#endif

namespace llgen::detail {

enum Descriptor { StdinDescriptor, StdoutDescriptor, StderrDescriptor };

#ifdef _WIN32

bool stdinIsPipe() {
  return GetFileType(GetStdHandle(STD_INPUT_HANDLE)) == FILE_TYPE_PIPE;
}

/// The C library of Windows gives files no inode numbers to compare.
bool isStdoutFile(const std::string &) { return false; }

void prepareStandardStreams() {
  _setmode(StdinDescriptor, _O_BINARY);
  _setmode(StdoutDescriptor, _O_BINARY);
}

/// Whether a read would return within \p Milliseconds; -1 is no limit.
static bool awaitStdin(int Milliseconds) {
  constexpr int Interval = 10;
  for (int Waited = 0; Waited < Milliseconds; Waited += Interval) {
    DWORD Count = 0;
    if (!PeekNamedPipe(GetStdHandle(STD_INPUT_HANDLE), nullptr, 0, nullptr,
                       &Count, nullptr) ||
        Count)
      return true;
    Sleep(Interval);
  }
  return Milliseconds < 0;
}

#else

bool stdinIsPipe() {
  struct stat Status = {};
  return fstat(StdinDescriptor, &Status) == 0 &&
         (S_ISFIFO(Status.st_mode) || S_ISSOCK(Status.st_mode));
}

bool isStdoutFile(const std::string &Path) {
  struct stat Out = {}, In = {};
  return fstat(StdoutDescriptor, &Out) == 0 && S_ISREG(Out.st_mode) &&
         (Path == "-" ? fstat(StdinDescriptor, &In)
                      : stat(Path.c_str(), &In)) == 0 &&
         In.st_dev == Out.st_dev && In.st_ino == Out.st_ino;
}

/// Whether \p File is ready for \p Event within \p Milliseconds; -1 is no
/// limit.
static bool awaitEvent(Descriptor File, short Event, int Milliseconds) {
  pollfd Watch = {File, Event, 0};
  int Count = 0;
  do
    Count = poll(&Watch, 1, Milliseconds);
  while (Count < 0 && errno == EINTR);
  return Count != 0;
}

static bool awaitStdin(int Milliseconds) {
  return awaitEvent(StdinDescriptor, POLLIN, Milliseconds);
}

namespace {

/// Writes to a non-blocking descriptor, and waits whenever it is full. The C
/// library would fail and drop its buffer. Clearing O_NONBLOCK is no cure, as
/// the flag is shared with the other processes that hold the descriptor.
class WaitingWriter final : public std::streambuf {
public:
  explicit WaitingWriter(Descriptor Target) : File(Target) {}

  /// Takes over \p Stream and, where the C library allows it, also the stream
  /// that actions reach through printf().
  void replace(std::ostream &Stream) {
    Stream.rdbuf(this);
#if defined(__GLIBC__) && defined(_GNU_SOURCE)
    cookie_io_functions_t Functions = {};
    Functions.write = [](void *Self, const char *Bytes, std::size_t Count) {
      return static_cast<ssize_t>(
          static_cast<WaitingWriter *>(Self)->writeAll(Bytes, Count));
    };
    if (std::FILE *Waiting = fopencookie(this, "w", Functions)) {
      std::setvbuf(Waiting, nullptr,
                   File == StderrDescriptor ? _IONBF
                   : isatty(File)           ? _IOLBF
                                            : _IOFBF,
                   BUFSIZ);
      (File == StderrDescriptor ? stderr : stdout) = Waiting;
    }
#endif
  }

private:
  /// Returns less than \p Count only after an error.
  std::size_t writeAll(const char *Bytes, std::size_t Count) {
    std::size_t Done = 0;
    while (Done < Count) {
      if (ssize_t Wrote = ::write(File, Bytes + Done, Count - Done); Wrote >= 0)
        Done += static_cast<std::size_t>(Wrote);
      else if (errno == EAGAIN)
        awaitEvent(File, POLLOUT, -1);
      else if (errno != EINTR)
        break;
    }
    return Done;
  }

  std::streamsize xsputn(const char *Bytes, std::streamsize Count) override {
    // What printf() has buffered came first.
    std::fflush(File == StderrDescriptor ? stderr : stdout);
    return static_cast<std::streamsize>(
        writeAll(Bytes, static_cast<std::size_t>(Count)));
  }
  int overflow(int Byte) override {
    char Only = static_cast<char>(Byte);
    return xsputn(&Only, 1) ? Byte : traits_type::eof();
  }

  Descriptor File;
};

} // namespace

static bool isNonBlocking(Descriptor File) {
  int Flags = fcntl(File, F_GETFL);
  return Flags >= 0 && (Flags & O_NONBLOCK);
}

void prepareStandardStreams() {
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // The writers are never destroyed, since the streams are used up to the exit.
  if (isNonBlocking(StdoutDescriptor))
    (new WaitingWriter(StdoutDescriptor))->replace(std::cout);
  if (isNonBlocking(StderrDescriptor))
    (new WaitingWriter(StderrDescriptor))->replace(std::cerr);
}

#endif

bool stdinIsTerminal() { return isatty(StdinDescriptor) != 0; }

bool stdoutIsTerminal() { return isatty(StdoutDescriptor) != 0; }

bool stderrWantsColour() {
  auto Variable = [](const char *Name) -> std::string_view {
    const char *Value = std::getenv(Name);
    return Value ? Value : "";
  };
  return isatty(StderrDescriptor) != 0 && Variable("NO_COLOR").empty() &&
         Variable("TERM") != "dumb";
}

bool writeStdout(std::string_view Bytes) {
  return std::cout
      .write(Bytes.data(), static_cast<std::streamsize>(Bytes.size()))
      .good();
}

bool flushStdout() {
  return std::cout.flush() && std::fflush(stdout) == 0 && !std::ferror(stdout);
}

Source StdinStream::source() {
  return {
      "<stdin>", [this](std::string &Out) { return read(Out); },
      [this, IsTyped = stdinIsTerminal()] { return !IsTyped && isReady(); }};
}

bool StdinStream::read(std::string &Out) {
  // Once standard output has failed, the input counts as ended. Otherwise an
  // endless input would keep the parse going with nobody to read the answers.
  if (!flushStdout())
    return false;
  HasPaused = false;
  char Block[1 << 14];
  for (;;) {
    if (auto Count = ::read(StdinDescriptor, Block, sizeof(Block));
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

/// Repair may wait briefly for more input. It must not wait longer, because the
/// writer may itself be waiting for the answer to what it has sent.
bool StdinStream::isReady() {
  constexpr int PatienceInMilliseconds = 250;
  HasPaused =
      HasPaused || !flushStdout() || !awaitStdin(PatienceInMilliseconds);
  return !HasPaused;
}

} // namespace llgen::detail
