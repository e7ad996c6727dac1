#pragma once

#include <chrono>
#include <mutex>
#include <utility>

namespace wordrec {

/// What read() gave at a call from this place within the last second, or else gives now. It is for facts
/// about the machine that cost more to read than a short call takes. `read` must be a lambda.
template <class Read>
[[nodiscard]] auto recent(const Read& read) {
  using Clock = std::chrono::steady_clock;
  using Value = decltype(read());
  static constinit std::mutex mutex;
  static constinit const Value* kept = nullptr;  // Never destroyed, since threads may outlive main().
  static constinit Clock::time_point expiry;
  // Nobody waits for the lock, which in a forked child may be held for good.
  const std::unique_lock lock(mutex, std::try_to_lock);
  if (!lock) return read();
  if (kept == nullptr || Clock::now() >= expiry) {
    delete std::exchange(kept, new Value(read()));
    expiry = Clock::now() + std::chrono::seconds(1);
  }
  return *kept;
}

}  // namespace wordrec
