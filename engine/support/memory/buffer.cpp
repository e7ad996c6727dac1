#include "support/memory/buffer.hpp"

#include <algorithm>
#include <cstdlib>
#include <new>

#include "support/memory/mappings.hpp"

namespace wordrec::memory {
namespace {

#if defined(__SANITIZE_ADDRESS__) || defined(WORDREC_SANITIZING)
// Exact heap blocks let the sanitizer see every overrun.
constexpr bool exact_blocks = true;
#else
constexpr bool exact_blocks = false;
#endif

// Not a multiple of 4096, so that blocks do not all start in the same cache set.
constexpr std::size_t pooled_bytes = 2048 + 512;
constexpr std::size_t most_pooled_blocks = 512;
constexpr std::size_t least_mapped_bytes = 64 << 10;

bool poisons = exact_blocks;

struct FreeBlock {
  FreeBlock* next;
};
struct Pool {
  FreeBlock* first;
  std::size_t room;
};
// Kept apart from PoolOwner: a thread-local with a destructor is checked at every use.
thread_local Pool pool{nullptr, 0};

struct PoolOwner {
  PoolOwner() { pool.room = most_pooled_blocks; }
  ~PoolOwner() {
    while (pool.first != nullptr) std::free(std::exchange(pool.first, pool.first->next));
    pool.room = 0;
  }
};

bool is_pooled(std::size_t bytes) { return !exact_blocks && bytes <= pooled_bytes; }
bool is_mapped(std::size_t bytes) { return !exact_blocks && bytes >= least_mapped_bytes; }
[[gnu::noinline]] void* allocate_fresh(std::size_t bytes) {
  if (is_mapped(bytes)) return map_block(bytes);
  thread_local const PoolOwner owner;
  void* block = nullptr;
  if (posix_memalign(&block, 64, (is_pooled(bytes) ? pooled_bytes : bytes) + buffer_slack) != 0) {
    throw std::bad_alloc();
  }
  return block;
}

}  // namespace

void* allocate(std::size_t bytes) {
  if (!is_pooled(bytes) || pool.first == nullptr) return allocate_fresh(bytes);
  ++pool.room;
  return std::exchange(pool.first, pool.first->next);
}

void* reallocate(void* block, std::size_t old_bytes, std::size_t new_bytes) {
  if (block == nullptr) return allocate(new_bytes);
  if (is_pooled(new_bytes)) return block;
  if (is_mapped(old_bytes)) return remap_block(block, old_bytes, new_bytes);
  void* fresh = allocate(new_bytes);
  std::memcpy(fresh, block, std::min(old_bytes, new_bytes));
  release(block, old_bytes);
  return fresh;
}

void poison_released_blocks() { poisons = true; }

void release(void* block, std::size_t bytes) noexcept {
  if (rarely(poisons)) std::memset(block, poison, bytes);
  if (is_pooled(bytes) && pool.room > 0) {
    --pool.room;
    pool.first = new (block) FreeBlock{pool.first};
  } else if (is_mapped(bytes)) {
    give_back_block(block, bytes);
  } else {
    std::free(block);
  }
}

}  // namespace wordrec::memory
