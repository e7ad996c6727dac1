#pragma once

// Every way back into the interpreter that may run Python code or wait for the GIL.

#include <pybind11/pybind11.h>
#include <unistd.h>

namespace wordrec::python {

namespace py = pybind11;

/// Once Python is shutting down, it ends a daemon thread that wants the GIL by unwinding its stack. Our
/// destructors would then touch Python without the GIL, so the thread sleeps here until the process ends.
/// `call` must be one call of Python's C interface.
template <class Call>
auto or_sleep_at_shutdown(const Call& call) {
  struct Guard {
    bool has_returned = false;
    ~Guard() {
      while (!has_returned) pause();
    }
  } guard;
  const auto result = call();
  guard.has_returned = true;
  return result;
}

template <class... Arguments>
py::object call_python(py::handle function, Arguments&&... arguments) {
  const py::tuple all = py::make_tuple(std::forward<Arguments>(arguments)...);
  PyObject* result = or_sleep_at_shutdown([&] { return PyObject_CallObject(function.ptr(), all.ptr()); });
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

/// Lets other Python threads run meanwhile. `wait` must not throw.
template <class Wait>
void without_gil(const Wait& wait) {
  PyThreadState* const state = PyEval_SaveThread();
  wait();
  or_sleep_at_shutdown([state] { return PyEval_RestoreThread(state), true; });
}

}  // namespace wordrec::python
