#pragma once

#include <array>

#include "bindings.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec::python {

/// A query as Queries::ask_edited takes it.
struct Edit {
  std::size_t before = 0;
  WideWord middle;
  std::size_t after = 0;
  std::string phase;
};

/// The engine's end of a game with a strategy in Python. That strategy may keep its `ask` after the game, or
/// give it to other threads, and the engine may leave the game when it is cancelled. It holds no Python
/// object.
class OpenGame {
 public:
  struct Setting {
    Model model;
    /// The word has no more. If it is short, a count needs no thread of its own.
    std::size_t most_letters = 0;
    std::size_t threads = 0;
    /// Set if the oracle is in Python too. It gets each query with its answer.
    std::vector<std::pair<Edit, mpz_class>>* log = nullptr;
  };

  OpenGame(Queries& queries, Setting setting) : queries_(&queries), setting_(setting) {}

  /// These need the GIL, but let go of it while they wait.
  [[nodiscard]] std::unique_lock<std::recursive_mutex> lock();
  /// @pre the lock is held.
  [[nodiscard]] mpz_class ask(const Edit& edit);
  /// For the count model, whose answers may take long. Ctrl-C ends them.
  [[nodiscard]] mpz_class ask_count(const Edit& edit);
  [[nodiscard]] bool counts_subwords() const {
    return setting_.model == Model::count && setting_.log == nullptr;
  }

  /// Stops the counts under way, and waits until they have let go of the word. It does not need the GIL.
  void close();

 private:
  std::recursive_mutex mutex_;
  Queries* queries_;
  Setting setting_;
  std::stop_source stop_;
  pid_t process_ = getpid();
};

/// The function `ask`. It compares each query with the last as Python holds them, and translates only the
/// letters that differ.
class Asker {
 public:
  /// `as_letters` turns any word into a string, bytes or a tuple. `refuse` raises the error for one that has
  /// a foreign letter.
  Asker(std::shared_ptr<OpenGame> game, py::dict ranks, py::function as_letters, py::function refuse);

  py::object ask(py::object query, const py::object& phase);

 private:
  /// `middle` gets the letters that differ, unless the query has one byte for each.
  [[nodiscard]] Edit edit_for(const py::object& query, const py::object& phase, py::object& middle);
  [[nodiscard]] WideLetter rank_of(py::handle letter, const py::object& query) const;
  void remember(const py::object& query, const Edit& edit, const py::object& middle);

  std::shared_ptr<OpenGame> game_;
  py::dict ranks_;
  py::function as_letters_, refuse_;
  py::object last_;  ///< A string, bytes, a list of our own, or nothing.
  std::uint64_t asked_ = 0;
  /// For the first 256 characters, and for bytes: the ranks plus 1, as far as they have been looked up.
  std::array<std::array<WideLetter, 256>, 2> known_ranks_{};
};

}  // namespace wordrec::python
