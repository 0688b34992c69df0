//===- StandardStreams.cpp - A server on standard input and output --------===//

#include "Server.h"

#include <cerrno>
#include <csignal>
#include <cstdio>
#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

namespace llgen::lsp {

/// How often the disk is checked while the client is silent. Polling needs
/// nothing of the client or of the file system.
static constexpr int PollMilliseconds = 300;

static std::error_code lastError() { return {errno, std::generic_category()}; }

/// Moves the protocol to descriptors of its own, where the user's code cannot
/// disturb it by reading or printing.
static std::error_code takeStandardStreams(int &In, int &Out) {
  int Empty[2];
  if ((In = fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)) < 0 ||
      (Out = fcntl(STDOUT_FILENO, F_DUPFD_CLOEXEC, STDERR_FILENO + 1)) < 0 ||
      pipe(Empty))
    return lastError();
  dup2(Empty[0], STDIN_FILENO);
  close(Empty[0]);
  close(Empty[1]);
  if (dup2(STDERR_FILENO, STDOUT_FILENO) < 0)
    close(STDOUT_FILENO);
  return {};
}

static bool awaitInput(int In, int Milliseconds) {
  pollfd Wanted{In, POLLIN, 0};
  return poll(&Wanted, 1, Milliseconds) > 0;
}

/// Returns when the client leaves, or \p Out fails, or a read does.
static std::error_code serve(Server &Session, int In,
                             const llvm::raw_fd_ostream &Out) {
  std::vector<char> Bytes(1 << 20);
  while (!Session.hasExited() && !Out.has_error()) {
    if (!awaitInput(In, 0)) {
      Session.refresh();
      if (Out.has_error() || !awaitInput(In, PollMilliseconds))
        continue;
    }
    const ssize_t Count = read(In, Bytes.data(), Bytes.size());
    if (Count > 0) {
      Session.receive({Bytes.data(), static_cast<std::size_t>(Count)});
    } else if (Count == 0) {
      Session.refresh();
      break;
    } else if (errno != EINTR && errno != EAGAIN) {
      return lastError();
    }
  }
  return {};
}

int serveStandardStreams(StringRef Name, ServiceFactory MakeService) {
  auto Trouble = [&](const char *What, std::error_code Why) {
    std::fprintf(stderr, "%s: error: cannot %s: %s\n", Name.str().c_str(), What,
                 Why.message().c_str());
    return 2;
  };
  std::signal(SIGPIPE, SIG_IGN);
  int In = -1, OutNumber = -1;
  if (std::error_code Why = takeStandardStreams(In, OutNumber))
    return Trouble("use standard input and output", Why);

  llvm::raw_fd_ostream Out(OutNumber, /*shouldClose=*/false);
  Server Session(Name.str(), std::move(MakeService), Out);
  const std::error_code ReadError = serve(Session, In, Out);
  const std::error_code WriteError = Out.error();
  // LLVM ends the process if a stream is destroyed with its error still set.
  Out.clear_error();
  if (WriteError)
    return Trouble("write to standard output", WriteError);
  return ReadError ? Trouble("read standard input", ReadError)
                   : Session.exitCode();
}

} // namespace llgen::lsp
