#include "optimum/climb.hpp"

#include "words/families.hpp"

#include <cassert>

namespace wordrec {
namespace {

constexpr std::array starting_families{Family::random,     Family::biased,      Family::markov,
                                       Family::periodic,   Family::long_blocks, Family::fibonacci,
                                       Family::thue_morse, Family::de_bruijn};
/// The others have one word of each length.
constexpr std::size_t varied_families = 5;

/// From 1 to `most`, with each octave about as likely.
std::size_t any_scale(std::size_t most, Random& random) {
  return 1 +
         random.below(std::min<std::uint64_t>(most, std::uint64_t{1} << random.below(ceil_log2(most) + 1)));
}

WideWord skewed_word(std::size_t k, std::size_t n, Random& random) {
  WideWord word;
  const std::size_t longest = std::max<std::size_t>(n >> random.below(3), 1);
  while (word.size() < n) {
    const std::uint64_t favourite = random.below(k);
    const std::size_t rarity = any_scale(32, random);
    for (std::size_t left = std::min(1 + random.below(longest), n - word.size()); left > 0; --left)
      word.push_back(static_cast<WideLetter>(random.below(rarity) == 0 ? random.below(k) : favourite));
  }
  return word;
}

}  // namespace

WideWord starting_word(std::size_t k, std::size_t n, std::uint64_t number, Random& random) {
  const std::size_t kind = number < starting_families.size() ? number : random.below(2 * varied_families);
  if (number >= starting_families.size() && kind >= varied_families) return skewed_word(k, n, random);
  const FamilyOptions options{random.next(), static_cast<double>(32 + random.below(32)) / 64,
                              any_scale(n, random)};
  return as_vector<WideLetter>(generate_word({starting_families[kind], k, n}, options, 0).view());
}

void mutate(WideWord& word, std::size_t k, Random& random) {
  assert(word.size() >= 2);
  do {
    const std::uint64_t kind = random.below(4);
    const std::size_t length = kind < 2 ? any_scale(std::max<std::size_t>(word.size() / 4, 1), random)
                                        : 1 + any_scale(word.size() - 1, random);
    const std::span part = std::span(word).subspan(random.below(word.size() - length + 1), length);
    // The last two keep the letter counts, on which the plan of many strategies rests.
    if (kind < 2) {
      std::ranges::fill(part, static_cast<WideLetter>(random.below(k)));
    } else if (kind == 2) {
      std::swap(part.front(), part.back());
    } else {
      const auto shift = static_cast<std::ptrdiff_t>(any_scale(length - 1, random));
      std::rotate(part.begin(), random.below(2) == 0 ? part.begin() + shift : part.end() - shift, part.end());
    }
  } while (random.below(2) == 0);
}

}  // namespace wordrec
