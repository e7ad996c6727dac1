#pragma once

// A strategy is written against one of the concepts in count/, subword/ and factor/. In each, an operation
// whose name starts with "ask" makes counted queries. Nothing else that a strategy can see depends on the
// hidden word w: no other result, no exception, no content of memory and no choice of thread.

#include <concepts>

#include "oracles/ledger.hpp"
#include "words/letters.hpp"

namespace wordrec {

/// What every oracle offers besides queries: a way to run the independent parts of a strategy side by side.
template <class T>
concept GameOracle = requires(T oracle, std::size_t count, std::size_t lanes, void (&part)(std::size_t),
                              void (&action)()) {
  // part(0), ..., part(count - 1), at most `lanes` at a time.
  oracle.for_each(count, lanes, part);
  // part(0) and part(1), also before anything is known of the word.
  oracle.both(part);
  // For what such parts share. Actions with one key never overlap.
  oracle.one_at_a_time(count, action);
};

}  // namespace wordrec
