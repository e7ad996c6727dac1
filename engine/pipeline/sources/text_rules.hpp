#pragma once

#include "input/encoder.hpp"
#include "input/formats/parser.hpp"
#include "words/letter_names.hpp"

namespace wordrec {

/// LetterOptions, checked and made ready for use.
class TextRules {
 public:
  /// @throws UsageError
  explicit TextRules(const LetterOptions& options);

  /// One for each map.
  [[nodiscard]] std::span<const Coding> codings(bool fold_case) const {
    return fold_case ? folded_ : as_written_;
  }
  /// Its errors show letters by `naming`, which must outlive it, if there is one.
  [[nodiscard]] LetterRules letter_rules(bool fold_case, const Naming* naming = nullptr) const;

  /// For a checkpoint.
  [[nodiscard]] std::string settings(bool keep_case) const;

  /// Warnings about options that are probably not what was meant.
  [[nodiscard]] const std::vector<std::string>& doubts() const { return doubts_; }
  /// The size of the largest alphabet, unless each word has its own.
  [[nodiscard]] std::optional<std::size_t> most_letters() const;

  /// It judges the letters before the map if `judges_inputs`, and else after it.
  std::optional<WideAlphabet> alphabet;
  bool judges_inputs = false;
  bool tokens;
  Foreign foreign;
  std::optional<std::size_t> window;
  std::vector<std::size_t> tuples;

 private:
  void find_doubts(const LetterOptions& options);

  std::vector<Coding> as_written_, folded_;
  std::vector<std::string> doubts_;
};

/// Null for a sweep.
[[nodiscard]] inline const LetterOptions* letter_options_of(const Corpus& corpus) {
  if (const auto* files = std::get_if<Files>(&corpus)) return &files->letters;
  const auto* words = std::get_if<Words>(&corpus);
  return words != nullptr ? &words->letters : nullptr;
}

}  // namespace wordrec
