//===- InOrder.h - Parallel work with results in order ----------*- C++ -*-===//

#ifndef LLGEN_LIB_DRIVER_INORDER_H
#define LLGEN_LIB_DRIVER_INORDER_H

#include <condition_variable>
#include <functional>
#include <map>
#include <mutex>
#include <thread>
#include <vector>

// MinGW's win32 thread model has no std::thread before GCC 13.
#if !defined(__GLIBCXX__) || defined(_GLIBCXX_HAS_GTHREADS)
#define LLGEN_HAS_THREADS

namespace llgen::detail {

/// Runs numbered jobs on several threads. Whichever thread finishes the oldest
/// job delivers its result, along with the finished ones that follow.
class InOrder {
public:
  struct Delivery {
    /// Returns false to end the run. Null if there is nothing to deliver.
    std::function<bool()> Run;
    /// About how much memory it holds.
    std::size_t Bytes = 0;
  };

  /// Lets a job wait until all earlier ones are delivered, so that it can write
  /// its own output. Returns false if the run has ended instead.
  using AwaitTurn = std::function<bool()>;
  using Work = std::function<Delivery(std::size_t, const AwaitTurn &)>;

  InOrder(std::size_t Count, Work RunJob)
      : NumJobs(Count), Job(std::move(RunJob)) {}

  void run(std::size_t NumThreads) {
    MaxWaiting = NumThreads * BytesPerThread;
    std::vector<std::thread> Helpers;
    while (Helpers.size() + 1 < NumThreads && addHelper(Helpers))
      continue;
    work();
    for (std::thread &Helper : Helpers)
      Helper.join();
  }

private:
  static constexpr std::size_t BytesPerThread = 8 << 20;

  /// The system may refuse a thread; then fewer do the work.
  bool addHelper(std::vector<std::thread> &Helpers) {
#ifdef __cpp_exceptions
    try {
      Helpers.emplace_back([this] { work(); });
    } catch (const std::exception &) {
      return false;
    }
#else
    Helpers.emplace_back([this] { work(); });
#endif
    return true;
  }

  void work() {
    std::unique_lock<std::mutex> Lock(Guard);
    for (;;) {
      Progress.wait(Lock, [&] { return Stopped || BytesWaiting < MaxWaiting; });
      if (Stopped || NextToStart == NumJobs)
        return;
      std::size_t Number = NextToStart++;
      Lock.unlock();
      Delivery Result = Job(Number, [&] { return awaitTurn(Number); });
      Lock.lock();
      BytesWaiting += Result.Bytes;
      Finished.emplace(Number, std::move(Result));
      if (Number == NextToDeliver)
        deliver(Lock);
    }
  }

  bool awaitTurn(std::size_t Number) {
    std::unique_lock<std::mutex> Lock(Guard);
    Progress.wait(Lock, [&] { return Stopped || NextToDeliver == Number; });
    return !Stopped;
  }

  void deliver(std::unique_lock<std::mutex> &Lock) {
    for (; !Stopped && !Finished.empty() &&
           Finished.begin()->first == NextToDeliver;
         ++NextToDeliver) {
      Delivery Result = std::move(Finished.begin()->second);
      Finished.erase(Finished.begin());
      if (!Result.Run)
        continue;
      Lock.unlock();
      bool GoOn = Result.Run();
      Result.Run = nullptr;
      Lock.lock();
      Stopped = !GoOn;
      BytesWaiting -= Result.Bytes;
      Progress.notify_all();
    }
    Progress.notify_all();
  }

  std::size_t NumJobs;
  Work Job;
  /// No job starts while the results that wait hold this many bytes.
  std::size_t MaxWaiting = 0;

  std::mutex Guard;
  std::condition_variable Progress;
  std::map<std::size_t, Delivery> Finished;
  std::size_t NextToStart = 0, NextToDeliver = 0, BytesWaiting = 0;
  bool Stopped = false;
};

} // namespace llgen::detail

#endif

#endif // LLGEN_LIB_DRIVER_INORDER_H
