#include "oracles/count/fast_count.hpp"

#include "kernel/blocks/group_code.hpp"
#include "kernel/blocks/moment_code.hpp"
#include "kernel/blocks/moment_frame.hpp"
#include "kernel/reference.hpp"

namespace wordrec {

RawBuffer<std::int32_t> GuessedBlocks::differences() const {
  RawBuffer<std::int32_t> found(settled.size() + end - begin);
  std::uint32_t united = 0;
  const auto difference = [&united, own_sums = sums](std::size_t block, std::uint32_t guessed) {
    united |= guessed;
    return static_cast<std::int32_t>(own_sums[block + 1] - own_sums[block] - guessed);
  };
  const std::size_t ones = guess.size() - 1;
  for (std::size_t i = 0; i < settled.size(); ++i)
    found[i] = difference(block_at(from, begin - settled.size() + i, ones), settled[i]);
  std::int32_t* const rest = found.data() + settled.size();
  const std::uint32_t* const blocks = guess.data();
  // A loop for each side, so that both become vector code.
  if (from == Side::left) {
    for (std::size_t i = 0; i < end - begin; ++i) rest[i] = difference(begin + i, blocks[begin + i]);
  } else {
    for (std::size_t i = 0; i < end - begin; ++i)
      rest[i] = difference(ones - begin - i, blocks[ones - begin - i]);
  }
  check_guess(united);
  return found;
}

void GuessedBlocks::relative_count(mpz_class& answer) const {
  kernel::encode_group(guess.size() - end, differences().view(), answer);
}

std::int64_t GuessedBlocks::saturated_count() const {
  mpz_class answer;
  relative_count(answer);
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
  game_.ledger.record_one(phase, length);
  return too_long == 0;
}

std::size_t FastPair::count_moments(Phase phase, std::size_t blocks, std::size_t first, std::size_t end) {
  check_blocks(0, blocks - 1, ones());
  const std::size_t t = ones() + 1 - blocks;
  if (rarely(phase == Phase::fallback && first == 0 && weight_ > 0))
    game_.work.charge_fallback(weight_ * blocks);
  Tally tally;
  for (std::size_t a = first; a < end; ++a) tally.count(a + 1 + t);
  game_.ledger.record(phase, tally);
  return t;
}

void FastPair::ask_framed_moments(Phase phase, Side side, std::size_t blocks, std::size_t first,
                                  std::size_t count, kernel::FramedAnswer& answers) {
  Asked& asked = framed_[static_cast<std::size_t>(side)];
  if (first > (blocks == asked.blocks ? asked.moments : 0))
    misuse("frames would hold moments that were not asked");
  if (count == 0 || count > kernel::most_moments) misuse("frames hold between 1 and 32 moments");
  const std::size_t t = count_moments(phase, blocks, first, count);
  asked = {static_cast<std::uint32_t>(blocks), static_cast<std::uint32_t>(count)};
  answers = {};  // Its memory can serve again.
  answers = {t, GuessedBlocks{side, sums_.data(), guess_.view(), 0, blocks}.differences(), 0, count};
}

kernel::FramedAnswer FastPair::framed_moments_of_word(Side side) const {
  const auto [blocks, moments] = framed_[static_cast<std::size_t>(side)];
  if (moments == 0) misuse("frames would hold moments that were not asked");
  RawBuffer<std::int32_t> digits(blocks);
  for (std::size_t position = 0; position < blocks; ++position) {
    const std::size_t block = block_at(side, position, ones());
    digits[position] = static_cast<std::int32_t>(sums_[block + 1] - sums_[block]);
  }
  return {ones() + 1 - blocks, std::move(digits), 0, moments};
}

void FastPair::ask_moments(Phase phase, Side side, std::size_t blocks, std::size_t first,
                           std::span<mpz_class> answers) {
  const std::size_t t = count_moments(phase, blocks, first, first + answers.size());
  RawBuffer<std::int32_t> differences =
      GuessedBlocks{side, sums_.data(), guess_.view(), 0, blocks}.differences();
  if (blocks < MomentsAhead::least_blocks)
    return kernel::encode_moments(t, differences.view(), first, answers);
  std::unique_ptr<MomentsAhead>& ahead = long_sides_[static_cast<std::size_t>(side)];
  if (!ahead) ahead = std::make_unique<MomentsAhead>();
  ahead->answer(t, std::move(differences), first, answers, habits_);
}

mpz_class FastCountOracle::ask_count(Phase phase, AnyView word) {
  check_letters(word, game().hidden.alphabet_size());
  stop_if_cancelled();
  game().ledger.record_one(phase, word.size());
  game().work.charge_query(word.size());
  const kernel::LetterPlaces& places = game().hidden.places();
  return word.is_wide() ? places.count(word.wide()) : places.count(as_vector<WideLetter>(word));
}

bool FastCountOracle::ask_word(Phase phase, AnyView word) {
  check_letters(word, game().hidden.alphabet_size());
  game().ledger.record_one(phase, word.size());
  const AnyView hidden = game().hidden.word();
  return word.size() == hidden.size() ? same_word(word, hidden) : reference::has_subword(hidden, word);
}

}  // namespace wordrec
