#include <pybind11/numpy.h>

#include <span>
#include <utility>

#include "bindings/bindings.hpp"
#include "bindings/casters.hpp"
#include "probability/bivariate.hpp"
#include "probability/bounds.hpp"
#include "probability/normal.hpp"
#include "support/random.hpp"

namespace seamargin::bindings {
namespace {

namespace py = pybind11;
using Doubles = py::array_t<double, py::array::c_style | py::array::forcecast>;

std::span<const double> flat(const Doubles& array) {
  return {array.data(), static_cast<std::size_t>(array.size())};
}

double to_python(double value) { return value; }
std::pair<double, double> to_python(Bounds bounds) { return {bounds.lower, bounds.upper}; }

template <auto Function>
auto on_events(const Doubles& beta, const Doubles& dependence) {
  const py::gil_scoped_release release;
  return to_python(Function(flat(beta), flat(dependence)));
}

Doubles bivariate_batch(const Doubles& h, const Doubles& k, const Doubles& rho) {
  Doubles probability(h.size());
  {
    const py::gil_scoped_release release;
    bivariate_normal_cdf(flat(h), flat(k), flat(rho), {probability.mutable_data(), flat(h).size()});
  }
  return probability;
}

Vector standard_normals(std::uint64_t seed, std::uint64_t stream, int count) {
  Vector values(count);
  Random(seed, stream).fill_normal(values);
  return values;
}

}  // namespace

void bind_probability(py::module_& module) {
  const py::arg beta("beta"), correlation("correlation"), loadings("loadings"), h("h"), k("k"), rho("rho");
  module.def("normal_cdf", &normal_cdf, py::arg("x"));
  module.def("standard_normals", &standard_normals, py::arg("seed"), py::arg("stream"), py::arg("count"));
  module.def("normal_pdf", &normal_pdf, py::arg("x"));
  module.def("normal_quantile", &normal_quantile, py::arg("p"));
  module.def("bivariate_normal_cdf", py::overload_cast<double, double, double>(&bivariate_normal_cdf), h, k,
             rho);
  module.def("bivariate_normal_cdf_batch", &bivariate_batch, h, k, rho);
  module.def("path_bounds", &on_events<path_bounds>, beta, correlation);
  module.def("path_lower_bound_pairwise", &on_events<path_lower_bound_pairwise>, beta, correlation);
  module.def("path_lower_bound_one_factor", &on_events<path_lower_bound_one_factor>, beta, correlation);
  module.def("union_bounds", &on_events<union_bounds>, beta, correlation);
  module.def("one_factor_intersection", &on_events<one_factor_intersection>, beta, loadings);
  module.def("one_factor_union", &on_events<one_factor_union>, beta, loadings);
}

}  // namespace seamargin::bindings
