#pragma once

#include <gmpxx.h>

#include <cstdint>
#include <span>

namespace wordrec::kernel {

/// Sets each candidate that does not divide `number` to 0. It is nearly linear in the length of both, by a
/// remainder tree. @pre all are positive.
void strike_non_divisors(const mpz_class& number, std::span<std::uint64_t> candidates);

}  // namespace wordrec::kernel
