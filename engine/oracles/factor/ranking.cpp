#include "oracles/factor/ranking.hpp"

namespace wordrec {

void Ranking::keep_sorted() {
  sorted_ = Buffer<Key>::copy_of(keys_.view());
  std::ranges::sort(sorted_, std::greater());
}

void Ranking::set_score(WideLetter letter, std::uint32_t score) {
  check_letter(letter, size());
  const Key key = key_of(letter, score);
  const Key old = std::exchange(keys_[letter], key);
  if (sorted_.empty()) return;
  Key* const from = sorted_.data() + sorted_place(old);
  Key* const to = sorted_.data() + sorted_place(key);
  if (to <= from) {
    std::copy_backward(to, from, from + 1);
    *to = key;
  } else {
    *std::copy(from + 1, to, from) = key;
  }
}

std::size_t Ranking::sorted_place(Key key) const {
  // A binary search without branches.
  std::size_t low = 0;
  for (std::size_t left = size(); left > 1; left -= left / 2)
    low += left / 2 & without_branch(-((key - sorted_[low + left / 2]) >> 63));
  return low + (sorted_[low] > key ? 1 : 0);
}

WideLetter Ranking::last(WideLetter left_out) const {
  Key least = UINT64_MAX;
  for (const Key key : sorted_.empty() || size() < 2 ? keys_.view() : sorted_.view().last(2))
    least = std::min(least, letter_of(key) == left_out ? UINT64_MAX : key);
  return letter_of(least);
}

WideLetters Ranking::in_order() const {
  Buffer<Key> keys = Buffer<Key>::copy_of(keys_.view());
  std::ranges::sort(keys, std::greater());
  WideLetters letters(size());
  std::ranges::transform(keys, letters.begin(), letter_of);
  return letters;
}

}  // namespace wordrec
