//===- Console.h - The standard streams -------------------------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_CONSOLE_H
#define LLGEN_LIB_DRIVER_CONSOLE_H

#include <string>

namespace llgen::detail {

bool stdinIsTerminal();
/// Whether another process writes standard input as it goes.
bool stdinIsPipe();

/// Whether standard error is a terminal whose user has not declined colour.
bool stderrWantsColour();

/// Makes a closed pipe a write error, where it would end the process.
void ignoreBrokenPipes();

/// Flushes std::cout and stdout, for actions may use either. Returns whether
/// all that was ever written has arrived.
bool flushStdout();

/// A Source::Reader for standard input that takes one line, after flushing the
/// answer to the line before.
bool readStdinLine(std::string &Out);

} // namespace llgen::detail

#endif // LLGEN_LIB_DRIVER_CONSOLE_H
