#include "results/rows/results.hpp"

#include <charconv>

namespace wordrec {

std::string Setting::key() const {
  std::string key{has_map ? 'm' : '-', has_tuple ? 't' : '-', is_generated ? 'g' : '-'};
  const auto add = [&](std::string_view text) {
    key.append(std::to_string(text.size())).append(1, ' ').append(text);
  };
  for (const std::string* text : {&file, &strategy, &model, &map, &kind}) add(*text);
  add(std::to_string(tuple));
  add(std::to_string(sample));
  for (const std::string& label : labels) add(label);
  return key;
}

bool Result::is_number(Column column) {
  return column == Column::length || column == Column::alphabet_size || column == Column::tuple ||
         column == Column::record || column == Column::queries || column == Column::info_bound;
}

std::uint64_t Result::number(Column column) const {
  return column == Column::length          ? length
         : column == Column::alphabet_size ? alphabet_size
         : column == Column::tuple         ? tuple
         : column == Column::record        ? record
         : column == Column::queries       ? queries
                                           : info_bound;
}

std::optional<Window> Window::of(const Result& result) {
  const std::string_view id = result.id;
  const std::size_t colon = id.rfind(':');
  if (colon == std::string_view::npos) return std::nullopt;
  Window window{id.substr(0, colon)};
  const char* end = id.data() + id.size();
  const auto [dash, first_error] = std::from_chars(id.data() + colon + 1, end, window.first);
  if (first_error != std::errc() || dash == end || *dash != '-') return std::nullopt;
  const auto [rest, last_error] = std::from_chars(dash + 1, end, window.last);
  const bool is_range = last_error == std::errc() && rest == end && window.first <= window.last &&
                        window.last < std::uint64_t{1} << 62;
  // With more letters than places, the id only looks like a window's.
  return is_range && result.length <= window.span() ? std::optional(window) : std::nullopt;
}

}  // namespace wordrec
