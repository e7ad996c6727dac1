#include "game/work_limit.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "game/registry.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "wordrec/error.hpp"

namespace wordrec {
namespace {

double work_of(const Strategy& strategy, const GameSize& size) {
  const BuiltinStrategy* builtin = as_builtin(strategy);
  if (builtin == nullptr || !is_wide(size.alphabet_size)) return 0;
  const strategy::Work& work = builtin->info().work;
  const auto present = static_cast<double>(size.present);
  using Pairs = strategy::Work::Pairs;
  const PairWork pairs = work.pairs == Pairs::all    ? size.all_pairs
                         : work.pairs == Pairs::open ? size.open_pairs
                                                     : PairWork();
  return work.per_pair * pairs.pairs + work.per_block * pairs.blocks +
         work.per_choice * present * static_cast<double>(size.length) +
         (work.of_sizes != nullptr ? work.of_sizes(size.length, size.alphabet_size) : 0);
}

/// Two letters make an open pair if they occur somewhere with no letter between them that is commoner than
/// both. This adds to `met`, for each letter, at least how many commoner ones it meets so on the side that
/// the iterators come from.
template <class Iterator>
void count_met_letters(Iterator next, Iterator end, const Buffer<std::uint32_t>& ranks,
                       Buffer<std::uint32_t>& met) {
  struct Seen {
    std::uint32_t rank, step;
  };
  // The letters so far that no commoner one has followed, the commonest first.
  std::vector<Seen> in_sight;
  Buffer<std::uint32_t> last_steps(ranks.size());
  for (std::uint32_t step = 1; next != end; ++next, ++step) {
    const std::uint32_t rank = ranks[*next];
    while (!in_sight.empty() && in_sight.back().rank >= rank) in_sight.pop_back();
    // The occurrence before this one has met those that were there already.
    const auto fresh =
        std::ranges::upper_bound(in_sight, std::exchange(last_steps[rank], step), {}, &Seen::step);
    met[rank] = std::min(rank, met[rank] + static_cast<std::uint32_t>(in_sight.end() - fresh));
    in_sight.push_back({.rank = rank, .step = step});
    if (step % (1 << 20) == 0) stop_if_cancelled();
  }
}

std::string as_duration(double steps) {
  const double hours = steps / 3.6e12;
  return hours >= 48  ? fmt::format("{:.0f} days", hours / 24)
         : hours >= 1 ? fmt::format("{:.1f} hours", hours)
                      : fmt::format("{:.2g} s", steps / 1e9);
}

}  // namespace

GameSize::GameSize(std::size_t n, std::size_t k)
    : length(n),
      alphabet_size(k),
      present(std::min(n, k)),
      all_pairs{.pairs = static_cast<double>(present) * (static_cast<double>(present) - 1) / 2,
                .blocks = static_cast<double>(n) * static_cast<double>(present) / 2},
      open_pairs(all_pairs) {}

GameSize::GameSize(const HiddenWord& word)
    : length(word.size()), alphabet_size(word.alphabet_size()), present(0) {
  std::vector<WideLetter> commonest_first;
  for (WideLetter letter = 0; letter < alphabet_size; ++letter) {
    if (word.count(letter) > 0) commonest_first.push_back(letter);
  }
  std::ranges::stable_sort(commonest_first, std::greater(),
                           [&](WideLetter letter) { return word.count(letter); });
  present = commonest_first.size();
  Buffer<std::uint32_t> ranks(alphabet_size);
  for (std::uint32_t rank = 0; rank < present; ++rank) ranks[commonest_first[rank]] = rank;
  Buffer<std::uint32_t> met(present);
  word.word().visit([&](auto letters) {
    count_met_letters(letters.begin(), letters.end(), ranks, met);
    count_met_letters(letters.rbegin(), letters.rend(), ranks, met);
  });
  for (std::size_t rank = 0; rank < present; ++rank) {
    const auto add = [count = static_cast<double>(word.count(commonest_first[rank]))](PairWork& work,
                                                                                      double pairs) {
      work = {.pairs = work.pairs + pairs, .blocks = work.blocks + pairs * count};
    };
    add(all_pairs, static_cast<double>(rank));
    add(open_pairs, met[rank]);
  }
}

bool fits_work(std::span<const Strategy* const> strategies, const GameSize& size, std::uint64_t max_work) {
  return size.alphabet_size <= max_wide_alphabet_size &&
         std::ranges::all_of(strategies, [&](const Strategy* strategy) {
           return work_of(*strategy, size) <= static_cast<double>(max_work);
         });
}

void check_work(std::span<const Strategy* const> strategies, const GameSize& size, std::uint64_t max_work) {
  if (size.alphabet_size > max_wide_alphabet_size) {
    throw LimitError(
        fmt::format("found {} distinct letters, past the limit of {}{}", with_commas(size.alphabet_size),
                    with_commas(max_wide_alphabet_size),
                    remedies({"cut the word with " + option("window"), "lower " + option("tuple")})));
  }
  if (fits_work(strategies, size, max_work)) return;
  const Strategy& slowest =
      *std::ranges::max(strategies, {}, [&](const Strategy* strategy) { return work_of(*strategy, size); });
  std::vector<std::string_view> others;
  for (const BuiltinStrategy* other : builtin_strategies()) {
    if (other->info().most_letters >= size.alphabet_size &&
        work_of(*other, size) <= static_cast<double>(max_work))
      others.push_back(other->name());
  }
  const double work = work_of(slowest, size);
  throw LimitError(
      fmt::format("{} would take about {:.1e} steps, or {} of one core, for {} over an alphabet of {}, past "
                  "the limit of {:.1e}; for this word choose among {}, or raise {}",
                  slowest.name(), work, as_duration(work), counted(size.length, "letter"),
                  with_commas(size.alphabet_size), static_cast<double>(max_work), fmt::join(others, ","),
                  option("max-work")));
}

void check_spelled_work(const Strategy& strategy, std::size_t n, const WideOutcome& outcome,
                        std::uint64_t max_work) {
  // A count passes over the word, with numbers that grow with the query. Long products keep that to about so
  // many steps for each letter.
  constexpr double most_steps_per_letter = 40, steps_per_query_letter = 2;
  const auto queries = static_cast<double>(outcome.queries);
  const double letters = outcome.query_letters.get_d();
  const double counting = static_cast<double>(n) * std::min(letters, most_steps_per_letter * queries);
  const double work = steps_per_query_letter * letters + (strategy.model() == Model::count ? counting : 0);
  if (work <= static_cast<double>(max_work)) return;
  throw LimitError(fmt::format(
      "to spell out the {} queries of {} would take about {:.1e} steps, or {} of one core, past the limit of "
      "{:.1e}{}",
      with_commas(outcome.queries), strategy.name(), work, as_duration(work), static_cast<double>(max_work),
      remedies({"cut the word with " + option("window"), "count the queries with run",
                "raise " + option("max-work")})));
}

}  // namespace wordrec
