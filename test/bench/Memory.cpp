//===- Memory.cpp - What a tree costs, as the system sees it --------------===//
//
// The figures come from Linux and from glibc's allocator, never from the
// parser.
//
//===----------------------------------------------------------------------===//

#include "Memory.h"

#include <fstream>
#include <malloc.h>
#include <string>
#include <sys/wait.h>
#include <unistd.h>

using namespace bench;

static long statusBytes(std::string_view Field) {
  std::ifstream Status("/proc/self/status");
  long Kilobytes = 0;
  for (std::string Word; Status >> Word;)
    if (Word == Field)
      Status >> Kilobytes;
  return Kilobytes * 1024;
}

/// All private writable mappings, less what is free within the heap.
static long heldBytes() {
  long Mapped = statusBytes("VmData:");
  return Mapped - static_cast<long>(mallinfo2().fordblks);
}

static bool report(const std::function<Outcome()> &Parse, int Pipe) {
  long Held = heldBytes(), Resident = statusBytes("VmRSS:");
  Outcome Got = Parse();
  if (!Got.Valid || !Got.Tree)
    return false;
  Footprint Result;
  Result.Held = heldBytes() - Held;
  Result.Peak = statusBytes("VmHWM:") - Resident;
  Result.Size = Got.Tree->count();
  return write(Pipe, &Result, sizeof Result) == sizeof Result;
}

bool bench::measure(const std::function<Outcome()> &Parse, Footprint &Result) {
  int Pipe[2];
  if (pipe(Pipe) != 0)
    return false;
  // Free pages that are still resident would hide what the parse touches.
  malloc_trim(0);
  // A child's high-water mark starts from its size at the fork.
  pid_t Child = fork();
  if (Child == 0)
    _exit(report(Parse, Pipe[1]) ? 0 : 1);
  close(Pipe[1]);
  bool Reported = read(Pipe[0], &Result, sizeof Result) == sizeof Result;
  close(Pipe[0]);
  if (Child > 0)
    waitpid(Child, nullptr, 0);
  return Reported;
}
