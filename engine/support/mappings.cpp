#include "support/mappings.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <array>
#include <bit>
#include <mutex>
#include <new>

#include "support/buffer.hpp"

namespace wordrec::memory {
namespace {

constexpr std::size_t huge_page = std::size_t{2} << 20;

/// Few sizes, so that a block that was given back often fits.
std::size_t mapped_size(std::size_t bytes) {
  const std::size_t step = bytes >= huge_page ? huge_page : std::bit_floor(bytes) / 2;
  return (bytes + buffer_slack + step - 1) / step * step;
}

struct Block {
  void* start = nullptr;
  std::size_t size = 0;
};

/// The blocks that wait for reuse. With those in use, they never take more than was once in use at a time.
class Spares {
 public:
  /// The smallest that has `size` bytes, or else the largest.
  Block take(std::size_t size) {
    const std::lock_guard lock(mutex_);
    if (count_ == 0) return {};
    Block* best = std::min_element(blocks_.data(), blocks_.data() + count_, [size](Block a, Block b) {
      return a.size >= size && b.size >= size ? a.size < b.size : a.size > b.size;
    });
    return std::exchange(*best, blocks_[--count_]);
  }

  bool keep(Block block) {
    const std::lock_guard lock(mutex_);
    if (count_ == blocks_.size()) return false;
    blocks_[count_++] = block;
    return true;
  }

  /// Frees at least so many bytes, if there are that many.
  void drop(std::size_t bytes) {
    for (Block block; bytes > 0 && (block = take(bytes)).start != nullptr;
         bytes -= std::min(bytes, block.size))
      munmap(block.start, block.size);
  }

 private:
  std::mutex mutex_;
  std::array<Block, 32> blocks_;
  std::size_t count_ = 0;
};

constinit Spares huge_spares;
constinit Spares small_spares;

Spares& spares_for(std::size_t size) { return size > huge_page ? huge_spares : small_spares; }

void* resized(Block block, std::size_t size) {
  if (block.size == size) return block.start;
  if (size > block.size) spares_for(size).drop(size - block.size);
  const auto attempt = [&] {
    return block.start == nullptr
               ? mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)
               : mremap(block.start, block.size, size, MREMAP_MAYMOVE);
  };
  void* start = attempt();
  if (start == MAP_FAILED) {
    trim();
    start = attempt();
  }
  if (start == MAP_FAILED) return nullptr;
  if (size >= huge_page) madvise(start, size, MADV_HUGEPAGE);
  return start;
}

}  // namespace

void* map_block(std::size_t bytes) {
  const std::size_t size = mapped_size(bytes);
  const Block spare = spares_for(size).take(size);
  if (void* start = resized(spare, size)) return start;
  if (spare.start != nullptr) munmap(spare.start, spare.size);
  throw std::bad_alloc();
}

void* remap_block(void* block, std::size_t old_bytes, std::size_t new_bytes) {
  void* start = resized({block, mapped_size(old_bytes)}, mapped_size(new_bytes));
  if (start == nullptr) throw std::bad_alloc();
  return start;
}

void give_back_block(void* block, std::size_t bytes) noexcept {
  const std::size_t size = mapped_size(bytes);
  if (!spares_for(size).keep({block, size})) munmap(block, size);
}

void trim() noexcept {
  huge_spares.drop(SIZE_MAX);
  small_spares.drop(SIZE_MAX);
}

}  // namespace wordrec::memory
