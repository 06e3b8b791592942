#pragma once

// Four doubles in one register. Left to itself, a compiler vectorises loops over several columns badly.

#include <cstring>

#include "probability/simd.hpp"

namespace seamargin {

struct Pack {
#if defined(__GNUC__)
  using Lanes = double __attribute__((vector_size(32), aligned(8), may_alias));
  SEAMARGIN_INLINE void load(const double* from) { lanes = *reinterpret_cast<const Lanes*>(from); }
  SEAMARGIN_INLINE void store(double* to) const { *reinterpret_cast<Lanes*>(to) = lanes; }
  SEAMARGIN_INLINE void add_product(const double* a, double b) {
    lanes += *reinterpret_cast<const Lanes*>(a) * b;
  }
  SEAMARGIN_INLINE void add_product(const double* a, const Pack& b) {
    lanes += *reinterpret_cast<const Lanes*>(a) * b.lanes;
  }
#else
  using Lanes = double[4];
  void load(const double* from) { std::memcpy(lanes, from, sizeof lanes); }
  void store(double* to) const { std::memcpy(to, lanes, sizeof lanes); }
  void add_product(const double* a, double b) {
    for (int k = 0; k < 4; ++k) lanes[k] += a[k] * b;
  }
  void add_product(const double* a, const Pack& b) {
    for (int k = 0; k < 4; ++k) lanes[k] += a[k] * b.lanes[k];
  }
#endif
  [[nodiscard]] SEAMARGIN_INLINE double sum() const { return (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]); }

  Lanes lanes{};
};

}  // namespace seamargin
