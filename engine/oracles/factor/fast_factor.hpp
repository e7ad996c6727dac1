#pragma once

// The two factor oracles for described queries. factor_oracle.hpp gives their interface.

#include <bit>
#include <optional>

#include "oracles/factor/growing_word.hpp"
#include "oracles/factor/occurrences.hpp"
#include "oracles/fast/game_state.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {

/// A cursor for queries that extend the strategy's word s on its growing side. Pushing, cutting and turning
/// tell the strategy nothing, not even that s has stopped being a factor.
template <Model Kind, class L>
class FastCursor : GrowingWord<L> {
  using Grown = GrowingWord<L>;

 public:
  using Letter = L;
  using Grown::finish, Grown::size, Grown::word;
  using Answer = FactorAnswer<Kind>;

  [[gnu::always_inline]] FastCursor(GameState& game, Occurrences<L>& occurrences, L letter,
                                    std::size_t exponent)
      : Grown(game.hidden.size(), letter, exponent), game_(game), occurrences_(occurrences) {
    adopt(occurrences.outlook(exponent));
    game.ledger.open_cursor();
    game.has_factor_cursor = true;
  }
  FastCursor(const FastCursor&) = delete;
  FastCursor& operator=(const FastCursor&) = delete;
  [[gnu::always_inline]] ~FastCursor() {
    tally_letter_queries();
    game_.ledger.record(phase_, tally_, 1);
    game_.has_factor_cursor = false;
  }

  /// Later queries count towards `phase`.
  [[gnu::always_inline]] void enter(Phase phase) {
    tally_letter_queries();
    game_.ledger.record(std::exchange(phase_, phase), std::exchange(tally_, {}));
  }

  /// Asks s extended by `letter`.
  [[nodiscard, gnu::always_inline]] Answer ask(L letter) {
    check_wide(letter);
    ++letter_queries_;
    asked_size_ = size();
    if (rarely(letter_ == Outlook<L>::several))
      return static_cast<Answer>(call_aside(
          [&all = occurrences_, now = size(), letter] { return all.count_followed(now, letter); }));
    if constexpr (Kind == Model::factor_count) return letter_ == letter ? count_ : 0;
    return letter_ == letter;
  }
  /// Asks s extended by 1, 2, ..., k - 1 in turn, until a yes. Returns that letter, or 0 if there is none.
  /// These queries are fixed beforehand, so they are answered and counted together.
  [[nodiscard, gnu::always_inline]] L ask_in_turn(std::size_t k) {
    // The tally would wrap round, and so give queries back.
    if (rarely(k - 1 >= max_wide_alphabet_size)) misuse("there is no such alphabet to ask in turn");
    std::uint64_t least = letter_;
    if (rarely(least == Outlook<L>::several))
      least = call_aside([&all = occurrences_, now = size()] { return all.least_following(now); });
    // Same as `yes = least >= 1 && least < k`, as a mask, since a branch on it would often be mispredicted.
    const std::uint64_t yes = without_branch(-static_cast<std::uint64_t>(least - 1 < k - 1));
    letter_queries_ += (least & yes) | ((k - 1) & ~yes);
    if (k > 1) asked_size_ = size();
    return static_cast<L>(least & yes);
  }

  /// The same for the first `count` letters of a ranking.
  [[nodiscard, gnu::always_inline]] RankedAnswer ask_ranked(const Ranking& ranking, std::size_t count) {
    check_ranking(ranking, count, game_.hidden.alphabet_size());
    std::uint32_t first = letter_;
    if (rarely(first == Outlook<L>::several))
      first = call_aside(
          [&all = occurrences_, now = size(), &ranking] { return all.first_following(now, ranking); });
    const std::size_t place = ranking.place_of(first);
    const bool is_found = place < count;
    const std::size_t asked = std::min(place + 1, count);
    letter_queries_ += asked;
    if (count > 0) asked_size_ = size();
    return {.asked = asked, .is_found = is_found, .letter = is_found ? first : 0};
  }

  /// Asks s extended by `tail`, which is read outwards. Learns only whether it occurs.
  [[nodiscard, gnu::always_inline]] bool ask_tail(std::span<const L> tail) {
    for (const L letter : tail) check_wide(letter);
    tally_.count(size() + tail.size());
    return occurrences_.any_followed(size(), tail);
  }
  /// Asks s itself. Learns only whether it occurs.
  [[nodiscard, gnu::always_inline]] bool ask_itself() {
    tally_.count(size());
    return occurs_;
  }

