#include "oracles/subword/fast_subword.hpp"

#include "kernel/reference.hpp"
#include "kernel/simd/dispatch.hpp"

namespace wordrec {
namespace {

/// For each letter of w that is in `left` writes a 0, and for each in `right` a 1. False if they share one.
bool scan_for_sides(const HiddenWord& hidden, AnyView left, AnyView right, Letter* order) {
  constexpr Letter in_left = 1, in_right = 2;
  Buffer<Letter> table(hidden.alphabet_size());
  Letter* const sets = table.data();
  left.visit([sets](auto letters) {
    for (const auto letter : letters) sets[letter] = in_left;
  });
  bool is_shared = false;
  right.visit([&is_shared, sets](auto letters) {
    for (const auto letter : letters) {
      if (rarely(sets[letter] == in_left)) is_shared = true;
      if (sets[letter] == 0) sets[letter] = in_right;
    }
  });
  if (is_shared) return false;
  hidden.word().visit([sets, order](auto letters) {
    Letter* next = order;
    for (const auto letter : letters) {
      const Letter set = sets[letter];
      *next = set >> 1;
      next += (set + 1) >> 1;
    }
  });
  return true;
}

}  // namespace

TrueOrder::TrueOrder(const HiddenWord& hidden, MergeSides sides) {
  hidden.keeps_planes() ? find_by_planes(hidden, sides) : find_without_planes(hidden, sides);
  if (!order_.empty()) order_.back() = 2;
}

void TrueOrder::find_by_planes(const HiddenWord& hidden, MergeSides sides) {
  const kernel::Kernels& kernels = kernel::active();
  const auto matches = [&](const Projection& projection, Plane& plane) {
    return hidden.unite_planes(projection.letters(), plane) == projection.size() &&
           kernels.is_projection(hidden.word().narrow().data(), plane.data(), plane.size(),
                                 projection.word().narrow().data());
  };
  Plane left;
  Plane right;
  if (!matches(*sides.right, right)) return;
  const bool endless = sides.left == nullptr;
  if (endless ? sides.right->letters()[sides.inserted_letter()]
              : (sides.left->letters() & sides.right->letters()).any() || !matches(*sides.left, left)) {
    return;
  }
  order_ = RawBuffer<Letter>(sides.right->size() +
                             (endless ? hidden.count(sides.inserted_letter()) : sides.left->size()) + 1);
  kernels.project(endless ? hidden.plane(sides.inserted_letter(), left) : left.data(), right.data(),
                  right.size(), order_.data());
}

bool TrueOrder::is_true(const HiddenWord& hidden, const Projection& projection) {
  return projection.places_ != nullptr || (projection.run_of_ < hidden.alphabet_size() &&
                                           projection.size() == hidden.count(projection.run_of_));
}

void TrueOrder::find_without_planes(const HiddenWord& hidden, MergeSides sides) {
  const bool endless = sides.left == nullptr;
  if (!is_true(hidden, *sides.right) || !(endless || is_true(hidden, *sides.left))) return;
  const std::size_t size =
      sides.right->size() + (endless ? hidden.count(sides.inserted_letter()) : sides.left->size());
  order_ = RawBuffer<Letter>(size + 1);
  places_ = std::make_unique<RawBuffer<std::uint32_t>>();
  bool are_disjoint = false;
  // Places take four bytes each, which matters for the few large merges. Those can afford to scan w.
  constexpr std::size_t most_letters_per_merged = 6;
  if (size > hidden.size() / most_letters_per_merged) {
    const AnyWord inserted = AnyWord::run(sides.inserted_letter(), 1, hidden.word().is_wide());
    are_disjoint = scan_for_sides(hidden, endless ? inserted.view() : sides.left->word(), sides.right->word(),
                                  order_.data());
  } else {
    const auto places_of = [&](const Projection& side) {
      return side.places_ != nullptr ? side.places_->view() : hidden.places().of(side.run_of_);
    };
    places_->resize(size);
    are_disjoint =
        kernel::merge_places(endless ? hidden.places().of(sides.inserted_letter()) : places_of(*sides.left),
                             places_of(*sides.right), places_->data(), order_.data());
  }
  if (!are_disjoint) order_ = {};
}

bool has_merge_query(const HiddenWord& hidden, MergeState state, Side side, std::size_t count) {
  // A query for letters that a side lacks gets a no here too, as it does from the true order.
  return can_spell_merge_query(state, side, count) &&
         reference::has_subword(hidden.word(), spell_merge_query(state, side, count).view());
}

}  // namespace wordrec
