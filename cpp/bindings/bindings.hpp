#pragma once

#include <pybind11/pybind11.h>

namespace seamargin::bindings {

void bind_probability(pybind11::module_& module);

}  // namespace seamargin::bindings
