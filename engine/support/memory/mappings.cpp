#include "support/memory/mappings.hpp"

#include <pthread.h>
#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <bit>
#include <cassert>
#include <cstring>
#include <mutex>
#include <new>

#include "support/memory/buffer.hpp"

namespace wordrec::memory {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Few sizes, so that a block that was given back often fits. Past one huge page, they are whole huge pages.
std::size_t mapped_size(std::size_t bytes) {
  const std::size_t step = bytes + buffer_slack > huge_page ? huge_page : std::bit_floor(bytes) / 2;
  return (bytes + buffer_slack + step - 1) / step * step;
}

constinit std::mutex spares_mutex;
void unlock_spares() { spares_mutex.unlock(); }
/// A forked child has only one thread, so it would wait for ever for a lock that another held.
[[maybe_unused]] const int locked_over_fork =
    pthread_atfork([] { spares_mutex.lock(); }, unlock_spares, unlock_spares);

struct Block {
  [[nodiscard]] char* end() const { return start + size; }

  char* start = nullptr;
  std::size_t size = 0;
};

/// The huge pages that wait for reuse, as ranges of addresses. With those in use, they never take more than
/// was once in use at a time.
class SparePages {
 public:
  /// The front of the smallest range that has `size` bytes, or else the largest range.
  Block take(std::size_t size) {
    const std::lock_guard lock(spares_mutex);
    if (count_ == 0) return {};
    Block* best = std::min_element(ranges_.data(), ranges_.data() + count_, [size](Block a, Block b) {
      return a.size >= size && b.size >= size ? a.size < b.size : a.size > b.size;
    });
    if (best->size <= size) return std::exchange(*best, ranges_[--count_]);
    return {std::exchange(*best, {best->start + size, best->size - size}).start, size};
  }

  void give_back(Block block) {
    if (!keep(block)) munmap(block.start, block.size);
  }

  /// Frees so many bytes, if there are that many.
  void drop(std::size_t bytes) {
    for (Block block; bytes > 0 && (block = take(bytes)).start != nullptr; bytes -= block.size)
      munmap(block.start, block.size);
  }

 private:
  /// Joins it to its neighbours.
  bool keep(Block block) {
    const std::lock_guard lock(spares_mutex);
    for (std::size_t index = count_; index-- > 0;) {
      const Block range = ranges_[index];
      if (range.end() != block.start && block.end() != range.start) continue;
      block = {std::min(range.start, block.start), range.size + block.size};
      ranges_[index] = ranges_[--count_];
    }
    if (count_ == ranges_.size()) return false;
    ranges_[count_++] = block;
    return true;
  }

  std::array<Block, 256> ranges_;
  std::size_t count_ = 0;
};

/// The small blocks that wait for reuse, in a list for each size. They are never resized, since batches take
/// thousands a second, and each change of a mapping interrupts all other threads.
class SmallSpares {
 public:
  /// A block of this size, or null if the caller must map one. Either way it counts as in use.
  void* take(std::size_t size) {
    const std::lock_guard lock(spares_mutex);
    in_use_ += size;
    most_in_use_ = std::max(most_in_use_, in_use_);
    if (list_for(size) != nullptr) return pop(size);
    drop_down_to(most_in_use_ + most_in_use_ / 2 - in_use_);
    return nullptr;
  }

  /// `start` is null if the caller could not map it.
  void give_back(void* start, std::size_t size) {
    const std::lock_guard lock(spares_mutex);
    in_use_ -= size;
    if (start == nullptr) return;
    list_for(size) = new (start) Link{list_for(size)};
    waiting_ += size;
  }

  void drop_all() {
    const std::lock_guard lock(spares_mutex);
    drop_down_to(0);
    most_in_use_ = in_use_;
  }

 private:
  struct Link {
    Link* next;
  };
  static constexpr std::size_t unit = 32 << 10;  ///< Divides each size.

  Link*& list_for(std::size_t size) { return lists_[size / unit]; }

  void* pop(std::size_t size) {
    waiting_ -= size;
    return std::exchange(list_for(size), list_for(size)->next);
  }

