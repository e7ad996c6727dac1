#include "wordrec/recover.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <set>

#include "kernel/subwords/deck_search.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/scopes.hpp"
#include "words/letters.hpp"
#include "words/spelling.hpp"

namespace wordrec {
namespace {

[[noreturn]] void fits_no_word(std::string_view why) {
  throw InputError(
      fmt::format("this deck fits no word: {}; check that its counts were not changed or rounded", why));
}

/// The counts of a deck add up to binom(n, L).
std::size_t length_of_word(std::span<const mpz_class> deck, std::size_t length) {
  if (length == 0)
    throw InputError("a deck of the empty pattern hides the word's length; use longer patterns");
  if (std::any_of(deck.begin(), deck.end(), [](const mpz_class& count) { return count < 0; }))
    fits_no_word("a count is negative");
  mpz_class total;
  for (const mpz_class& count : deck) total += count;
  if (total == 0) {
    throw InputError(
        fmt::format("this deck is all zero, so it hides the word's length: any word of fewer than {} has it; "
                    "use shorter patterns",
                    counted(length, "letter")));
  }
  // (n - L + 1)^L <= L! binom(n, L) <= n^L.
  mpz_class root = total * mpz_class::factorial(length);
  mpz_root(root.get_mpz_t(), root.get_mpz_t(), length);
  if (root > max_word_length)
    throw LimitError(
        fmt::format("a word with this deck would be longer than the limit of {}; check the counts",
                    counted(max_word_length, "letter")));
  std::size_t n = std::max(root.get_ui(), length);
  mpz_class ways;
  for (mpz_bin_uiui(ways.get_mpz_t(), n, length); ways < total; ++n) ways = ways * (n + 1) / (n + 1 - length);
  if (ways != total)
    fits_no_word("its counts do not add up to the number of ways to pick a pattern from any length");
  return n;
}

/// An occurrence of u, with any of the other n - |u| places, is an occurrence of a pattern that has one
/// letter more.
std::vector<mpz_class> shorter_deck(const std::vector<mpz_class>& longer, std::size_t k,
                                    std::size_t other_places) {
  std::vector<mpz_class> shorter(longer.size() / k);
  for (std::size_t index = 0; index < longer.size(); ++index) {
    // Leaves out the letter that is worth `place` in the index.
    for (std::size_t place = 1; place < longer.size(); place *= k)
      shorter[index / (place * k) * place + index % place] += longer[index];
    if (index % 4096 == 0) stop_if_cancelled();
  }
  for (mpz_class& count : shorter) {
    if (mpz_tdiv_q_ui(count.get_mpz_t(), count.get_mpz_t(), other_places) != 0)
      fits_no_word("it implies a fraction for the count of a shorter pattern");
  }
  return shorter;
}

/// The letters of the patterns of a deck. It is as Alphabet, but a letter may have several code points.
class DeckAlphabet {
 public:
  DeckAlphabet(std::span<const std::pair<std::string, mpz_class>> deck, std::size_t width) {
    std::set<std::u32string> letters;
    for (const auto& [pattern, count] : deck) {
      const std::u32string code_points = utf8::decode(pattern);
      if (code_points.size() % width != 0)
        throw InputError(
            fmt::format("the pattern '{}' is not made of tuples of {} letters; check the column tuple",
                        utf8::printable(pattern, 30), width));
      for (std::size_t at = 0; at < code_points.size(); at += width)
        letters.insert(code_points.substr(at, width));
      if (letters.size() > max_alphabet_size)
        throw LimitError(fmt::format("an alphabet has at most {} letters; use fewer", max_alphabet_size));
    }
    std::string all;
    for (const std::u32string& letter : letters) all += utf8::encode(letter);
    symbols_ = WideAlphabet(all);
    tuples_ = symbols_.encode(all);
    spelling_ = {{symbols_.letters()}, width, letters.size(), tuples_};
  }
  DeckAlphabet(const DeckAlphabet&) = delete;
  DeckAlphabet& operator=(const DeckAlphabet&) = delete;

  [[nodiscard]] std::size_t size() const { return spelling_.size; }
  /// @pre it is a pattern of the deck.
  [[nodiscard]] Word encode(std::string_view pattern) const {
    return as_vector<Letter>(spelling_.letters_of(symbols_.encode(pattern)).value_or(WideWord()));
  }
  [[nodiscard]] std::string decode(WordView word) const {
    Text text;
    append_letters(text, word, spelling_);
    return std::string(view_of(text));
  }

