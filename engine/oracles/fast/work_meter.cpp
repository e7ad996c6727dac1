#include "oracles/fast/work_meter.hpp"

#include <fmt/format.h>

#include "support/text/options.hpp"

namespace wordrec {

void WorkMeter::charge(std::uint64_t steps) {
  if (terms_.max_work == 0 ||
      (steps_.fetch_add(steps, std::memory_order_relaxed) + steps) / slack <= terms_.max_work)
    return;
  throw LimitError(
      fmt::format("{} was stopped after {} times the limit of {:.1e} steps, since this word is far harder "
                  "for it than its estimate{}",
                  terms_.strategy, slack, static_cast<double>(terms_.max_work),
                  remedies({"choose another strategy", "cut the word with " + option("window"),
                            "raise " + option("max-work")})));
}

}  // namespace wordrec
