#include "words/buffer.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <new>

namespace wordrec::memory {
namespace {

#if defined(__SANITIZE_ADDRESS__) || defined(WORDREC_FUZZING)
// Exact heap blocks let the sanitizer see every overrun.
constexpr bool exact_blocks = true;
#else
constexpr bool exact_blocks = false;
#endif

// Not a multiple of 4096, so that blocks do not all start in the same cache set.
constexpr std::size_t pooled_bytes = 2048 + 512;
constexpr std::size_t most_pooled_blocks = 512;
constexpr std::size_t huge_page = std::size_t{2} << 20;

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
bool is_mapped(std::size_t bytes) { return !exact_blocks && bytes >= huge_page / 2; }
std::size_t mapped_size(std::size_t bytes) {
  return (bytes + buffer_slack + huge_page - 1) / huge_page * huge_page;
}

void* checked_mapping(void* block, std::size_t bytes) {
  if (block == MAP_FAILED) throw std::bad_alloc();
  madvise(block, mapped_size(bytes), MADV_HUGEPAGE);
  return block;
}

[[gnu::noinline]] void* allocate_fresh(std::size_t bytes) {
  if (is_mapped(bytes)) {
    return checked_mapping(
        mmap(nullptr, mapped_size(bytes), PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), bytes);
  }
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
  if (is_mapped(old_bytes)) {
    return checked_mapping(mremap(block, mapped_size(old_bytes), mapped_size(new_bytes), MREMAP_MAYMOVE),
                           new_bytes);
  }
  void* fresh = allocate(new_bytes);
  std::memcpy(fresh, block, std::min(old_bytes, new_bytes));
  release(block, old_bytes);
  return fresh;
}

void release(void* block, std::size_t bytes) noexcept {
  if (is_pooled(bytes) && pool.room > 0) {
    --pool.room;
    pool.first = new (block) FreeBlock{pool.first};
  } else if (is_mapped(bytes)) {
    munmap(block, mapped_size(bytes));
  } else {
    std::free(block);
  }
}

}  // namespace wordrec::memory
