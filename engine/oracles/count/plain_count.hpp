#pragma once

// The interface of fast_count.hpp, by spelled-out queries and whole answers.

#include "kernel/blocks/group_code.hpp"
#include "oracles/count/guess.hpp"
#include "oracles/query_counter.hpp"
#include "support/buffer.hpp"

namespace wordrec {

template <Side From>
class SpelledScan : public GuessWalk<From> {
 public:
  SpelledScan(Asker& asker, Phase phase, Letter zero, Letter one, std::span<std::uint32_t> guess)
      : GuessWalk<From>(guess), asker_(asker), phase_(phase), zero_(zero), one_(one) {}

  void ask_window(std::size_t width, mpz_class& answer) {
    const std::size_t t = this->ones_beyond(width);
    Buffer<std::uint32_t> known(this->position() + width);
    for (std::size_t position = 0; position < known.size(); ++position)
      known[position] = this->blocks()[this->index(position)];
    kernel::encode_window(t, kernel::as_signed(known.view()), answer);
    const Word query =
        From == Side::left ? spell_runs({{zero_, 1}, {one_, t}}) : spell_runs({{one_, t}, {zero_, 1}});
    answer = asker_.ask(phase_, query) - answer;
  }
  [[nodiscard]] std::int64_t ask_block() {
    mpz_class answer;
    ask_window(1, answer);
    return saturate(answer);
  }

 private:
  Asker& asker_;
  Phase phase_;
  Letter zero_, one_;
};

class SpelledPair {
 public:
  SpelledPair(Asker& asker, Letter zero, Letter one, std::size_t ones)
      : asker_(asker), zero_(zero), one_(one), guess_(Buffer<std::uint32_t>::filled(ones + 1, 0)) {}

  [[nodiscard]] bool ask_has_zeros(Phase phase, std::size_t first, std::size_t last, std::size_t zeros) {
    return asker_.ask(phase, spell(first, last, zeros)) > 0;
  }
  [[nodiscard]] std::size_t ask_block(Phase phase, std::size_t block) {
    return asker_.ask_size(phase, spell(block, block, 1));
  }
  [[nodiscard]] bool ask_guess(Phase phase) {
    Word query;
    for (const std::uint32_t block : guess_) {
      query.insert(query.end(), block, zero_);
      query.push_back(one_);
    }
    query.pop_back();
    return asker_.ask(phase, query) > 0;
  }

  template <Side From>
  [[nodiscard]] SpelledScan<From> scan(Phase phase) {
    return {asker_, phase, zero_, one_, guess()};
  }
  [[nodiscard]] std::span<std::uint32_t> guess() { return {guess_.data(), guess_.size()}; }

 private:
  [[nodiscard]] Word spell(std::size_t first, std::size_t last, std::size_t zeros) const {
    return spell_runs({{one_, first}, {zero_, zeros}, {one_, guess_.size() - 1 - last}});
  }

  Asker& asker_;
  Letter zero_, one_;
  Buffer<std::uint32_t> guess_;
};

class SpelledCountOracle : public SpelledOracle {
 public:
  static constexpr Model model = Model::count;
  using SpelledOracle::SpelledOracle;

  [[nodiscard]] std::size_t ask_letter(Letter letter) {
    const std::size_t count = asker().ask_size(Phase::letters, {&letter, 1});
    letters_ = asker().checked_size(letters_ + count);
    return count;
  }
  [[nodiscard]] SpelledPair pair(Letter zero, Letter one, std::size_t ones) {
    return {asker(), zero, one, ones};
  }

 private:
  std::size_t letters_ = 0;
};

}  // namespace wordrec
