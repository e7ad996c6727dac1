#include "jobs/word_counter.hpp"

#include <fmt/format.h>

#include <cmath>

#include "kernel/subwords/letter_places.hpp"
#include "kernel/subwords/subword_count.hpp"
#include "support/numbers/share.hpp"
#include "support/system/stopwatch.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {

namespace {

/// The letters of a pattern that has a blank after each tuple but the last, as `play` prints it.
std::optional<std::u32string> joined_tuples(const std::u32string& typed, std::size_t width) {
  if (width == 1 || typed.size() % (width + 1) != width) return std::nullopt;
  std::u32string letters;
  for (std::size_t at = 0; at < typed.size(); ++at) {
    if ((typed[at] == ' ') != (at % (width + 1) == width)) return std::nullopt;
    if (typed[at] != ' ') letters += typed[at];
  }
  return letters;
}

/// Nothing if a letter is not in the word's alphabet.
std::optional<WideWord> ranks_of(const std::u32string& typed, const Item& item) {
  const Spelling& alphabet = item.alphabet;
  // Where blanks are letters, they stay so if they can.
  const bool is_literal = item.coding.has_tokens() || (typed.size() % alphabet.width == 0 &&
                                                       alphabet.symbols.find(item.coding.of_pattern(' ')));
  const std::optional<WideWord> symbols = item.coding.ranks_of_pattern(
      is_literal ? typed : joined_tuples(typed, alphabet.width).value_or(typed), alphabet.symbols);
  return symbols ? alphabet.letters_of(*symbols) : std::nullopt;
}

bool has_whole_tuples(const std::u32string& pattern, std::size_t width, bool has_tokens) {
  if (!has_tokens) return pattern.size() % width == 0 || joined_tuples(pattern, width);
  // Its commas separate in some words, and not in others.
  const std::string text = utf8::encode(pattern);
  Text unused;
  return TokenCutter(text).append_next(SIZE_MAX, unused) % width == 0 ||
         (has_commas_in_tokens(text) && TokenCutter(text, false).append_next(SIZE_MAX, unused) % width == 0);
}

void check_deck_alphabet(std::size_t k, bool has_tokens) {
  if (is_wide(k))
    throw LimitError(fmt::format("found {} distinct letters, and a deck takes at most {}{}", with_commas(k),
                                 max_alphabet_size,
                                 remedies({"count patterns with " + option("pattern", {}, 'p'),
                                           "cut the word with " + option("window"),
                                           has_tokens ? "" : "recode it with " + option("map")})));
}

std::u32string bytes_of(std::string_view text) {
  std::u32string letters;
  for (const char byte : text) letters += static_cast<unsigned char>(byte);
  return letters;
}

/// What a typed pattern means among bytes. Its code points are bytes as they stand, as in a deck, if they are
/// below 256, unless they could not occur in a word that `is_utf8`. Otherwise it is the bytes that were
/// typed.
std::u32string as_bytes(std::string_view typed, bool is_utf8) {
  if (!utf8::is_valid(typed)) return bytes_of(typed);
  std::u32string letters = utf8::decode(typed);
  const bool fits = std::ranges::all_of(letters, [](char32_t letter) { return letter < 256; });
  return fits && (!is_utf8 || utf8::is_valid(std::string(letters.begin(), letters.end()))) ? letters
                                                                                           : bytes_of(typed);
}

/// Whether a word of bytes is UTF-8 and goes past ASCII. A window may have cut a letter at each end.
bool is_utf8_text(const Item& item) {
  Text text;
  append_letters(text, item.word, item.alphabet);
  const std::u32string letters = utf8::decode(view_of(text));
  const std::string bytes(letters.begin(), letters.end());
  constexpr std::size_t most_cut = 3;
  bool is_past_ascii = false;
  for (std::size_t at = 0; at < bytes.size();) {
    const char32_t letter = utf8::next(bytes, at);
    if (letter == utf8::invalid && at > most_cut && at + most_cut <= bytes.size()) return false;
    is_past_ascii = is_past_ascii || (letter != utf8::invalid && letter >= 0x80);
  }
  return is_past_ascii;
}

}  // namespace

