#include "kernel/subwords/subword_count.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <optional>

#include "kernel/numbers/factors.hpp"
#include "kernel/numbers/product.hpp"
#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/band.hpp"
#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/threads/parallel.hpp"
#include "support/threads/scopes.hpp"
#include "wordrec/count.hpp"
#include "wordrec/error.hpp"
#include "words/letters.hpp"

namespace wordrec::kernel {
namespace {

constexpr std::size_t letters_per_piece = 1 << 18;
/// Up to here, setting up the cleverer ways costs more than they save.
constexpr std::size_t short_word = 1024;

std::size_t piece_count(WordView word) {
  return word.size() < 2 * letters_per_piece ? 1 : std::min(thread_count(), word.size() / letters_per_piece);
}

std::size_t count_letter(WordView word, Letter letter) {
  return active().count_byte(reinterpret_cast<const char*>(word.data()), word.size(),
                             static_cast<char>(letter));
}

mpz_class count_power(WordView word, Letter letter, std::size_t exponent) {
  std::vector<std::size_t> counts(piece_count(word));
  parallel_for(counts.size(),
               [&](std::size_t i) { counts[i] = count_letter(piece_of(word, i, counts.size()), letter); });
  std::size_t total = 0;
  for (const std::size_t count : counts) total += count;
  mpz_class ways;
  binomial(ways, total, exponent);
  return ways;
}

mpz_class count_two_letters(WordView word, Letter first, Letter second) {
  if (piece_count(word) == 1) return active().count_pair(word.data(), word.size(), first, second).pairs;
  std::vector<PairCounts> pieces(piece_count(word));
  parallel_for(pieces.size(), [&](std::size_t i) {
    const WordView piece = piece_of(word, i, pieces.size());
    pieces[i] = active().count_pair(piece.data(), piece.size(), first, second);
  });
  mpz_class pairs;
  mpz_class firsts;
  for (const PairCounts& piece : pieces) {
    pairs += firsts * piece.second + piece.pairs;
    firsts += piece.first;
  }
  return pairs;
}

/// The pattern as three runs, if it has two or three and the closed sums beat the recurrence.
std::optional<ThreeRuns> as_three_runs(WordView pattern) {
  const auto run_end = [&](auto from) {
    return std::find_if(from, pattern.end(), [&](Letter letter) { return letter != *from; });
  };
  const auto second = run_end(pattern.begin());
  const auto third = run_end(second);
  if (third != pattern.end() && run_end(third) != pattern.end()) return std::nullopt;
  ThreeRuns runs{.first = pattern.front(),
                 .middle = *second,
                 .last = third == pattern.end() ? pattern.front() : *third,
                 .leading = static_cast<std::size_t>(second - pattern.begin()),
                 .inner = static_cast<std::size_t>(third - second),
                 .trailing = static_cast<std::size_t>(pattern.end() - third)};
  if (runs.leading == 1 && runs.trailing == 0)
    runs = {runs.middle, runs.first, runs.middle, 0, 1, runs.inner};
  if (pattern.size() < 64 || (runs.trailing > 0 && runs.leading + runs.trailing < runs.inner / 8))
    return std::nullopt;
  return runs;
}

/// Nothing if the word has too few of some letter.
std::optional<CountCost> cost_of_runs(WordView word, const ThreeRuns& runs) {
  const std::size_t firsts = count_letter(word, runs.first);
  const std::size_t middles = count_letter(word, runs.middle);
  const std::size_t lasts = count_letter(word, runs.last);
  const std::size_t outer = runs.leading + runs.trailing;
  if (firsts < (runs.first == runs.last ? outer : runs.leading) || middles < runs.inner ||
      lasts < runs.trailing)
    return std::nullopt;
  const double limbs = 1 + (log_binomial(firsts, runs.leading) + log_binomial(middles, runs.inner) +
                            log_binomial(lasts, runs.trailing)) /
                               64;
  const auto rows =
      static_cast<double>(runs.trailing == 0 ? 1 : std::min(runs.inner, middles - runs.inner + 1));
  const bool is_group = runs.is_moment();
  const auto n = static_cast<double>(word.size());
  return CountCost{is_group ? 2000 * n : n * limbs * (rows + std::sqrt(limbs)),
                   is_group ? 24 * n : 8 * limbs * rows};
}

mpz_class count_runs_within_limits(WordView word, WordView pattern, const ThreeRuns& runs) {
  const std::optional<CountCost> cost = cost_of_runs(word, runs);
  if (!cost) return 0;
  const MemoryClaim claim = check_cost(*cost, word.size(), pattern.size());
  return count_three_runs(word, runs);
}

/// Turns the prefix counts of a word into those of the word followed by a piece. Row i of `piece` holds the
/// piece's prefix counts for pattern[i..].
void extend_counts(PrefixCounts& counts, const std::vector<PrefixCounts>& piece) {
  for (std::size_t end = counts.size() - 1; end > 0; --end) {
    stop_if_cancelled();
    for (std::size_t start = 0; start < end; ++start) {
      multiply_add(counts[end], counts[start], piece[start][end - start]);
    }
  }
}

/// Each thread takes a piece of the word; their matrices multiply.
mpz_class count_short(WordView word, WordView pattern, ProgressReporter reporter) {
  std::vector<std::vector<PrefixCounts>> pieces(piece_count(word));
  parallel_for(pieces.size(), [&](std::size_t i) {
    pieces[i] = count_by_matrices(piece_of(word, i, pieces.size()), pattern, i == 0 ? 1 : pattern.size(),
                                  reporter.part(share_of(1, pieces.size())));
  });
  PrefixCounts& counts = pieces[0][0];
  for (std::size_t i = 1; i < pieces.size(); ++i) extend_counts(counts, pieces[i]);
  return counts.back();
}

/// The place of each letter of the pattern in its first embedding; too few if there is none.
template <class Iterator>
std::vector<std::size_t> first_embedding(Iterator word, std::size_t size, Iterator pattern,
                                         std::size_t length) {
  std::vector<std::size_t> places;
  places.reserve(length);
  for (std::size_t at = 0; at < size && places.size() < length; ++at, ++word) {
    if (*word != *pattern) continue;
    places.push_back(at);
    ++pattern;
  }
  return places;
}

/// An embedding found from the far end, as places from the near end.
std::vector<std::size_t> mirrored(const std::vector<std::size_t>& places, std::size_t size) {
  std::vector<std::size_t> mirror(places.rbegin(), places.rend());
  for (std::size_t& place : mirror) place = size - 1 - place;
  return mirror;
}

struct Embeddings {
  /// `rightmost` is empty if the pattern does not occur.
  Embeddings(WordView word, WordView pattern)
      : leftmost(first_embedding(word.begin(), word.size(), pattern.begin(), pattern.size())) {
    if (leftmost.size() == pattern.size())
      rightmost = mirrored(first_embedding(word.rbegin(), word.size(), pattern.rbegin(), pattern.size()),
                           word.size());
  }

