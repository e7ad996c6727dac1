#include "words/molecules.hpp"

#include <bit>

#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// A bit for each capital, and one for the '*' that ends a protein. None for any other letter.
constexpr std::uint32_t bit_of(char32_t letter) {
  return letter >= 'A' && letter <= 'Z' ? 1U << (letter - 'A') : letter == '*' ? 1U << 26 : 0;
}

constexpr std::uint32_t bits_of(std::string_view letters) {
  std::uint32_t bits = 0;
  for (const char letter : letters) bits |= bit_of(letter);
  return bits;
}

/// In blocks whose sums fit a byte, which the compiler turns into vector code.
std::size_t count_letter(WordView word, Letter letter) {
  constexpr std::size_t block = 240;
  std::size_t total = 0;
  for (std::size_t at = 0; at < word.size(); at += block) {
    std::uint8_t count = 0;
    for (const Letter other : word.subspan(at, std::min(block, word.size() - at)))
      count = static_cast<std::uint8_t>(count + (other == letter ? 1 : 0));
    total += count;
  }
  return total;
}

struct Molecule {
  std::string_view name;
  std::uint32_t letters, strays;
  int least_letters;
  /// With more than one stray in so many letters, they are probably meant.
  std::size_t letters_per_stray;
};

constexpr std::uint32_t ambiguous_bases = bits_of("BDHKMNRSVWXY");
constexpr std::array<Molecule, 3> molecules{{{.name = "dna",
                                              .letters = bits_of("ACGT"),
                                              .strays = ambiguous_bases,
                                              .least_letters = 4,
                                              .letters_per_stray = 10},
                                             {.name = "rna",
                                              .letters = bits_of("ACGU"),
                                              .strays = ambiguous_bases,
                                              .least_letters = 4,
                                              .letters_per_stray = 10},
                                             {.name = "protein",
                                              .letters = bits_of("ACDEFGHIKLMNPQRSTVWY"),
                                              .strays = bits_of("BJOUXZ*"),
                                              .least_letters = 16,
                                              .letters_per_stray = 30}}};

}  // namespace

std::optional<StrayLetters> stray_letters_of(const SpelledWord& word) {
  const std::u32string_view letters = word.alphabet.symbols.code_points;
  if (letters.size() <= 4 || word.alphabet.symbols.are_tokens()) return std::nullopt;
  std::uint32_t present = 0;
  for (const char32_t letter : letters) {
    // The gap signs of an alignment are meant.
    if (bit_of(letter) == 0 && letter != '-' && letter != '.') return std::nullopt;
    present |= bit_of(letter);
  }
  for (const Molecule& molecule : molecules) {
    const std::uint32_t strays = present & ~molecule.letters;
    if (strays == 0 || (strays & ~molecule.strays) != 0 ||
        std::popcount(present & molecule.letters) < molecule.least_letters)
      continue;
    std::size_t total = 0;
    std::pair<std::size_t, char32_t> commonest;
    for (std::size_t rank = 0; rank < letters.size(); ++rank) {
      if ((bit_of(letters[rank]) & strays) == 0) continue;
      const std::size_t count = count_letter(word.word.narrow(), static_cast<Letter>(rank));
      total += count;
      commonest = std::max(commonest, {count, letters[rank]});
    }
    if (total * molecule.letters_per_stray <= word.word.size())
      return StrayLetters{molecule.name, commonest.second};
  }
  return std::nullopt;
}

bool are_nucleotides(std::u32string_view letters) {
  return std::ranges::all_of(
      letters, [](char32_t letter) { return (bit_of(utf8::fold_case(letter)) & bits_of("ACGTUN")) != 0; });
}

}  // namespace wordrec
