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
  const PairWork& pairs = work.skips_closed_pairs ? size.open_pairs : size.all_pairs;
  return work.per_pair * pairs.pairs + work.per_block * pairs.blocks +
         work.per_choice * present * static_cast<double>(size.length) +
         (work.of_sizes != nullptr ? work.of_sizes(size.length, size.alphabet_size) : 0);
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
  std::vector<std::size_t> counts;
  for (WideLetter letter = 0; letter < alphabet_size; ++letter) {
    if (word.count(letter) > 0) counts.push_back(word.count(letter));
  }
  std::ranges::sort(counts);
  // From the rarest letter on: the number of the rarer ones, and the sums of their counts and of their
  // squares.
  double rarer = 0, letters = 0, squares = 0;
  for (const std::size_t own : counts) {
    const auto count = static_cast<double>(own);
    // A rarer letter's occurrence shares its gap among the commoner letters with this many of this one.
    const double met = count / (static_cast<double>(length) - letters - count + 1);
    all_pairs = {.pairs = all_pairs.pairs + rarer, .blocks = all_pairs.blocks + letters};
    open_pairs = {.pairs = open_pairs.pairs + std::min(rarer, met * letters),
                  .blocks = open_pairs.blocks + std::min(letters, met * squares)};
    rarer += 1;
    letters += count;
    squares += count * count;
  }
  present = counts.size();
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
