#include "results/rows/overlaps.hpp"

#include <fmt/format.h>

#include "support/numbers/random.hpp"
#include "support/system/file.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// Further files, strategies, maps and tuples are not checked.
constexpr std::size_t most_starts = 250'000;

std::string in_tables(std::string_view first, std::string_view second) {
  return first == second ? fmt::format("in {}", shown_name(first))
                         : fmt::format("in {} and in {}", shown_name(first), shown_name(second));
}

}  // namespace

std::uint64_t Overlaps::key_of(const Setting& setting) const {
  const std::string_view file = setting.file;
  std::uint64_t key = mix(setting.tuple, parts_samples_ ? setting.sample : 0);
  for (const std::string_view text : {file.substr(file.starts_with("./") ? 2 : 0),
                                      std::string_view(setting.strategy), std::string_view(setting.map)})
    key = mix(key, hash_of(text));
  for (const std::string& label : setting.labels) key = mix(key, hash_of(label));
  return key;
}

void Overlaps::add(Starts& starts, std::uint64_t key, const Start& start) {
  const auto known = starts.find(key);
  if (known == starts.end()) {
    if (starts.size() < most_starts) starts.emplace(key, start);
    return;
  }
  Start& first = known->second;
  if (start.place != first.place) {
    if (start.place < first.place) first = start;
    return;
  }
  if (!first.repeated_in && (start.repeated_in || start.word == first.word)) first.repeated_in = start.table;
  if (!first.mixed_in && (start.mixed_in || start.word != first.word)) first.mixed_in = start.table;
}

void Overlaps::add(const Results& results) {
  // For each setting: its key, and the first place so far.
  std::vector<std::pair<std::uint64_t, std::pair<std::uint64_t, std::uint64_t>>> firsts(
      results.settings.size());
  for (const Result& result : results.rows) {
    const Setting& setting = results.settings[result.setting];
    auto& [key, first] = firsts[result.setting];
    if (key == 0) firsts[result.setting] = {key_of(setting), {UINT64_MAX, 0}};
    if (setting.is_generated) games_ += mix(key ^ result.word, result.game);
    if (setting.is_generated || result.record == 0 || result.record > first.first) continue;
    const std::optional<Window> window = Window::of(result);
    const std::pair<std::uint64_t, std::uint64_t> place(result.record, window ? window->first : 1);
    if (place > first) continue;
    first = place;
    add(in_table_, key,
        {.place = place,
         .word = mix(mix(result.word, result.queries), result.entropy.value_or(0)),
         .file = setting.file});
  }
}

void Overlaps::add(const Overlaps& part) {
  games_ += part.games_;
  for (const auto& [key, start] : part.in_table_) add(in_table_, key, start);
}

void Overlaps::end_table(std::string_view name, const std::optional<ShardFooter>& footer) {
  for (auto& [key, start] : in_table_) {
    // A shard that jumps into a file numbers its records from there.
    if (footer && footer->shifted_rows > 0 && start.file == utf8::repair(footer->span.first_file)) continue;
    start.table = name;
    if (start.repeated_in) start.repeated_in = name;
    if (start.mixed_in) start.mixed_in = name;
    add(in_all_, key, start);
  }
  in_table_.clear();
  const std::uint64_t games = std::exchange(games_, 0);
  if (!footer) {
    if (games != 0) games_of_tables_.emplace_back(games, name);
    return;
  }
  const auto [index, count] = footer->shard;
  ShardSet& set = shards_.try_emplace({footer->job, count}, ShardSet{std::string(name)}).first->second;
  set.games += games;
  if (!set.indices.insert(index).second && !repeated_shard_)
    repeated_shard_ =
        fmt::format("{}: shard {}/{} is repeated, so its rows count twice; give each shard once",
                    shown_name(name), index, count);
}

std::optional<std::string> Overlaps::doubt_about_repeats() const {
  if (repeated_shard_) return repeated_shard_;
  constexpr std::string_view advice =
      "name each table and each input once, and give either shards or their merge";
  auto games = games_of_tables_;
  for (const auto& [job, set] : shards_) games.emplace_back(set.games, set.first_table);
  std::map<std::uint64_t, std::string_view> tables;
  for (const auto& [sum, table] : games) {
    if (const auto [first, is_new] = tables.try_emplace(sum, table); !is_new && sum != 0)
      return fmt::format("the same rows are repeated {}, so they count twice; {}",
                         in_tables(first->second, table), advice);
  }
  for (const auto& [key, start] : in_all_) {
    if (start.repeated_in)
      return fmt::format("the rows of '{}' are repeated {}, so they count twice; {}", shown_name(start.file),
                         in_tables(start.table, *start.repeated_in), advice);
  }
  return std::nullopt;
}

std::vector<std::string> Overlaps::doubts(bool parts_files) const {
  std::vector<std::string> doubts;
  for (const auto& [job, set] : shards_) {
    if (set.indices.size() == job.second) continue;
    std::uint64_t missing = 1;
    while (set.indices.contains(missing)) ++missing;
    doubts.push_back(
        fmt::format("shard {}/{} of the run that wrote {} is missing ({} missing in all), so the figures "
                    "leave its words out; give every part",
                    missing, job.second, shown_name(set.first_table), job.second - set.indices.size()));
    break;
  }
  if (std::optional<std::string> doubt = doubt_about_repeats()) doubts.push_back(std::move(*doubt));
  for (const auto& [key, start] : in_all_) {
    if (!parts_files || !start.mixed_in) continue;
    doubts.push_back(fmt::format(
        "'{}' stands for different words {}, which are pooled, as happens with other windows, with tokens, "
        "or with two samples of one name{}",
        shown_name(start.file), in_tables(start.table, *start.mixed_in),
        remedies({"keep each run in a table of its own, and part them with " + option("by", "table")})));
    break;
  }
  return doubts;
}

bool Overlaps::is_mixed(const Setting& setting) const {
  const auto start = in_all_.find(key_of(setting));
  return start != in_all_.end() && start->second.mixed_in;
}

}  // namespace wordrec
