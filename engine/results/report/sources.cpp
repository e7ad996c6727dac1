#include "results/report/sources.hpp"

#include <fmt/format.h>

#include "results/summary/pivot.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec {

std::size_t Sources::setting_of(const Result& result) {
  const std::string_view family = result.family();
  if (!settings_.empty()) {
    const Setting& likely = settings_[followers_[last_]];
    if (likely.strategy == result.strategy && likely.tuple == result.tuple && likely.map == result.map &&
        likely.file == result.file && likely.family == family && likely.model == result.model)
      return last_ = followers_[last_];
  }
  std::string key = std::to_string(result.tuple);
  for (const std::string_view text : {result.file, family, result.strategy, result.model, result.map})
    key += fmt::format(" {} {}", text.size(), text);
  const auto [entry, is_new] = setting_by_key_.try_emplace(std::move(key), settings_.size());
  if (is_new) {
    settings_.push_back({.file = std::string(result.file),
                         .family = std::string(family),
                         .strategy = std::string(result.strategy),
                         .model = std::string(result.model),
                         .map = std::string(result.map),
                         .tuple = result.tuple});
    followers_.push_back(entry->second);
  }
  followers_[last_] = entry->second;
  return last_ = entry->second;
}

void Sources::add(const Result& result) {
  const std::size_t setting = setting_of(result);
  if (settings_[setting].family.empty()) ++settings_[setting].rows_by_size[result.alphabet_size];
  // A missing number is 0, and any other is one more than itself.
  const auto optional = [](std::optional<std::uint64_t> number) { return number ? *number + 1 : 0; };
  spool_.put(setting);
  spool_.put(result.id);
  for (const std::uint64_t number :
       {result.length, result.alphabet_size, result.queries, result.info_bound, optional(result.bound),
        std::uint64_t{result.verified}, result.record, optional(result.entropy)})
    spool_.put(number);
  spool_.end_entry();
}

std::map<std::string_view, std::string> Sources::names_of_files() const {
  using MapAndTuple = std::pair<std::string_view, std::uint64_t>;
  std::map<std::string_view, std::map<MapAndTuple, std::map<std::uint64_t, std::uint64_t>>> sizes;
  for (const Setting& setting : settings_) {
    for (const auto& [size, rows] : setting.rows_by_size)
      sizes[setting.file][{map_or_none(setting.map), std::max<std::uint64_t>(setting.tuple, 1)}][size] +=
          rows;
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
    for (const std::string_view file : files)
      names[file] = by_file_ ? std::string(file) : alike.size() == 1 ? "" : name;
  }
  return names;
}

void Sources::replay(const std::function<void(const Result&, const Source&)>& visit) const {
  const std::map<std::string_view, std::string> names = names_of_files();
  std::vector<Source> sources;
  for (const auto& [file, family, strategy, model, map, tuple, sizes] : settings_) {
    if (family.empty()) {
      sources.push_back({.name = names.at(file)});
    } else {
      sources.push_back({.name = by_file_ && file != family ? fmt::format("{}, {}", file, family) : family,
                         .is_family = true});
    }
  }
  spool_.for_each_entry([&](Spool::Reader& entry) {
    stop_if_cancelled();
    const auto optional = [&] {
      const std::uint64_t number = entry.number();
      return number > 0 ? std::optional(number - 1) : std::nullopt;
    };
    const std::size_t index = entry.number();
    const Setting& setting = settings_[index];
    visit({.file = setting.file,
           .id = entry.text(),
           .strategy = setting.strategy,
           .model = setting.model,
           .map = setting.map,
           .length = entry.number(),
           .alphabet_size = entry.number(),
           .queries = entry.number(),
           .info_bound = entry.number(),
           .bound = optional(),
           .verified = entry.number() != 0,
           .tuple = setting.tuple,
           .record = entry.number(),
           .entropy = optional()},
          sources[index]);
  });
}

}  // namespace wordrec
