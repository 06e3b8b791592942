#include "support/sparse_kernels.hpp"

#include "support/pack.hpp"

namespace seamargin::kernels {
namespace {

struct Row {
  SEAMARGIN_INLINE void load(const double* from) {
    low.load(from);
    high.load(from + Pack::kLanes);
  }
  SEAMARGIN_INLINE void store(double* to) const {
    low.store(to);
    high.store(to + Pack::kLanes);
  }
  SEAMARGIN_INLINE void add(const Row& other, double factor) {
    low.add_product(other.low, factor);
    high.add_product(other.high, factor);
  }
  SEAMARGIN_INLINE void add(const double* other, double factor) {
    low.add_product(other, factor);
    high.add_product(other + Pack::kLanes, factor);
  }
  Pack low, high;
};

SEAMARGIN_INLINE void scatter(double* y, SparseColumns a, int column, const Row& x) {
  for (int entry = a.starts[column], end = a.starts[column + 1]; entry < end; ++entry) {
    double* target = y + kBatch * a.rows[entry];
    Row row;
    row.load(target);
    row.add(x, a.values[entry]);
    row.store(target);
  }
}

// In two strands, to shorten the chain of additions.
SEAMARGIN_INLINE void gather(Row& sum, SparseColumns a, int column, const double* x) {
  Row even, odd;
  const int first = a.starts[column];
  int entry = a.starts[column + 1] - 1;
  for (; entry > first; entry -= 2) {
    even.add(x + kBatch * a.rows[entry], a.values[entry]);
    odd.add(x + kBatch * a.rows[entry - 1], a.values[entry - 1]);
  }
  if (entry == first) even.add(x + kBatch * a.rows[entry], a.values[entry]);
  sum.add(even, -1);
  sum.add(odd, -1);
}

}  // namespace

SEAMARGIN_VECTORISED void add_product(double* y, const SparseColumns& a, const double* x) {
  for (int column = 0; column < a.count; ++column) {
    Row row;
    row.load(x + kBatch * column);
    scatter(y, a, column, row);
  }
}

SEAMARGIN_VECTORISED void subtract_transposed_product(double* y, const SparseColumns& a, const double* x) {
  for (int column = 0; column < a.count; ++column) {
    Row row;
    row.load(y + kBatch * column);
    gather(row, a, column, x);
    row.store(y + kBatch * column);
  }
}

SEAMARGIN_VECTORISED void solve_factored(double* x, const SparseColumns& lower,
                                         const double* inverse_diagonal) {
  for (int column = 0; column < lower.count; ++column) {
    Row negated;
    negated.add(x + kBatch * column, -1);
    scatter(x, lower, column, negated);
  }
  for (int column = lower.count - 1; column >= 0; --column) {
    Row row;
    row.add(x + kBatch * column, inverse_diagonal[column]);
    gather(row, lower, column, x);
    row.store(x + kBatch * column);
  }
}

}  // namespace seamargin::kernels
