#pragma once

// A game as a table for people.

#include <gmpxx.h>

#include "words/spelling.hpp"

namespace wordrec {

/// Runs become powers, as in `A C^3`. If that is still long, its middle is left out, and its length is added.
[[nodiscard]] std::string shortened(AnyView word, const Spelling& spelling);
[[nodiscard]] std::string shortened(const mpz_class& number);

/// The lines of `wordrec play`.
[[nodiscard]] std::string transcript_header();
[[nodiscard]] std::string transcript_line(std::uint64_t step, std::string_view phase, AnyView query,
                                          const mpz_class& answer, const Spelling& spelling);

/// As in wordrec/transcript.hpp.
[[nodiscard]] std::string first_difference(AnyView hidden, AnyView returned, const Spelling& spelling);

}  // namespace wordrec
