#pragma once

#include <atomic>
#include <memory>

namespace wordrec {

/// What make() gave at the first call from this place; `make` must be a lambda. It stands in for a function's
/// static variable, whose lock a forked child would wait on for ever if another thread had held it. Threads
/// that come together each make the value, and all but one drop theirs.
template <class Make>
[[nodiscard]] const auto& made_once(const Make& make) {
  using Value = decltype(make());
  static constinit std::atomic<const Value*> kept = nullptr;
  const Value* value = kept.load(std::memory_order_acquire);
  if (value == nullptr) [[unlikely]] {
    std::unique_ptr<const Value> own(new Value(make()));
    if (kept.compare_exchange_strong(value, own.get())) value = own.release();
  }
  return *value;
}

}  // namespace wordrec
