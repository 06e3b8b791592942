#pragma once

#include "support/linear.hpp"

namespace seamargin {

// Hands out values from the lowest up. A stage takes only a handful, so even a heap would cost too much to
// build. The values lie in a square instead, and the lowest of each column is kept.
class NearestFirst {
 public:
  explicit NearestFirst(Eigen::Index count);

  // Write the values, and then start().
  [[nodiscard]] double* values() { return values_.data(); }
  void start();

  [[nodiscard]] double lowest() const { return lowest_[column_]; }
  int pop();  // returns its index

 private:
  void find_column();

  Vector lowest_, values_;
  Eigen::Index column_ = 0;
};

}  // namespace seamargin
