#pragma once

// A game as a table for people.

#include <gmpxx.h>

#include "words/spelling.hpp"

namespace wordrec {

/// Runs become powers, as in `A C^3`. If that is still long, its middle is left out, and its length is added.
[[nodiscard]] std::string shortened(AnyView word, const Spelling& spelling);
[[nodiscard]] std::string shortened(const mpz_class& number);

[[nodiscard]] std::string transcript_line(std::string_view step, std::string_view phase,
                                          std::string_view query, std::string_view answer);

}  // namespace wordrec
