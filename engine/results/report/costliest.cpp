#include "results/report/costliest.hpp"

#include <algorithm>
#include <bit>

#include "support/numbers/share.hpp"
#include "support/threads/progress_reporter.hpp"

namespace wordrec {
namespace {

constexpr std::uint64_t least_like_words = 3;

/// Settles ties, so that nothing depends on the order of the rows.
auto identity_of(const CostliestWords::Word& word) {
  return std::tuple(std::string_view(word.file), word.record, std::string_view(word.id), word.length,
                    word.alphabet_size);
}

}  // namespace

std::uint64_t fine_bin(std::uint64_t length) {
  const unsigned dropped = std::max(static_cast<unsigned>(std::bit_width(length)), 5U) - 5;
  return length >> dropped << dropped;
}

void CostliestWords::keep_if_costly(std::vector<Word>& words, const Word& word) {
  const auto is_outranked = [&](const Word& other) {
    const Uint128 own = Uint128{word.queries} * other.length;
    const Uint128 others = Uint128{other.queries} * word.length;
    return own != others ? own > others : identity_of(word) < identity_of(other);
  };
  if (words.size() == kept && !is_outranked(words.back())) return;
  words.insert(std::ranges::find_if(words, is_outranked), word);
  if (words.size() > kept) words.pop_back();
}

void CostliestWords::add(const Result& result, const Setting& setting) {
  if (result.length == 0) return;
  Bin& bin = bins_[{setting.is_generated ? result.alphabet_size : 0, fine_bin(result.length)}];
  ++bin.words;
  bin.queries += result.queries;
  bin.letters += result.length;
  // Most words are not worth a copy of their names.
  if (bin.costliest.size() == kept) {
    const Word& last = bin.costliest.back();
    const Uint128 own = Uint128{result.queries} * last.length;
    const Uint128 least = Uint128{last.queries} * result.length;
    if (own < least || (own == least && result.record > last.record && setting.file == last.file)) return;
  }
  keep_if_costly(bin.costliest, {.file = setting.file,
                                 .id = std::string(result.id),
                                 .record = result.record,
                                 .length = result.length,
                                 .alphabet_size = result.alphabet_size,
                                 .queries = result.queries});
}

void CostliestWords::add(const CostliestWords& other) {
  for (const auto& [key, more] : other.bins_) {
    Bin& bin = bins_[key];
    bin.words += more.words;
    bin.queries += more.queries;
    bin.letters += more.letters;
    for (const Word& word : more.costliest) keep_if_costly(bin.costliest, word);
  }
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
