#include "results/tracks.hpp"

#include <algorithm>
#include <charconv>

#include "support/numbers/integer_math.hpp"

namespace wordrec {
namespace {

/// More than are drawn, since in a table that was sorted again a record shows its length only by and by.
constexpr std::size_t records_held = 16;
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
  if (track.windows++ == 0) track.step = window.end - window.begin;
  std::vector<Stretch>& stretches = track.stretches;
  for (; window.begin / track.step >= steps_held; track.step *= 2) {
    for (std::size_t i = 1; i < stretches.size(); ++i)
      widen(stretches[i / 2], std::exchange(stretches[i], {}));
  }
  stretches.resize(std::max(stretches.size(), window.begin / track.step + 1));
  widen(stretches[window.begin / track.step], window);
}

template <class Before>
void keep_if_extreme(std::vector<Tracks::Place>& places, std::string_view id, std::uint64_t span,
                     double per_letter, Before before) {
  if (places.size() == places_kept && !before(per_letter, places.back().per_letter)) return;
  places.insert(std::ranges::upper_bound(places, per_letter, before, &Tracks::Place::per_letter),
                {std::string(id), span, per_letter});
  places.resize(std::min(places.size(), places_kept));
}

}  // namespace

Tracks::Record& Tracks::record_named(std::string_view file, std::string_view name) {
  const auto is_it = [&](const Record& record) { return record.name == name && record.file == file; };
  if (!records_.empty() && is_it(records_[current_])) return records_[current_];
  auto place = std::ranges::find_if(records_, is_it);
  if (place == records_.end()) {
    place = records_.size() < records_held ? records_.emplace(place)
                                           : std::ranges::min_element(records_, {}, &Record::length);
    *place = {std::string(file), std::string(name), 0, {}};
  }
  current_ = static_cast<std::size_t>(place - records_.begin());
  return *place;
}

void Tracks::add(const Result& result, std::size_t series) {
  const std::optional<WindowId> window = window_named(result.id);
  if (!window) return;
  const std::uint64_t span = window->last - window->first + 1;
  // Then the id only looks like a window's.
  if (result.length > span) return;
  Record& record = record_named(result.file, window->name);
  record.length = std::max(record.length, window->last);

  extremes_.resize(std::max(extremes_.size(), series + 1));
  Extremes& extremes = extremes_[series];
  // The stub at the end of a record costs more a letter only because it is short.
  const auto is_stub = [&](std::uint64_t letters) { return 2 * letters <= extremes.widest_span; };
  if (span > extremes.widest_span) {
    extremes.widest_span = span;
    std::erase_if(extremes.cheapest, [&](const Place& place) { return is_stub(place.span); });
    std::erase_if(extremes.costliest, [&](const Place& place) { return is_stub(place.span); });
  }
  if (is_stub(span) || result.length == 0) return;
  const double per_letter = static_cast<double>(result.queries) / static_cast<double>(result.length);
  keep_if_extreme(extremes.cheapest, result.id, span, per_letter, std::less());
  keep_if_extreme(extremes.costliest, result.id, span, per_letter, std::greater());
  record.tracks.resize(std::max(record.tracks.size(), series + 1));
  add_window(record.tracks[series], {window->first, window->last + 1, per_letter, per_letter});
}

std::vector<const Tracks::Record*> Tracks::longest(std::size_t most) const {
  std::vector<const Record*> found;
  for (const Record& record : records_) {
    if (std::ranges::any_of(record.tracks,
                            [](const Record::Track& track) { return track.windows >= fewest_windows; }))
      found.push_back(&record);
  }
  std::ranges::stable_sort(found, std::greater(), &Record::length);
  found.resize(std::min(found.size(), most));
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
