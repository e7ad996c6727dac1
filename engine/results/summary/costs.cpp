#include "results/summary/costs.hpp"

#include <fmt/format.h>

#include <cmath>

#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

constexpr double fixed_one = 0x1p32;

/// The limit leaves room for the sum of many, and is far past the variance of any game.
Int128 as_fixed(double value) {
  const double scaled = std::min(value * fixed_one, 0x1p112);
  return std::abs(scaled) < 0x1p62 ? std::llrint(scaled) : static_cast<Int128>(scaled);
}

double from_fixed(Int128 value) { return static_cast<double>(value) / fixed_one; }

}  // namespace

void ShuffleTest::add(const Result& result) {
  if (result.shuffles == 0) return;
  const double n = result.shuffles;
  const auto queries = static_cast<double>(result.queries);
  const double difference = queries - result.shuffled_mean;
  const double excess = difference * n / (n + 1);  // Over the mean of all N + 1 counts.
  ++words_;
  queries_ += as_fixed(queries);
  means_ += as_fixed(result.shuffled_mean);
  excess_ += as_fixed(excess);
  variance_ += as_fixed(((n - 1) * result.shuffled_sd * result.shuffled_sd + difference * excess) / (n + 1));
}

void ShuffleTest::add(const ShuffleTest& other) {
  words_ += other.words_;
  queries_ += other.queries_;
  means_ += other.means_;
  excess_ += other.excess_;
  variance_ += other.variance_;
}

double ShuffleTest::expected() const { return from_fixed(means_); }

std::optional<double> ShuffleTest::ratio() const {
  return means_ > 0 ? std::optional(from_fixed(queries_) / expected()) : std::nullopt;
}

std::optional<double> ShuffleTest::z() const {
  return variance_ > 0 ? std::optional(from_fixed(excess_) / std::sqrt(from_fixed(variance_))) : std::nullopt;
}

std::optional<double> ShuffleTest::p_value() const {
  const std::optional<double> score = z();
  return score ? std::optional(std::erfc(std::abs(*score) / std::sqrt(2.0))) : std::nullopt;
}

void Costs::add(const Result& result) {
  ++words;
  queries += result.queries;
  bounded_words += result.bound ? 1 : 0;
  bounds += result.bound.value_or(0);
  info_bounds += result.info_bound;
  letters += result.length;
  input_letters += result.length * result.tuple;
  words_with_entropy += result.entropy ? 1 : 0;
  entropies += result.entropy.value_or(0);
  bits += result.length * result.entropy.value_or(0);
  shuffles.add(result);
}

void Costs::add(const Costs& other) {
  words += other.words;
  queries += other.queries;
  bounded_words += other.bounded_words;
  bounds += other.bounds;
  info_bounds += other.info_bounds;
  letters += other.letters;
  input_letters += other.input_letters;
  words_with_entropy += other.words_with_entropy;
  entropies += other.entropies;
  bits += other.bits;
  shuffles.add(other.shuffles);
}

std::uint64_t Costs::words_with(Unit unit) const {
  return unit == Unit::bit ? words_with_entropy : unit == Unit::shuffled ? shuffles.words() : words;
}

std::optional<double> Costs::per(Unit unit, Uint128 sum) const {
  const double amount = unit == Unit::letter         ? static_cast<double>(letters)
                        : unit == Unit::input_letter ? static_cast<double>(input_letters)
                        : unit == Unit::bit          ? static_cast<double>(bits) / millionths
                        : unit == Unit::word         ? static_cast<double>(words)
                                                     : shuffles.expected();
  return amount > 0 && words_with(unit) == words ? std::optional(static_cast<double>(sum) / amount)
                                                 : std::nullopt;
}

std::optional<double> cost_of(const Result& result, Unit unit) {
  const auto length = static_cast<double>(result.length);
  const double amount = unit == Unit::letter         ? length
                        : unit == Unit::input_letter ? length * result.tuple
                        : unit == Unit::bit
                            ? length * static_cast<double>(result.entropy.value_or(0)) / millionths
                        : unit == Unit::word ? 1
                                             : result.shuffled_mean;
  return amount > 0 ? std::optional(static_cast<double>(result.queries) / amount) : std::nullopt;
}

std::optional<std::string> doubt_about_unit(const Costs& all, Unit unit) {
  const std::uint64_t lacking = all.words - all.words_with(unit);
  if (lacking == 0) return std::nullopt;
  const std::string message = fmt::format("{} needs {}, which {} of {} lack",
                                          option("per", unit_names[static_cast<std::size_t>(unit)]),
                                          unit == Unit::bit ? "the column `entropy`" : "shuffles",
                                          with_commas(lacking), counted(all.words, "row"));
  const std::string advice =
      unit == Unit::bit ? "keep that column" : "play the words again with " + option("shuffles");
  if (lacking == all.words) throw UsageError(fmt::format("{}; {}, or choose another unit", message, advice));
  return fmt::format("{}, so their figures are NA; {}", message, advice);
}

}  // namespace wordrec
