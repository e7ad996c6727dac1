#pragma once

#include <atomic>

#include "pipeline/batch.hpp"

namespace wordrec {

/// Finds the letters of patterns that no word has, as the T of a primer among words of RNA. Where each word
/// has its own alphabet, nothing else tells such a count of 0 from a true one.
class UnseenLetters {
 public:
  /// Any of the `readings` of a pattern will do. All arguments must outlive this.
  UnseenLetters(std::span<const std::string> typed, std::vector<std::span<const std::u32string>> readings,
                bool are_tokens);

  /// Threads may call this at once.
  void look_at(const Item& item);
  /// After the last word.
  [[nodiscard]] std::optional<std::string> doubt() const;

 private:
  /// Its letters, or its tokens.
  [[nodiscard]] std::vector<std::u32string> letters_of(const std::u32string& pattern) const;

  std::span<const std::string> typed_;
  std::vector<std::span<const std::u32string>> readings_;
  bool are_tokens_;
  std::map<std::u32string, std::atomic<bool>> is_seen_;
  std::atomic<std::size_t> unseen_ = 0;
  std::atomic<bool> has_looked_ = false;
};

}  // namespace wordrec