  [[gnu::always_inline]] void push(L letter) {
    check_wide(letter);
    if (!rarely(letter != letter_ || sure_ == 0)) {
      shortfall_ += letter_queries_;
      --sure_;
      next_ += this->step();
      letter_ = *next_;
    } else {
      tally_letter_queries();
      if (occurs_)
        adopt(call_aside([&all = occurrences_, now = size(), letter] { return all.extend(now, letter); }));
    }
    Grown::push(letter);
  }
  [[gnu::always_inline]] void truncate(std::size_t kept) {
    tally_letter_queries();
    Grown::truncate(kept);
    adopt(occurrences_.truncate(word()));
  }
  [[gnu::always_inline]] void turn_left() {
    Grown::turn_left();
    adopt(occurrences_.turn_left(size()));
  }

 private:
  /// The greatest values stand for the end of w, about which no query can ask.
  [[gnu::always_inline]] static void check_wide(L letter) {
    if constexpr (sizeof(L) > 1) check_letter(letter, max_wide_alphabet_size);
  }
  /// Member by member, so that they can live in registers.
  [[gnu::always_inline]] void adopt(const Outlook<L>& outlook) {
    next_ = outlook.next;
    letter_ = outlook.letter;
    count_ = outlook.count;
    sure_ = outlook.sure;
    occurs_ = outlook.occurs;
  }
  /// Comes at least every Outlook::sure letters, so that the sums fit.
  [[gnu::always_inline]] void tally_letter_queries() {
    if (letter_queries_ == 0) return;
    tally_.queries += letter_queries_;
    tally_.letters += Uint128{letter_queries_} * (size() + 1) - shortfall_;
    tally_.longest = std::max(tally_.longest, asked_size_ + 1);
    letter_queries_ = shortfall_ = 0;
  }

  GameState& game_;
  Occurrences<L>& occurrences_;
  const L* next_ = nullptr;
  std::uint32_t letter_ = Outlook<L>::none, count_ = 0, sure_ = 0;
  bool occurs_ = false;
  Phase phase_ = Phase::right;
  // The one-letter queries not yet tallied, how much shorter they were in all than one would be now, and |s|
  // at the last of them.
  std::uint64_t letter_queries_ = 0, shortfall_ = 0, asked_size_ = 0;
  GameTally tally_;
};

template <Model Kind, class L>
class FastFactorOracle final : FastOracle {
 public:
  static constexpr Model model = Kind;
  using Letter = L;
  using FastOracle::FastOracle, FastOracle::for_each, FastOracle::both, FastOracle::one_at_a_time;

  /// The length of w, which these models are told.
  [[nodiscard]] std::size_t length() const { return game().hidden.size(); }

  /// Asks letter^exponent. @pre exponent >= 1
  [[nodiscard]] FactorAnswer<Kind> ask_power(Phase phase, L letter, std::size_t exponent) {
    check(letter);
    if (exponent == 0) misuse("a power needs an exponent of at least 1");
    stop_if_cancelled();
    game().ledger.record_one(phase, exponent);
    const HiddenWord& hidden = game().hidden;
    if constexpr (Kind == Model::factor_count) {
      if (exponent == 1) return hidden.count(letter);
      std::size_t count = 0;
      for (const std::uint64_t ends : power_ends(hidden, letter, exponent))
        count += static_cast<std::size_t>(std::popcount(ends));
      return count;
    } else {
      if (run_letter_ != letter) run_length_ = longest_run(hidden, letter);
      run_letter_ = letter;
      return exponent <= run_length_;
    }
  }

  /// A cursor that starts as letter^exponent. Asks nothing. A game has one cursor at a time.
  [[nodiscard, gnu::always_inline]] FastCursor<Kind, L> cursor(L letter, std::size_t exponent) {
    check(letter);
    if (game().has_factor_cursor) misuse("a game has one factor cursor at a time");
    return {game(), occurrences_.emplace(game().hidden, letter, exponent, game().progress.reporter()), letter,
            exponent};
  }

 private:
  std::optional<Occurrences<L>> occurrences_;
  std::optional<L> run_letter_;
  std::size_t run_length_ = 0;
};

}  // namespace wordrec
