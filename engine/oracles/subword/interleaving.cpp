#include "oracles/subword/interleaving.hpp"

#include <stdexcept>

#include "kernel/simd/dispatch.hpp"

namespace wordrec {
namespace {

void require(bool condition) {
  if (!condition) misuse("a merge went past the end of one of its words");
}

}  // namespace

RawBuffer<Letter> with_more_room(WordView order) {
  RawBuffer<Letter> longer(2 * order.size() + 64);
  std::copy(order.begin(), order.end(), longer.begin());
  return longer;
}

bool can_spell_merge_query(MergeState state, Side side, std::size_t count) {
  const auto [left, right, inserted] = state.sides;
  if (state.from_right + (side == Side::right ? count : 0) > right->word.size()) return false;
  if (left == nullptr) return side == Side::left;
  return state.size - state.from_right + (side == Side::left ? count : 0) <= left->word.size();
}

Word spell_merge_query(MergeState state, Side side, std::size_t count) {
  const std::size_t from_left = state.size - state.from_right;
  const bool endless = state.sides.left == nullptr;
  require(can_spell_merge_query(state, side, count));
  const Letters run = Letters::filled(endless ? from_left + count : 0, state.sides.inserted_letter());
  const WordView left = endless ? run.view() : state.sides.left->word.view();
  const WordView right = state.sides.right->word.view();

  Letters prefix = Letters::copy_of({state.order, state.size});
  kernel::active().interleave(prefix.data(), prefix.size(), left.data(), right.data());
  const WordView asked =
      (side == Side::left ? left.subspan(from_left) : right.subspan(state.from_right)).first(count);
  const WordView other = side == Side::left ? right.subspan(state.from_right) : left.subspan(from_left);
  Word query;
  query.reserve(prefix.size() + asked.size() + other.size());
  for (const WordView part : {prefix.view(), asked, other})
    query.insert(query.end(), part.begin(), part.end());
  return query;
}

Projection finish_merge(MergeSides sides, RawBuffer<Letter> order, std::size_t size, std::size_t from_right) {
  const std::size_t from_left = size - from_right;
  Projection run;
  if (sides.left == nullptr) run = Projection::run(sides.inserted_letter(), from_left);
  const Projection& left = sides.left != nullptr ? *sides.left : run;
  const Projection& right = *sides.right;
  require(from_left <= left.word.size() && from_right <= right.word.size());
  order.resize(left.word.size() + right.word.size());
  kernel::active().interleave(order.data(), size, left.word.data(), right.word.data());
  Letter* end = std::copy(left.word.begin() + from_left, left.word.end(), order.data() + size);
  std::copy(right.word.begin() + from_right, right.word.end(), end);
  return {left.letters | right.letters, Letters(std::move(order))};
}

}  // namespace wordrec
