#pragma once

#include <map>
#include <span>
#include <unordered_map>

#include "results/summary/statistics.hpp"

namespace wordrec {

/// Takes a length to the least one of its bin.
using Binning = std::function<std::uint64_t(std::uint64_t)>;
/// A width, "log2" or "log10". @throws UsageError
[[nodiscard]] Binning parse_binning(std::string_view spec);

/// Statistics for each group of rows, in bounded memory.
class GroupedStatistics {
 public:
  /// A column that Result::number() has, or else one of the labels of a setting.
  struct Key {
    std::optional<Column> number = std::nullopt;
    std::size_t label = 0;
  };
  /// For each key, its number or the index of its text.
  using Group = std::vector<std::uint64_t>;

  /// Past this many bars in all histograms, they keep fewer bits of each value.
  static constexpr std::size_t default_bars = 3 << 20;
  static constexpr std::size_t most_groups = 500'000;

  GroupedStatistics(std::vector<Key> keys, Binning binning, std::size_t most_bars = default_bars);

  /// See Statistics.
  bool breaks_ties_by_id = false;

  /// @throws LimitError past most_groups.
  void add(const Results& results) { add(results.settings, results.rows); }
  /// `later` has the same keys, and the rows that came after these.
  void add(const GroupedStatistics& later);
  /// A part of these statistics, for rows that last until it is merged.
  [[nodiscard]] Part new_part();

  /// In the order of the keys, with numbers ascending and texts as they first appeared.
  [[nodiscard]] std::vector<std::pair<const Group*, const Statistics*>> groups() const;
  [[nodiscard]] bool is_number(std::size_t key) const { return keys_[key].number.has_value(); }
  [[nodiscard]] const std::string& text(std::size_t key, std::uint64_t index) const {
    return texts_[key].by_index[index];
  }
  /// How far the quantiles may be off, as a share; 0 while they are exact.
  [[nodiscard]] double quantile_error() const;

  /// Whether some row had one.
  [[nodiscard]] bool has_tuples() const { return has_tuples_; }
  [[nodiscard]] bool has_maps() const { return has_maps_; }

 private:
  struct Texts {
    [[nodiscard]] std::uint64_t index_of(const std::string& text);

    std::map<std::string, std::uint64_t> indices;
    std::vector<std::string> by_index;
  };

  struct Hash {
    std::size_t operator()(const Group& group) const;
  };

  void add(std::span<const Setting> settings, std::span<const Result> rows);
  [[nodiscard]] Statistics& statistics_of(const Group& group);
  /// Adds a Result or some Statistics, within the memory.
  template <class More>
  void add_to(Statistics& statistics, const More& more);

  std::vector<Key> keys_;
  Binning binning_;
  std::vector<Texts> texts_;  ///< For each key.
  std::unordered_map<Group, Statistics, Hash> groups_;
  std::size_t bars_ = 0, most_bars_;
  bool has_maps_ = false, has_tuples_ = false;
  unsigned bits_ = Histogram::all_bits;
};

}  // namespace wordrec
