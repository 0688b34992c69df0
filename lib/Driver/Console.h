//===- Console.h - The standard streams -------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_CONSOLE_H
#define LLGEN_LIB_DRIVER_CONSOLE_H

#include "llgen/Runtime/Source.h"

namespace llgen::detail {

bool stdinIsTerminal();
bool stdoutIsTerminal();
/// Whether another process writes standard input as it goes.
bool stdinIsPipe();

/// Whether standard error is a terminal whose user has not declined colour.
bool stderrWantsColour();

/// Whether \p Path, or standard input for "-", is the regular file that
/// standard output goes to.
bool isStdoutFile(const std::string &Path);

/// To be called before any input or output. Afterwards the streams carry bytes
/// unchanged, a non-blocking one is waited for, and a closed pipe or a limit on
/// file size is a write error that does not end the process.
void prepareStandardStreams();

bool writeStdout(std::string_view Bytes);

/// Flushes std::cout and stdout, since actions may use either. Returns whether
/// all that was ever written has arrived.
bool flushStdout();

/// Standard input as it arrives. Standard output is flushed before each read.
class StdinStream {
public:
  /// The source refers to this object.
  Source source();
  /// The errno value of a read that failed, or 0.
  int problem() const { return Problem; }

private:
  bool read(std::string &Out);
  bool isReady();

  int Problem = 0;
  /// Whether the writer has paused since the last read.
  bool HasPaused = false;
};

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_CONSOLE_H
