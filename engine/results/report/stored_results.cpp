#include "results/report/stored_results.hpp"

#include <fmt/format.h>

#include <bit>

#include "results/rows/result_reader.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_settings = 2'000'000;
/// A part of the second pass has about so many rows, so that to merge it takes a small share of the time.
constexpr std::size_t rows_per_part = 32'000;

/// What a stored row leaves out, since the row before has it.
enum Repeats : std::uint8_t { nothing, the_id, the_word };

std::uint64_t one_more(std::optional<std::uint64_t> number) { return number ? *number + 1 : 0; }
std::optional<std::uint64_t> one_less(std::uint64_t number) {
  return number > 0 ? std::optional(number - 1) : std::nullopt;
}

void put_row(const Result& row, const Result* before, Spool::Writer& out) {
  const auto facts = [](const Result& one) {
    return std::tie(one.word, one.record, one.length, one.alphabet_size, one.info_bound, one.entropy);
  };
  const Repeats repeats = before == nullptr || before->id != row.id ? nothing
                          : facts(*before) == facts(row)            ? the_word
                                                                    : the_id;
  out.put(std::uint64_t{row.setting} << 4 | (row.shuffles > 0 ? 8U : 0U) | (row.verified ? 4U : 0U) |
          repeats);
  if (repeats == nothing) out.put(row.id);
  if (repeats != the_word) {
    for (const std::uint64_t number :
         {row.word, row.record, row.length, row.alphabet_size, row.info_bound, one_more(row.entropy)})
      out.put(number);
  }
  out.put(row.queries);
  out.put(one_more(row.bound));
  if (row.shuffles == 0) return;
  out.put(row.shuffles);
  out.put(std::bit_cast<std::uint64_t>(row.shuffled_mean));
  out.put(std::bit_cast<std::uint64_t>(row.shuffled_sd));
}

/// `row` holds the row before.
void take_row(Spool::Reader& in, Result& row) {
  const std::uint64_t head = in.number();
  row.setting = static_cast<std::uint32_t>(head >> 4);
  row.verified = (head & 4) != 0;
  if ((head & 3) == nothing) row.id = in.text();
  if ((head & 3) != the_word) {
    for (std::uint64_t* number : {&row.word, &row.record, &row.length, &row.alphabet_size, &row.info_bound})
      *number = in.number();
    row.entropy = one_less(in.number());
  }
  row.queries = in.number();
  row.bound = one_less(in.number());
  const bool has_shuffles = (head & 8) != 0;
  row.shuffles = has_shuffles ? static_cast<std::uint32_t>(in.number()) : 0;
  row.shuffled_mean = has_shuffles ? std::bit_cast<double>(in.number()) : 0;
  row.shuffled_sd = has_shuffles ? std::bit_cast<double>(in.number()) : 0;
}

}  // namespace

void StoredResults::Tally::add(const Tally& other) {
  costs.add(other.costs);
  failures += other.failures;
  for (const auto& [size, rows] : other.rows_by_size) rows_by_size[size] += rows;
  usual.add(other.usual);
}

class StoredResults::Piece {
 public:
  explicit Piece(StoredResults& whole) : whole_(whole) {}

  void add(const Results& results) {
    const std::size_t first = tallies_.size();
    Spool::Writer out;
    out.bytes.reserve(32 * results.rows.size());
    out.put(results.settings.size());
    for (const Setting& setting : results.settings)
      out.put(tallies_.emplace_back(whole_.number_of(setting), Tally()).first);
    bool has_starts = false;
    const Result* before = nullptr;
    std::optional<Window> window;
    for (const Result& row : results.rows) {
      Tally& tally = tallies_[first + row.setting].second;
      tally.costs.add(row);
      tally.failures += row.verified && row.queries <= row.bound.value_or(UINT64_MAX) ? 0 : 1;
      ++tally.rows_by_size[row.alphabet_size];
      if (before == nullptr || before->word != row.word || before->id != row.id) window = Window::of(row);
      if (window) {
        tally.usual.add({.span = window->span(), .length = row.length});
        longest_.add(results.settings[row.setting].file, window->name, window->last);
        has_starts = has_starts || window->first == 1;
      }
      put_row(row, std::exchange(before, &row), out);
    }
    blocks_.push_back({.place = whole_.spool_.store(out),
                       .rows = static_cast<std::uint32_t>(results.rows.size()),
                       .has_starts = has_starts});
  }

  void merge() const {
    whole_.blocks_.insert(whole_.blocks_.end(), blocks_.begin(), blocks_.end());
    whole_.longest_.add(longest_);
    const std::lock_guard lock(whole_.mutex_);
    for (const auto& [number, tally] : tallies_) whole_.entries_[number].tally.add(tally);
  }

 private:
  StoredResults& whole_;
  std::vector<std::pair<std::size_t, Tally>> tallies_;
  LongestRecords longest_;
  std::vector<Block> blocks_;
};

Part StoredResults::new_part() {
  const auto piece = std::make_shared<Piece>(*this);
  return {.add = [piece](const Results& results) { piece->add(results); },
          .merge = [piece] { piece->merge(); }};
}

std::size_t StoredResults::number_of(const Setting& setting) {
  std::string key = setting.key();
  const std::lock_guard lock(mutex_);
  const auto [entry, is_new] = numbers_.try_emplace(std::move(key), entries_.size());
  if (is_new) entries_.push_back({setting});
  if (entries_.size() > most_settings)
    throw LimitError(
        fmt::format("the rows have over {} combinations of file, group, strategy, map and tuple{}",
                    with_commas(most_settings),
                    remedies({"give fewer files at a time", "choose larger groups with " + option("by")})));
  return entry->second;
}

void StoredResults::load(const Block& block, std::span<const Setting> settings, Text& room,
                         Results& results) const {
  Spool::Reader in = spool_.load(block.place, room);
  results.settings.resize(in.number());
  for (Setting& setting : results.settings) setting = settings[in.number()];
  results.rows.clear();
  for (Result row; results.rows.size() < block.rows; results.rows.push_back(row)) {
    take_row(in, row);
    row.tuple = static_cast<std::uint32_t>(results.settings[row.setting].tuple);
  }
}

void StoredResults::replay(std::span<const Setting> settings, bool only_starts,
                           const std::function<Part()>& new_part) const {
  struct Slot {
    std::vector<Block> blocks;
    Text room;
    Results results;
    Part part;
  };
  std::vector<Slot> slots(gathering_slots());
  auto next = blocks_.begin();
  const auto choose = [&](std::size_t slot) {
    std::vector<Block>& chosen = slots[slot].blocks;
    chosen.clear();
    for (std::size_t rows = 0; rows < rows_per_part && next != blocks_.end(); ++next) {
      if (next->has_starts || !only_starts) rows += chosen.emplace_back(*next).rows;
    }
    return !chosen.empty();
  };
  const auto gather = [&](std::size_t slot) {
    auto& [blocks, room, results, part] = slots[slot];
    part = new_part();
    for (const Block& block : blocks) {
      load(block, settings, room, results);
      part.add(results);
    }
  };
  gather_in_order(choose, gather, [&](std::size_t slot) { slots[slot].part.merge(); });
}

}  // namespace wordrec