  void drop_down_to(std::size_t bytes) {
    for (std::size_t size = huge_page; size > 0; size -= unit) {
      while (waiting_ > bytes && list_for(size) != nullptr) munmap(pop(size), size);
    }
  }

  std::array<Link*, huge_page / unit + 1> lists_{};
  std::size_t in_use_ = 0, most_in_use_ = 0, waiting_ = 0;
};

constinit SparePages spare_pages;
constinit SmallSpares small_spares;

bool is_small(std::size_t size) { return size <= huge_page; }

/// The pages count only once they are touched. Null if there is no room.
char* map_fresh(std::size_t size) {
  // Older kernels do not align a mapping to huge pages, and would split each one that is moved.
  const std::size_t margin = is_small(size) ? 0 : huge_page;
  const auto attempt = [&] {
    return mmap(nullptr, size + margin, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  };
  void* mapped = attempt();
  if (mapped == MAP_FAILED) {
    trim();
    mapped = attempt();
  }
  if (mapped == MAP_FAILED) return nullptr;
  char* start = static_cast<char*>(mapped);
  if (margin > 0) {
    const std::size_t skipped = -reinterpret_cast<std::uintptr_t>(start) % huge_page;
    if (skipped > 0) munmap(start, skipped);
    start += skipped;
    munmap(start + size, margin - skipped);
  }
  if (size >= huge_page) madvise(start, size, MADV_HUGEPAGE);
  return start;
}

/// Moves spare pages into a fresh block, which is far quicker than to have the system clear new ones. False
/// if that has failed, and the block is gone.
bool fill_with_spares(Block block) {
  char* to = block.start;
  for (Block spare; to != block.end() && (spare = spare_pages.take(block.end() - to)).start != nullptr;) {
    // A range may span several mappings, and most kernels move only a part of one at a time.
    for (char* from = spare.start; from != spare.end(); from += huge_page, to += huge_page) {
      if (mremap(from, huge_page, huge_page, MREMAP_MAYMOVE | MREMAP_FIXED, to) != MAP_FAILED) continue;
      munmap(from, spare.end() - from);
      // The system may have freed the page at `to`, and given it to another thread.
      munmap(block.start, to - block.start);
      munmap(to + huge_page, block.end() - to - huge_page);
      return false;
    }
  }
  return true;
}

/// Null if there is no room.
char* map_huge(std::size_t size) {
  const Block spare = spare_pages.take(size);
  if (spare.size == size) return spare.start;
  if (spare.start != nullptr) spare_pages.give_back(spare);
  char* const start = map_fresh(size);
  if (start == nullptr || fill_with_spares({start, size})) return start;
  trim();
  return map_fresh(size);
}

}  // namespace

void* map_block(std::size_t bytes) {
  const std::size_t size = mapped_size(bytes);
  if (is_small(size)) {
    if (void* spare = small_spares.take(size)) return spare;
    if (void* start = map_fresh(size)) return start;
    small_spares.give_back(nullptr, size);
  } else if (void* start = map_huge(size)) {
    return start;
  }
  throw std::bad_alloc();
}

void* remap_block(void* block, std::size_t old_bytes, std::size_t new_bytes) {
  assert(new_bytes >= old_bytes);
  const std::size_t old_size = mapped_size(old_bytes);
  const std::size_t new_size = mapped_size(new_bytes);
  if (old_size == new_size) return block;
  if (!is_small(old_size)) {
    spare_pages.drop(new_size - old_size);
    // This fails for a block that was put together from several mappings.
    if (void* start = mremap(block, old_size, new_size, MREMAP_MAYMOVE); start != MAP_FAILED) return start;
  }
  void* fresh = map_block(new_bytes);
  std::memcpy(fresh, block, old_bytes);
  give_back_block(block, old_bytes);
  return fresh;
}

void give_back_block(void* block, std::size_t bytes) noexcept {
  const std::size_t size = mapped_size(bytes);
  if (is_small(size)) {
    small_spares.give_back(block, size);
  } else {
    spare_pages.give_back({static_cast<char*>(block), size});
  }
}

void trim() noexcept {
  spare_pages.drop(SIZE_MAX);
  small_spares.drop_all();
}

}  // namespace wordrec::memory
