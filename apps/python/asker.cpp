#include "asker.hpp"

#include <chrono>

#include "wordrec/error.hpp"

namespace wordrec::python {
namespace {

UsageError game_is_over() { return UsageError("this game is over; ask only while the strategy runs"); }

/// The memory of a word's letters. For a list or a tuple these are addresses, and the same object is surely
/// the same letter.
struct RawLetters {
  explicit RawLetters(py::handle word) {
    PyObject* const object = word.ptr();
    if (object == nullptr) return;
    if (PyUnicode_CheckExact(object)) {
      if (PyUnicode_READY(object) != 0) throw py::error_already_set();
      set('s', PyUnicode_DATA(object), PyUnicode_GET_LENGTH(object), PyUnicode_KIND(object));
    } else if (PyBytes_CheckExact(object)) {
      set('b', PyBytes_AS_STRING(object), PyBytes_GET_SIZE(object), 1);
    } else if (PyList_CheckExact(object) || PyTuple_CheckExact(object)) {
      set('o', static_cast<const void*>(PySequence_Fast_ITEMS(object)), PySequence_Fast_GET_SIZE(object),
          sizeof(void*));
    }
  }

  void set(char own_kind, const void* data, Py_ssize_t letters, std::size_t own_unit) {
    kind = own_kind;
    unit = own_unit;
    size = static_cast<std::size_t>(letters);
    bytes = {static_cast<const char*>(data), size * unit};
  }

  char kind = 0;  ///< For any other object.
  std::size_t unit = 1, size = 0;
  std::string_view bytes;
};

py::object checked(PyObject* result) {
  if (result == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(result);
}

std::string name_of_phase(const py::object& phase) {
  if (phase.is_none()) return "queries";
  if (!py::isinstance<py::str>(phase))
    throw UsageError("phase: found no string, expected a name such as \"merge\"");
  return checked(PyUnicode_AsEncodedString(phase.ptr(), "utf-8", "surrogatepass")).cast<std::string>();
}

}  // namespace

std::unique_lock<std::recursive_mutex> OpenGame::lock() {
  std::unique_lock lock(mutex_, std::try_to_lock);
  while (!lock.owns_lock()) {
    if (getpid() != process_)
      throw UsageError("another thread was asking in this game at a fork; play it again in this process");
    without_gil([] { std::this_thread::sleep_for(std::chrono::milliseconds(1)); });
    if (or_sleep_at_shutdown(PyErr_CheckSignals) != 0) throw py::error_already_set();
    static_cast<void>(lock.try_lock());
  }
  return lock;
}

mpz_class OpenGame::ask(const Edit& edit) {
  if (stop_.stop_requested()) throw game_is_over();
  queries_->enter_phase(edit.phase);
  mpz_class answer = queries_->ask_edited(edit.before, edit.middle, edit.after);
  if (setting_.log != nullptr) setting_.log->emplace_back(edit, answer);
  return answer;
}

mpz_class OpenGame::ask_count(const Edit& edit) {
  if (is_quick_count(setting_.most_letters, edit.middle.size())) {
    const auto held = lock();
    return ask(edit);
  }
  // In a forked child, the lock may belong to a thread that stayed behind. This throws then.
  if (getpid() != process_) static_cast<void>(lock());
  const auto count = [&](Mailbox& /*mailbox*/) {
    const std::lock_guard held(mutex_);
    return ask(edit);
  };
  try {
    return interruptibly(setting_.threads, count, stop_.get_token());
  } catch (const Cancelled&) {
    throw game_is_over();
  }
}

void OpenGame::close() {
  stop_.request_stop();
  // In a forked child the other threads do not exist.
  if (getpid() == process_) const std::lock_guard held(mutex_);
}

Asker::Asker(std::shared_ptr<OpenGame> game, py::dict ranks, py::function as_letters, py::function refuse)
    : game_(std::move(game)),
      ranks_(std::move(ranks)),
      as_letters_(std::move(as_letters)),
      refuse_(std::move(refuse)) {}

WideLetter Asker::rank_of(py::handle letter, const py::object& query) const {
  PyObject* rank = or_sleep_at_shutdown([&] { return PyDict_GetItem(ranks_.ptr(), letter.ptr()); });
  if (rank != nullptr) return static_cast<WideLetter>(PyLong_AsLong(rank));
  call_python(refuse_, query);
  throw InputError("a query has a letter outside the alphabet; widen the alphabet");
}

Edit Asker::edit_for(const py::object& query, const py::object& phase, py::object& middle) {
  const RawLetters now(query);
  Edit edit;
  edit.phase = name_of_phase(phase);
  if (const RawLetters last(last_); last.kind == now.kind && last.unit == now.unit) {
    edit.before = common_prefix(last.bytes, now.bytes) / now.unit;
    edit.after =
        common_suffix(last.bytes.substr(edit.before * now.unit), now.bytes.substr(edit.before * now.unit)) /
        now.unit;
  }
  edit.middle.resize(now.size - edit.before - edit.after);
  if (now.unit > 1) {
    middle = checked(PySequence_GetSlice(query.ptr(), static_cast<Py_ssize_t>(edit.before),
                                         static_cast<Py_ssize_t>(now.size - edit.after)));
    std::size_t at = 0;
    for (const py::handle letter : middle) edit.middle[at++] = rank_of(letter, query);
    return edit;
  }
  std::array<WideLetter, 256>& known = known_ranks_[now.kind == 'b' ? 1 : 0];
  const char* from = now.bytes.data() + edit.before;
  for (WideLetter& rank : edit.middle) {
    const auto byte = static_cast<unsigned char>(*from++);
    if (known[byte] == 0)
      known[byte] =
          1 + rank_of(checked(now.kind == 'b' ? PyLong_FromLong(byte) : PyUnicode_FromOrdinal(byte)), query);
    rank = known[byte] - 1;
  }
  return edit;
}

void Asker::remember(const py::object& query, const Edit& edit, const py::object& middle) {
  if (RawLetters(query).kind != 'o') {
    last_ = query;
    return;
  }
  // The strategy may change its own list, so this keeps one that gets the same edits.
  if (RawLetters(last_).kind != 'o') last_ = py::list();
  const auto end = PyList_GET_SIZE(last_.ptr()) - static_cast<Py_ssize_t>(edit.after);
  if (PyList_SetSlice(last_.ptr(), static_cast<Py_ssize_t>(edit.before), end, middle.ptr()) != 0)
    throw py::error_already_set();
}

py::object Asker::ask(py::object query, const py::object& phase) {
  if (RawLetters(query).kind == 0) query = call_python(as_letters_, query);
  py::object middle;
  if (game_->counts_subwords()) return to_python(game_->ask_count(edit_for(query, phase, middle)));
  while (true) {
    const std::uint64_t asked = asked_;
    const Edit edit = edit_for(query, phase, middle);
    auto held = game_->lock();
    // Another thread has asked meanwhile, so the last query is another.
    if (asked != asked_) continue;
    ++asked_;
    py::object last = std::move(last_);  // It is unknown after an error.
    const mpz_class answer = game_->ask(edit);
    held.unlock();
    if (asked + 1 == asked_++) {
      last_ = std::move(last);
      remember(query, edit, middle);
    } else {
      last_ = py::object();
    }
    return to_python(answer);
  }
}

}  // namespace wordrec::python
