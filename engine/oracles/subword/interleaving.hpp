#pragma once

#include <cstdint>
#include <memory>

#include "oracles/fast/hidden_word.hpp"
#include "oracles/ledger.hpp"

namespace wordrec {

/// A word that a strategy believes to be the projection of w on some letters.
class Projection {
 public:
  Projection() = default;
  /// The letters only help the fast oracle to see that the word is true, and so to be fast.
  Projection(LetterSet letters, AnyWord word) : letters_(letters), word_(std::move(word)) {}
  Projection(Projection&& other) noexcept { *this = std::move(other); }
  /// Swaps, so that the oracle's notes stay with their word.
  Projection& operator=(Projection&& other) noexcept {
    std::swap(letters_, other.letters_);
    word_ = std::move(other.word_);
    std::swap(run_of_, other.run_of_);
    std::swap(places_, other.places_);
    ++changes_;
    ++other.changes_;
    return *this;
  }

  static Projection run(WideLetter letter, std::size_t length, bool is_wide = false) {
    Projection run(letter < most_kept_planes ? LetterSet().set(letter) : LetterSet(),
                   AnyWord::run(letter, length, is_wide));
    run.run_of_ = letter;
    return run;
  }

  [[nodiscard]] const LetterSet& letters() const { return letters_; }
  [[nodiscard]] AnyView word() const { return word_.view(); }
  [[nodiscard]] std::size_t size() const { return word_.size(); }
  [[nodiscard]] AnyWord take_word() && { return std::exchange(*this, {}).word_; }

 private:
  friend class TrueOrder;
  friend struct MergeSides;
  static constexpr WideLetter no_letter = UINT32_MAX;

  LetterSet letters_;
  AnyWord word_;
  WideLetter run_of_ = no_letter;
  /// The fast oracle's own note, where w has no planes. It is set for a word that it saw merged truly; see
  /// TrueOrder::places.
  std::unique_ptr<RawBuffer<std::uint32_t>> places_;
  std::size_t changes_ = 0;  ///< How often this object has got another word.
};

/// The two words of a merge. With no left word, the left side is an endless run of `inserted`.
struct MergeSides {
  const Projection* left;
  const Projection* right;
  std::size_t inserted;  ///< A letter. A narrower field would stall each copy of this.

  [[nodiscard]] WideLetter inserted_letter() const { return static_cast<WideLetter>(inserted); }
  [[nodiscard]] std::size_t changes() const {
    return right->changes_ + (left != nullptr ? left->changes_ : 0);
  }
};

/// A prefix p, as a record of which side gave each letter.
struct MergeState {
  MergeSides sides;
  const std::uint8_t* order;
  std::size_t size, from_right;
};

/// Whether `side` has `count` letters left, and the other side is not endless, so that the query exists.
[[nodiscard]] bool can_spell_merge_query(MergeState state, Side side, std::size_t count);

/// The query p x y: x is the next `count` letters of `side`, and y all that is left of the other side.
/// @throws std::logic_error unless it exists.
[[nodiscard]] AnyWord spell_merge_query(MergeState state, Side side, std::size_t count);
[[nodiscard]] RawBuffer<Letter> with_more_room(WordView order);

/// p, followed by what is left of each side that is not endless.
[[nodiscard]] Projection finish_merge(MergeSides sides, RawBuffer<Letter> order, std::size_t size,
                                      std::size_t from_right);

/// A strategy's merge of two words under way. It holds only what the strategy itself put there. The merges of
/// both subword oracles build on it.
class Interleaving {
 public:
  /// `expected` only says for how many letters of an endless side to make room at once.
  Interleaving(MergeSides sides, std::size_t expected)
      : sides_(sides),
        left_size_(sides.left != nullptr ? sides.left->size() : 0),
        right_size_(sides.right->size()),
        order_(right_size_ + (sides.left != nullptr ? left_size_ : expected)) {}

  /// How many letters of a side are not yet in p. @pre it is not endless.
  [[nodiscard]] std::size_t remaining(Side side) const {
    return side == Side::left ? left_size_ - (size_ - from_right_) : right_size_ - from_right_;
  }

  /// Appends the next letter of `side` to p.
  [[gnu::always_inline]] void take(Side side) {
    if (rarely(size_ == order_.size()))
      order_ = call_aside([data = order_.data(), size = size_] { return with_more_room({data, size}); });
    order_[size_++] = static_cast<std::uint8_t>(side);
    from_right_ += static_cast<std::size_t>(side);
  }

  [[nodiscard, gnu::always_inline]] Projection finish() {
    return finish_merge(sides_, std::move(order_), size_, from_right_);
  }

 protected:
  [[nodiscard]] MergeState state() const { return {sides_, order_.data(), size_, from_right_}; }
  [[nodiscard]] std::size_t size() const { return size_; }

  [[nodiscard]] std::size_t query_length(Side side, std::size_t count) const {
    return size_ + count + remaining(side == Side::left ? Side::right : Side::left);
  }

 private:
  MergeSides sides_;
  std::size_t left_size_, right_size_;
  RawBuffer<Letter> order_;
  std::size_t size_ = 0;
  std::size_t from_right_ = 0;
};

}  // namespace wordrec
