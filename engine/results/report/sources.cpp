#include "results/report/sources.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "results/summary/pivot.hpp"

namespace wordrec {
namespace {

/// For each file that has other words than generated ones.
std::map<std::string_view, std::string> names_of_files(const std::deque<StoredResults::Entry>& entries) {
  using MapAndTuple = std::pair<std::string_view, std::uint64_t>;
  std::map<std::string_view, std::map<MapAndTuple, std::map<std::uint64_t, std::uint64_t>>> sizes;
  for (const auto& [setting, tally] : entries) {
    if (!setting.kind.empty()) continue;
    for (const auto& [size, rows] : tally.rows_by_size)
      sizes[setting.file][{setting.map, setting.tuple}][size] += rows;
  }
  std::map<std::vector<std::pair<MapAndTuple, std::uint64_t>>, std::vector<std::string_view>> alike;
  for (const auto& [file, codings] : sizes) {
    std::vector<std::pair<MapAndTuple, std::uint64_t>> signature;
    for (const auto& [coding, rows_by_size] : codings) {
      // How many of the longer tuples occur depends on a word's length.
      const bool is_shortest = signature.empty() || signature.back().first.first != coding.first;
      signature.emplace_back(coding, is_shortest ? commonest_size(rows_by_size) : 0);
    }
    alike[signature].push_back(file);
  }
  std::map<std::string_view, std::string> names;
  for (const auto& [signature, files] : alike) {
    const std::string name =
        files.size() == 1 ? std::string(files[0]) : fmt::format("{} and {} more", files[0], files.size() - 1);
    for (const std::string_view file : files) names[file] = alike.size() == 1 ? "" : name;
  }
  return names;
}

}  // namespace

std::string group_of(const Setting& setting) { return fmt::format("{}", fmt::join(setting.labels, ", ")); }

std::vector<std::string> sources_of(const std::deque<StoredResults::Entry>& entries) {
  std::map<std::string_view, std::string> names = names_of_files(entries);
  std::vector<std::string> sources;
  for (const auto& [setting, tally] : entries) {
    const std::string_view family = setting.family();
    if (setting.labels.empty()) {
      sources.emplace_back(family.empty() ? names[setting.file] : family);
    } else {
      const bool names_family = family.empty() || std::ranges::count(setting.labels, family) > 0;
      sources.push_back(names_family ? group_of(setting) : fmt::format("{}, {}", group_of(setting), family));
    }
  }
  return sources;
}

}  // namespace wordrec
