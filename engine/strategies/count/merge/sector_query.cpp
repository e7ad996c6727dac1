#include "strategies/count/merge/sector_query.hpp"

#include "kernel/numbers/divisibility.hpp"
#include "kernel/numbers/product.hpp"
#include "strategies/count/merge/merge_tuning.hpp"

namespace wordrec::strategy {
namespace {

/// Takes tests from evenly spaced parts of the sector, so that they leave each other room.
void choose_tests(SectorCounts& counts, const Alignment& alignment, const Skeleton::Sector& sector,
                  std::size_t lane, std::size_t lanes, Random& random) {
  constexpr std::size_t tests = tuning::tests_per_sector;
  const auto start_of = [&](std::size_t part) {
    return sector.first_guest + std::size_t{sector.end_guest - sector.first_guest} * part / (tests * lanes);
  };
  // Each stage waits for memory, so all tests go through one before the next.
  std::array<std::size_t, tests> guests{};
  std::size_t found = 0;
  for (std::size_t tried = 0, first = random.below(tests); tried < tests; ++tried) {
    const std::size_t part = (first + tried) % tests * lanes + lane;
    const std::size_t end = start_of(part + 1);
    guests[found] = alignment.pick_open_guest(start_of(part), end, random);
    if (guests[found] < end) alignment.prefetch_guest(guests[found++]);
  }
  std::array<Comparison, tests> comparisons{};
  for (std::size_t i = 0; i < found; ++i) {
    comparisons[i] = alignment.central_comparison(guests[i], random);
    __builtin_prefetch(&alignment.marked_host()[comparisons[i].host]);
  }
  for (std::size_t i = 0; i < found; ++i) counts.prefetch_test(comparisons[i]);
  for (std::size_t i = 0; i < found && counts.has_room(); ++i) counts.try_test(comparisons[i]);
}

/// As a set of bits. If a letter of the guest precedes one of the host, then the earlier ones of the guest
/// precede the later ones of the host too.
std::uint64_t consistent_outcomes(std::span<const OutcomeBit> bits) {
  constexpr std::array<std::uint64_t, tuning::most_bits> outcomes_with{
      0xAAAAAAAAAAAAAAAA, 0xCCCCCCCCCCCCCCCC, 0xF0F0F0F0F0F0F0F0,
      0xFF00FF00FF00FF00, 0xFFFF0000FFFF0000, 0xFFFFFFFF00000000};
  const auto guest_first = [&](std::size_t i) {
    return bits[i].guest_is_first ? outcomes_with[i] : ~outcomes_with[i];
  };
  std::uint64_t consistent = ~std::uint64_t{0} >> (64 - (1U << bits.size()));
  for (std::size_t i = 0; i < bits.size(); ++i) {
    for (std::size_t j = 0; j < bits.size(); ++j) {
      const bool implies = bits[j].comparison.guest <= bits[i].comparison.guest &&
                           bits[j].comparison.host >= bits[i].comparison.host;
      consistent &= implies ? ~guest_first(i) | guest_first(j) : consistent;
    }
  }
  return consistent;
}

}  // namespace

SectorQuery::SectorQuery(const Alignment& alignment, const Skeleton& skeleton, std::size_t lane,
                         std::size_t lanes, Random random) {
  SectorCounts counts(alignment);
  std::size_t spelled = 0;
  for (const Skeleton::Sector& sector : skeleton.sectors()) {
    word_.append(skeleton.word().subspan(spelled, sector.hole - spelled));
    spelled = sector.hole;
    counts.open(sector);
    choose_tests(counts, alignment, sector, lane, lanes, random);
    // The count of such a sector stays in the answer, where it can only hide what is wrong.
    if (!counts.list()) continue;
    counts.spell_tests(word_);
    if (counts.bits().empty()) {
      factors_.push_back(counts.counts()[0]);
      continue;
    }
    const std::size_t first = candidates_.size();
    for (std::uint64_t left = consistent_outcomes(counts.bits()); left != 0; left &= left - 1) {
      outcomes_.push_back(static_cast<std::uint8_t>(std::countr_zero(left)));
      candidates_.push_back(counts.counts()[outcomes_.back()]);
    }
    undecided_.push_back({bits_.size(), counts.bits().size(), candidates_.size() - first});
    bits_.append(counts.bits());
  }
  word_.append(skeleton.word().subspan(spelled));
}

std::optional<Buffer<OutcomeBit>> SectorQuery::read(mpz_class answer) {
  Buffer<OutcomeBit> decided;
  mpz_class known;
  // The answer stays a multiple of the true counts of the undecided sectors, so none of those is struck out.
  do {
    kernel::multiply_all(factors_.view(), known);
    factors_.resize(0);
    mpz_tdiv_qr(answer.get_mpz_t(), known.get_mpz_t(), answer.get_mpz_t(), known.get_mpz_t());
    if (known != 0 || answer <= 0) return std::nullopt;
    kernel::strike_non_divisors(answer, {candidates_.data(), candidates_.size()});
    if (!sift(decided)) return std::nullopt;
  } while (!factors_.empty() && !undecided_.empty());
  return decided;
}

bool SectorQuery::sift(Buffer<OutcomeBit>& decided) {
  std::size_t read = 0;
  std::size_t kept = 0;
  std::size_t sectors = 0;
  for (Undecided sector : undecided_) {
    const std::size_t first = kept;
    for (const std::size_t end = read + sector.candidates; read < end; ++read) {
      outcomes_[kept] = outcomes_[read];
      kept += (candidates_[kept] = candidates_[read]) != 0 ? 1 : 0;
    }
    if (kept == first) return false;
    unsigned differing = 0;
    bool is_one_count = true;
    for (std::size_t i = first; i < kept; ++i) {
      differing |= outcomes_[i] ^ outcomes_[first];
      is_one_count &= candidates_[i] == candidates_[first];
    }
    for (std::size_t bit = 0; bit < sector.bits; ++bit) {
      if (((differing | sector.reported) >> bit & 1) != 0) continue;
      const auto [comparison, guest_is_first] = bits_[sector.first_bit + bit];
      decided.push_back({comparison, guest_is_first == ((outcomes_[first] >> bit & 1) != 0)});
    }
    if (is_one_count) {
      factors_.push_back(candidates_[first]);
      kept = first;
    } else {
      undecided_[sectors++] = {sector.first_bit, sector.bits, kept - first, ~differing};
    }
  }
  undecided_.resize(sectors);
  candidates_.resize(kept);
  outcomes_.resize(kept);
  return true;
}

}  // namespace wordrec::strategy
