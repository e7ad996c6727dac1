#include "oracles/fast/hidden_word.hpp"

#include <array>
#include <cassert>
#include <cmath>

#include "kernel/simd/dispatch.hpp"
#include "kernel/subwords/place_merges.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec {
namespace {

double times_own_log(std::size_t count) {
  const auto compute = [](std::size_t x) {
    return x == 0 ? 0 : static_cast<double>(x) * std::log2(static_cast<double>(x));
  };
  const auto& table = made_once([&] {
    std::array<double, 512> values{};
    for (std::size_t x = 0; x < values.size(); ++x) values[x] = compute(x);
    return values;
  });
  return count < table.size() ? table[count] : compute(count);
}

}  // namespace

HiddenWord::HiddenWord(AnyView word, std::size_t k) : word_(word), counts_(k) {
  if (k > most_kept_planes) {
    std::fill(counts_.begin(), counts_.end(), 0);
    word.visit([counts = counts_.data()](auto letters) {
      for (const auto letter : letters) ++counts[letter];
    });
    return;
  }
  planes_ = Plane(k * plane_size());
  const kernel::Kernels& kernels = kernel::active();
  for (std::size_t letter = 0; letter < k; ++letter) {
    counts_[letter] = static_cast<std::uint32_t>(kernels.make_plane(
        word.narrow().data(), size(), static_cast<Letter>(letter), planes_.data() + letter * plane_size()));
  }
}

double HiddenWord::entropy() const {
  if (size() == 0) return 0;
  double sum = 0;
  for (const std::uint32_t count : counts_) sum += times_own_log(count);
  return (times_own_log(size()) - sum) / static_cast<double>(size());
}

const std::uint64_t* HiddenWord::compute_plane(WideLetter letter, Plane& room) const {
  room.resize(plane_size());
  if (!word_.is_wide()) {
    kernel::active().make_plane(word_.narrow().data(), size(), static_cast<Letter>(letter), room.data());
    return room.data();
  }
  std::ranges::fill(room, 0);
  const WideView word = word_.wide();
  for (auto at = word.begin(); (at = std::find(at, word.end(), letter)) != word.end(); ++at)
    room[(at - word.begin()) / 64] |= std::uint64_t{1} << (at - word.begin()) % 64;
  return room.data();
}

const kernel::LetterPlaces& HiddenWord::places() const {
  if (!has_places_.load(std::memory_order_acquire)) {
    const std::lock_guard lock(places_mutex_);
    if (!places_) places_ = std::make_unique<kernel::LetterPlaces>(word_, alphabet_size());
    has_places_ = true;
  }
  return *places_;
}

std::size_t HiddenWord::unite_planes(const LetterSet& letters, Plane& out) const {
  assert(keeps_planes());
  const std::size_t elements = plane_size();
  out.resize(elements);
  std::uint64_t* united = out.data();
  Plane room;
  std::size_t places = 0;
  for (std::size_t index = 0; index < alphabet_size(); ++index) {
    const auto letter = static_cast<Letter>(index);
    if (!letters[letter] || count(letter) == 0) continue;
    const std::uint64_t* own = plane(letter, room);
    const std::uint64_t keep = places == 0 ? 0 : ~std::uint64_t{0};
    for (std::size_t i = 0; i < elements; ++i) united[i] = (united[i] & keep) | own[i];
    places += count(letter);
  }
  if (places == 0) std::fill(out.begin(), out.end(), 0);
  return places;
}

RawBuffer<std::uint32_t> HiddenWord::block_sums(WideLetter zero, WideLetter one) const {
  RawBuffer<std::uint32_t> sums(count(one) + 2);
  sums[0] = 0;
  if (keeps_planes()) {
    kernel::active().zeros_before_ones(&planes_[zero * plane_size()], &planes_[one * plane_size()],
                                       plane_size(), sums.data() + 1);
  } else {
    kernel::zeros_before_places(places().of(zero), places().of(one), sums.data() + 1);
  }
  sums[count(one) + 1] = counts_[zero];
  return sums;
}

}  // namespace wordrec
