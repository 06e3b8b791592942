#pragma once

#include <atomic>
#include <functional>
#include <mutex>
#include <vector>

#include "support/linear.hpp"

namespace seamargin {

// Z = I - B K⁻¹ Bᵀ: the self-stress that a unit plastic deformation of one basic force leaves.
// Columns are solved for when first asked, from any thread, and kept while memory allows.
class Influence {
 public:
  Influence(int forces, std::function<Vector(int)> solve)
      : solve_(std::move(solve)), columns_(forces), once_(forces) {}

  // self_stress += amount * Z[:, force]
  void add_column(int force, double amount, double* self_stress) const;

 private:
  std::function<Vector(int)> solve_;
  mutable std::vector<Vector> columns_;
  mutable std::vector<std::once_flag> once_;
  mutable std::atomic<std::size_t> stored_ = 0;
};

}  // namespace seamargin
