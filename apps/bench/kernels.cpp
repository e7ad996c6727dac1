// The kernels beside their plain twins, on one thread. Usage: wordrec-kernels GENOME [benchmark options]

#include <benchmark/benchmark.h>
#include <fmt/format.h>
#include <oneapi/tbb/task_arena.h>

#include <cstdio>

#include "kernel/numbers/product.hpp"
#include "kernel/reference.hpp"
#include "kernel/simd/dispatch.hpp"
#include "support/numbers/random.hpp"
#include "wordrec/corpus.hpp"
#include "wordrec/count.hpp"
#include "wordrec/game.hpp"

namespace wordrec {
namespace {

/// Registers `work` on a word of `letters` under an instruction set.
template <class Work>
void add(const std::string& name, const kernel::Kernels& kernels, std::size_t letters, Work work) {
  const auto measure = [&kernels, letters, work](benchmark::State& state) {
    kernel::activate(kernels);
    while (state.KeepRunning()) benchmark::DoNotOptimize(work());
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(letters));
  };
  benchmark::RegisterBenchmark(name.c_str(), measure)->Unit(benchmark::kMillisecond);
}

void add_counts(WordView word, std::size_t k, std::size_t length) {
  Random random(length);
  Word pattern(length);
  for (Letter& letter : pattern) letter = static_cast<Letter>(random.below(k));
  // One letter twice needs only that letter's count, which would flatter the kernel.
  if (pattern[0] == pattern[1]) pattern[1] = static_cast<Letter>((pattern[0] + 1U) % k);
  const mpz_class expected = reference::count_subword(word, pattern);
  add(fmt::format("count/{}/textbook", length), kernel::portable_kernels, word.size(),
      [=] { return reference::count_subword(word, pattern); });
  for (const kernel::Kernels* kernels : kernel::supported()) {
    kernel::activate(*kernels);
    if (count_subword(word, pattern) != expected)
      throw std::logic_error("a kernel disagrees with the textbook recurrence");
    add(fmt::format("count/{}/{}", length, kernels->name), *kernels, word.size(),
        [=] { return count_subword(word, pattern); });
  }
}

/// Of two random numbers of so many bits each.
void add_products(std::size_t bits) {
  const auto measure = [bits](benchmark::State& state, const kernel::Kernels* kernels) {
    gmp_randclass random(gmp_randinit_default);
    const mpz_class a = random.get_z_bits(bits);
    const mpz_class b = random.get_z_bits(bits);
    mpz_class product;
    if (kernels != nullptr) kernel::activate(*kernels);
    while (state.KeepRunning())
      kernels != nullptr ? kernel::multiply(product, a, b)
                         : mpz_mul(product.get_mpz_t(), a.get_mpz_t(), b.get_mpz_t());
    constexpr unsigned long prime = 2'305'843'009'213'693'951;
    if (mpz_class(product % prime) != (a % prime) * (b % prime) % prime)
      throw std::logic_error("a product is wrong");
  };
  benchmark::RegisterBenchmark(fmt::format("product/{}/gmp", bits).c_str(), measure, nullptr)
      ->Unit(benchmark::kMillisecond);
  for (const kernel::Kernels* kernels : kernel::supported())
    benchmark::RegisterBenchmark(fmt::format("product/{}/{}", bits, kernels->name).c_str(), measure, kernels)
        ->Unit(benchmark::kMillisecond);
}

void add_all(WordView genome, std::size_t k) {
  for (std::size_t bits = 10'000; bits <= 100'000'000; bits *= 10) add_products(bits);
  for (const std::size_t length : {2, 8, 32}) add_counts(genome, k, length);
  add_counts(genome.first(std::min<std::size_t>(genome.size(), 30'000)), k, 3000);
  for (const kernel::Kernels* kernels : kernel::supported()) {
    add(fmt::format("deck/4/{}", kernels->name), *kernels, genome.size(), [=] { return deck(genome, k, 4); });
    for (const char* name : {"count", "subword", "factor"}) {
      add(fmt::format("play/{}/{}", name, kernels->name), *kernels, genome.size(),
          [=] { return play(find_strategy(name), genome, k); });
    }
  }
}

}  // namespace
}  // namespace wordrec

int main(int argc, char** argv) try {
  using namespace wordrec;
  benchmark::Initialize(&argc, argv);
  if (argc != 2) throw std::invalid_argument("usage: wordrec-kernels GENOME [benchmark options]");
  Word genome;
  std::size_t k = 0;
  for_each_record(argv[1], [&](std::string_view /*id*/, WordView word, const Alphabet& alphabet) {
    genome.assign(word.begin(), word.end());
    k = alphabet.size();
  });
  if (k < 2) throw std::invalid_argument("the genome needs at least two different letters");
  tbb::task_arena(1).execute([&] {
    add_all(genome, k);
    benchmark::RunSpecifiedBenchmarks();
  });
  return 0;
} catch (const std::exception& error) {
  static_cast<void>(std::fprintf(stderr, "%s\n", error.what()));
  return 1;
}
