#include "oracles/hidden_word.hpp"

#include <array>
#include <cmath>

#include "kernel/simd/dispatch.hpp"
#include "support/threads/made_once.hpp"

namespace wordrec {
namespace {

/// More planes than this would take over four bytes a letter.
constexpr std::size_t most_kept_planes = 32;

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

HiddenWord::HiddenWord(WordView word, std::size_t k) : word_(word), counts_(k) {
  if (k > most_kept_planes) {
    std::fill(counts_.begin(), counts_.end(), 0);
    for (const Letter letter : word) ++counts_[letter];
    return;
  }
  planes_ = Plane(k * plane_size());
  const kernel::Kernels& kernels = kernel::active();
  for (std::size_t letter = 0; letter < k; ++letter) {
    counts_[letter] = static_cast<std::uint32_t>(kernels.make_plane(
        word.data(), size(), static_cast<Letter>(letter), planes_.data() + letter * plane_size()));
  }
}

double HiddenWord::entropy() const {
  if (size() == 0) return 0;
  double sum = 0;
  for (const std::uint32_t count : counts_) sum += times_own_log(count);
  return (times_own_log(size()) - sum) / static_cast<double>(size());
}

const std::uint64_t* HiddenWord::compute_plane(Letter letter, Plane& scratch) const {
  scratch.resize(plane_size());
  kernel::active().make_plane(word_.data(), size(), letter, scratch.data());
  return scratch.data();
}

std::size_t HiddenWord::unite_planes(const LetterSet& letters, Plane& out) const {
  const std::size_t elements = plane_size();
  out.resize(elements);
  std::uint64_t* united = out.data();
  Plane scratch;
  std::size_t places = 0;
  for (std::size_t index = 0; index < alphabet_size(); ++index) {
    const auto letter = static_cast<Letter>(index);
    if (!letters[letter] || count(letter) == 0) continue;
    const std::uint64_t* own = plane(letter, scratch);
    const std::uint64_t keep = places == 0 ? 0 : ~std::uint64_t{0};
    for (std::size_t i = 0; i < elements; ++i) united[i] = (united[i] & keep) | own[i];
    places += count(letter);
  }
  if (places == 0) std::fill(out.begin(), out.end(), 0);
  return places;
}

RawBuffer<std::uint32_t> HiddenWord::block_sums(Letter zero, Letter one) const {
  RawBuffer<std::uint32_t> sums(count(one) + 2);
  Plane zeros;
  Plane ones;
  sums[0] = 0;
  kernel::active().zeros_before_ones(plane(zero, zeros), plane(one, ones), plane_size(), sums.data() + 1);
  sums[count(one) + 1] = counts_[zero];
  return sums;
}

}  // namespace wordrec
