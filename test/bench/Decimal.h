//===- Decimal.h - The number conversion of both calculators ----*- C++ -*-===//

#ifndef LLGEN_TEST_BENCH_DECIMAL_H
#define LLGEN_TEST_BENCH_DECIMAL_H

#include <cstdint>
#include <string_view>

namespace bench {

/// The value of digits with at most one point. It is cheap, so that the
/// benchmark times the parsers and not strtod.
inline double decimal(std::string_view Digits) {
  std::uint64_t Whole = 0, Scale = 1;
  std::size_t At = 0;
  for (; At != Digits.size() && Digits[At] != '.'; ++At)
    Whole = Whole * 10 + (Digits[At] - '0');
  for (++At; At < Digits.size(); ++At, Scale *= 10)
    Whole = Whole * 10 + (Digits[At] - '0');
  return static_cast<double>(static_cast<std::int64_t>(Whole)) /
         static_cast<double>(static_cast<std::int64_t>(Scale));
}

} // namespace bench

#endif // LLGEN_TEST_BENCH_DECIMAL_H
