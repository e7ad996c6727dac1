#pragma once

#include "strategies/subword/context/insertion.hpp"
#include "strategies/subword/subword_adaptive.hpp"

namespace wordrec::strategy {

/// Ours. It inserts the common letters one at a time, the rarest first. A model guesses each gap from the
/// letters around it, and one query tests many guesses. The answers alone decide the word, and a credit keeps
/// the bound whatever the model says.
struct SubwordContext {
  /// An insertion may pass nearly the whole word.
  static constexpr double inserting_work(std::size_t n, std::size_t /*k*/) {
    return 50.0 * static_cast<double>(n * context::Scale().most_inserted);
  }

  static constexpr StrategyInfo info{
      .name = "subword-context",
      .model = Model::subword,
      .bound = "n*(ceil(log2(k))+1)+2*(k-1)*ceil(sqrt(n))+2*k*(1+floor(log2(n+1)))",
      .source = "wordrec",
      .work = {.of_sizes = inserting_work},
      .since = 4,
      .most_table_bytes = 32 << 20};

  static Bound bound(std::size_t n, std::size_t k) { return *SubwordAdaptive::bound(n, k) + n; }

  template <class Predictor = context::GapModel, SubwordOracle Oracle>
  static AnyWord solve(Oracle& oracle, std::size_t k, context::Scale scale = {}) {
    const std::vector<std::uint32_t> counts = count_letters_by_lengths(oracle, k);
    std::vector<WideLetter> letters;
    for (WideLetter letter = 0; letter < k; ++letter) {
      if (counts[letter] > 0) letters.push_back(letter);
    }
    if (letters.empty()) return {};
    std::ranges::stable_sort(letters, {}, [&](WideLetter letter) { return counts[letter]; });

    context::Knowledge knowledge{.scale = scale, .codes = Buffer<std::uint16_t>(k)};
    std::size_t length = 0;
    for (std::size_t rank = 0; rank < letters.size(); ++rank) {
      const std::size_t count = counts[letters[rank]];
      knowledge.codes[letters[rank]] = static_cast<std::uint16_t>(rank);
      const bool is_merged = rank == 0 || rank + scale.most_inserted < letters.size() ||
                             count * scale.most_gaps_per_letter < length;
      length += count;
      if (is_merged) knowledge.letters_so_far = rank + 1;
      knowledge.all_items = is_merged ? 0 : knowledge.all_items + length;
    }

    const std::size_t merged = knowledge.letters_so_far;
    Projection word = merge_rare_letters(oracle, counts, std::span(letters).first(merged));
    for (const WideLetter letter : std::span(letters).subspan(merged)) {
      auto gaps = oracle.gaps(letter, std::move(word));
      word = gaps.finish(context::count_in_gaps<Predictor>(oracle, gaps, counts[letter], knowledge).view());
    }
    return std::move(word).take_word();
  }

 private:
  /// Finds the bit length of each count, starting from the mean of those so far, and then its lower bits.
  template <SubwordOracle Oracle>
  static std::vector<std::uint32_t> count_letters_by_lengths(Oracle& oracle, std::size_t k) {
    std::vector<std::uint32_t> counts(k);
    std::size_t all_bits = 0;
    for (WideLetter letter = 0; letter < k; ++letter) {
      const auto has = [&](std::size_t exponent) { return oracle.ask_power(letter, exponent); };
      const std::size_t hint = std::size_t{1} << (letter > 0 ? all_bits / letter : 0);
      std::size_t above = hint;
      while (has(above)) above *= 2;
      if (above == hint) {
        while (above > 1 && !has(above / 2)) above /= 2;
      }
      counts[letter] = static_cast<std::uint32_t>(bisect(above / 2, above - 1, has));
      all_bits += floor_log2(above);
    }
    return counts;
  }

  template <SubwordOracle Oracle>
  static Projection merge_rare_letters(Oracle& oracle, std::span<const std::uint32_t> counts,
                                       std::span<const WideLetter> letters) {
    const MergeTree tree = huffman_tree_of(letters, counts);
    const std::size_t root = tree.empty() ? letters[0] : counts.size() + tree.size() - 1;
    return merge_below(root, oracle, counts, tree, SubwordAdaptive::merge_by_groups<Oracle>);
  }
};

}  // namespace wordrec::strategy
