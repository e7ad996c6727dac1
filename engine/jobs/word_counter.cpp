#include "jobs/word_counter.hpp"

#include <fmt/format.h>

#include <cmath>

#include "kernel/subwords/subword_count.hpp"
#include "support/parallel.hpp"
#include "support/stopwatch.hpp"
#include "support/text.hpp"
#include "support/utf8.hpp"

namespace wordrec {

CountPlan::CountPlan(const CountOptions& own_options, std::optional<std::size_t> alphabet_size)
    : options(own_options) {
  if (options.deck.has_value() != options.patterns.empty())
    throw UsageError("count needs either patterns (-p, --pattern-file) or --deck; give one of the two");
  if (options.deck) kernel::deck_size(alphabet_size.value_or(1), *options.deck);
  constexpr double bytes_per_batch = 2 << 20;
  constexpr double bytes_per_row = 64;
  constexpr std::size_t protein_letters = 20;
  double bytes =
      options.deck ? bytes_per_row * std::pow(alphabet_size.value_or(protein_letters), *options.deck) : 1;
  for (const std::string& pattern : options.patterns) {
    if (!utf8::is_valid(pattern)) bad_value("pattern", pattern, "UTF-8");
    patterns.push_back(utf8::decode(pattern));
    bytes += bytes_per_row + static_cast<double>(pattern.size());
  }
  words_per_batch = static_cast<std::size_t>(std::clamp<double>(bytes_per_batch / bytes, 1, batch_words));
}

Job CountPlan::job() const {
  return {nullptr, 3, words_per_batch, [this](const Coding& coding) { return doubt_about(coding); }};
}

std::optional<std::string> CountPlan::doubt_about(const Coding& coding) const {
  std::optional<std::string> doubt;
  std::size_t others = 0;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const std::u32string& letters = patterns[i];
    const auto stranger = std::find_if(letters.begin(), letters.end(), [&](char32_t typed) {
      return typed == '\n' || typed == '\r' || coding.of_pattern(typed) == Coding::foreign_letter;
    });
    if (stranger == letters.end()) continue;
    others += doubt ? 1 : 0;
    if (doubt) continue;
    doubt = fmt::format(
        "no word can hold the pattern '{}', since {} is not in the alphabet{}, so its counts are 0; {}",
        utf8::printable(options.patterns[i], 40), utf8::describe(*stranger),
        coding.map().empty() ? "" : " after --map " + utf8::printable(coding.map().name()),
        *stranger == ',' ? "give each pattern its own -p" : "correct it, or widen --alphabet");
  }
  if (doubt && others > 0) *doubt += fmt::format(" (and likewise {})", counted(others, "more pattern"));
  return doubt;
}

void WordCounter::count(const Item& item, ProgressReporter reporter) {
  stop_if_cancelled();
  const auto stopwatch = plan_.options.timing ? std::optional(Stopwatch()) : std::nullopt;
  if (plan_.options.deck) {
    counts_ = kernel::deck(item.word, item.alphabet.size(), *plan_.options.deck, reporter);
  } else {
    count_patterns(item, reporter);
  }
  if (stopwatch) seconds_ = stopwatch->seconds();
}

void WordCounter::count_patterns(const Item& item, ProgressReporter reporter) {
  if (&item.coding != coding_ || item.alphabet != alphabet_) rank_patterns(item);
  counts_.resize(patterns_.size());
  const auto count = [&](std::size_t i) {
    counts_[i] = patterns_[i] ? kernel::count_subword(item.word, *patterns_[i],
                                                      reporter.part(share_of(1, patterns_.size())))
                              : 0;
  };
  if (patterns_.size() > 1 && item.word.size() * patterns_.size() >= long_word) {
    parallel_for(patterns_.size(), count);
  } else {
    for (std::size_t i = 0; i < patterns_.size(); ++i) count(i);
  }
}

void WordCounter::rank_patterns(const Item& item) {
  coding_ = &item.coding;
  alphabet_ = item.alphabet;
  patterns_.clear();
  for (const std::u32string& letters : plan_.patterns) {
    std::optional<Word>& pattern = patterns_.emplace_back(Word());
    for (const char32_t typed : letters) {
      const std::size_t rank = alphabet_.find(item.coding.of_pattern(typed));
      if (rank == std::u32string::npos) {
        pattern.reset();
        break;
      }
      pattern->push_back(static_cast<Letter>(rank));
    }
  }
}

std::string_view DeckPatterns::next() {
  text_.resize(0);
  append_letters(text_, pattern_, alphabet_);
  // Adds 1 to the pattern as a number in base k.
  for (auto letter = pattern_.rbegin(); letter != pattern_.rend(); ++letter) {
    *letter = static_cast<Letter>(*letter + 1U == alphabet_.size() ? 0 : *letter + 1);
    if (*letter != 0) break;
  }
  return view_of(text_);
}

}  // namespace wordrec
