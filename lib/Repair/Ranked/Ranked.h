//===- Ranked.h - Repair as the author would --------------------*- C++ -*-===//

#ifndef LLGEN_LIB_REPAIR_RANKED_RANKED_H
#define LLGEN_LIB_REPAIR_RANKED_RANKED_H

#include "../Methods.h"

namespace llgen::detail {

/// The likeliest repair that parses on, with its runners-up.
std::optional<Proposal> repairByRanking(RepairContext &Context);

} // namespace llgen::detail

#endif // LLGEN_LIB_REPAIR_RANKED_RANKED_H
