#pragma once

// What keeps the variables of a hot loop in registers, despite its slow paths.

#include <exception>
#include <utility>

namespace wordrec {

/// Stronger than [[unlikely]], which GCC takes for one time in ten.
[[nodiscard, gnu::always_inline]] inline bool rarely(bool condition) {
  return __builtin_expect_with_probability(static_cast<long>(condition), 0, 0.999) != 0;
}

/// The opposite of keep_branch: hides where a value came from, so that it is not turned back into a branch.
template <class Integer>
[[nodiscard, gnu::always_inline]] inline Integer without_branch(Integer value) {
  asm("" : "+r"(value));
  return value;
}

/// Stops the compiler from turning a well-predicted branch into a conditional move.
[[gnu::always_inline]] inline void keep_branch() { __asm__ volatile(""); }

namespace detail {

inline thread_local std::exception_ptr aside_error;

template <class Call, class Result>
[[gnu::noinline]] bool try_aside(Call call, Result& result) noexcept {
  try {
    result = call();
    return true;
  } catch (...) {
    aside_error = std::current_exception();
    return false;
  }
}

[[noreturn, gnu::noinline]] inline void rethrow_aside() {
  std::rethrow_exception(std::exchange(aside_error, nullptr));
}

}  // namespace detail

/// The same as call(), which should capture by value. Around a call that may throw, GCC uses only the few
/// registers that a callee preserves, and does so for the whole loop. Here the call that throws never
/// returns.
template <class Call>
[[gnu::always_inline]] inline auto call_aside(Call call) {
  decltype(call()) result;
  if (rarely(!detail::try_aside(call, result))) detail::rethrow_aside();
  return result;
}

}  // namespace wordrec
