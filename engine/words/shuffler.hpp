#pragma once

#include "support/numbers/random.hpp"
#include "words/letters.hpp"

namespace wordrec {

/// Draws words that have the same counts of all factors of up to K letters as a given word, and the same
/// first and last K - 1 letters. Each such word is equally likely, the given one too.
///
/// For K = 1 that is the shuffle of Fisher and Yates. For a larger K, take the factors of K - 1 letters as
/// vertices, and each occurrence of K letters as an edge. The words are then the Euler trails of that graph.
/// As in uShuffle (Jiang, Anderson, Gillespie and Mayne, BMC Bioinformatics 9, 2008), Wilson's algorithm
/// picks the last edge out of each vertex, and the other edges go in random order.
///
/// Users publish figures from these words, so every use of a random number here is frozen.
class Shuffler {
 public:
  /// @pre `word` outlives this and has only letters below k, and keeps >= 1.
  Shuffler(AnyView word, std::size_t k, std::size_t keeps, std::uint64_t seed);

  /// Threads may call this at once. @throws Cancelled
  [[nodiscard]] AnyWord shuffle(std::uint64_t number) const;

  /// About the memory for each letter that one shuffle under way takes, besides its games.
  [[nodiscard]] static std::size_t bytes_per_letter(std::size_t keeps) {
    return keeps == 1 ? 1 : keeps < 8 ? 6 : 14;
  }

 private:
  using Vertices = Buffer<std::uint32_t>;

  /// `path` has the vertex at each place of the word.
  void list_edges(const Vertices& path, std::size_t vertices);
  /// The vertices that the edges lead to, in the order in which a random trail takes them.
  [[nodiscard]] Vertices ordered_edges(Random& random) const;
  template <class L>
  [[nodiscard]] Buffer<L> shuffle_of(std::span<const L> word, Random& random) const;

  AnyView word_;
  std::size_t keeps_;
  std::uint64_t hash_;
  /// The edges out of v lead to targets_[first_edge_[v]], ..., targets_[first_edge_[v + 1] - 1].
  Vertices targets_;
  Buffer<std::uint32_t> first_edge_;
  RawBuffer<WideLetter> last_letters_;  ///< Of each vertex.
  std::uint32_t last_vertex_ = 0;       ///< The first is 0.
};

}  // namespace wordrec
