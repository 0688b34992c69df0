//===- Doubt.cpp - Whether a repair is sure -------------------------------===//
//
// A lead over the runner-up is not enough, since what the author meant may be
// no candidate at all. That is likelier if the winner costs much, and it
// depends on the sort of slip. Doubt is the log odds of a miss, less those that
// are allowed.
//
//===----------------------------------------------------------------------===//

#include "llgen/Repair/Probe.h"

#include <algorithm>

namespace llgen::detail {

std::optional<std::vector<FeatureValue>>
describeDoubt(const std::vector<FeatureValue> &Features, int Score, int Lead) {
  using FT = FeatureType;
  if (Lead < MinLead)
    return std::nullopt;
  std::vector<FeatureValue> Doubts{{{FT::Doubt}, Nat},
                                   {{FT::DoubtLead}, std::min(Lead, FullLead)},
                                   {{FT::DoubtCost}, Score}};
  for (const FeatureValue &Part : Features) {
    auto Add = [&](FeatureType Type) {
      Doubts.emplace_back(Part).Key.Type = Type;
    };
    switch (Part.Key.Type) {
    case FT::LosesText:
    case FT::InventsText:
    case FT::SetsTextAside:
    case FT::FinishesLine:
      return std::nullopt;
    case FT::SecondEdit:
      Add(FT::DoubtPair);
      break;
    case FT::InsertGap:
      Add(FT::DoubtInsert);
      break;
    case FT::Delete:
      Add(FT::DoubtDelete);
      break;
    case FT::Replace:
      Add(FT::DoubtReplace);
      break;
    case FT::Rewrite:
      Add(FT::DoubtRewrite);
      break;
    default:
      break;
    }
  }
  return Doubts;
}

} // namespace llgen::detail
