#pragma once

// The inner loops of the Ritz tangent. Matrices are column-major; lengths are multiples of four.

#include <cstddef>

namespace seamargin::ritz {

using Size = std::ptrdiff_t;

// out(i, j) = column i of a · column j of b; with `lower`, entries above the diagonal may be left unset.
void column_products(double* out, Size stride, const double* a, Size a_columns, const double* b,
                     Size b_columns, Size length, bool lower);

// The change of the membrane forces for each column of membrane strains.
void stretch_response(double* forces, const double* strains, Size columns, Size points,
                      const double* tangent);

// For each column of slopes and curvatures (5 blocks): the change of the membrane forces (3 blocks), and of
// what works on slopes and curvatures (5 blocks).
void bend_response(double* forces, double* actions, const double* shapes, Size columns, Size points,
                   const double* tangent, const double* slopes, const double* resultants);

}  // namespace seamargin::ritz
