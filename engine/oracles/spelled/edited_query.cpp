#include "oracles/spelled/edited_query.hpp"

#include "wordrec/oracle.hpp"

#include <cassert>

namespace wordrec {
namespace {

/// The longest length up to `most` that agrees, where agree(done, more) compares the next bytes. memcmp is
/// quick on long pieces, but does not say where they differ, so the pieces grow and then halve.
template <class Agree>
std::size_t agreeing_length(std::size_t most, const Agree& agree) {
  constexpr std::size_t longest_piece = 4096;
  std::size_t done = 0;
  std::size_t piece = std::min<std::size_t>(most, 8);
  for (; piece > 0 && agree(done, piece); piece = std::min({8 * piece, longest_piece, most - done}))
    done += piece;
  while (piece > 1) {
    const std::size_t half = piece / 2;
    const bool agrees = agree(done, half);
    done += agrees ? half : 0;
    piece = agrees ? piece - half : half;
  }
  return done;
}

}  // namespace

std::size_t common_prefix(std::string_view first, std::string_view second) noexcept {
  return agreeing_length(std::min(first.size(), second.size()), [&](std::size_t done, std::size_t more) {
    return std::memcmp(first.data() + done, second.data() + done, more) == 0;
  });
}

std::size_t common_suffix(std::string_view first, std::string_view second) noexcept {
  return agreeing_length(std::min(first.size(), second.size()), [&](std::size_t done, std::size_t more) {
    return std::memcmp(first.data() + first.size() - done - more, second.data() + second.size() - done - more,
                       more) == 0;
  });
}

AnyView EditedQuery::view(std::size_t offset, std::size_t bytes) const {
  const char* start = bytes_.data() + offset;
  return unit_ == 1 ? AnyView(WordView(reinterpret_cast<const Letter*>(start), bytes))
                    : WideView(reinterpret_cast<const WideLetter*>(start), bytes / sizeof(WideLetter));
}

void EditedQuery::move_gap(std::size_t front) {
  const std::size_t gap = bytes_.size() - front_ - back_;
  if (front < front_) std::memmove(&bytes_[front + gap], &bytes_[front], front_ - front);
  if (front > front_) std::memmove(&bytes_[front_], &bytes_[front_ + gap], front - front_);
  back_ = back_ + front_ - front;
  front_ = front;
}

void EditedQuery::edit(std::size_t before, AnyView middle, std::size_t after) {
  assert(before + after <= size());
  move_gap(std::clamp(front_, before * unit_, front_ + back_ - after * unit_));
  front_ = before * unit_;
  back_ = after * unit_;
  kept_before_ = before;
  kept_after_ = after;
  if (const std::size_t room = bytes_.size(), needed = front_ + back_ + middle.size() * unit_;
      needed > room) {
    bytes_.resize(2 * needed);
    std::memmove(&bytes_[2 * needed - back_], &bytes_[room - back_], back_);
  }
  char* const to = bytes_.data() + front_;
  middle.visit([&](auto letters) {
    unit_ == 1
        ? static_cast<void>(std::ranges::transform(letters, reinterpret_cast<Letter*>(to),
                                                   [](auto letter) { return static_cast<Letter>(letter); }))
        : static_cast<void>(std::ranges::copy(letters, reinterpret_cast<WideLetter*>(to)));
  });
  front_ += middle.size() * unit_;
}

void EditedQuery::assign(AnyView query) {
  std::string_view rest = bytes_of(query);
  std::size_t before = common_prefix(bytes_of(front()), rest);
  if (before == front_) before += common_prefix(bytes_of(back()), rest.substr(front_));
  before /= unit_;
  rest.remove_prefix(before * unit_);
  std::size_t after = common_suffix(bytes_of(back()), rest);
  if (after == back_) after += common_suffix(bytes_of(front()), rest.substr(0, rest.size() - back_));
  after = std::min(after / unit_, size() - before);
  edit(before, query.subspan(before, query.size() - before - after), after);
}

AnyView EditedQuery::whole() {
  move_gap(front_ + back_);
  return front();
}

bool EditedQuery::matches(std::size_t begin, std::size_t end, AnyView word, std::size_t place) const {
  assert(begin <= end && end <= size() && place + end - begin <= word.size());
  const std::size_t split = std::clamp(front_ / unit_, begin, end);
  const auto same = [&](std::size_t from, std::size_t to, std::size_t gap) {
    return from == to ||
           std::memcmp(&bytes_[from * unit_ + gap], bytes_of(word).data() + (place + from - begin) * unit_,
                       (to - from) * unit_) == 0;
  };
  return same(begin, split, 0) && same(split, end, bytes_.size() - front_ - back_);
}

}  // namespace wordrec
