#pragma once

// The inner loops of the Ritz tangent. Matrices are column-major.

#include <array>
#include <cstddef>
#include <new>
#include <vector>

namespace seamargin::ritz {

using Size = std::ptrdiff_t;

// Columns start on a cache line, or every wide load would straddle two.
template <typename T>
struct CacheLineAllocator {
  using value_type = T;
  CacheLineAllocator() = default;
  template <typename Other>
  explicit CacheLineAllocator(const CacheLineAllocator<Other>& /*other*/) {}
  T* allocate(std::size_t count) { return static_cast<T*>(::operator new(count * sizeof(T), kLine)); }
  void deallocate(T* values, std::size_t /*count*/) { ::operator delete(values, kLine); }
  bool operator==(const CacheLineAllocator&) const = default;
  static constexpr std::align_val_t kLine{64};
};

using Values = std::vector<double, CacheLineAllocator<double>>;

inline constexpr Size kRun = 8;  // the values in the widest register

constexpr Size padded(Size count) { return (count + kRun - 1) / kRun * kRun; }

struct Block {
  double* values;
  Size stride, rows, columns;  // `rows` is a multiple of kRun
};

// out = a b, or out += a b. `b` has `depth` rows, with no gap between its columns.
void multiply(const Block& out, const double* a, Size a_stride, const double* b, Size depth, bool add);

// The state of one point: the section's tangent, as section.hpp orders it, its forces and its slopes.
struct PointState {
  std::array<double, 18> tangent;
  std::array<double, 3> force;
  std::array<double, 2> slope;
};

// The change of the point's 3 membrane forces for each of `count` terms, given as 3 runs of membrane strains.
// Runs of the output start `gap` apart.
void stretch_response(const PointState& point, const double* strains, Size count, double* forces, Size gap);

// The same for terms given as 2 runs of slopes and 3 of curvatures, with the change of what works on those.
void bend_response(const PointState& point, const double* shapes, Size count, double* forces, Size gap,
                   double* actions, Size action_gap);

}  // namespace seamargin::ritz
