#include "support/memory/memory_claim.hpp"

#include <fmt/format.h>

#include "support/system/machine.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/threads/cancellation.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

std::atomic<std::uint64_t> claimed_bytes = 0;

}  // namespace

MemoryClaim::MemoryClaim(double bytes) {
  const StopFlag* caller = StopScope::current();
  if (bytes < least_bytes || caller == nullptr || !caller->guards_memory()) return;
  const std::uint64_t free = free_memory(thread_count());
  bytes_ = static_cast<std::uint64_t>(bytes);
  const std::uint64_t others = claimed_bytes.fetch_add(bytes_);
  if (others + bytes_ <= free) return;
  claimed_bytes -= bytes_;
  throw LimitError(fmt::format(
      "the numbers of a count may need {}, but only {} of memory is free{}", in_bytes(bytes),
      in_bytes(static_cast<double>(free - std::min(free, others))),
      remedies({"shorten the pattern or the word", others > 0 ? "lower " + option("threads") : ""})));
}

MemoryClaim::~MemoryClaim() {
  if (bytes_ > 0) claimed_bytes -= bytes_;
}

}  // namespace wordrec
