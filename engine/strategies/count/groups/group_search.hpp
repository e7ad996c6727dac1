#pragma once

#include "kernel/blocks/framed_answer.hpp"

namespace wordrec::strategy {

enum class Reading : std::uint8_t {
  found,  ///< The digits are worth exactly the value, and are likely, but not sure, to be the true ones.
  implausible,  ///< The value is negative or far too large: an earlier group was probably misread.
  exhausted,    ///< The search ran out of budget.
};

/// Finds likely digits for a group (see group_code.hpp) in which a digit may exceed the ratio of its
/// neighbours' weights, so that greedy decoding can go wrong. It is a sequential decoder, as in
/// moments/moment_search.hpp, for one moment. Blocks are taken to be geometric, as in a random word of
/// `zeros` and `ones`. The penalty of a digit is what the next one will cost.
///
/// All arithmetic is on integers, so every machine finds the same digits. They sum to at most `most`.
[[nodiscard]] Reading search_group(std::uint64_t t, const mpz_class& value, std::uint64_t zeros,
                                   std::uint64_t ones, std::uint64_t most, std::span<std::uint32_t> digits);

/// The same search.
[[nodiscard]] Reading search_group(std::uint64_t t, const kernel::FramedAnswer& value, std::uint64_t zeros,
                                   std::uint64_t ones, std::uint64_t most, std::span<std::uint32_t> digits);

}  // namespace wordrec::strategy
