#include "kernel/subwords/pattern_set.hpp"

#include <algorithm>
#include <array>
#include <cassert>
#include <cmath>
#include <unordered_map>

#include "support/numbers/integer_math.hpp"
#include "support/numbers/share.hpp"

namespace wordrec::kernel {
namespace {

/// A sum of products of two numbers of 128 bits. Each column collects its own carries.
struct LargeSum {
  std::array<Uint128, 4> columns{};

  void add(std::size_t column, std::uint64_t a, std::uint64_t b) {
    const Uint128 product = Uint128{a} * b;
    columns[column] += static_cast<std::uint64_t>(product);
    columns[column + 1] += product >> 64;
  }
};

/// The same where the first number has 64 bits.
struct SmallSum {
  Uint128 low = 0;
  std::uint64_t high = 0;
};

void add_to_sum(std::uint64_t& sum, std::uint64_t a, std::uint64_t b) { sum += a * b; }

void add_to_sum(SmallSum& sum, std::uint64_t a, Uint128 b) {
  const Uint128 low = Uint128{a} * static_cast<std::uint64_t>(b);
  const Uint128 high =
      Uint128{a} * static_cast<std::uint64_t>(b >> 64) + static_cast<std::uint64_t>(low >> 64);
  const bool carry = __builtin_add_overflow(sum.low, high << 64 | static_cast<std::uint64_t>(low), &sum.low);
  sum.high += static_cast<std::uint64_t>(high >> 64) + (carry ? 1 : 0);
}

void add_to_sum(LargeSum& sum, Uint128 a, Uint128 b) {
  for (std::size_t i = 0; i < 2; ++i) {
    for (std::size_t j = 0; j < 2; ++j)
      sum.add(i + j, static_cast<std::uint64_t>(a >> (64 * i)), static_cast<std::uint64_t>(b >> (64 * j)));
  }
}

void assign_sum(mpz_class& to, std::uint64_t sum) { to = sum; }
void assign_sum(mpz_class& to, const SmallSum& sum) { to = (mpz_class(sum.high) << 128) + to_mpz(sum.low); }
void assign_sum(mpz_class& to, const LargeSum& sum) {
  to = 0;
  for (std::size_t column = sum.columns.size(); column-- > 0;) to = (to << 64) + to_mpz(sum.columns[column]);
}

/// Whether no pattern of up to `length` letters occurs 2^bits times in a word of n.
bool fits(std::size_t n, std::size_t length, std::size_t bits) {
  double count = 1;
  for (std::size_t i = 0; i < std::min(length, n / 2); ++i) count *= share_of(n - i, i + 1);
  return count < std::ldexp(0.999, static_cast<int>(bits));
}

}  // namespace

PatternSet::PatternSet(std::span<const Member> members) : steps_(max_alphabet_size), size_(members.size()) {
  std::unordered_map<std::uint64_t, std::uint32_t> start_children;
  std::unordered_map<std::uint64_t, std::uint32_t> end_children;
  const auto child = [](auto& children, std::size_t& nodes, std::uint32_t parent, Letter letter,
                        std::vector<Edge>& edges) {
    const auto [entry, is_new] =
        children.try_emplace(std::uint64_t{parent} << 8 | letter, static_cast<std::uint32_t>(nodes));
    if (is_new) edges.push_back({static_cast<std::uint32_t>(nodes++), parent});
    return entry->second;
  };
  for (const auto& [pattern, index] : members) {
    const std::size_t middle = (pattern.size() - 1) / 2;
    Halves halves{0, 0, index};
    for (std::size_t i = 0; i < middle; ++i)
      halves.start = child(start_children, start_nodes_, halves.start, pattern[i], steps_[pattern[i]].starts);
    for (std::size_t i = pattern.size() - 1; i > middle; --i)
      halves.end = child(end_children, end_nodes_, halves.end, pattern[i], steps_[pattern[i]].ends);
    steps_[pattern[middle]].patterns.push_back(halves);
    longest_ = std::max(longest_, pattern.size());
  }
  std::size_t sums = 0;
  for (Step& step : steps_) {
    // A node is younger than its parent, so each now comes before it.
    std::reverse(step.starts.begin(), step.starts.end());
    std::reverse(step.ends.begin(), step.ends.end());
    step.first_sum = std::exchange(sums, sums + step.patterns.size());
  }
}

bool PatternSet::can_count(std::size_t length) const { return fits(length, longest_ / 2, 128); }

template <class Start, class End, class Sum>
void PatternSet::count_in(WordView word, std::span<mpz_class> counts, ProgressReporter reporter) const {
  constexpr std::size_t letters_per_report = 1 << 14;
  std::vector<Start> starts(start_nodes_);
  std::vector<End> ends(end_nodes_);
  std::vector<Sum> sums(size_);
  starts[0] = 1;
  ends[0] = 1;
  for (std::size_t at = word.size(); at-- > 0;) {
    for (const Edge edge : steps_[word[at]].ends) ends[edge.node] += ends[edge.parent];
    if (at % letters_per_report == letters_per_report - 1) stop_if_cancelled();
  }
  for (std::size_t at = 0; at < word.size(); ++at) {
    const Step& step = steps_[word[at]];
    // This undoes the letter's step of the pass above, so `ends` now counts in what follows the letter.
    for (auto edge = step.ends.rbegin(); edge != step.ends.rend(); ++edge)
      ends[edge->node] -= ends[edge->parent];
    Sum* sum = sums.data() + step.first_sum;
    for (const Halves& halves : step.patterns) add_to_sum(*sum++, starts[halves.start], ends[halves.end]);
    for (const Edge edge : step.starts) starts[edge.node] += starts[edge.parent];
    if (at % letters_per_report == letters_per_report - 1)
      reporter.advance(share_of(letters_per_report, word.size()));
  }
  const Sum* sum = sums.data();
  for (const Step& step : steps_) {
    for (const Halves& halves : step.patterns) assign_sum(counts[halves.index], *sum++);
  }
}

void PatternSet::count(WordView word, std::span<mpz_class> counts, ProgressReporter reporter) const {
  assert(can_count(word.size()));
  if (fits(word.size(), longest_, 64))
    return count_in<std::uint64_t, std::uint64_t, std::uint64_t>(word, counts, reporter);
  if (fits(word.size(), (longest_ - 1) / 2, 64) && fits(word.size(), longest_, 192))
    return count_in<std::uint64_t, Uint128, SmallSum>(word, counts, reporter);
  count_in<Uint128, Uint128, LargeSum>(word, counts, reporter);
}

}  // namespace wordrec::kernel
