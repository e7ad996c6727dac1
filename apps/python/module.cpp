#include "own_strategy.hpp"
#include "wordrec/error.hpp"
#include "wordrec/values.hpp"

namespace wordrec::python {
namespace {

void raise_as(const char* name, const Error& thrown) {
  const py::module_ errors = py::module_::import("wordrec._errors");
  const auto keywords = call_python(errors.attr("keywords_of_call")).cast<std::vector<std::string>>();
  const py::object error =
      call_python(errors.attr("engine_error"), name, py::bytes(thrown.message(speller_for(keywords))));
  PyErr_SetObject(py::type::of(error).ptr(), error.ptr());
}

bool is_main_interpreter() { return PyInterpreterState_Get() == PyInterpreterState_Main(); }

}  // namespace

py::object to_python(const mpz_class& number) {
  if (number.fits_slong_p()) return py::int_(number.get_si());
  std::string bytes((mpz_sizeinbase(number.get_mpz_t(), 2) + 7) / 8, '\0');
  mpz_export(bytes.data(), nullptr, -1, 1, 0, 0, number.get_mpz_t());
  return py::type::of(py::int_()).attr("from_bytes")(py::bytes(bytes), "little");
}

mpz_class from_python(const py::int_& number) {
  int overflow = 0;
  if (const long small = PyLong_AsLongAndOverflow(number.ptr(), &overflow); overflow == 0) return small;
  const auto size = (number.attr("bit_length")().cast<std::size_t>() + 7) / 8;
  const auto bytes = number.attr("__abs__")().attr("to_bytes")(size, "little").cast<std::string>();
  mpz_class value;
  mpz_import(value.get_mpz_t(), size, -1, 1, 0, 0, bytes.data());
  return value * overflow;
}

}  // namespace wordrec::python

// The function at the end of this file takes the name that pybind11 gives to its own.
// NOLINTNEXTLINE(readability-identifier-naming, bugprone-reserved-identifier)
#define PyInit__engine start_engine
// NOLINTNEXTLINE(readability-identifier-naming): the macro makes the names that Python expects.
PYBIND11_MODULE(_engine, module) {
  using namespace wordrec;
  using namespace wordrec::python;
  // NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 fixes the signature.
  py::register_local_exception_translator([](std::exception_ptr thrown) {
    try {
      std::rethrow_exception(std::move(thrown));
    } catch (const InputError& error) {
      raise_as("InputError", error);
    } catch (const UsageError& error) {
      raise_as("UsageError", error);
    } catch (const LimitError& error) {
      raise_as("LimitError", error);
    } catch (const RaisedInPython& error) {
      error.restore();
    } catch (const OracleError& error) {
      raise_as("OracleError", error);
    } catch (const Error& error) {
      raise_as("Error", error);
    } catch (const std::bad_alloc&) {
      raise_as("LimitError", Error("out of memory; use shorter words"));
    } catch (const std::system_error& error) {
      raise_as("LimitError",
               Error("cannot start a thread, perhaps for lack of memory: " + std::string(error.what())));
    }
  });
  // By then no daemon thread can start another.
  if (Py_AtExit(Worker::end_all) != 0) static_cast<void>(std::atexit(Worker::end_all));
  module.attr("version") = WORDREC_VERSION;
  module.def("is_main_interpreter", is_main_interpreter);
  module.def("available_memory", available_memory);
  module.def("parse_whole", parse_whole);
  module.def("parse_bytes", parse_bytes);
  module.def("parse_list", parse_list);
  module.def("parse_shard", [](std::string_view option, std::string_view text) {
    const Shard shard = parse_shard(option, text);
    return std::pair(shard.index, shard.count);
  });
  bind_own_strategies(module);
  bind_games(module);
  bind_tables(module);
}
#undef PyInit__engine

/// pybind11 takes the lock of the main interpreter as it starts, so that it would hang in any other.
// NOLINTNEXTLINE(readability-identifier-naming, bugprone-reserved-identifier): Python looks for this name.
extern "C" PYBIND11_EXPORT PyObject* PyInit__engine() {
  if (wordrec::python::is_main_interpreter()) return start_engine();
  PyErr_SetString(
      PyExc_ImportError,
      "wordrec cannot run in a sub-interpreter; import it in the main one, or in another process");
  return nullptr;
}
