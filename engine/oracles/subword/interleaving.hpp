#pragma once

#include <cstdint>

#include "oracles/hidden_word.hpp"
#include "oracles/ledger.hpp"

namespace wordrec {

/// A word that a strategy believes to be the projection of w on some letters.
struct Projection {
  LetterSet letters;
  Letters word;

  static Projection run(Letter letter, std::size_t length) {
    return {LetterSet().set(letter), Letters::filled(length, letter)};
  }
};

/// The two words of a merge. With no left word, the left side is an endless run of `inserted`.
struct MergeSides {
  const Projection* left;
  const Projection* right;
  std::size_t inserted;  ///< A letter. A narrower field would stall each copy of this.

  [[nodiscard]] Letter inserted_letter() const { return static_cast<Letter>(inserted); }
};

/// A prefix p, as a record of which side gave each letter.
struct MergeState {
  MergeSides sides;
  const std::uint8_t* order;
  std::size_t size, from_right;
};

/// For a strategy that takes or asks letters that a side does not have. @throws std::logic_error
[[noreturn]] void merge_overran();

/// The query p x y: x is the next `count` letters of `side`, and y all that is left of the other side.
/// @pre `side` has that many letters left, and the other side is not endless.
[[nodiscard]] Word spell_merge_query(MergeState state, Side side, std::size_t count);
/// p, followed by what is left of each side that is not endless.
[[nodiscard]] Projection finish_merge(MergeSides sides, Letters order, std::size_t size,
                                      std::size_t from_right);

/// A strategy's merge of two words under way. It holds only what the strategy itself put there. The merges of
/// both subword oracles build on it.
class Interleaving {
 public:
  /// An endless side may give up to `most_inserted` letters, unless room is made for more.
  Interleaving(MergeSides sides, std::size_t most_inserted)
      : sides_(sides),
        left_size_(sides.left != nullptr ? sides.left->word.size() : 0),
        right_size_(sides.right->word.size()),
        order_(right_size_ + (sides.left != nullptr ? left_size_ : most_inserted)) {}

  /// How many letters of a side are not yet in p. @pre it is not endless.
  [[nodiscard]] std::size_t remaining(Side side) const {
    return side == Side::left ? left_size_ - (size_ - from_right_) : right_size_ - from_right_;
  }

  /// Appends the next letter of `side` to p.
  [[gnu::always_inline]] void take(Side side) {
    if (rarely(size_ == order_.size())) merge_overran();
    order_[size_++] = static_cast<std::uint8_t>(side);
    from_right_ += static_cast<std::size_t>(side);
  }

  [[nodiscard, gnu::always_inline]] Projection finish() {
    return finish_merge(sides_, std::move(order_), size_, from_right_);
  }

 protected:
  [[nodiscard]] MergeState state() const { return {sides_, order_.data(), size_, from_right_}; }
  [[nodiscard]] std::size_t size() const { return size_; }
  void make_room() { order_.resize(std::max(order_.size(), size_ + 1)); }
  [[nodiscard]] std::size_t query_length(Side side, std::size_t count) const {
    return size_ + count + remaining(side == Side::left ? Side::right : Side::left);
  }

 private:
  MergeSides sides_;
  std::size_t left_size_, right_size_;
  Letters order_;
  std::size_t size_ = 0;
  std::size_t from_right_ = 0;
};

}  // namespace wordrec
