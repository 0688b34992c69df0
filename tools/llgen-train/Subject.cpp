//===- Subject.cpp - The parser being trained -----------------------------===//

#include "Subject.h"
#include "common/Inputs.h"
#include "common/Load.h"
#include "common/Tool.h"

#include "llvm/Support/FileSystem.h"
#include "llvm/Support/FileUtilities.h"
#include "llvm/Support/MemoryBuffer.h"
#include "llvm/Support/Program.h"

using namespace llgen;
using namespace llgen::train;
using namespace llvm;

Expected<std::vector<BatchAnswer>>
Subject::parse(std::vector<std::string> Texts, RepairMethod Method,
               const Model &Using, bool WantContenders) const {
  llgen::detail::BatchRequest Request{Method, llgen::detail::packModel(Using),
                                      WantContenders, std::move(Texts)};
  if (!Binary.empty())
    return ask(std::move(Request));
  return answerBatch(tableTarget(Table), Request);
}

Expected<std::vector<BatchAnswer>>
Subject::ask(llgen::detail::BatchRequest Request) const {
  ErrorOr<std::string> Program = sys::findProgramByName(Binary);
  if (!Program || !sys::fs::can_execute(*Program))
    return failure("cannot run the parser '" + Binary + "'");
  rememberInput(*Program);

  SmallString<128> RequestPath, AnswerPath;
  int Descriptor = -1;
  std::error_code EC = sys::fs::createTemporaryFile("llgen-request", "",
                                                    Descriptor, RequestPath);
  FileRemover RemoveRequest(RequestPath, !EC);
  std::size_t NumTexts = Request.Texts.size();
  if (!EC) {
    raw_fd_ostream OS(Descriptor, /*shouldClose=*/true);
    OS << encodeBatch(std::move(Request), Table);
    OS.close();
    EC = OS.error();
    OS.clear_error();
  }
  if (!EC)
    EC = sys::fs::createTemporaryFile("llgen-answers", "", AnswerPath);
  FileRemover RemoveAnswers(AnswerPath, !EC);
  if (EC)
    return failure("cannot write a temporary file: " + EC.message());

  if (sys::ExecuteAndWait(*Program,
                          {*Program, llgen::detail::BatchOption.data(),
                           RequestPath, AnswerPath}) == 0)
    if (auto Bytes = MemoryBuffer::getFile(AnswerPath))
      if (auto Answers = decodeAnswers((*Bytes)->getBuffer().str(), Table);
          Answers && Answers->size() == NumTexts)
        return std::move(*Answers);
  return failure("'" + Binary +
                 "' failed; --parser needs a --main build of this grammar");
}
