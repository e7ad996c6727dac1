#include "pipeline/sources/family_source.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_cells = 1 << 22;

std::string_view name_of(Family family) { return family_names[static_cast<std::size_t>(family)]; }

/// One more than its letters, so that empty words count too.
std::uint64_t weight_of(const WordKind& kind) { return kind.n + 1; }

void check_ranges(const Sweep& sweep) {
  const auto check = [](std::string_view flag, auto value, decltype(value) least, decltype(value) most) {
    if (!(value >= least && value <= most))
      bad_value(flag, fmt::to_string(value), fmt::format("a number from {} to {}", least, most));
  };
  for (const std::size_t k : sweep.alphabet_sizes) check("alphabet-size", k, 1, max_wide_alphabet_size);
  for (const std::size_t n : sweep.lengths) check("length", n, 0, max_word_length);
  check("words", sweep.words, 0, std::uint64_t{1} << 40);
  check("bias", sweep.bias, 0, 1);
  check("period", sweep.period, 1, max_word_length);
}

class FamilyBatch final : public Batch {
 public:
  FamilyBatch(WordKind kind, FamilyOptions options, std::uint64_t first_index, std::uint64_t first_record)
      : kind_(kind), options_(options), first_index_(first_index), first_record_(first_record) {}

  void visit(const Visitor& visitor, Totals& /*totals*/, bool /*last*/) override {
    const Coding& as_generated = made_once([] { return Coding(); });
    const std::string stem = fmt::format("{}-k{}-n{}-", name_of(kind_.family), kind_.k, kind_.n);
    std::string id;
    for (std::size_t i = 0; i < words; ++i) {
      id.assign(stem).append(fmt::format_int(first_index_ + i + 1).c_str());
      try {
        const AnyWord word = generate_word(kind_, options_, first_index_ + i);
        visitor({{word.view(), Symbols{generated_letters(kind_.k)}},
                 name_of(kind_.family),
                 first_record_ + i,
                 id,
                 as_generated});
      } catch (...) {
        rethrow_at(fmt::format("word '{}'", id));
      }
    }
  }

  [[nodiscard]] std::uint64_t memory(std::size_t bytes_per_letter, std::size_t few_letters) const override {
    return kind_.k > few_letters
               ? letters * bytes_per_letter * wide_memory_factor + kind_.k * bytes_per_alphabet_letter
               : letters * bytes_per_letter;
  }

 private:
  WordKind kind_;
  FamilyOptions options_;
  std::uint64_t first_index_, first_record_;
};

}  // namespace

FamilySource::FamilySource(Sweep options) : options_(std::move(options)) {
  check_ranges(options_);
  if (options_.families.size() * options_.alphabet_sizes.size() * options_.lengths.size() > most_cells) {
    throw LimitError(
        fmt::format("the grid has more points than the limit of {}; use larger steps", most_cells));
  }
  for (const std::string& name : options_.families) {
    const auto family = static_cast<Family>(index_among("family", name, family_names));
    for (const std::size_t k : options_.alphabet_sizes) {
      for (const std::size_t n : options_.lengths) {
        const std::uint64_t words = family == Family::all ? count_all_words(k, n) : options_.words;
        cells_.push_back({{family, k, n}, words, 0, words});
        weight_in_all_ += Uint128{words} * weight_of(cells_.back().kind);
      }
    }
  }
}

void FamilySource::restrict_to(Shard shard, bool /*may_shift*/) {
  const Uint128 begin = weight_in_all_ * (shard.index - 1) / shard.count;
  const Uint128 end = weight_in_all_ * shard.index / shard.count;
  Uint128 start = 0;
  weight_in_all_ = 0;
  for (Cell& cell : cells_) {
    const std::uint64_t weight = weight_of(cell.kind);
    const auto middles_before = [&](Uint128 place) {
      const Uint128 first_middle = start + weight / 2;
      return place <= first_middle ? 0
                                   : static_cast<std::uint64_t>(std::min<Uint128>(
                                         cell.words, (place - first_middle + weight - 1) / weight));
    };
    cell.begin = middles_before(begin);
    cell.end = middles_before(end);
    start += Uint128{cell.words} * weight;
    weight_in_all_ += Uint128{cell.end - cell.begin} * weight;
  }
}

std::unique_ptr<Batch> FamilySource::next(std::size_t most_words) {
  while (cell_ < cells_.size() && cells_[cell_].begin == cells_[cell_].end)
    records_before_cell_ += cells_[cell_++].words;
  if (cell_ == cells_.size()) return nullptr;
  Cell& cell = cells_[cell_];
  auto batch =
      std::make_unique<FamilyBatch>(cell.kind, FamilyOptions{options_.seed, options_.bias, options_.period},
                                    cell.begin, records_before_cell_ + cell.begin + 1);
  // The work on a letter grows with the alphabet.
  batch->words = std::min({most_words, cell.end - cell.begin,
                           ceil_div(batch_letters, weight_of(cell.kind) * ceil_div(cell.kind.k, 4))});
  batch->letters = batch->words * cell.kind.n;
  cell.begin += batch->words;
  weight_given_ += Uint128{batch->words} * weight_of(cell.kind);
  return batch;
}

void FamilySource::preview(const Batch::Filter& filter, const Batch::Visitor& visitor) const {
  for (const Cell& cell : cells_) {
    if (cell.begin == cell.end || !filter(cell.kind.n, cell.kind.k)) continue;
    FamilyBatch batch(cell.kind, {options_.seed, options_.bias, options_.period}, cell.begin, 1);
    batch.words = 1;
    Totals unused;
    batch.visit(visitor, unused, true);
  }
}

std::optional<double> FamilySource::share_given() const { return share_of(weight_given_, weight_in_all_); }

std::string FamilySource::settings() const {
  return fmt::format("family={} k={} n={} words={} seed={} bias={} period={}",
                     fmt::join(options_.families, ","), fmt::join(options_.alphabet_sizes, ","),
                     fmt::join(options_.lengths, ","), options_.words, options_.seed, options_.bias,
                     options_.period);
}

}  // namespace wordrec
