#include "optimum/reference.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace wordrec::reference {
namespace {

/// A set of words is a bit for each.
class Minimax {
 public:
  Minimax(Model model, const std::vector<Word>& words, const std::vector<Word>& queries) {
    for (const Word& query : queries) {
      std::map<mpz_class, std::uint64_t>& classes = classes_.emplace_back();
      for (std::size_t i = 0; i < words.size(); ++i)
        classes[answer_query(words[i], model, query)] |= std::uint64_t{1} << i;
    }
  }

  std::size_t fewest(std::uint64_t set) {
    if (std::popcount(set) <= 1) return 0;
    if (const auto known = known_.find(set); known != known_.end()) return known->second;
    std::size_t best = 64;
    for (const auto& classes : classes_) {
      std::size_t worst = 0;
      // A query that tells nothing would never end.
      for (const auto& [answer, words] : classes)
        worst = std::max(worst, (set & words) == set ? 64 : fewest(set & words));
      best = std::min(best, worst + 1);
    }
    return known_[set] = best;
  }

 private:
  std::vector<std::map<mpz_class, std::uint64_t>> classes_;
  std::map<std::uint64_t, std::size_t> known_;
};

}  // namespace

std::size_t fewest_queries(Model model, std::size_t k, std::size_t n) {
  std::vector<Word> queries(1);
  std::size_t first_word = 0;
  for (; queries[first_word].size() < n; ++first_word) {
    for (std::size_t letter = 0; letter < k; ++letter)
      queries.emplace_back(Word(queries[first_word])).push_back(static_cast<Letter>(letter));
  }
  const std::vector<Word> words(queries.begin() + static_cast<std::ptrdiff_t>(first_word), queries.end());
  return Minimax(model, words, queries).fewest(UINT64_MAX >> (64 - words.size()));
}

}  // namespace wordrec::reference
