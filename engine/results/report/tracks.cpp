#include "results/report/tracks.hpp"

#include <algorithm>
#include <tuple>

#include "support/numbers/integer_math.hpp"

namespace wordrec {
namespace {

/// More than are drawn, since some may have too few windows.
constexpr std::size_t names_held = 16, records_of_a_name = 16;
constexpr std::size_t steps_held = 1024;
constexpr std::size_t places_kept = 3;
constexpr std::uint64_t fewest_windows = 4;
/// The band of the shuffles reaches so many standard deviations from their mean.
constexpr double band_deviations = 2;

void widen(Stretch& stretch, const Stretch& other) {
  if (other.is_empty()) return;
  stretch.begin = stretch.is_empty() ? other.begin : std::min(stretch.begin, other.begin);
  stretch.end = std::max(stretch.end, other.end);
  stretch.own.include(other.own);
  stretch.shuffled.include(other.shuffled);
}

void add_stretch(Tracks::Record::Track& track, const Stretch& stretch) {
  std::vector<Stretch>& stretches = track.stretches;
  for (; stretch.begin / track.step >= steps_held; track.step *= 2) {
    for (std::size_t i = 1; i < stretches.size(); ++i)
      widen(stretches[i / 2], std::exchange(stretches[i], {}));
  }
  stretches.resize(std::max(stretches.size(), stretch.begin / track.step + 1));
  widen(stretches[stretch.begin / track.step], stretch);
}

/// `sign` is 1 for the cheapest, and -1 for the costliest.
bool may_be_extreme(const std::vector<Tracks::Place>& places, double sign, double per_letter) {
  return places.size() < places_kept || sign * per_letter <= sign * places.back().per_letter;
}

/// Ties go to the earlier place.
void keep_if_extreme(std::vector<Tracks::Place>& places, double sign, double per_letter,
                     std::string_view file, std::uint64_t record, const Window& window) {
  const auto key = std::tuple(sign * per_letter, file, record, window.first, window.name, window.last);
  const auto later = std::ranges::find_if(places, [&](const Tracks::Place& place) {
    return key < std::tuple(sign * place.per_letter, std::string_view(place.file), place.record, place.first,
                            std::string_view(place.name), place.last);
  });
  if (later == places.end() && places.size() == places_kept) return;
  places.insert(later,
                {std::string(file), std::string(window.name), record, window.first, window.last, per_letter});
  places.resize(std::min(places.size(), places_kept));
}

void keep_start(std::set<std::uint64_t>& starts, std::uint64_t record) {
  starts.insert(record);
  if (starts.size() > records_of_a_name + 1) starts.erase(std::prev(starts.end()));
}

}  // namespace

std::size_t LongestRecords::find(std::string_view file, std::string_view name) const {
  return std::ranges::find_if(names_, [&](const Name& one) { return one.name == name && one.file == file; }) -
         names_.begin();
}

void LongestRecords::add(std::string_view file, std::string_view name, std::uint64_t length) {
  if (names_.size() == names_held && length < names_.back().length) return;
  auto own = names_.begin() + static_cast<std::ptrdiff_t>(find(file, name));
  if (own == names_.end()) own = names_.insert(own, {std::string(file), std::string(name), 0});
  own->length = std::max(own->length, length);
  for (; own != names_.begin() &&
         std::tie(own[-1].length, own->file, own->name) < std::tie(own->length, own[-1].file, own[-1].name);
       --own)
    std::iter_swap(own, own - 1);
  names_.resize(std::min(names_.size(), names_held));
}

void LongestRecords::add(const LongestRecords& other) {
  for (const Name& one : other.names_) add(one.file, one.name, one.length);
}

void RecordStarts::add(const Results& results) {
  for (const Result& result : results.rows) {
    const std::optional<Window> window = Window::of(result);
    if (!window || window->first != 1) continue;
    const std::size_t name = longest->find(results.settings[result.setting].file, window->name);
    if (name < by_name.size()) keep_start(by_name[name], result.record);
  }
}

void RecordStarts::add(const RecordStarts& other) {
  for (std::size_t name = 0; name < by_name.size(); ++name) {
    for (const std::uint64_t record : other.by_name[name]) keep_start(by_name[name], record);
  }
}

Tracks::Record* Tracks::record_of(const Result& result, const Window& window, std::string_view file) {
  const std::size_t name = starts_->longest->find(file, window.name);
  if (name == starts_->by_name.size()) return nullptr;
  const std::set<std::uint64_t>& starts = starts_->by_name[name];
  const auto rank = static_cast<std::size_t>(
      std::max<std::ptrdiff_t>(std::distance(starts.begin(), starts.upper_bound(result.record)), 1) - 1);
  if (rank >= records_of_a_name) return nullptr;
  Record& record = records_[{name, rank}];
  if (record.length == 0)
    record = {
        .file = std::string(file),
        .name = std::string(window.name),
        .number = starts.size() > 1 ? *std::next(starts.begin(), static_cast<std::ptrdiff_t>(rank)) : 0};
  record.length = std::max(record.length, window.last);
  return &record;
}

void Tracks::add(const Result& result, const Window& window, std::string_view file, std::size_t series,
                 UsualWindow usual) {
  Record* record = record_of(result, window, file);
  // A short window costs more per letter only because it is short.
  const bool ends_record = window.span() < usual.span && (window.first - 1) % usual.span == 0;
  if (ends_record || 2 * result.length <= usual.length) return;
  const auto letters = static_cast<double>(result.length);
  const double per_letter = static_cast<double>(result.queries) / letters;
  if (record != nullptr) {
    Record::Track& track = record->tracks[series];
    if (track.windows++ == 0) track.step = usual.span;
    Stretch stretch{.begin = window.first, .end = window.last + 1, .own = {per_letter, per_letter}};
    if (const double reach = band_deviations * result.shuffled_sd; result.shuffles > 0)
      stretch.shuffled = {std::max(0.0, result.shuffled_mean - reach) / letters,
                          (result.shuffled_mean + reach) / letters};
    add_stretch(track, stretch);
  }
  if (10 * result.length < 9 * usual.length) return;
  auto& [cheapest, costliest] = extremes_[series];
  if (may_be_extreme(cheapest, 1, per_letter))
    keep_if_extreme(cheapest, 1, per_letter, file, result.record, window);
  if (may_be_extreme(costliest, -1, per_letter))
    keep_if_extreme(costliest, -1, per_letter, file, result.record, window);
}

void Tracks::add(const Tracks& other) {
  for (const auto& [key, more] : other.records_) {
    Record& record =
        records_.try_emplace(key, Record{.file = more.file, .name = more.name, .number = more.number})
            .first->second;
    record.length = std::max(record.length, more.length);
    for (const auto& [series, more_track] : more.tracks) {
      Record::Track& track = record.tracks[series];
      if (track.windows == 0) track.step = more_track.step;
      track.windows += more_track.windows;
      for (const Stretch& stretch : more_track.stretches) {
        if (!stretch.is_empty()) add_stretch(track, stretch);
      }
    }
  }
  for (const auto& [series, more] : other.extremes_) {
    const auto keep_all = [](std::vector<Place>& kept, double sign, const std::vector<Place>& places) {
      for (const Place& one : places)
        keep_if_extreme(kept, sign, one.per_letter, one.file, one.record, {one.name, one.first, one.last});
    };
    keep_all(extremes_[series].cheapest, 1, more.cheapest);
    keep_all(extremes_[series].costliest, -1, more.costliest);
  }
}

std::vector<const Tracks::Record*> Tracks::longest() const {
  std::vector<const Record*> longest;
  for (const auto& [key, record] : records_) {
    if (std::ranges::any_of(record.tracks,
                            [](const auto& track) { return track.second.windows >= fewest_windows; }))
      longest.push_back(&record);
  }
  std::ranges::stable_sort(longest, std::greater(), &Record::length);
  return longest;
}

std::vector<Stretch> joined_stretches(const std::vector<Stretch>& stretches, std::size_t most) {
  std::size_t used = stretches.size();
  while (used > 0 && stretches[used - 1].is_empty()) --used;
  std::vector<Stretch> joined(most);
  for (std::size_t i = 0; i < used; ++i) widen(joined[i / ceil_div(used, most)], stretches[i]);
  std::erase_if(joined, [](const Stretch& stretch) { return stretch.is_empty(); });
  return joined;
}

}  // namespace wordrec
