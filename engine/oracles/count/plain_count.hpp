#pragma once

// The interface of count_oracle.hpp, by spelled-out queries and whole answers.

#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "oracles/count/asked_counts.hpp"
#include "oracles/count/guess.hpp"
#include "oracles/spelled/plain_oracle.hpp"
#include "support/memory/buffer.hpp"

namespace wordrec {

template <Side From>
class PlainScan : GuessWalk<From> {
  using Walk = GuessWalk<From>;

 public:
  using Walk::guessed, Walk::ones_beyond, Walk::position;

  PlainScan(QueryCounter& counter, Phase phase, WideLetter zero, WideLetter one,
            std::span<std::uint32_t> guess)
      : GuessWalk<From>(guess), counter_(counter), phase_(phase), zero_(zero), one_(one) {}

  void ask_group(std::size_t width, mpz_class& answer) {
    this->check_ahead(width);
    const std::size_t t = this->ones_beyond(width);
    Buffer<std::uint32_t> known = Buffer<std::uint32_t>::copy_of(settled_.view());
    for (std::size_t ahead = 0; ahead < width; ++ahead) known.push_back(guessed(ahead));
    std::ranges::for_each(known, check_guess);
    kernel::encode_group(t, kernel::as_signed(known.view()), answer);
    const AnyWord query = From == Side::left ? counter_.spell({{zero_, 1}, {one_, t}})
                                             : counter_.spell({{one_, t}, {zero_, 1}});
    answer = counter_.ask(phase_, query.view()) - answer;
  }
  [[nodiscard]] Int128 ask_short_group(const kernel::ShortGroup& group) {
    this->check_ahead(group);
    mpz_class answer;
    ask_group(group.width(), answer);
    return kernel::saturate_short(answer);
  }

  [[nodiscard]] std::int64_t ask_block() {
    mpz_class answer;
    ask_group(1, answer);
    return saturate(answer);
  }

  [[nodiscard]] bool ask_blocks(std::size_t end, std::size_t& zeros_left) {
    return ask_blocks_one_by_one(*this, end, zeros_left);
  }

  void settle(std::uint32_t extra) {
    settled_.push_back(guessed(0) + extra);
    Walk::settle(extra);
  }
  void settle_each(std::span<const std::uint32_t> extras) {
    if (!extras.empty()) this->check_ahead(extras.size());
    for (const std::uint32_t extra : extras) settle(extra);
  }
  void rewind(std::size_t to) {
    Walk::rewind(to);
    settled_.resize(position());
  }

 private:
  Buffer<std::uint32_t> settled_;
  QueryCounter& counter_;
  Phase phase_;
  WideLetter zero_, one_;
};

class PlainPair {
 public:
  PlainPair(QueryCounter& counter, WideLetter zero, WideLetter one, std::size_t ones)
      : counter_(counter), zero_(zero), one_(one), guess_(Buffer<std::uint32_t>::filled(ones + 1, 0)) {}

  [[nodiscard]] bool ask_has_zeros(Phase phase, std::size_t first, std::size_t last, std::size_t zeros) {
    return counter_.ask(phase, spell(first, last, zeros).view()) > 0;
  }
  [[nodiscard]] std::size_t ask_block(Phase phase, std::size_t block) {
    return counter_.ask_size(phase, spell(block, block, 1).view());
  }
  void ask_moments(Phase phase, Side side, std::size_t blocks, std::size_t first,
                   std::span<mpz_class> answers) {
    const std::size_t ones = guess_.size() - 1;
    check_blocks(0, blocks - 1, ones);
    const std::size_t t = ones + 1 - blocks;
    const Buffer<std::uint32_t> known = guess_from(side, guess_.view(), blocks);
    kernel::encode_moments(t, kernel::as_signed(known.view()), first, answers);
    for (std::size_t a = first; a < first + answers.size(); ++a) {
      const AnyWord query = counter_.spell(
          {{one_, side == Side::left ? a : t}, {zero_, 1}, {one_, side == Side::left ? t : a}});
      answers[a - first] = counter_.ask(phase, query.view()) - answers[a - first];
    }
  }

  void report_progress(std::size_t /*blocks*/) const {}

  [[nodiscard]] bool ask_guess(Phase phase) {
    AnyWord query = counter_.spell({{zero_, guess_[0]}});
    for (const std::uint32_t block : guess_.view().subspan(1)) {
      query.append(one_);
      query.append(zero_, block);
    }
    return counter_.ask(phase, query.view()) > 0;
  }

  template <Side From>
  [[nodiscard]] PlainScan<From> scan(Phase phase) {
    return {counter_, phase, zero_, one_, guess()};
  }
  [[nodiscard]] std::span<std::uint32_t> guess() { return {guess_.data(), guess_.size()}; }

 private:
  [[nodiscard]] AnyWord spell(std::size_t first, std::size_t last, std::size_t zeros) const {
    check_blocks(first, last, guess_.size() - 1);
    return counter_.spell({{one_, first}, {zero_, zeros}, {one_, guess_.size() - 1 - last}});
  }

  QueryCounter& counter_;
  WideLetter zero_, one_;
  Buffer<std::uint32_t> guess_;
};

class PlainCountOracle : PlainOracle {
 public:
  static constexpr Model model = Model::count;
  using PlainOracle::PlainOracle, PlainOracle::for_each, PlainOracle::both, PlainOracle::one_at_a_time;

  [[nodiscard]] std::size_t ask_letter(WideLetter letter) {
    const std::size_t count = counter().ask_size(Phase::letters, counter().spell({{letter, 1}}).view());
    note_count(letter, count);
    asked_.add(letter);
    return answers_[letter] = count;
  }

  [[nodiscard]] mpz_class ask_count(Phase phase, AnyView word) { return counter().ask(phase, word); }
  [[nodiscard]] bool ask_word(Phase phase, AnyView word) { return ask_count(phase, word) > 0; }

  [[nodiscard]] PlainPair pair(WideLetter zero, WideLetter one) {
    asked_.check_pair(zero, one);
    return {counter(), zero, one, answers_[one]};
  }

  void report_merged(std::size_t /*letters*/) const {}

 private:
  AskedCounts asked_{counter().alphabet_size()};
  Buffer<std::size_t> answers_{counter().alphabet_size()};
};

}  // namespace wordrec
