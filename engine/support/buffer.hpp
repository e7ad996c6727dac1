#pragma once

#include <cstddef>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>
#include <utility>

#include "support/hints.hpp"
#include "wordrec/word.hpp"

namespace wordrec {

/// Vector kernels may read and write this many bytes past the end of a Buffer.
inline constexpr std::size_t buffer_slack = 128;

namespace memory {
/// Small blocks come from a per-thread free list, so that a short word costs no call of malloc. Large ones
/// are mapped (see mappings.hpp). All have `buffer_slack` bytes to spare.
[[nodiscard]] void* allocate(std::size_t bytes);
[[nodiscard]] void* reallocate(void* block, std::size_t old_bytes, std::size_t new_bytes);
void release(void* block, std::size_t bytes) noexcept;
}  // namespace memory

/// An uninitialised array of plain values, aligned to 64 bytes, with slack at the end.
template <class T>
class Buffer {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  Buffer() = default;
  explicit Buffer(std::size_t size)
      : data_(static_cast<T*>(memory::allocate(size * sizeof(T)))), size_(size), capacity_(size) {}
  Buffer(Buffer&& other) noexcept
      : data_(std::exchange(other.data_, nullptr)),
        size_(std::exchange(other.size_, 0)),
        capacity_(std::exchange(other.capacity_, 0)) {}
  Buffer& operator=(Buffer&& other) noexcept {
    std::swap(data_, other.data_);
    std::swap(size_, other.size_);
    std::swap(capacity_, other.capacity_);
    return *this;
  }
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  [[gnu::always_inline]] ~Buffer() {
    if (data_ != nullptr) memory::release(data_, capacity_ * sizeof(T));
  }

  static Buffer filled(std::size_t size, unsigned char byte) {
    Buffer buffer(size);
    std::memset(buffer.data_, byte, size * sizeof(T));
    return buffer;
  }
  static Buffer copy_of(std::span<const T> values) {
    Buffer buffer(values.size());
    if (!values.empty()) std::memcpy(buffer.data_, values.data(), values.size_bytes());
    return buffer;
  }

  /// Keeps the values; new ones are uninitialised. Capacity grows geometrically and never shrinks.
  [[gnu::always_inline]] void resize(std::size_t size) {
    if (rarely(size > capacity_ || data_ == nullptr)) {
      const std::size_t roomy = capacity_ + capacity_ / 2;
      const std::size_t capacity = size > roomy ? size : roomy;
      data_ = static_cast<T*>(memory::reallocate(data_, capacity_ * sizeof(T), capacity * sizeof(T)));
      capacity_ = capacity;
    }
    size_ = size;
  }
  /// @pre `values` lie outside this buffer.
  void append(std::span<const T> values) {
    resize(size_ + values.size());
    if (!values.empty()) std::memcpy(data_ + size_ - values.size(), values.data(), values.size_bytes());
  }
  void push_back(T value) {
    resize(size_ + 1);
    data_[size_ - 1] = value;
  }

  [[nodiscard]] T* data() noexcept { return data_; }
  [[nodiscard]] const T* data() const noexcept { return data_; }
  [[nodiscard]] std::size_t size() const noexcept { return size_; }
  [[nodiscard]] bool empty() const noexcept { return size_ == 0; }
  T& operator[](std::size_t index) noexcept { return data_[index]; }
  const T& operator[](std::size_t index) const noexcept { return data_[index]; }
  [[nodiscard]] T* begin() noexcept { return data_; }
  [[nodiscard]] T* end() noexcept { return data_ + size_; }
  [[nodiscard]] const T* begin() const noexcept { return data_; }
  [[nodiscard]] const T* end() const noexcept { return data_ + size_; }
  [[nodiscard]] std::span<const T> view() const noexcept { return {data_, size_}; }

 private:
  T* data_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

using Letters = Buffer<Letter>;
using Text = Buffer<char>;

[[nodiscard]] inline std::string_view view_of(const Text& text) noexcept {
  return {text.data(), text.size()};
}
inline void append(Text& text, std::string_view more) { text.append(more); }

[[nodiscard]] inline bool same_word(WordView first, WordView second) noexcept {
  return first.size() == second.size() &&
         (first.empty() || std::memcmp(first.data(), second.data(), first.size()) == 0);
}

}  // namespace wordrec
