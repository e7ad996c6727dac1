#include "results/summary/histogram.hpp"

#include <algorithm>
#include <bit>

namespace wordrec {

std::uint64_t Histogram::rounded(std::uint64_t value) const {
  const auto width = static_cast<unsigned>(std::bit_width(value));
  if (width <= bits_) return value;
  const unsigned dropped = width - bits_;
  return (value >> dropped << dropped) | std::uint64_t{1} << (dropped - 1);
}

void Histogram::add(std::uint64_t value, std::uint64_t count) {
  value = rounded(value);
  // A binary search for the last bar that is not greater, without a branch that would miss half the time.
  Bar* bar = bars_.data();
  for (std::size_t left = settled_; left > 1; left -= left / 2)
    bar += bar[left / 2].value <= value ? left / 2 : 0;
  if (settled_ > 0 && bar->value == value) {
    bar->count += count;
    return;
  }
  bars_.push_back({value, count});
  if (bars_.size() > 2 * settled_) settle();
}

void Histogram::add(const Histogram& other) {
  for (const Bar& bar : other.bars_) add(bar.value, bar.count);
}

void Histogram::coarsen(unsigned bits) {
  if (bits >= bits_) return;
  bits_ = bits;
  for (Bar& bar : bars_) bar.value = rounded(bar.value);
  settle();
  bars_.shrink_to_fit();
}

void Histogram::settle() const {
  std::sort(bars_.begin(), bars_.end(), [](const Bar& a, const Bar& b) { return a.value < b.value; });
  settled_ = 0;
  for (const Bar bar : bars_) {
    if (settled_ > 0 && bars_[settled_ - 1].value == bar.value) {
      bars_[settled_ - 1].count += bar.count;
    } else {
      bars_[settled_++] = bar;
    }
  }
  bars_.resize(settled_);
}

const std::vector<Histogram::Bar>& Histogram::bars() const {
  if (settled_ < bars_.size()) settle();
  return bars_;
}

double Histogram::quantile(double share) const {
  std::uint64_t total = 0;
  for (const Bar& bar : bars()) total += bar.count;
  const auto at_rank = [&](std::uint64_t rank) {
    auto bar = bars_.begin();
    for (; rank >= bar->count; ++bar) rank -= bar->count;
    return static_cast<double>(bar->value);
  };
  const double place = share * static_cast<double>(total - 1);
  const auto below = static_cast<std::uint64_t>(place);
  return at_rank(below) +
         (place - static_cast<double>(below)) * (at_rank(std::min(below + 1, total - 1)) - at_rank(below));
}

}  // namespace wordrec
