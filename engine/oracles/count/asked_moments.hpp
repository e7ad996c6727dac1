#pragma once

#include <cassert>

#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/blocks/moment_descent.hpp"
#include "oracles/count/count_oracle.hpp"
#include "oracles/count/guess.hpp"
#include "support/memory/scratch.hpp"

namespace wordrec {

/// The moments 1^a 0 1^t that have been asked of the first blocks from one side of a pair. It hides from a
/// strategy whether the oracle holds them as whole numbers or as frames. The guess at these blocks may change
/// only by adopt().
template <CountPair Pair>
class AskedMoments {
 public:
  AskedMoments(Pair& pair, Phase phase, Side side, std::size_t blocks)
      : pair_(pair), phase_(phase), side_(side), blocks_(blocks) {}
  AskedMoments(const AskedMoments&) = delete;
  AskedMoments& operator=(const AskedMoments&) = delete;
  ~AskedMoments() {
    // Only small numbers are worth keeping for the next side.
    constexpr std::size_t long_side = 1000;
    if (blocks_ >= long_side) whole_ = std::vector<mpz_class>();
  }

  [[nodiscard]] std::size_t count() const { return count_; }

  /// Asks those of the first `count` moments that have not been asked yet, one query each.
  void ask_up_to(std::size_t count) {
    if (count <= count_) return;
    if (is_framed()) {
      frame(count);
    } else {
      if (whole_.size() < count) whole_.resize(count);
      pair_.ask_moments(phase_, side_, blocks_, count_, std::span(whole_).subspan(count_, count - count_));
    }
    count_ = count;
  }

  /// The moments of the word, less those of the guess. They last until the next call of anything.
  [[nodiscard]] kernel::MomentAnswers less_guess() {
    if (!is_framed()) return {.whole = {whole_.data(), count_}, .top_weight = &top_weight_};
    if (framed_.moments() == 0) frame(count_);
    return {.whole = {}, .framed = &framed_};
  }
  /// The last of those. @pre the side is too short for frames.
  [[nodiscard]] const mpz_class& last() const {
    assert(!is_framed());
    return whole_[count_ - 1];
  }
  /// Whether the guess has all the moments that were asked.
  [[nodiscard]] bool fit_guess() {
    const kernel::MomentAnswers answers = less_guess();
    const auto is_zero = [](const mpz_class& moment) { return moment == 0; };
    return is_framed() ? std::ranges::all_of(framed_.whole(), is_zero)
                       : std::ranges::all_of(answers.whole, is_zero);
  }

  /// Returns read(the moments of the word itself).
  template <class Read>
  bool read_of_word(const Read& read) {
    const Buffer<std::uint32_t> guess = guess_from(side_, pair_.guess(), blocks_);
    if (std::ranges::all_of(guess, [](std::uint32_t block) { return block == 0; })) return read(less_guess());
    if constexpr (FramingPair<Pair>) {
      if (is_framed()) {
        framed_ = {};  // Its memory can serve for these.
        const kernel::FramedAnswer framed = pair_.framed_moments_of_word(side_);
        return read(kernel::MomentAnswers{.whole = {}, .framed = &framed});
      }
    }
    std::vector<mpz_class> moments(count_);
    kernel::encode_moments(ones_beyond(), kernel::as_signed(guess.view()), 0, moments);
    for (std::size_t a = 0; a < count_; ++a) moments[a] += whole_[a];
    return read(kernel::MomentAnswers{.whole = moments, .top_weight = &top_weight_});
  }

  /// Makes these blocks the guess. @pre they have just the moments that were asked.
  void adopt(std::span<const std::uint32_t> blocks) {
    assert(blocks.size() == blocks_);
    const std::span<std::uint32_t> guess = pair_.guess();
    if (side_ == Side::left) {
      std::ranges::copy(blocks, guess.begin());
    } else {
      std::ranges::copy(blocks, guess.rbegin());
    }
    framed_ = {};
    if (!is_framed()) std::fill_n(whole_.begin(), count_, 0);
  }

 private:
  struct Room {
    std::vector<mpz_class> moments;
  };

  [[nodiscard]] std::size_t ones_beyond() const { return pair_.guess().size() - blocks_; }
  [[nodiscard]] bool is_framed() const {
    if constexpr (FramingPair<Pair>)
      return pair_.gives_frames() && kernel::needs_frames(ones_beyond(), blocks_);
    return false;
  }
  /// Only the moments past count() are new queries.
  void frame(std::size_t count) {
    if constexpr (FramingPair<Pair>) pair_.ask_framed_moments(phase_, side_, blocks_, count_, count, framed_);
  }

  Pair& pair_;
  Phase phase_;
  Side side_;
  std::size_t blocks_, count_ = 0;
  Scratch<Room> room_;
  std::vector<mpz_class>& whole_ = room_->moments;
  mpz_class top_weight_;
  kernel::FramedAnswer framed_;  ///< Empty until it is next needed, once the guess has changed.
};

}  // namespace wordrec
