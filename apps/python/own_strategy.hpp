#pragma once

#include <map>
#include <variant>

#include "asker.hpp"
#include "wordrec/error.hpp"
#include "wordrec/game.hpp"

namespace wordrec::python {

/// What wordrec/_strategy.py hands over. The functions are borrowed, so that the engine's threads can copy
/// this.
struct OwnRules {
  std::string name;
  Model model;
  bool told_length;
  /// play(game, letter names, whether they were given, length) gives the ranks of the word, and bound(n, k) a
  /// number or None. Either gives the exception instead, if the user's function has raised one.
  py::handle play, bound;
};

/// Carries the exception of a user's function through the engine, which adds the word's place to the message.
/// The exception is only borrowed, since the engine's threads cannot release it.
class RaisedInPython : public StrategyError {
 public:
  RaisedInPython(py::handle raised, const std::string& strategy)
      : StrategyError(""), exception_(raised), strategy_(std::make_shared<const std::string>(strategy)) {}

  /// Raises it again, with a note that says for which word.
  void restore() const;

 private:
  py::handle exception_;
  std::shared_ptr<const std::string> strategy_;
};

/// A strategy in Python. With a mailbox, it is called on the engine's threads and has the Python thread play.
class OwnStrategy final : public WideStrategy {
 public:
  OwnStrategy(OwnRules rules, OpenGame::Setting setting, Mailbox* mailbox)
      : rules_(std::move(rules)), setting_(setting), mailbox_(mailbox) {}

  [[nodiscard]] std::string_view name() const override { return rules_.name; }
  [[nodiscard]] Model model() const override { return rules_.model; }
  [[nodiscard]] bool is_told_length() const override { return rules_.told_length; }
  [[nodiscard]] std::optional<std::uint64_t> bound(std::size_t n, std::size_t k) const override;
  [[nodiscard]] WideWord reconstruct_wide(Queries& queries) const override;

 private:
  template <class Result>
  [[nodiscard]] Result on_python_thread(std::function<py::object()> call) const;

  OwnRules rules_;
  OpenGame::Setting setting_;
  Mailbox* mailbox_;
  mutable std::mutex mutex_;
  /// Of the words that bound() was asked about, which run() does before their games. Python never sees it.
  mutable std::size_t longest_word_ = setting_.most_letters;
  mutable std::map<std::pair<std::size_t, std::size_t>, std::optional<std::uint64_t>> bounds_;
};

/// A strategy by its name, or the user's own.
using AnyStrategy = std::variant<std::string, OwnRules>;

void bind_own_strategies(py::module_& module);

}  // namespace wordrec::python
