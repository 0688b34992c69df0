//===- FastPath.cpp - The fast path for valid input -----------------------===//

#include "FastPath.h"

namespace llgen::detail {

/// Runs \p Parser over the input, and leaves the %state new for the next pass.
template <typename Fn> static bool runPass(const FastJob &Job, Fn Parser) {
  if (State *UserState = Job.Sem.state()) {
    UserState->stopRecording();
    UserState->start(Job.Src);
  }
  bool IsValid = Parser();
  Job.Sem.resetState();
  return IsValid;
}

static bool parseThroughLog(const FastJob &Job, const ParseOptions &Options,
                            Log &Record, Tree &Syntax) {
  if (!runPass(Job, [&] { return logByTable(Job, Record); })) {
    Record = Log();
    return false;
  }
  if (Options.BuildTree)
    Syntax = Tree(*Job.Lang.Table, Job.Src, Record, Job.Lang.Hook);
  if (Options.RunActions)
    Job.Sem.act(Job.Src, Record);
  return true;
}

bool parseOnFastPath(const FastJob &Job, const ParseOptions &Options,
                     Log &Record, Tree &Syntax) {
  bool Acting = Options.RunActions && Job.Sem.hasActions();
  if (Options.MakeLexer || !Job.Src.isComplete() ||
      (Acting && Job.Sem.observesCommits()))
    return false;

  // The table parser first decodes the whole program, which does not pay for
  // an input that is much shorter than that.
  if (!Job.Lang.Direct &&
      Job.Src.text().size() < Job.Lang.Table->Code.size() / 32)
    return false;

  DirectParser Direct = Job.Lang.Direct ? *Job.Lang.Direct : DirectParser();
  if (Options.KeepLog || (Acting && !Direct.Act) ||
      (Options.BuildTree && !Direct.BuildTree))
    return parseThroughLog(Job, Options, Record, Syntax);
  if (!Acting && !Options.BuildTree)
    return runPass(Job, [&] {
      return Direct.Check ? Direct.Check(Job) : checkByTable(Job);
    });

  std::shared_ptr<TreeStorage> Nodes;
  if (Options.BuildTree) {
    Nodes =
        std::make_shared<TreeStorage>(*Job.Lang.Table, Job.Src, Job.Lang.Hook);
    if (!runPass(Job, [&] { return Direct.BuildTree(Job, *Nodes); }))
      return false;
  }
  if (Acting && !runPass(Job, [&] { return Direct.Act(Job); }))
    return false;
  Syntax = Tree(std::move(Nodes));
  return true;
}

} // namespace llgen::detail
