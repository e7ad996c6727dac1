#include "kernel/subwords/place_guide.hpp"

#include <numeric>

namespace wordrec::kernel {

PlaceGuide::PlaceGuide(std::span<const std::uint32_t> starts, std::span<const std::uint32_t> places)
    : places_(places.data()),
      letters_(starts.size() - 1),
      buckets_(RawBuffer<std::uint32_t>::filled(places.size() / places_per_bucket + 2 * letters_.size(), 0)) {
  for (std::size_t letter = 0; letter < letters_.size(); ++letter) {
    const std::uint64_t count = starts[letter + 1] - starts[letter];
    const auto scale = static_cast<std::uint32_t>((count / places_per_bucket << 32) / (places.size() + 1));
    letters_[letter] = {starts[letter] / places_per_bucket + 2 * letter, scale, starts[letter + 1]};
    // A rare letter has one bucket too, and the last bucket needs an end.
    const std::span own(buckets_.data() + letters_[letter].first, count / places_per_bucket + 2);
    own[0] = starts[letter];
    for (const std::uint64_t place : places.subspan(starts[letter], count)) ++own[1 + (place * scale >> 32)];
    std::partial_sum(own.begin(), own.end(), own.begin());
  }
}

}  // namespace wordrec::kernel
