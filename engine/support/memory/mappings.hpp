#pragma once

// Large blocks of memory, straight from the system and shared by all threads. malloc would keep what each
// thread has freed for that thread alone, so that memory would grow with their number.
//
// Both tiers beat oneTBB's allocator and mimalloc on a row of the benchmark. With one of those for the blocks
// past 2 MiB, `run` took 3 to 15% longer on ecoli. With one for the smaller blocks, its peak memory on reads
// was a fifth higher (oneTBB) or doubled (mimalloc).

#include <cstddef>

namespace wordrec::memory {

/// A block of `bytes` and `buffer_slack` more, with any content. It may be one that was given back, since
/// the system takes long to clear fresh pages. @throws std::bad_alloc
[[nodiscard]] void* map_block(std::size_t bytes);
/// @pre new_bytes >= old_bytes
[[nodiscard]] void* remap_block(void* block, std::size_t old_bytes, std::size_t new_bytes);
void give_back_block(void* block, std::size_t bytes) noexcept;

/// Returns the blocks that wait for reuse to the system.
void trim() noexcept;

/// For an entry to the library, so that a caller is not left with our spare blocks.
struct TrimAtExit {
  TrimAtExit() = default;
  TrimAtExit(const TrimAtExit&) = delete;
  TrimAtExit& operator=(const TrimAtExit&) = delete;
  ~TrimAtExit() { trim(); }
};

}  // namespace wordrec::memory
