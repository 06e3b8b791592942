#include "bindings/bindings.hpp"
#include "probability/normal.hpp"

namespace seamargin::bindings {

void bind_probability(pybind11::module_& module) { module.def("normal_cdf", &normal_cdf); }

}  // namespace seamargin::bindings