  std::vector<std::size_t> leftmost, rightmost;
};

/// Each limb is held by the table, and then by GMP.
constexpr double bytes_per_limb = 16;

CountCost cost_of_recurrence(WordView word, WordView pattern, const Embeddings& embeddings) {
  const auto& [leftmost, rightmost] = embeddings;
  std::array<std::size_t, max_alphabet_size> in_word{};
  std::array<std::size_t, max_alphabet_size> in_pattern{};
  for (const Letter letter : pattern) ++in_pattern[letter];
  double bits_by_letters = 0;
  for (std::size_t letter = 0; letter < max_alphabet_size; ++letter) {
    if (in_pattern[letter] == 0) continue;
    in_word[letter] = count_letter(word, static_cast<Letter>(letter));
    bits_by_letters += log_binomial(in_word[letter], in_pattern[letter]);
  }
  double cells = 0;
  double bits_by_band = 0;
  for (std::size_t j = 0; j < pattern.size(); ++j) {
    const auto places = static_cast<double>(std::min(rightmost[j] - leftmost[j] + 1, in_word[pattern[j]]));
    cells += places;
    bits_by_band += std::log2(places);
  }
  const double limbs = limbs_per_slice + std::min(bits_by_letters, bits_by_band) / limb_bits;
  return {cells * limbs / 2, bytes_per_limb * static_cast<double>(pattern.size()) * limbs};
}

/// Works inwards from both ends, which about halves the size of the numbers and feeds two threads. More
/// threads share the middle, whose pieces need a run of the recurrence for each suffix of the pattern.
mpz_class count_from_both_ends(WordView word, WordView pattern, const Embeddings& embeddings,
                               ProgressReporter reporter) {
  const std::size_t length = pattern.size();
  CountCost cost = crude_cost(word.size(), length);
  if (!cost.is_allowed() || cost.bytes >= MemoryClaim::least_bytes)
    cost = cost_of_recurrence(word, pattern, embeddings);
  const MemoryClaim claim = check_cost(cost, word.size(), length);
  const bool heavy = cost.additions > 1e6;

  const std::size_t spare_threads = std::max<std::size_t>(piece_count(word), 2) - 2;
  const std::size_t middles = 2 * spare_threads / length;
  const std::size_t pieces = middles + 2;
  const ProgressReporter share = reporter.part(share_of(1, 2 + middles * length));
  PrefixCounts prefixes;
  PrefixCounts suffixes;
  std::vector<std::vector<PrefixCounts>> middle(middles, std::vector<PrefixCounts>(length));
  const std::size_t tasks = 2 + middles * length;
  parallel_for(tasks, heavy ? tasks : 1, [&](std::size_t task) {
    if (task == 0) {
      prefixes = count_by_recurrence(piece_of(word, 0, pieces), pattern, embeddings.rightmost, share);
    } else if (task == 1) {
      const WordView piece = piece_of(word, pieces - 1, pieces);
      Letters backwards(piece.size());
      std::reverse_copy(piece.begin(), piece.end(), backwards.begin());
      suffixes = count_by_recurrence(backwards.view(), Word(pattern.rbegin(), pattern.rend()),
                                     mirrored(embeddings.leftmost, word.size()), share);
    } else {
      const std::size_t piece = (task - 2) % middles;
      const std::size_t start = (task - 2) / middles;
      middle[piece][start] =
          count_by_recurrence(piece_of(word, piece + 1, pieces), pattern.subspan(start), {}, share);
    }
  });
  for (const auto& rows : middle) extend_counts(prefixes, rows);
  mpz_class count;
  for (std::size_t j = 0; j <= length; ++j) {
    stop_if_cancelled();
    multiply_add(count, prefixes[j], suffixes[length - j]);
  }
  return count;
}

/// Splits the count at the pinned letters (band.hpp), if there are any.
mpz_class count_long(WordView word, WordView pattern, ProgressReporter reporter) {
  const std::size_t length = pattern.size();
  const Embeddings embeddings(word, pattern);
  if (embeddings.rightmost.empty()) return 0;
  const auto is_pinned = [&](std::size_t at) { return embeddings.leftmost[at] == embeddings.rightmost[at]; };
  if (std::ranges::mismatch(embeddings.leftmost, embeddings.rightmost, std::not_equal_to()).in1 ==
      embeddings.leftmost.end())
    return count_from_both_ends(word, pattern, embeddings, reporter);
  const auto for_each_piece = [&](const auto& visit) {
    for_each_loose_piece(length, is_pinned, [&](std::size_t begin, std::size_t end) {
      const std::size_t first = embeddings.leftmost[begin];
      visit(word.subspan(first, embeddings.rightmost[end - 1] + 1 - first),
            pattern.subspan(begin, end - begin));
    });
  };
  CountCost cost;
  for_each_piece(
      [&](WordView stretch, WordView piece) { cost.add(crude_cost(stretch.size(), piece.size())); });
  if (!cost.is_allowed()) {
    cost = {};
    for_each_piece([&](WordView stretch, WordView piece) { cost.add(cost_of_piece(stretch, piece)); });
    static_cast<void>(check_cost(cost, word.size(), length));
  }
  Product product;
  for_each_piece([&](WordView stretch, WordView piece) {
    product.include(count_subword(stretch, piece, reporter.part(share_of(piece.size(), length))));
  });
  return product.finish();
}

bool is_power(WordView pattern) {
  return std::ranges::all_of(pattern, [&](Letter letter) { return letter == pattern[0]; });
}

}  // namespace

double log_binomial(std::size_t n, std::size_t k) {
  assert(k <= n);
  k = std::min(k, n - k);
  return k == 0 ? 0
                : std::min(static_cast<double>(n), static_cast<double>(k) * std::log2(M_E * share_of(n, k)));
}

CountCost crude_cost(std::size_t word_length, std::size_t pattern_length) {
  const double limbs =
      static_cast<double>(pattern_length) * (1 + log_binomial(word_length, pattern_length) / 64);
  return {static_cast<double>(word_length) * limbs, bytes_per_limb * limbs};
}

CountCost cost_of_piece(WordView word, WordView pattern) {
  if (is_power(pattern) || pattern.size() <= longest_short_pattern) return {};
  if (const auto runs = as_three_runs(pattern)) return cost_of_runs(word, *runs).value_or(CountCost());
  return cost_of_recurrence(word, pattern, Embeddings(word, pattern));
}

MemoryClaim check_cost(CountCost cost, std::size_t word_length, std::size_t pattern_length) {
  if (cost.is_allowed()) return MemoryClaim(cost.bytes);
  throw LimitError(fmt::format(
      "a pattern of {} letters in a word of {} would take about {:.0e} additions and {:.1f} GiB, past the "
      "limit of {:.0e} and 4 GiB{}",
      pattern_length, word_length, cost.additions, cost.bytes / (1 << 30), most_additions,
      remedies({"shorten the pattern", "cut the word with " + option("window")})));
}

mpz_class count_subword(WordView word, WordView pattern, ProgressReporter reporter) {
  if (word.size() > max_word_length) {
    throw LimitError(fmt::format("a word has at most {} letters; cut it into windows", max_word_length));
  }
  if (pattern.empty()) return 1;
  if (pattern.size() > word.size()) return 0;
  if (is_power(pattern)) return count_power(word, pattern[0], pattern.size());
  if (pattern.size() == 2) return count_two_letters(word, pattern[0], pattern[1]);
  if (auto count = word.size() <= short_word ? count_in_one_pass(word, pattern) : std::nullopt)
    return std::move(*count);
  if (pattern.size() <= longest_short_pattern) return count_short(word, pattern, reporter);
  if (const auto runs = as_three_runs(pattern)) return count_runs_within_limits(word, pattern, *runs);
  return count_long(word, pattern, reporter);
}

}  // namespace wordrec::kernel

mpz_class wordrec::count_subword(WordView word, WordView pattern) {
  const CallScope call;
  return kernel::count_subword(word, pattern);
}