 private:
  WideAlphabet symbols_;
  WideWord tuples_;
  Spelling spelling_;
};

}  // namespace

std::vector<Word> recover(std::span<const mpz_class> deck, std::size_t alphabet_size,
                          std::size_t pattern_length, const RecoverLimits& limits) {
  const CallScope call;
  if (alphabet_size > max_alphabet_size)
    throw LimitError(fmt::format("an alphabet has at most {} letters; use fewer", max_alphabet_size));
  if (const std::size_t size = kernel::deck_size(alphabet_size, pattern_length); deck.size() != size) {
    throw InputError(
        fmt::format("this deck is incomplete: it has {}, expected {}; give all patterns of one length",
                    counted(deck.size(), "count"), with_commas(size)));
  }
  const std::size_t n = length_of_word(deck, pattern_length);
  kernel::check_steps(n, limits);
  if (alphabet_size == 1 && limits.max_words > 0) return {Word(n, 0)};
  kernel::Decks decks(pattern_length + 1);
  decks.back().assign(deck.begin(), deck.end());
  for (std::size_t length = pattern_length; length-- > 1;)
    decks[length] = shorter_deck(decks[length + 1], alphabet_size, n - length);
  decks[0] = {1};
  std::vector<Word> words = kernel::search_words(decks, n, limits);
  if (words.empty()) fits_no_word("every start of a word leaves a negative count");
  return words;
}

std::vector<std::string> recover(std::span<const std::pair<std::string, mpz_class>> deck,
                                 const RecoverLimits& limits) {
  return kernel::recover_spelled(deck, 1, limits);
}

std::vector<std::string> kernel::recover_spelled(std::span<const std::pair<std::string, mpz_class>> deck,
                                                 std::size_t width, const RecoverLimits& limits) {
  if (deck.empty())
    throw InputError("this deck is incomplete: it has no pattern; give all patterns of one length");
  const DeckAlphabet alphabet(deck, width);
  const std::size_t k = alphabet.size();
  const std::size_t length = alphabet.encode(deck[0].first).size();
  // Saturates, since a few stray patterns may imply a huge deck.
  std::size_t size = 1;
  for (std::size_t i = 0; i < length; ++i) size = std::min(size * k, std::size_t{1} << 40);
  const std::size_t known = std::min(size, deck.size() + 1);
  std::vector<mpz_class> counts(known);
  std::vector<bool> is_given(known);
  for (const auto& [text, count] : deck) {
    const Word pattern = alphabet.encode(text);
    if (pattern.size() != length) {
      throw InputError(
          fmt::format("this is no deck, since the patterns '{}' and '{}' differ in length; give all patterns "
                      "of one length",
                      utf8::printable(deck[0].first, 30), utf8::printable(text, 30)));
    }
    const std::size_t index =
        std::accumulate(pattern.begin(), pattern.end(), std::size_t{0},
                        [&](std::size_t sum, Letter letter) { return std::min(sum * k + letter, known); });
    if (index == known) continue;
    if (is_given[index])
      throw InputError(
          fmt::format("this deck has the pattern '{}' twice; give each once", utf8::printable(text, 30)));
    is_given[index] = true;
    counts[index] = count;
  }
  if (auto index =
          static_cast<std::size_t>(std::find(is_given.begin(), is_given.end(), false) - is_given.begin());
      index < known) {
    Word missing(length);
    for (std::size_t i = length; i-- > 0; index /= k) missing[i] = static_cast<Letter>(index % k);
    throw InputError(
        fmt::format("this deck is incomplete: the pattern '{}' is missing; give all patterns of one length, "
                    "also those whose count is 0{}",
                    utf8::printable(alphabet.decode(missing), 30),
                    alphabet.decode(missing).find(' ') == std::string::npos
                        ? ""
                        : ", or give a deck of tokens to the Python module, as tuples"));
  }
  std::vector<std::string> texts;
  for (const Word& word : recover(counts, k, length, limits)) texts.push_back(alphabet.decode(word));
  return texts;
}

}  // namespace wordrec
