#pragma once

// The two ends of a query, and the limits on a game. game.hpp plays one.

#include <gmpxx.h>

#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "wordrec/word.hpp"

namespace wordrec {

/// What a query u asks about the hidden word.
enum class Model : std::uint8_t {
  count,         ///< How often is u a scattered subword?
  subword,       ///< Is u a scattered subword? 0 or 1.
  factor,        ///< Is u a factor (contiguous)? 0 or 1.
  factor_count,  ///< How often is u a factor? Occurrences may overlap.
};

inline constexpr std::array<std::string_view, 4> model_names{"count", "subword", "factor", "factor-count"};

[[nodiscard]] std::string_view model_name(Model model) noexcept;

/// Holds a hidden word and answers spelled-out queries. Derive from it to hide a word of your own.
/// One game calls it from one thread. Whatever it throws ends the game and reaches the caller.
class Oracle {
 public:
  virtual ~Oracle() = default;
  [[nodiscard]] virtual mpz_class answer(Model model, WordView query) = 0;
  /// A game over more than 256 letters calls this instead. @throws LimitError unless it is overridden.
  [[nodiscard]] virtual mpz_class answer_wide(Model model, WideView query);
};

/// An oracle for any alphabet, which needs only answer_wide().
class WideOracle : public Oracle {
 public:
  [[nodiscard]] mpz_class answer(Model model, WordView query) final {
    return answer_wide(model, WideWord(query.begin(), query.end()));
  }
  [[nodiscard]] mpz_class answer_wide(Model model, WideView query) override = 0;
};

/// The true answer to one query about a word, for an oracle of your own.
[[nodiscard]] mpz_class answer_query(WordView word, Model model, WordView query);
[[nodiscard]] mpz_class answer_wide_query(WideView word, Model model, WideView query);

/// All that a strategy sees of the hidden word. Every call of ask() is counted.
class Queries {
 public:
  virtual ~Queries() = default;
  [[nodiscard]] virtual std::size_t alphabet_size() const = 0;
  /// The hidden word's length. Only the two factor models are told it, and a strategy that is_told_length().
  [[nodiscard]] virtual std::optional<std::size_t> length() const = 0;
  /// Asks one query in the strategy's model.
  [[nodiscard]] virtual mpz_class ask(WordView query) = 0;
  /// The same, over any alphabet.
  [[nodiscard]] virtual mpz_class ask_wide(WideView query);
  /// Asks the first `before` letters of the last query that was asked this way, then `middle`, and then its
  /// last `after` letters. That spares spelling out what stays. @throws UsageError if the last query was
  /// shorter than those two.
  [[nodiscard]] virtual mpz_class ask_edited(std::size_t before, WideView middle, std::size_t after);
  /// The letters as the input has them, in UTF-8. Empty if they have no names, as in play().
  [[nodiscard]] virtual std::vector<std::string> letter_names() const { return {}; }
  /// Whether those names come from the LetterNames of words in memory.
  [[nodiscard]] virtual bool has_given_names() const { return false; }
  /// Later queries count towards the phase of this name, and traces show it. At first it is "queries".
  /// @throws UsageError unless it has 1 to 100 bytes of printable UTF-8, and the game at most 100 phases.
  virtual void enter_phase(std::string_view /*name*/) {}
};

/// Sees each query of a game, with the name of the strategy's step, before the strategy gets the answer.
using QueryObserver = std::function<void(std::string_view phase, WideView query, const mpz_class& answer)>;

/// How many bytes two texts share at their starts, and at their ends. It finds the arguments of
/// Queries::ask_edited.
[[nodiscard]] std::size_t common_prefix(std::string_view first, std::string_view second) noexcept;
[[nodiscard]] std::size_t common_suffix(std::string_view first, std::string_view second) noexcept;

struct SolveOptions {
  /// The hidden word's length. The factor models need it; in the others it only checks the answers.
  std::optional<std::size_t> length;
  /// Answers that imply a longer word are an error, so that a faulty oracle cannot exhaust the memory.
  std::size_t max_length = 10'000'000;
  std::optional<std::uint64_t> max_queries;
  QueryObserver on_query = nullptr;
};

}  // namespace wordrec
