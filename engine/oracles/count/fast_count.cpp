#include "oracles/count/fast_count.hpp"

#include <stdexcept>

#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/reference.hpp"

namespace wordrec {

void relative_count(Side from, const std::uint32_t* sums, std::span<const std::uint32_t> guess,
                    std::size_t begin, std::size_t end, mpz_class& answer) {
  const std::size_t ones = guess.size() - 1;
  RawBuffer<std::int32_t> differences(end - begin);
  for (std::size_t position = begin; position < end; ++position) {
    const std::size_t block = block_at(from, position, ones);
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

void FastPair::ask_moments(Phase phase, Side side, std::size_t blocks, std::size_t first,
                           std::span<mpz_class> answers) {
  check_blocks(0, blocks - 1, ones());
  const std::size_t t = ones() + 1 - blocks;
  Tally tally;
  for (std::size_t a = first; a < first + answers.size(); ++a) tally.count(a + 1 + t);
  game_.record(phase, tally);
  RawBuffer<std::int32_t> differences(blocks);
  for (std::size_t position = 0; position < blocks; ++position) {
    const std::size_t block = block_at(side, position, ones());
    differences[position] = static_cast<std::int32_t>(sums_[block + 1] - sums_[block] - guess_[block]);
  }
  if (blocks < MomentsAhead::least_blocks)
    return kernel::encode_moments(t, differences.view(), first, answers);
  std::unique_ptr<MomentsAhead>& ahead = long_sides_[static_cast<std::size_t>(side)];
  if (!ahead) ahead = std::make_unique<MomentsAhead>();
  ahead->answer(t, std::move(differences), first, answers, habits_);
}

bool FastCountOracle::ask_word(Phase phase, AnyView word) {
  check_letters(word, game().hidden().alphabet_size());
  game().record_one(phase, word.size());
  const AnyView hidden = game().hidden().word();
  return word.size() == hidden.size() ? same_word(word, hidden) : reference::has_subword(hidden, word);
}

}  // namespace wordrec
