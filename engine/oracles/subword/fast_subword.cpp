#include "oracles/subword/fast_subword.hpp"

#include "kernel/reference.hpp"
#include "kernel/simd/dispatch.hpp"

namespace wordrec {

RawBuffer<Letter> true_order(const HiddenWord& hidden, MergeSides sides) {
  const kernel::Kernels& kernels = kernel::active();
  const auto is_true = [&](const Projection& projection, Plane& plane) {
    return hidden.unite_planes(projection.letters, plane) == projection.word.size() &&
           kernels.is_projection(hidden.word().data(), plane.data(), plane.size(), projection.word.data());
  };
  Plane left;
  Plane right;
  if (!is_true(*sides.right, right)) return {};
  const bool endless = sides.left == nullptr;
  if (endless ? sides.right->letters[sides.inserted_letter()]
              : (sides.left->letters & sides.right->letters).any() || !is_true(*sides.left, left)) {
    return {};
  }
  const std::size_t size =
      sides.right->word.size() + (endless ? hidden.count(sides.inserted_letter()) : sides.left->word.size());
  RawBuffer<Letter> order(size + 1);
  kernels.project(endless ? hidden.plane(sides.inserted_letter(), left) : left.data(), right.data(),
                  right.size(), order.data());
  order[size] = 2;
  return order;
}

bool has_merge_query(const HiddenWord& hidden, MergeState state, Side side, std::size_t count) {
  // A query for letters that a side lacks gets a no here too, as it does from the true order.
  return can_spell_merge_query(state, side, count) &&
         reference::has_subword(hidden.word(), spell_merge_query(state, side, count));
}

}  // namespace wordrec
