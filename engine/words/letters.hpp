#pragma once

#include <algorithm>
#include <cassert>
#include <cstring>
#include <type_traits>

#include "support/memory/buffer.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// A word that the vector kernels can take, since it has slack after it.
using Letters = Buffer<Letter>;
using WideLetters = Buffer<WideLetter>;

/// Words over such an alphabet have four bytes for a letter, and all others one.
[[nodiscard]] constexpr bool is_wide(std::size_t alphabet_size) { return alphabet_size > max_alphabet_size; }

/// A view of a word of either width.
class AnyView {
 public:
  AnyView() = default;
  AnyView(WordView word) : data_(word.data()), size_(word.size()) {}
  AnyView(WideView word) : data_(word.data()), size_(word.size()), is_wide_(true) {}
  template <class L>
  AnyView(const std::vector<L>& word) : AnyView(std::span(word)) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  [[nodiscard]] bool empty() const { return size_ == 0; }
  [[nodiscard]] bool is_wide() const { return is_wide_; }
  /// @pre it has that width, or is empty.
  template <class L>
  [[nodiscard]] std::span<const L> as() const {
    assert(empty() || is_wide() == (sizeof(L) > 1));
    return {static_cast<const L*>(data_), size_};
  }
  [[nodiscard]] WordView narrow() const { return as<Letter>(); }
  [[nodiscard]] WideView wide() const { return as<WideLetter>(); }
  /// use(narrow()) or use(wide()).
  template <class Use>
  decltype(auto) visit(const Use& use) const {
    return is_wide_ ? use(wide()) : use(narrow());
  }
  [[nodiscard]] WideLetter operator[](std::size_t at) const { return is_wide_ ? wide()[at] : narrow()[at]; }
  [[nodiscard]] AnyView subspan(std::size_t first, std::size_t count = std::dynamic_extent) const {
    return visit([&](auto word) { return AnyView(word.subspan(first, count)); });
  }

 private:
  const void* data_ = nullptr;
  std::size_t size_ = 0;
  bool is_wide_ = false;
};

/// The letter of a span or a buffer.
template <class Range>
using LetterOf = std::remove_cvref_t<decltype(*std::declval<Range>().begin())>;

/// A word of either width.
class AnyWord {
 public:
  AnyWord() = default;
  AnyWord(Letters&& word) : narrow_(std::move(word)) {}
  AnyWord(WideLetters&& word) : wide_(std::move(word)) {}

  [[nodiscard]] static AnyWord run(WideLetter letter, std::size_t length, bool is_wide) {
    return is_wide ? AnyWord(WideLetters::filled(length, letter))
                   : Letters::filled(length, static_cast<Letter>(letter));
  }
  /// @pre the letters fit that width.
  [[nodiscard]] static AnyWord copy_of(AnyView word, bool is_wide);

  [[nodiscard]] bool is_wide() const { return wide_.data() != nullptr; }
  [[nodiscard]] std::size_t size() const { return narrow_.size() + wide_.size(); }
  [[nodiscard]] AnyView view() const { return is_wide() ? AnyView(wide_.view()) : narrow_.view(); }

  void append(WideLetter letter, std::size_t times = 1);
  /// @pre it has this width, and lies outside this word.
  void append(AnyView word) { is_wide() ? wide_.append(word.wide()) : narrow_.append(word.narrow()); }

 private:
  Letters narrow_;
  WideLetters wide_;
};

[[nodiscard]] inline bool same_word(AnyView first, AnyView second) noexcept {
  if (first.size() != second.size() || first.empty()) return first.size() == second.size();
  if (rarely(first.is_wide() || second.is_wide()))
    return first.visit(
        [&](auto a) { return second.visit([&](auto b) { return std::ranges::equal(a, b); }); });
  return std::memcmp(first.narrow().data(), second.narrow().data(), first.size()) == 0;
}

/// @pre the letters fit L.
template <class L>
[[nodiscard]] std::vector<L> as_vector(AnyView word) {
  return word.visit([](auto letters) { return std::vector<L>(letters.begin(), letters.end()); });
}

/// @throws UsageError
[[noreturn]] void refuse_letter(WideLetter letter, std::size_t alphabet_size);

/// @throws UsageError unless the letter, or each letter of the word, is below `alphabet_size`.
inline void check_letter(WideLetter letter, std::size_t alphabet_size) {
  if (rarely(letter >= alphabet_size)) refuse_letter(letter, alphabet_size);
}
void check_letters(AnyView word, std::size_t alphabet_size);

}  // namespace wordrec
