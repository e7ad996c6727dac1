#include "oracles/count/fast_count.hpp"

#include <stdexcept>

#include "kernel/blocks/group_code.hpp"

namespace wordrec {

void relative_count(Side from, const std::uint32_t* sums, std::span<const std::uint32_t> guess,
                    std::size_t begin, std::size_t end, mpz_class& answer) {
  const std::size_t ones = guess.size() - 1;
  RawBuffer<std::int32_t> differences(end - begin);
  for (std::size_t position = begin; position < end; ++position) {
    const std::size_t block = from == Side::left ? position : ones - position;
    differences[position - begin] = static_cast<std::int32_t>(sums[block + 1] - sums[block] - guess[block]);
  }
  kernel::encode_group(ones + 1 - end, differences.view(), answer);
}

std::int64_t relative_count(Side from, const std::uint32_t* sums, std::span<const std::uint32_t> guess,
                            std::size_t begin, std::size_t end) {
  mpz_class answer;
  relative_count(from, sums, guess, begin, end, answer);
  return saturate(answer);
}

bool FastPair::ask_guess(Phase phase) {
  // g has all the ones of w, so it can embed only block by block.
  std::uint64_t length = ones();
  std::uint32_t too_long = 0;
  for (std::size_t block = 0; block < guess_.size(); ++block) {
    length += guess_[block];
    too_long |= guess_[block] > sums_[block + 1] - sums_[block] ? 1 : 0;
  }
  game_.record_one(phase, length);
  return too_long == 0;
}

}  // namespace wordrec
