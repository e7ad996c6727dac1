#include "support/threads/in_order.hpp"

#include <oneapi/tbb/parallel_pipeline.h>

#include <vector>

#include "support/threads/cancellation.hpp"
#include "support/threads/parallel.hpp"
#include "support/threads/scopes.hpp"

namespace wordrec {

void run_in_order(std::size_t slots, const Stages& stages) {
  check_threads_can_start();
  StopFlag stop(StopScope::current());
  std::vector<std::exception_ptr> errors(slots);
  std::atomic<bool> has_failed = false;
  const auto attempt = [&](std::size_t slot, const auto& stage) {
    try {
      const TaskScope scope(&stop);
      stop_if_cancelled();
      stage();
    } catch (...) {
      errors[slot] = std::current_exception();
      has_failed = true;
    }
  };

  // Items leave in order, and there is a slot for each token, so the next in turn is always free.
  std::size_t sent = 0;
  const auto has_item = [&](std::size_t slot) {
    bool is_filled = !has_failed;
    if (is_filled) attempt(slot, [&] { is_filled = stages.read(slot); });
    return is_filled;
  };
  const auto read = [&](tbb::flow_control& flow) {
    const std::size_t slot = sent++ % slots;
    if (!has_item(slot)) flow.stop();
    return slot;
  };
  const auto work = [&](std::size_t slot) {
    if (!errors[slot]) attempt(slot, [&] { isolated([&] { stages.work(slot); }); });
    return slot;
  };
  const auto write = [&](std::size_t slot) {
    try {
      const TaskScope scope(&stop);
      stop_if_cancelled();
      stages.write(slot, !errors[slot]);
      if (errors[slot]) std::rethrow_exception(errors[slot]);
    } catch (...) {
      // The pipeline waits for the later items, which may be long words or a blocked read.
      stop.raise();
      throw;
    }
  };
  if (!may_use_tbb()) {
    for (; has_item(sent % slots); ++sent) write(work(sent % slots));
    return;
  }
  // Its own context: a failure around this call must not end it early and in silence.
  tbb::task_group_context context(tbb::task_group_context::isolated);
  tbb::parallel_pipeline(slots,
                         tbb::make_filter<void, std::size_t>(tbb::filter_mode::serial_in_order, read) &
                             tbb::make_filter<std::size_t, std::size_t>(tbb::filter_mode::parallel, work) &
                             tbb::make_filter<std::size_t, void>(tbb::filter_mode::serial_in_order, write),
                         context);
}

}  // namespace wordrec
