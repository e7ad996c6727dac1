#pragma once

#include <algorithm>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include "support/hints.hpp"

namespace wordrec {

/// Vector kernels may read and write this many bytes past the end of a Buffer.
inline constexpr std::size_t buffer_slack = 128;

namespace memory {
/// Small blocks come from per-thread free lists, and large ones are mapped (see mappings.hpp). All have
/// `buffer_slack` bytes to spare. With oneTBB's allocator or mimalloc in place of the lists, `run` took over
/// a tenth longer on reads and on proteins.
[[nodiscard]] void* allocate(std::size_t bytes);
[[nodiscard]] void* reallocate(void* block, std::size_t old_bytes, std::size_t new_bytes);
void release(void* block, std::size_t bytes) noexcept;

/// For tests: from now on, a block is filled with this byte when it is released, so that no result can rest
/// on what an earlier user left in it. Builds with the sanitizers always do that.
inline constexpr unsigned char poison = 0xA5;
void poison_released_blocks();
}  // namespace memory

/// An array of plain values, aligned to 64 bytes, with slack at the end. Use it as Buffer or RawBuffer.
template <class T, bool Cleared>
class BasicBuffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  BasicBuffer() = default;
  explicit BasicBuffer(std::size_t size) : BasicBuffer(size, Uncleared{}) { clear_from(0); }
  /// @pre all values of `raw` have been written.
  explicit BasicBuffer(BasicBuffer<T, !Cleared>&& raw) noexcept
      : data_(std::exchange(raw.data_, nullptr)),
        size_(std::exchange(raw.size_, 0)),
        capacity_(std::exchange(raw.capacity_, 0)) {}
  BasicBuffer(BasicBuffer&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)),
        size_(std::exchange(other.size_, 0)),
        capacity_(std::exchange(other.capacity_, 0)) {}
  BasicBuffer& operator=(BasicBuffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    return *this;
  }
  BasicBuffer(const BasicBuffer&) = delete;
  BasicBuffer& operator=(const BasicBuffer&) = delete;
  [[gnu::always_inline]] ~BasicBuffer() {
    if (data_ != nullptr) memory::release(data_, capacity_ * sizeof(T));
  }

  static BasicBuffer filled(std::size_t size, T value) {
    BasicBuffer buffer(size, Uncleared{});
    std::fill_n(buffer.data_, size, value);
    return buffer;
  }
  static BasicBuffer copy_of(std::span<const T> values) {
    BasicBuffer buffer(values.size(), Uncleared{});
    if (!values.empty()) std::memcpy(buffer.data_, values.data(), values.size_bytes());
    return buffer;
  }

  /// Keeps the values. Capacity grows geometrically and never shrinks.
  [[gnu::always_inline]] void resize(std::size_t size) {
    const std::size_t old_size = size_;
    set_size(size);
    clear_from(old_size);
  }
  /// For scratch space, which need not be cleared again for each use.
  [[gnu::always_inline]] void grow_to(std::size_t size) {
    if (size > size_) resize(size);
  }
  void reserve(std::size_t capacity) {
    const std::size_t size = size_;
    if (capacity > size) set_size(capacity);
    size_ = size;
  }

  /// @pre `values` lie outside this buffer.
  void append(std::span<const T> values) {
    set_size(size_ + values.size());
    if (!values.empty()) std::memcpy(data_ + size_ - values.size(), values.data(), values.size_bytes());
  }
  void pop_back() { --size_; }
  /// @pre size <= size()
  void truncate(std::size_t size) {
    assert(size <= size_);
    size_ = size;
  }
  void push_back(T value) {
    set_size(size_ + 1);
    data_[size_ - 1] = value;
  }

  [[nodiscard]] T* data() noexcept { return data_; }
  [[nodiscard]] const T* data() const noexcept { return data_; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] std::size_t capacity() const noexcept { return capacity_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  T& operator[](std::size_t index) noexcept { return data_[index]; }
  const T& operator[](std::size_t index) const noexcept { return data_[index]; }
  [[nodiscard]] T& back() noexcept { return data_[size_ - 1]; }
  [[nodiscard]] T* begin() noexcept { return data_; }
  [[nodiscard]] T* end() noexcept { return data_ + size_; }
  [[nodiscard]] const T* begin() const noexcept { return data_; }
  [[nodiscard]] const T* end() const noexcept { return data_ + size_; }
  [[nodiscard]] std::span<const T> view() const noexcept { return {data_, size_}; }

 private:
  friend class BasicBuffer<T, !Cleared>;
  struct Uncleared {};

  BasicBuffer(std::size_t size, Uncleared /*tag*/)
      : data_(static_cast<T*>(memory::allocate(size * sizeof(T)))), size_(size), capacity_(size) {}

  [[gnu::always_inline]] void set_size(std::size_t size) {
    if (rarely(size > capacity_ || data_ == nullptr)) {
      const std::size_t roomy = capacity_ + capacity_ / 2;
      const std::size_t capacity = size > roomy ? size : roomy;
      data_ = static_cast<T*>(memory::reallocate(data_, capacity_ * sizeof(T), capacity * sizeof(T)));
      capacity_ = capacity;
    }
    size_ = size;
  }

  [[gnu::always_inline]] void clear_from(std::size_t index) {
    if (Cleared && index < size_)
      std::memset(static_cast<void*>(data_ + index), 0, (size_ - index) * sizeof(T));
  }

  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

/// New values are zero.
template <class T>
using Buffer = BasicBuffer<T, true>;

/// New values are whatever the memory last held, which may be a hidden word. So strategies never use this.
template <class T>
using RawBuffer = BasicBuffer<T, false>;

using Text = RawBuffer<char>;

[[nodiscard]] inline std::string_view view_of(const Text& text) noexcept {
  return {text.data(), text.size()};
}
inline void append(Text& text, std::string_view more) { text.append(more); }

}  // namespace wordrec
