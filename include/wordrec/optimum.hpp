#pragma once

// How few queries the best possible strategy needs in the worst case, when it is told k and n.

#include "wordrec/batch.hpp"
#include "wordrec/oracle.hpp"

namespace wordrec {

/// A node of a decision tree.
struct Decision {
  /// The query to ask or, if there are no branches, the hidden word.
  Word word;
  /// Each possible answer, in ascending order, with the place of the next node in the tree.
  std::vector<std::pair<std::uint64_t, std::size_t>> branches;
};

/// Both bounds are proved. They are equal unless the search ran out of steps.
struct Optimum {
  Model model = Model::count;
  std::size_t alphabet_size = 0, length = 0;
  std::size_t at_least = 0, at_most = 0;
  /// A strategy of at most `at_most` queries, with the root first. It was played against every word.
  std::vector<Decision> tree;
};

struct OptimumLimits {
  /// A step reads one answer of one word, and takes a few nanoseconds.
  std::uint64_t max_steps = 20'000'000'000;
};

/// Searches the decision trees for the k^n words. The progress of `control` is in steps.
/// @throws UsageError unless k is from 1 to 256; LimitError at once if the size cannot be held; Cancelled.
/// @par Threads  The outcome, with its tree, is the same for any number.
/// @par Example  optimum(Model::count, 2, 10) has at_least = at_most = 3.
[[nodiscard]] Optimum optimum(Model model, std::size_t alphabet_size, std::size_t length,
                              const OptimumLimits& limits = {}, const Control& control = {});

/// Throws what optimum() would throw at once, so that a grid of sizes can be checked before any search.
void check_optimum(Model model, std::size_t alphabet_size, std::size_t length, const Control& control = {});

/// The tree as {"query": "01", "answers": {"0": ..., "2": {"word": "011"}}}, in the letters of generated
/// words.
[[nodiscard]] std::string tree_as_json(const Optimum& optimum);

}  // namespace wordrec
