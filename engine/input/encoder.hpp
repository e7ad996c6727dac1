#pragma once

#include <array>
#include <map>
#include <memory>
#include <optional>
#include <vector>

#include "kernel/simd/kernels.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/batch.hpp"
#include "wordrec/error.hpp"
#include "words/letter_map.hpp"
#include "words/tokens.hpp"

namespace wordrec {

inline constexpr std::array<std::string_view, 4> foreign_names{"error", "drop", "skip", "drop-tuple"};

/// By the letter's text.
using LetterTally = std::map<std::string, std::uint64_t, std::less<>>;

/// The reader has found any other foreign letter before it is encoded.
class ForeignToken : public InputError {
 public:
  using InputError::InputError;
};

/// How a letter of the input becomes a letter of a word: it is folded, recoded, and sought in the alphabet.
class Coding {
 public:
  static constexpr char32_t foreign_letter = 0xFFFFFFFE;

  Coding() : Coding({}, std::nullopt, false) {}
  /// Without an alphabet, each word has its own.
  Coding(LetterMap map, std::optional<WideAlphabet> alphabet, bool fold_case);
  /// The alphabet is the image of `inputs`, and any other input letter is foreign.
  [[nodiscard]] static Coding of_inputs(LetterMap map, WideAlphabet inputs, bool fold_case);
  /// For --tokens, with the value of an alphabet's flag. @throws UsageError
  [[nodiscard]] static Coding of_tokens(std::string_view flag, std::string_view alphabet, bool fold_case);

  /// The letter that `input` becomes, or `foreign_letter`.
  [[nodiscard]] char32_t operator()(char32_t input) const {
    return input < ascii_.size() ? ascii_[input] : recode(input);
  }
  /// The symbols of a pattern that a user typed, which may already be classes of the map. Nothing if one is
  /// not among these.
  [[nodiscard]] std::optional<WideWord> ranks_of_pattern(std::u32string typed, const Symbols& symbols) const;
  [[nodiscard]] char32_t of_pattern(char32_t typed) const {
    return map_.is_class(typed) ? in_alphabet(alphabet_, typed) : recode(typed);
  }
  [[nodiscard]] char32_t folded(char32_t input) const { return fold_case_ ? utf8::fold_case(input) : input; }
  /// Whether the map has classes, but none for `input`.
  [[nodiscard]] bool is_unmapped(char32_t input) const {
    return !map_.empty() && !class_of(input) && !map_.is_class(input);
  }

  [[nodiscard]] const LetterMap& map() const { return map_; }
  [[nodiscard]] bool has_tokens() const { return !alphabet_flag_.empty(); }
  /// Only for tokens: the option that named the alphabet.
  [[nodiscard]] std::string_view alphabet_flag() const { return alphabet_flag_; }
  /// Nothing if each word has its own. Tokens are cut as the record is; see RawWord.
  [[nodiscard]] std::optional<Symbols> alphabet(bool commas_separate = false) const;
  /// A warning, if the folding of case defeats the map or the alphabet.
  [[nodiscard]] std::optional<std::string> doubt() const;

 private:
  [[nodiscard]] std::optional<char32_t> class_of(char32_t input) const;
  [[nodiscard]] char32_t in_alphabet(const std::optional<WideAlphabet>& alphabet, char32_t letter) const;
  void fill_ascii();
  [[nodiscard]] char32_t recode(char32_t input) const;

  LetterMap map_;
  std::optional<WideAlphabet> alphabet_, inputs_;
  /// For records whose commas do not separate, and for those whose commas do.
  std::array<std::shared_ptr<const OwnedSpelling>, 2> tokens_;
  std::string_view alphabet_flag_;
  bool fold_case_;
  std::array<char32_t, 128> ascii_{};
};

/// The foreign letters that a word has lost.
struct Dropped {
  /// Letters in a row, by their place in the word as it was read.
  struct Run {
    std::uint32_t start, length;
  };

  void add(std::string_view letter, std::size_t place);
  [[nodiscard]] std::size_t total() const;
  /// Whether a word that has `kept` letters left now has other tuples than those of the text.
  [[nodiscard]] bool shifts_tuples(std::size_t width, std::size_t kept) const;

  std::vector<Run> runs;
  LetterTally letters;

 private:
  LetterTally::iterator last_;
};

/// Turns the text of one word after another into ranks. Not for several threads.
class Encoder {
 public:
  /// `coding` must outlive this. Foreign letters are dropped unless `foreign` says to skip the word.
  Encoder(const Coding& coding, Foreign foreign) : coding_(coding), foreign_(foreign) {}

  /// False if the word is to be skipped. To overwrite the text saves a copy.
  /// @pre `text` is UTF-8, with `buffer_slack` bytes after it.
  bool encode(std::span<char> text, bool may_overwrite = false);
  /// The same for a coding of tokens, and what a TokenCutter gave.
  bool encode_tokens(std::span<char> text, bool commas_separate);

  /// It lasts until the next word.
  [[nodiscard]] SpelledWord word() const { return {word_, symbols_}; }
  [[nodiscard]] bool has_unmapped() const { return has_unmapped_; }
  /// Whether the map is for proteins, but the text had only the letters of DNA or RNA.
  [[nodiscard]] bool has_mistaken_map() const { return has_mistaken_map_; }
  [[nodiscard]] const Dropped& dropped() const { return dropped_; }
  /// The word without the other letters of the tuples that lost one, so that all stay in frame. Adds those
  /// tuples to `broken`. It lasts until the next call.
  [[nodiscard]] SpelledWord whole_tuples(std::size_t width, std::uint64_t& broken);

 private:
  /// Sets the alphabet for a word that has these input letters.
  void choose_alphabet(std::u32string_view inputs);
  [[nodiscard]] std::uint32_t rank_of(char32_t letter) const;
  void make_table(kernel::AsciiSet found);
  bool encode_code_points(std::string_view text);
  void drop(char32_t input, std::size_t place);

  const Coding& coding_;
  Foreign foreign_;
  RawBuffer<Letter> storage_;
  RawBuffer<std::uint32_t> wide_;
  /// For encode_code_points: by code point, up to the largest so far. All are 0 between words.
  Buffer<std::uint32_t> marks_;
  AnyView word_;
  Dropped dropped_;
  AnyWord in_frame_;
  Vocabulary vocabulary_;
  std::u32string alphabet_;
  Symbols symbols_;
  bool has_foreign_ = false, has_unmapped_ = false, has_mistaken_map_ = false;
  /// Neighbouring words mostly have the same letters, and then the same table.
  std::optional<kernel::AsciiSet> table_letters_;
  std::array<Letter, 128> table_{};
};

}  // namespace wordrec
