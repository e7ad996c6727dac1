#include "results/summary/grouped_statistics.hpp"

#include <fmt/format.h>

#include <bit>
#include <cmath>

#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

constexpr unsigned first_coarse_bits = 16;

}  // namespace

Binning parse_binning(std::string_view spec) {
  if (spec == "log2") return [](std::uint64_t length) { return std::bit_floor(length); };
  if (spec == "log10") {
    return [](std::uint64_t length) {
      std::uint64_t power = 1;
      while (power <= length / 10) power *= 10;
      return length == 0 ? 0 : power;
    };
  }
  const std::uint64_t width = parse_size(spec).value_or(0);
  if (width == 0) bad_value("bin", spec, "a width of at least 1, log2 or log10");
  return [width](std::uint64_t length) { return length / width * width; };
}

GroupedStatistics::GroupedStatistics(std::vector<Key> keys, Binning binning, std::size_t most_bars)
    : keys_(std::move(keys)), binning_(std::move(binning)), most_bars_(most_bars) {}

std::uint64_t GroupedStatistics::value_of(Key key, const Result& result) {
  if (key == Key::alphabet_size) return result.alphabet_size;
  if (key == Key::tuple) return result.tuple_width();
  if (key == Key::length) return binning_(result.length);
  const std::string_view text = key == Key::strategy ? result.strategy
                                : key == Key::map    ? result.map
                                : key == Key::model  ? result.model
                                                     : result.file;
  Texts& texts = texts_[static_cast<std::size_t>(key)];
  if (const auto known = texts.indices.find(text); known != texts.indices.end()) return known->second;
  texts.by_index.emplace_back(text);
  return texts.indices.emplace(text, texts.indices.size()).first->second;
}

void GroupedStatistics::add(const Result& result) {
  has_tuples_ = has_tuples_ || result.tuple > 0;
  Group group{};
  for (std::size_t i = 0; i < keys_.size(); ++i) group[i] = value_of(keys_[i], result);
  Statistics& statistics = groups_[group];
  if (groups_.size() > most_groups) {
    throw LimitError(fmt::format(
        "the results fall into more groups than the limit of {}{}", with_commas(most_groups),
        remedies({"bin the lengths with " + option("bin"), "choose fewer keys with " + option("by")})));
  }
  statistics.histogram.coarsen(bits_);
  bars_ -= statistics.histogram.footprint() * (statistics.words > 0 ? 1 : 0);
  statistics.breaks_ties_by_id = breaks_ties_by_id;
  statistics.add(result);
  bars_ += statistics.histogram.footprint();
  while (bars_ > most_bars_ && bits_ > 2) {
    bits_ = std::min(bits_ - 1, first_coarse_bits);
    bars_ = 0;
    for (auto& [other, coarsened] : groups_) {
      coarsened.histogram.coarsen(bits_);
      bars_ += coarsened.histogram.footprint();
    }
  }
}

double GroupedStatistics::quantile_error() const {
  return bits_ == Histogram::all_bits ? 0 : std::ldexp(1.0, -static_cast<int>(bits_));
}

}  // namespace wordrec
