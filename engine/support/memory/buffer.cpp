#include "support/memory/buffer.hpp"

#include <algorithm>
#include <array>
#include <bit>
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
constexpr std::size_t most_medium_bytes = 1 << 20;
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

/// Blocks between the pooled and the mapped ones come in four sizes for each power of two.
struct SizeClass {
  explicit SizeClass(std::size_t wanted) {
    const std::size_t shift = std::bit_width(wanted - 1) - 3;
    const std::size_t quarters = (wanted - 1) >> shift;
    index = 4 * shift + quarters % 4;
    bytes = (quarters + 1) << shift;
  }

  static constexpr std::size_t count = 4 * (std::bit_width(least_mapped_bytes) - 3);
  std::size_t index, bytes;
};
struct MediumPool {
  std::array<FreeBlock*, SizeClass::count> first;
  std::size_t room;  ///< In bytes.
};
thread_local MediumPool medium_pool{{}, 0};

void free_all(FreeBlock*& first) {
  while (first != nullptr) std::free(std::exchange(first, first->next));
}

void empty_medium_pool() {
  std::ranges::for_each(medium_pool.first, free_all);
  medium_pool.room = most_medium_bytes;
}

struct PoolOwner {
  PoolOwner() {
    pool.room = most_pooled_blocks;
    medium_pool.room = most_medium_bytes;
  }
  ~PoolOwner() {
    free_all(pool.first);
    empty_medium_pool();
    pool.room = medium_pool.room = 0;
  }
};

bool is_pooled(std::size_t bytes) { return !exact_blocks && bytes <= pooled_bytes; }
bool is_mapped(std::size_t bytes) { return !exact_blocks && bytes >= least_mapped_bytes; }
bool is_medium(std::size_t bytes) { return !exact_blocks && !is_pooled(bytes) && !is_mapped(bytes); }

[[gnu::noinline]] void* allocate_unpooled(std::size_t bytes) {
  if (is_mapped(bytes)) return map_block(bytes);
  thread_local const PoolOwner owner;
  if (is_medium(bytes)) {
    const SizeClass size(bytes);
    if (FreeBlock*& first = medium_pool.first[size.index]; first != nullptr) {
      medium_pool.room += size.bytes;
      return std::exchange(first, first->next);
    }
    bytes = size.bytes;
  }
  void* block = nullptr;
  if (posix_memalign(&block, 64, (is_pooled(bytes) ? pooled_bytes : bytes) + buffer_slack) != 0) {
    throw std::bad_alloc();
  }
  return block;
}

[[gnu::noinline]] void release_unpooled(void* block, std::size_t bytes) {
  if (is_mapped(bytes)) return give_back_block(block, bytes);
  if (!is_medium(bytes)) return std::free(block);
  const SizeClass size(bytes);
  if (medium_pool.room <= size.bytes) {
    // The blocks that fill the pool may be of sizes that are wanted no more. No room at all means no owner.
    if (medium_pool.room > 0) empty_medium_pool();
    return std::free(block);
  }
  medium_pool.room -= size.bytes;
  medium_pool.first[size.index] = new (block) FreeBlock{medium_pool.first[size.index]};
}

}  // namespace

void* allocate(std::size_t bytes) {
  if (!is_pooled(bytes) || pool.first == nullptr) return allocate_unpooled(bytes);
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
  } else {
    release_unpooled(block, bytes);
  }
}

}  // namespace wordrec::memory