CountPlan::CountPlan(const CountOptions& own_options, const CorpusShape& shape)
    : options(own_options), may_have_line_ends_(shape.may_have_line_ends), tuples_(shape.tuples) {
  const std::optional<std::size_t> alphabet_size = shape.most_letters;
  if (options.deck.has_value() != options.patterns.empty())
    throw UsageError(fmt::format("count needs either patterns ({}, {}) or {}; give one of the two",
                                 option("pattern", {}, 'p'), option("pattern-file"), option("deck")));
  if (options.deck) {
    shape.check_tuples(max_alphabet_size);
    check_deck_alphabet(alphabet_size.value_or(1), shape.has_tokens);
    kernel::deck_size(alphabet_size.value_or(1), *options.deck);
  }
  constexpr double bytes_per_batch = 4 << 20;
  constexpr double bytes_per_row = 64;
  constexpr std::size_t protein_letters = 20;
  double bytes =
      options.deck
          ? bytes_per_row *
                std::pow(alphabet_size.value_or(shape.tuples.empty() ? protein_letters : max_alphabet_size),
                         *options.deck)
          : 1;
  for (const std::string& pattern : options.patterns) {
    if (!shape.has_bytes && !utf8::is_valid(pattern)) bad_value("pattern", pattern, "UTF-8");
    patterns.push_back(shape.has_bytes ? as_bytes(pattern, false) : utf8::decode(pattern));
    patterns_in_utf8.push_back(shape.has_bytes ? as_bytes(pattern, true) : patterns.back());
    for (const std::size_t width : shape.tuples) {
      if (!has_whole_tuples(patterns.back(), width, shape.has_tokens) &&
          !has_whole_tuples(patterns_in_utf8.back(), width, shape.has_tokens))
        bad_value("pattern", pattern,
                  fmt::format("whole tuples of {} letters, spelled out; count each {} apart", width,
                              option("tuple")));
    }
    bytes += bytes_per_row + static_cast<double>(pattern.size());
  }
  if (patterns_in_utf8 == patterns) patterns_in_utf8.clear();
  bytes *= static_cast<double>(std::max<std::size_t>(shape.tuples.size(), 1));
  words_per_batch = static_cast<std::size_t>(std::clamp<double>(bytes_per_batch / bytes, 1, batch_words));
}

Job CountPlan::job() const {
  return {nullptr, 3, words_per_batch, [this](const Coding& coding) { return doubt_about(coding); }};
}

std::optional<std::string> CountPlan::doubt_about(const Coding& coding) const {
  std::optional<std::string> doubt;
  std::size_t others = 0;
  for (std::size_t i = 0; i < patterns.size(); ++i) {
    const std::u32string letters = tuples_.size() == 1 && !coding.has_tokens()
                                       ? joined_tuples(patterns[i], tuples_[0]).value_or(patterns[i])
                                       : patterns[i];
    if (coding.has_tokens()) {
      const std::optional<Symbols> alphabet = coding.alphabet();
      if (!doubt && alphabet && !coding.ranks_of_pattern(letters, *alphabet) &&
          !coding.ranks_of_pattern(letters, coding.alphabet(true).value_or(*alphabet)))
        doubt = fmt::format(
            "no word can hold the pattern '{}', since a token of it is not in the alphabet, so its counts "
            "are 0; correct it, or widen {}",
            utf8::printable(options.patterns[i], 40), option("alphabet"));
      continue;
    }
    const auto stranger = std::find_if(letters.begin(), letters.end(), [&](char32_t typed) {
      return ((typed == '\n' || typed == '\r') && !may_have_line_ends_) ||
             coding.of_pattern(typed) == Coding::foreign_letter;
    });
    if (!doubt && stranger == letters.end() && !tuples_.empty() && !may_have_line_ends_ &&
        letters.find_first_of(U" ^") != std::u32string::npos)
      doubt = fmt::format(
          "each blank and '^' of the pattern '{}' is taken as a letter; spell out each tuple, with nothing "
          "between them",
          utf8::printable(options.patterns[i], 40));
    if (stranger == letters.end()) continue;
    others += doubt ? 1 : 0;
    if (doubt) continue;
    doubt = fmt::format(
        "no word can hold the pattern '{}', since {} is not in the alphabet{}, so its counts are 0; {}",
        utf8::printable(options.patterns[i], 40), utf8::describe(*stranger),
        coding.map().empty() ? "" : " after " + option("map", utf8::printable(coding.map().name())),
        *stranger == ',' ? "give each pattern its own " + option("pattern", {}, 'p')
                         : "correct it, or widen " + option("alphabet"));
  }
  if (doubt && others > 0) *doubt += fmt::format(" (and likewise {})", counted(others, "more pattern"));
  return doubt;
}

void WordCounter::count(const Item& item, ProgressReporter reporter) {
  stop_if_cancelled();
  const auto stopwatch = plan_.options.timing ? std::optional(Stopwatch()) : std::nullopt;
  if (plan_.options.deck) {
    check_deck_alphabet(item.alphabet.size, item.coding.has_tokens());
    counts_ = kernel::deck(item.word.narrow(), item.alphabet.size, *plan_.options.deck, reporter);
  } else if (item.word.is_wide()) {
    count_in_wide_word(item, reporter);
  } else {
    count_patterns(item, reporter);
  }
  if (stopwatch) seconds_ = stopwatch->seconds();
}

