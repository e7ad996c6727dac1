#include "results/report/tracks.hpp"

#include <algorithm>
#include <charconv>
#include <tuple>

#include "support/numbers/integer_math.hpp"

namespace wordrec {
namespace {

/// More than are drawn, since some may have too few windows.
constexpr std::size_t names_held = 16, records_of_a_name = 16;
constexpr std::size_t steps_held = 1024;
constexpr std::size_t places_kept = 3;
constexpr std::uint64_t fewest_windows = 4;

struct WindowId {
  std::string_view name;
  std::uint64_t first = 0, last = 0;
};

std::optional<WindowId> window_named(std::string_view id) {
  const std::size_t colon = id.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  WindowId window{id.substr(0, colon)};
  const char* end = id.data() + id.size();
  const auto [dash, first_error] = std::from_chars(id.data() + colon + 1, end, window.first);
  if (first_error != std::errc() || dash == end || *dash != '-') return std::nullopt;
  const auto [rest, last_error] = std::from_chars(dash + 1, end, window.last);
  const bool is_range = last_error == std::errc() && rest == end && window.first <= window.last &&
                        window.last < std::uint64_t{1} << 62;
  return is_range ? std::optional(window) : std::nullopt;
}

void widen(Stretch& stretch, const Stretch& other) {
  if (other.is_empty()) return;
  stretch = stretch.is_empty()
                ? other
                : Stretch{std::min(stretch.begin, other.begin), std::max(stretch.end, other.end),
                          std::min(stretch.low, other.low), std::max(stretch.high, other.high)};
}

void add_window(Tracks::Record::Track& track, const Stretch& window) {
  ++track.windows;
  std::vector<Stretch>& stretches = track.stretches;
  for (; window.begin / track.step >= steps_held; track.step *= 2) {
    for (std::size_t i = 1; i < stretches.size(); ++i)
      widen(stretches[i / 2], std::exchange(stretches[i], {}));
  }
  stretches.resize(std::max(stretches.size(), window.begin / track.step + 1));
  widen(stretches[window.begin / track.step], window);
}

/// `sign` is 1 for the cheapest, and -1 for the costliest. Ties go to the earlier place.
void keep_if_extreme(std::vector<Tracks::Place>& places, double sign, double per_letter, const auto& window) {
  if (places.size() == places_kept && sign * per_letter > sign * places.back().per_letter) return;
  const auto key =
      std::tuple(sign * per_letter, window.file, window.record, window.first, window.name, window.last());
  const auto later = std::ranges::find_if(places, [&](const Tracks::Place& place) {
    return key < std::tuple(sign * place.per_letter, std::string_view(place.file), place.record, place.first,
                            std::string_view(place.name), place.last);
  });
  if (later == places.end() && places.size() == places_kept) return;
  places.insert(later, {std::string(window.file), std::string(window.name), window.record, window.first,
                        window.last(), per_letter});
  places.resize(std::min(places.size(), places_kept));
}

}  // namespace

void WindowLog::add(const Result& result, std::size_t series) {
  const std::optional<WindowId> id = window_named(result.id);
  // With more letters than places, the id only looks like a window's.
  if (!id || result.length > id->last - id->first + 1) return;
  const Window window{result.file,   id->name,      series,
                      result.record, id->first,     id->last - id->first + 1,
                      result.length, result.queries};
  Usual& usual = usual_[series];
  usual = {std::max(usual.span, window.span), std::max(usual.length, window.length)};
  keep_if_long(window);

  const bool has_new_name = window.name != last_name_ || window.file != last_file_;
  spool_.put(has_new_name ? 1 : 0);
  if (has_new_name) {
    spool_.put(last_file_ = window.file);
    spool_.put(last_name_ = window.name);
  }
  for (const std::uint64_t number :
       {window.series, window.record, window.first, window.span, window.length, window.queries})
    spool_.put(number);
  spool_.end_entry();
}

void WindowLog::keep_if_long(const Window& window) {
  if (names_.size() == names_held && window.last() < names_.back().length) return;
  auto own = std::ranges::find_if(
      names_, [&](const Name& one) { return one.name == window.name && one.file == window.file; });
  if (own == names_.end()) own = names_.insert(own, {std::string(window.file), std::string(window.name), 0});
  own->length = std::max(own->length, window.last());
  for (; own != names_.begin() &&
         std::tie(own[-1].length, own->file, own->name) < std::tie(own->length, own[-1].file, own[-1].name);
       --own)
    std::iter_swap(own, own - 1);
  names_.resize(std::min(names_.size(), names_held));
}

template <class Visit>
void WindowLog::for_each_window(const Visit& visit) const {
  std::string file;
  std::string name;
  const auto index_of_name = [&] {
    return static_cast<std::size_t>(
        std::ranges::find_if(names_, [&](const Name& one) { return one.name == name && one.file == file; }) -
        names_.begin());
  };
  std::size_t index = index_of_name();
  spool_.for_each_entry([&](Spool::Reader& entry) {
    if (entry.number() != 0) {
      file = entry.text();
      name = entry.text();
      index = index_of_name();
    }
    // Braces keep the order of the calls.
    visit(Window{file, name, entry.number(), entry.number(), entry.number(), entry.number(), entry.number(),
                 entry.number()},
          index);
  });
}

std::vector<std::vector<std::uint64_t>> WindowLog::record_starts() const {
  // Windows that another tool has cut are each a record of the file. So a record is known by its first
  // window, and has all of its name up to the next such one.
  std::vector<std::vector<std::uint64_t>> starts(names_.size());
  for_each_window([&](const Window& window, std::size_t index) {
    if (window.first != 1 || index == names_.size()) return;
    std::vector<std::uint64_t>& own = starts[index];
    const auto place = std::ranges::lower_bound(own, window.record);
    if (place == own.end() || *place != window.record) own.insert(place, window.record);
    own.resize(std::min(own.size(), records_of_a_name + 1));
  });
  return starts;
}

Tracks WindowLog::tracks() const {
  const std::vector<std::vector<std::uint64_t>> starts = record_starts();
  std::vector<Tracks::Record> records(names_.size() * records_of_a_name);
  Tracks found;
  for_each_window([&](const Window& window, std::size_t index) {
    Tracks::Record* record = nullptr;
    if (index < names_.size()) {
      const std::vector<std::uint64_t>& own = starts[index];
      const auto rank = static_cast<std::size_t>(
          std::max<std::ptrdiff_t>(std::ranges::upper_bound(own, window.record) - own.begin(), 1) - 1);
      if (rank < records_of_a_name) {
        record = &records[index * records_of_a_name + rank];
        if (record->length == 0)
          *record = {names_[index].file, names_[index].name, own.size() > 1 ? own[rank] : 0, 0, {}};
        record->length = std::max(record->length, window.last());
      }
    }
    // A short window costs more per letter only because it is short.
    const Usual& usual = usual_.at(window.series);
    const bool ends_record = window.span < usual.span && (window.first - 1) % usual.span == 0;
    if (ends_record || 2 * window.length <= usual.length) return;
    const double per_letter = static_cast<double>(window.queries) / static_cast<double>(window.length);
    if (record != nullptr) {
      Tracks::Record::Track& track = record->tracks[window.series];
      if (track.windows == 0) track.step = usual.span;
      add_window(track, {window.first, window.last() + 1, per_letter, per_letter});
    }
    if (10 * window.length < 9 * usual.length) return;
    Tracks::Extremes& extremes = found.extremes[window.series];
    keep_if_extreme(extremes.cheapest, 1, per_letter, window);
    keep_if_extreme(extremes.costliest, -1, per_letter, window);
  });
  for (Tracks::Record& record : records) {
    if (std::ranges::any_of(record.tracks,
                            [](const auto& track) { return track.second.windows >= fewest_windows; }))
      found.longest.push_back(std::move(record));
  }
  std::ranges::stable_sort(found.longest, std::greater(), &Tracks::Record::length);
  return found;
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
