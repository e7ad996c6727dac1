#include "results/report/costliest.hpp"

#include <algorithm>
#include <bit>

#include "support/threads/progress_reporter.hpp"

namespace wordrec {
namespace {

constexpr std::uint64_t least_like_words = 3;

/// Settles ties, so that nothing depends on the order of the rows.
template <class Word>
auto identity_of(const Word& word) {
  return std::tuple(std::string_view(word.file), word.record, std::string_view(word.id), word.length,
                    word.alphabet_size);
}

}  // namespace

std::uint64_t fine_bin(std::uint64_t length) {
  const unsigned dropped = std::max(static_cast<unsigned>(std::bit_width(length)), 5U) - 5;
  return length >> dropped << dropped;
}

void CostliestWords::add(const Result& result, bool is_generated) {
  if (result.length == 0) return;
  Bin& bin = bins_[{is_generated ? result.alphabet_size : 0, fine_bin(result.length)}];
  ++bin.words;
  bin.queries += result.queries;
  bin.letters += result.length;
  const auto is_outranked = [&](const Word& other) {
    const Uint128 own = Uint128{result.queries} * other.length;
    const Uint128 others = Uint128{other.queries} * result.length;
    return own != others ? own > others : identity_of(result) < identity_of(other);
  };
  std::vector<Word>& words = bin.costliest;
  if (words.size() == kept && !is_outranked(words.back())) return;
  words.insert(std::ranges::find_if(words, is_outranked), {.file = std::string(result.file),
                                                           .id = std::string(result.id),
                                                           .record = result.record,
                                                           .length = result.length,
                                                           .alphabet_size = result.alphabet_size,
                                                           .queries = result.queries});
  if (words.size() > kept) words.pop_back();
}

std::vector<CostliestWords::Word> CostliestWords::ranked() const {
  std::vector<Word> words;
  for (const auto& [key, bin] : bins_) {
    const auto [size, length] = key;
    Bin like;
    for (auto other = bins_.lower_bound({size, length - length / 6});
         other != bins_.upper_bound({size, length + length / 5}); ++other) {
      like.words += other->second.words;
      like.queries += other->second.queries;
      like.letters += other->second.letters;
    }
    for (const Word& word : bin.costliest) {
      words.push_back(word);
      if (like.words >= least_like_words && like.queries > 0)
        words.back().usual = share_of(like.queries, like.letters);
    }
  }
  std::ranges::sort(words, {}, [](const Word& word) {
    return std::tuple(!word.usual, -word.per_letter() / word.usual.value_or(1), identity_of(word));
  });
  words.erase(words.begin() + std::min(std::ssize(words), std::ptrdiff_t{kept}), words.end());
  return words;
}

}  // namespace wordrec
