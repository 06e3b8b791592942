#pragma once

#include <Eigen/Core>
#include <limits>

namespace seamargin {

using Vector = Eigen::VectorXd;
using Matrix = Eigen::MatrixXd;
using RowMatrix = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;
using Indices = Eigen::VectorXi;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// Enlarges a matrix, keeping what it holds and filling the rest with zeros.
inline void grow(Matrix& matrix, Eigen::Index rows, Eigen::Index columns) {
  Matrix larger = Matrix::Zero(rows, columns);
  larger.topLeftCorner(matrix.rows(), matrix.cols()) = matrix;
  matrix.swap(larger);
}

}  // namespace seamargin
