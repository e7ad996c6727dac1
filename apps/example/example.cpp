// A program that uses wordrec: single games with an oracle and a strategy of its own, and then a batch.

#include <wordrec/count.hpp>
#include <wordrec/game.hpp>
#include <wordrec/run.hpp>

#include <iostream>
#include <stdexcept>

using wordrec::Model;
using wordrec::Word;
using wordrec::WordView;

/// Knows a word only as runs of letters, and answers subword queries on those.
class RunsOracle : public wordrec::Oracle {
 public:
  using Runs = std::vector<std::pair<wordrec::Letter, std::size_t>>;
  explicit RunsOracle(Runs runs) : runs_(std::move(runs)) {}

  mpz_class answer(Model model, WordView query) override {
    if (model != Model::subword) throw std::invalid_argument("this oracle knows only the subword model");
    std::size_t matched = 0;
    for (const auto& [letter, length] : runs_) {
      for (std::size_t used = 0; used < length && matched < query.size() && query[matched] == letter; ++used)
        ++matched;
    }
    return matched == query.size() ? 1 : 0;
  }

 private:
  Runs runs_;
};

/// Tries each letter in each gap. A subword to which no letter can be added is the whole word.
class FillGaps : public wordrec::Strategy {
 public:
  [[nodiscard]] std::string_view name() const override { return "fill-gaps"; }
  [[nodiscard]] Model model() const override { return Model::subword; }

  [[nodiscard]] Word reconstruct(wordrec::Queries& queries) const override {
    Word word;
    for (std::size_t letter = 0; letter < queries.alphabet_size(); ++letter) {
      for (std::size_t gap = 0; gap <= word.size(); ++gap) {
        Word longer = word;
        longer.insert(longer.begin() + static_cast<std::ptrdiff_t>(gap),
                      static_cast<wordrec::Letter>(letter));
        if (queries.ask(longer) != 0) word = longer;
      }
    }
    return word;
  }
};

/// Plays two strategies against a corpus on all cores, and sums up the rows as they come.
void run_a_batch() {
  const wordrec::Corpus corpus = wordrec::Words::of({"GATTACA", "CATTAG", "TAGACAT"}, {.alphabet = "dna"});
  wordrec::Control control;
  control.on_warning = [](const std::string& message) { std::cerr << message << '\n'; };
  wordrec::Summary summary({.by = {"strategy"}});
  wordrec::run(
      corpus, {.strategies = {"count", "subword"}}, [&](const wordrec::RunRow& row) { summary.add(row); },
      control);
  for (const wordrec::SummaryRow& row : summary.rows())
    std::cout << row.strategy.value_or("") << ": at most " << row.queries_max << " queries for " << row.words
              << " words\n";
}

int main() try {
  const wordrec::Alphabet dna("ACGT");
  const auto show = [&](const char* game, const wordrec::Outcome& outcome) {
    std::cout << game << ": " << dna.decode(outcome.word) << " in " << outcome.queries << " queries\n";
  };
  const Word hidden = dna.encode("GATTACA");
  RunsOracle oracle({{2, 3}, {0, 1}, {3, 4}});

  show("built-in strategy, built-in oracle",
       wordrec::play(wordrec::find_strategy("count"), hidden, dna.size()));
  show("own strategy, built-in oracle", wordrec::play(FillGaps(), hidden, dna.size()));
  show("built-in strategy, own oracle",
       wordrec::solve(wordrec::find_strategy("subword"), oracle, dna.size()));
  std::cout << "TA occurs " << wordrec::count_subword(hidden, dna.encode("TA")) << " times\n";
  run_a_batch();
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
