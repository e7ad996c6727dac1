#include "oracles/spelled/kept_occurrences.hpp"

#include <algorithm>

#include "kernel/reference.hpp"

namespace wordrec {
namespace {

/// A shorter part may have stayed by chance, and to check more occurrences is no quicker than to search the
/// word.
constexpr std::size_t least_core = 8, most_occurrences = 256;

/// The places of a factor, as far as one more than `most_occurrences`.
void find_factor(AnyView word, AnyView pattern, std::vector<std::int64_t>& places) {
  const auto keep = [&](std::size_t place) {
    places.push_back(static_cast<std::int64_t>(place));
    return places.size() <= most_occurrences;
  };
  const std::string_view text = bytes_of(word);
  const std::string_view wanted = bytes_of(pattern);
  const std::size_t unit = wanted.size() / pattern.size();
  places.clear();
  for (std::size_t at = 0; at < text.size(); at += unit) {
    const void* found = memmem(text.data() + at, text.size() - at, wanted.data(), wanted.size());
    if (found == nullptr) return;
    at = static_cast<std::size_t>(static_cast<const char*>(found) - text.data());
    if (at % unit != 0) {
      // Bytes can match across wide letters at every place, and each new start would compare them all again.
      places.clear();
      return reference::for_each_factor(word, pattern, keep);
    }
    if (!keep(at / unit)) return;
  }
}

}  // namespace

void KeptOccurrences::cut_core(Range kept) {
  const auto common_part = [](Range a, Range b) {
    return Range{std::max(a.begin, b.begin), std::min(a.end, b.end)};
  };
  for (; !stages_.empty() && (stages_.back().range.begin < kept.begin || stages_.back().range.end > kept.end);
       stages_.pop_back())
    core_ = common_part(core_, stages_.back().core_before);
  core_ = common_part(core_, kept);
}

void KeptOccurrences::seed_core(AnyView word, EditedQuery& query, std::size_t begin, std::size_t end) {
  const AnyView seed = query.whole().subspan(begin, end - begin);
  find_factor(word, seed, origins_);
  if (origins_.size() > most_occurrences) {
    too_common_ = seed.size();
    return;
  }
  query_begin_ = -static_cast<std::int64_t>(begin);
  core_ = {0, static_cast<std::int64_t>(seed.size())};
  stages_.push_back({core_, origins_.size(), core_});
}

bool KeptOccurrences::extends(AnyView word, const EditedQuery& query, std::int64_t origin,
                              Range wider) const {
  const auto matches = [&](std::int64_t begin, std::int64_t end) {
    return query.matches(begin - query_begin_, end - query_begin_, word, origin + begin);
  };
  return origin + wider.begin >= 0 && origin + wider.end <= static_cast<std::int64_t>(word.size()) &&
         matches(wider.begin, core_.begin) && matches(core_.end, wider.end);
}

std::size_t KeptOccurrences::count(AnyView word, EditedQuery& query, std::size_t before, std::size_t after,
                                   bool any) {
  const std::size_t size = query.size();
  const std::size_t kept = std::max(before, after);
  const std::size_t kept_from = before >= after ? 0 : size - after;
  if (before < after) query_begin_ += static_cast<std::int64_t>(query_size_ - size);
  query_size_ = size;
  const auto range_of = [this](std::size_t begin, std::size_t length) {
    return Range{query_begin_ + static_cast<std::int64_t>(begin),
                 query_begin_ + static_cast<std::int64_t>(begin + length)};
  };
  cut_core(range_of(kept_from, kept));
  if (2 * kept < too_common_) too_common_ = 0;
  if (stages_.empty() && kept >= std::max({least_core, size / 2, 2 * too_common_})) {
    // Its last letters may soon be taken back.
    const std::size_t seed = kept - kept / 4;
    const std::size_t seed_from = kept_from == 0 ? 0 : size - seed;
    seed_core(word, query, seed_from, seed_from + seed);
  }
  if (stages_.empty())
    return any ? (reference::has_factor(word, query.whole()) ? 1 : 0)
               : reference::count_factor(word, query.whole());

  const Range stayed = range_of(kept_from, kept);
  const auto first = origins_.begin();
  const auto old_end = first + static_cast<std::ptrdiff_t>(stages_.back().occurrences);
  const auto end = std::partition(first, old_end,
                                  [&](std::int64_t origin) { return extends(word, query, origin, stayed); });
  if (end != old_end) stages_.push_back({stayed, static_cast<std::size_t>(end - first), core_});
  core_ = stayed;
  const auto is_hit = [&](std::int64_t origin) { return extends(word, query, origin, range_of(0, size)); };
  return any ? (std::any_of(first, end, is_hit) ? 1 : 0)
             : static_cast<std::size_t>(std::count_if(first, end, is_hit));
}

}  // namespace wordrec
