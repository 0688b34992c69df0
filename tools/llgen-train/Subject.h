//===- Subject.h - The parser being trained ---------------------*- C++ -*-===//

#ifndef LLGEN_TOOLS_LLGEN_TRAIN_SUBJECT_H
#define LLGEN_TOOLS_LLGEN_TRAIN_SUBJECT_H

#include "llgen/Driver/Batch.h"

#include "llvm/Support/Error.h"

namespace llgen::train {

using detail::BatchAnswer;
using Model = std::vector<detail::ModelEntry>;

/// Runs a grammar's tables, or its compiled parser if one is named.
class Subject {
public:
  Subject(const detail::Tables &Table, std::string Binary)
      : Table(Table), Binary(std::move(Binary)) {}

  const detail::Tables &tables() const { return Table; }

  /// One answer for each of \p Texts.
  llvm::Expected<std::vector<BatchAnswer>>
  parse(std::vector<std::string> Texts,
        RepairMethod Method = RepairMethod::None, const Model &Using = {},
        bool WantContenders = false) const;

private:
  llvm::Expected<std::vector<BatchAnswer>>
  ask(detail::BatchRequest Request) const;

  const detail::Tables &Table;
  std::string Binary;
};

} // namespace llgen::train

#endif // LLGEN_TOOLS_LLGEN_TRAIN_SUBJECT_H
