#include <algorithm>
#include <cassert>

#include "kernel/blocks/moment_code.hpp"
#include "kernel/numbers/factors.hpp"
#include "kernel/numbers/product.hpp"
#include "kernel/subwords/subword_count.hpp"

namespace wordrec::kernel {
namespace {

/// binom(n, k) for an n that moves in small steps.
class RollingBinomial {
 public:
  explicit RollingBinomial(std::size_t k) : k_(k), n_(k) {}

  /// @pre n >= k
  const mpz_class& at(std::size_t n) {
    stop_if_cancelled();
    if (std::max(n, n_) - std::min(n, n_) > 16) {
      binomial(value_, n, k_);
      n_ = n;
    }
    for (; n_ < n; ++n_) scale(n_ + 1, n_ + 1 - k_);
    for (; n_ > n; --n_) scale(n_ - k_, n_);
    return value_;
  }

 private:
  void scale(std::size_t up, std::size_t down) {
    value_ *= up;
    mpz_divexact_ui(value_.get_mpz_t(), value_.get_mpz_t(), down);
  }

  std::size_t k_, n_;
  mpz_class value_ = 1;
};

/// C(w, repeated^a single repeated^t), with w given from the side of the a letters: a moment of the whole
/// word.
template <class Iterator>
mpz_class count_as_moment(Iterator letter, Iterator end, Letter single, Letter repeated, std::size_t a,
                          std::size_t t) {
  std::vector<std::int32_t> blocks{0};
  for (; letter != end; ++letter) {
    if (*letter == repeated) blocks.push_back(0);
    if (*letter == single) ++blocks.back();
  }
  mpz_class count;
  if (blocks.size() > t) encode_moments(t, std::span(blocks).first(blocks.size() - t), a, {&count, 1});
  return count;
}

/// A place of the middle letter, by the outer letters around it.
struct Place {
  std::uint32_t before, after;
};

std::vector<Place> usable_places(WordView word, const ThreeRuns& runs) {
  std::vector<Place> places;
  Place place{0, static_cast<std::uint32_t>(std::count(word.begin(), word.end(), runs.last))};
  for (const Letter letter : word) {
    if (letter == runs.middle) {
      if (place.before >= runs.leading && place.after >= runs.trailing) places.push_back(place);
    } else {
      place.before += letter == runs.first ? 1 : 0;
      place.after -= letter == runs.last ? 1 : 0;
    }
  }
  return places;
}

}  // namespace

mpz_class count_three_runs(WordView word, const ThreeRuns& runs) {
  assert(runs.inner >= 1);
  if (runs.is_moment() && runs.leading < runs.trailing)
    return count_as_moment(word.begin(), word.end(), runs.middle, runs.last, runs.leading, runs.trailing);
  if (runs.is_moment())
    return count_as_moment(word.rbegin(), word.rend(), runs.middle, runs.first, runs.trailing, runs.leading);
  const std::vector<Place> places = usable_places(word, runs);
  mpz_class count;
  if (places.size() < runs.inner) return count;
  RollingBinomial leading(runs.leading);
  const std::size_t spare = places.size() - runs.inner;
  if (runs.trailing == 0) {
    // Choose the first middle letter; the others are any of those after it.
    RollingBinomial others(runs.inner - 1);
    for (std::size_t i = 0; i <= spare; ++i) {
      multiply_add(count, leading.at(places[i].before), others.at(places.size() - 1 - i));
    }
    return count;
  }
  // ways[z] counts the leading run followed by z + 1 middle letters, among the places so far.
  RollingBinomial trailing(runs.trailing);
  std::vector<mpz_class> ways(runs.inner - 1);
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i + 1 >= runs.inner) {
      const mpz_class& ending_here = ways.empty() ? leading.at(places[i].before) : ways.back();
      multiply_add(count, ending_here, trailing.at(places[i].after));
    }
    if (ways.empty()) continue;
    stop_if_cancelled();
    for (std::size_t z = std::min(i, ways.size() - 1); z > 0 && z + spare >= i; --z) ways[z] += ways[z - 1];
    if (i <= spare) ways[0] += leading.at(places[i].before);
  }
  return count;
}

}  // namespace wordrec::kernel
