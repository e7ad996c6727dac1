#pragma once

// The module wordrec._engine. Its words are bytes of ranks; wordrec/_letters.py makes them from users'
// objects.

#include <gmpxx.h>
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "worker.hpp"

namespace wordrec::python {

/// Through binary, since decimal text is quadratic, and Python refuses it past 4,300 digits.
[[nodiscard]] py::object to_python(const mpz_class& number);
[[nodiscard]] mpz_class from_python(const py::int_& number);

void bind_games(py::module_& module);
void bind_tables(py::module_& module);

}  // namespace wordrec::python
