#pragma once

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/task_arena.h>

namespace wordrec::test {

/// Runs `work` on so many threads, even if the machine has fewer cores.
template <class Work>
auto on_threads(int threads, const Work& work) {
  const tbb::global_control allow(tbb::global_control::max_allowed_parallelism, threads);
  return tbb::task_arena(threads).execute(work);
}

}  // namespace wordrec::test