void WordCounter::count_patterns(const Item& item, ProgressReporter reporter) {
  const std::vector<std::u32string>& patterns = patterns_for(item);
  if (&item.coding != coding_ || &patterns != ranked_ || item.alphabet != alphabet_.view())
    rank_patterns(item, patterns);
  // Sets share less than one set does, so there are only as many as the word can give threads to.
  const std::size_t wanted = item.word.size() < batch_letters ? 1 : thread_count();
  if (wanted != sets_wanted_) make_sets(wanted);
  if (!std::all_of(sets_.begin(), sets_.end(),
                   [&](const kernel::PatternSet& set) { return set.can_count(item.word.size()); }))
    make_sets(0);
  counts_.resize(patterns_.size());
  const std::size_t tasks = sets_.size() + alone_.size();
  const auto count = [&](std::size_t task) {
    const ProgressReporter own = reporter.part(share_of(1, tasks));
    if (task < sets_.size()) return sets_[task].count(item.word.narrow(), counts_, own);
    const std::size_t i = alone_[task - sets_.size()];
    counts_[i] = patterns_[i] ? kernel::count_subword(item.word.narrow(), *patterns_[i], own) : 0;
  };
  if (tasks > 1 && item.word.size() * tasks >= long_word) return parallel_for(tasks, count);
  for (std::size_t task = 0; task < tasks; ++task) count(task);
}

void WordCounter::make_sets(std::size_t count) {
  using kernel::PatternSet;
  sets_wanted_ = count;
  sets_.clear();
  alone_.clear();
  const auto is_member = [](const std::optional<Word>& pattern) {
    return pattern && PatternSet::takes(*pattern);
  };
  count = std::min<std::size_t>(
      count, std::count_if(patterns_.begin(), patterns_.end(), is_member) / PatternSet::least_patterns);
  std::vector<PatternSet::Member> members;
  for (std::size_t i = 0; i < patterns_.size(); ++i) {
    if (count > 0 && is_member(patterns_[i])) {
      members.push_back({*patterns_[i], i});
    } else {
      alone_.push_back(i);
    }
  }
  // The ends of the patterns are the larger trie, so those that end alike stay together.
  if (count > 1) {
    std::sort(members.begin(), members.end(), [](const auto& a, const auto& b) {
      return std::lexicographical_compare(a.pattern.rbegin(), a.pattern.rend(), b.pattern.rbegin(),
                                          b.pattern.rend());
    });
  }
  for (std::size_t set = 0; set < count; ++set)
    sets_.emplace_back(std::span(members.data() + members.size() * set / count,
                                 members.data() + members.size() * (set + 1) / count));
}

const std::vector<std::u32string>& WordCounter::patterns_for(const Item& item) const {
  return !plan_.patterns_in_utf8.empty() && is_utf8_text(item) ? plan_.patterns_in_utf8 : plan_.patterns;
}

void WordCounter::rank_patterns(const Item& item, const std::vector<std::u32string>& patterns) {
  ranked_ = &patterns;
  coding_ = &item.coding;
  alphabet_ = OwnedSpelling(item.alphabet);
  patterns_.clear();
  sets_wanted_ = 0;
  for (const std::u32string& letters : patterns) {
    const std::optional<WideWord> ranks = ranks_of(letters, item);
    patterns_.push_back(ranks ? std::optional(as_vector<Letter>(*ranks)) : std::nullopt);
  }
}

void WordCounter::count_in_wide_word(const Item& item, ProgressReporter reporter) {
  const kernel::LetterPlaces word(item.word, item.alphabet.size);
  const std::vector<std::u32string>& patterns = patterns_for(item);
  counts_.resize(patterns.size());
  parallel_for(counts_.size(), item.word.size() < long_word ? 1 : counts_.size(), [&](std::size_t i) {
    const auto pattern = ranks_of(patterns[i], item);
    counts_[i] = pattern ? word.count(*pattern, reporter.part(share_of(1, counts_.size()))) : 0;
  });
}

std::string_view DeckPatterns::next() {
  text_.resize(0);
  append_letters(text_, pattern_, alphabet_);
  // Adds 1 to the pattern as a number in base k.
  for (auto letter = pattern_.rbegin(); letter != pattern_.rend(); ++letter) {
    *letter = static_cast<Letter>(*letter + 1U == alphabet_.size ? 0 : *letter + 1);
    if (*letter != 0) break;
  }
  return view_of(text_);
}

}  // namespace wordrec
