#pragma once

#include <array>
#include <cstddef>

namespace seamargin {

// Nodes in rising order, with weights that sum to one over the whole rule.
template <std::size_t N>
struct GaussRule {
  alignas(64) std::array<double, N> nodes;
  alignas(64) std::array<double, N> weights;
};

// The lowest N nodes of the Gauss rule with `order` nodes in [low, high], whose Jacobi matrix has the given
// diagonal and squared off-diagonal. Bisection is slow but certain, and it runs once.
template <std::size_t N, class Diagonal, class Coupling>
GaussRule<N> gauss_rule(int order, double low, double high, Diagonal diagonal, Coupling coupling) noexcept {
  GaussRule<N> rule{};
  for (std::size_t i = 0; i < N; ++i) {
    long double left = low;
    long double right = high;
    long double christoffel_sum = 0;
    for (int halving = 0; halving < 72; ++halving) {
      const long double x = (left + right) / 2;
      long double pivot = diagonal(0) - x;
      long double polynomial_squared = 1;
      std::size_t nodes_below = pivot <= 0 ? 1 : 0;
      christoffel_sum = 1;
      for (int j = 1; j < order; ++j) {
        if (pivot == 0) pivot = -1e-100;
        polynomial_squared *= pivot * pivot / coupling(j);
        christoffel_sum += polynomial_squared;
        pivot = diagonal(j) - x - coupling(j) / pivot;
        nodes_below += pivot <= 0 ? 1 : 0;
      }
      (nodes_below > i ? right : left) = x;
    }
    rule.nodes[i] = static_cast<double>(left);
    rule.weights[i] = static_cast<double>(1 / christoffel_sum);
  }
  return rule;
}

// For the mean of a function over [-1, 1].
template <std::size_t N>
GaussRule<N> gauss_legendre(int order = N) noexcept {
  return gauss_rule<N>(
      order, -1.0, 1.0, [](int) { return 0.0L; }, [](int j) { return j * j / (4.0L * j * j - 1); });
}

// For the integral of exp(-x) times a function over x > 0.
template <std::size_t N>
GaussRule<N> gauss_laguerre(int order = N) noexcept {
  return gauss_rule<N>(
      order, 0.0, 4.0 * order, [](int j) { return 2.0L * j + 1; }, [](int j) { return 1.0L * j * j; });
}

}  // namespace seamargin
