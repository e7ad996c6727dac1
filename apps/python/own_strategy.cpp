#include "own_strategy.hpp"

namespace wordrec::python {

void RaisedInPython::restore() const {
  call_python(py::module_::import("wordrec._errors").attr("note_place"), exception_, *strategy_,
              py::bytes(what()));
  // Unlike `raise`, this leaves the exception's context as it was.
  PyErr_Restore(py::type::of(exception_).inc_ref().ptr(), exception_.inc_ref().ptr(),
                PyException_GetTraceback(exception_.ptr()));
}

template <class Result>
Result OwnStrategy::on_python_thread(std::function<py::object()> call) const {
  // A step may outlive a call that is cancelled, so it owns all that it touches.
  const auto outcome = std::make_shared<std::pair<Result, py::handle>>();
  const auto step = [outcome, call = std::move(call)] {
    const py::object result = call();
    if (PyExceptionInstance_Check(result.ptr())) {
      outcome->second = result;
    } else {
      outcome->first = result.cast<Result>();
    }
  };
  mailbox_ != nullptr ? mailbox_->call(step) : step();
  if (outcome->second) throw RaisedInPython(outcome->second, rules_.name);
  return std::move(outcome->first);
}

std::optional<std::uint64_t> OwnStrategy::bound(std::size_t n, std::size_t k) const {
  {
    const std::lock_guard lock(mutex_);
    longest_word_ = std::max(longest_word_, n);
    if (rules_.bound.ptr() == Py_None) return std::nullopt;
    if (bounds_.contains({n, k})) return bounds_[{n, k}];
  }
  const auto found = on_python_thread<std::optional<std::uint64_t>>(
      [bound = rules_.bound, n, k] { return call_python(bound, n, k); });
  constexpr std::size_t most_kept = 1 << 16;
  const std::lock_guard lock(mutex_);
  if (bounds_.size() == most_kept) bounds_.clear();
  return bounds_[{n, k}] = found;
}

WideWord OwnStrategy::reconstruct_wide(Queries& queries) const {
  OpenGame::Setting setting = setting_;
  {
    const std::lock_guard lock(mutex_);
    setting.most_letters = longest_word_;
  }
  const auto game = std::make_shared<OpenGame>(queries, setting);
  const std::shared_ptr<void> closer(nullptr, [&](void* /*nothing*/) {
    mailbox_ != nullptr ? game->close() : without_gil([&] { game->close(); });
  });
  const auto ranks =
      on_python_thread<std::string>([play = rules_.play, game, names = queries.letter_names(),
                                     are_given = queries.has_given_names(), length = queries.length()] {
        py::tuple letters(names.size());
        for (std::size_t rank = 0; rank < names.size(); ++rank) letters[rank] = py::bytes(names[rank]);
        return call_python(play, game, letters, are_given, length);
      });
  WideWord word(ranks.size() / sizeof(WideLetter));
  if (!word.empty()) std::memcpy(word.data(), ranks.data(), ranks.size());
  return word;
}

void bind_own_strategies(py::module_& module) {
  py::class_<OpenGame, std::shared_ptr<OpenGame>>(module, "OpenGame")
      .def("asker",
           [](std::shared_ptr<OpenGame> game, py::dict ranks, py::function as_letters, py::function refuse) {
             const auto asker = std::make_shared<Asker>(std::move(game), std::move(ranks),
                                                        std::move(as_letters), std::move(refuse));
             const auto ask = [asker](py::object query, const py::object& phase) {
               return asker->ask(std::move(query), phase);
             };
             return py::cpp_function(ask, py::arg("query"), py::arg("phase") = py::none());
           });
  const py::class_<OwnRules> rules(module, "OwnRules");
  module.def("own_rules",
             [](std::string name, std::uint8_t model, bool told_length, py::handle play, py::handle bound) {
               return OwnRules{std::move(name), static_cast<Model>(model), told_length, play, bound};
             });
}

}  // namespace wordrec::python
