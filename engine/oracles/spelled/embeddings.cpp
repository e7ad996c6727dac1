#include "oracles/spelled/embeddings.hpp"

namespace wordrec {
namespace {

/// Embeds more of `wanted`, of which `matched` letters are in `used` already, within the first `room` letters
/// of the word.
template <class Iterator>
std::size_t embed(Iterator word, std::size_t room, Iterator wanted, std::size_t size, std::size_t matched,
                  RawBuffer<std::uint32_t>& used) {
  constexpr std::size_t stretch = 64;
  used.resize(std::max(used.size(), size + 2));
  std::uint32_t* const ends = used.data();
  ends[0] = 0;
  for (std::size_t at = ends[matched]; matched < size && at < room;) {
    const std::size_t matched_before = matched;
    // No branch, since it would miss at most letters.
    for (const std::size_t end = std::min(at + stretch, room); at < end && matched < size; ++at) {
      ends[matched + 1] = static_cast<std::uint32_t>(at + 1);
      matched += word[at] == wanted[matched] ? 1 : 0;
    }
    if (matched > matched_before) continue;
    if constexpr (std::is_same_v<Iterator, const Letter*>) {
      const void* next = std::memchr(word + at, wanted[matched], room - at);
      at = next == nullptr ? room : static_cast<std::size_t>(static_cast<const Letter*>(next) - word);
    } else {
      at = static_cast<std::size_t>(std::find(word + at, word + room, wanted[matched]) - word);
    }
  }
  return matched;
}

}  // namespace

template <class L>
bool Embeddings::match(std::span<const L> word, std::span<const L> front, std::span<const L> back) {
  const auto from_end = [](std::span<const L> letters) {
    return std::reverse_iterator(letters.data() + letters.size());
  };
  right_ = embed(from_end(word), word.size(), from_end(back), back.size(), right_, from_right_);
  if (right_ < back.size()) return false;
  const std::size_t room = word.size() - from_right_[right_];
  left_ = embed(word.data(), room, front.data(), front.size(), left_, from_left_);
  return left_ == front.size() && from_left_[left_] <= room;
}

bool Embeddings::has_subword(AnyView word, const EditedQuery& query, std::size_t before, std::size_t after) {
  left_ = std::min(left_, before);
  right_ = std::min(right_, after);
  return query.size() <= word.size() && word.visit([&]<class L>(std::span<const L> letters) {
    return match(letters, query.front().as<L>(), query.back().as<L>());
  });
}

}  // namespace wordrec
