#include "optimum/answer_table.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers/integer_math.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

using Occurrences = std::vector<std::pair<QueryNumber, AnswerTable::Answer>>;

bool is_about_subwords(Model model) { return model == Model::count || model == Model::subword; }

/// The word with its letters renamed in the order in which they first occur.
Word renamed(Word word) {
  Word seen;
  for (Letter& letter : word) {
    const auto place = static_cast<std::size_t>(std::ranges::find(seen, letter) - seen.begin());
    if (place == seen.size()) seen.push_back(letter);
    letter = static_cast<Letter>(place);
  }
  return word;
}

}  // namespace

AnswerTable::Size AnswerTable::size_of(Model model, std::size_t k, std::size_t n) {
  const double words = std::pow(k, n);
  if (k == 1) return {1, 0, 0};
  if (words > 1e18) return {words, words, words};
  Size size{words, 1, 0};
  // The words that hold a given subword of m letters number the sum of binom(n, i) (k-1)^i for i up to n - m.
  double holders = 0;
  double term = 1;
  for (std::size_t m = n; m > 0; --m) {
    const auto i = static_cast<double>(n - m);
    const double queries = std::pow(k, m);
    holders += term;
    term *= static_cast<double>(m * (k - 1)) / (i + 1);
    size.queries += queries;
    size.entries += is_about_subwords(model) ? queries * holders : words * std::min(queries, i + 1);
  }
  return size;
}

AnswerTable::AnswerTable(Model model, std::size_t k, std::size_t n)
    : model_(model), k_(static_cast<QueryNumber>(k)) {
  QueryNumber words = 1;
  for (std::size_t length = 0; length < n; ++length, words *= k_) first_whole_word_ += words;
  rows_.resize(words);
  constexpr std::size_t words_in_task = 256;
  parallel_for(ceil_div(words, words_in_task), [&](std::size_t task) {
    for (std::size_t word = task * words_in_task; word < std::min(rows_.size(), (task + 1) * words_in_task);
         ++word)
      rows_[word] = row_of(spelled(query_for(static_cast<WordNumber>(word))));
  });
}

AnswerTable::Row AnswerTable::row_of(WordView word) const {
  Occurrences all{{0, 1}};
  Occurrences ending_here;
  Occurrences merged;
  for (const Letter letter : word) {
    // Any subword so far goes on with this letter, but a factor only if it ended at the letter before.
    if (is_about_subwords(model_)) {
      ending_here = all;
    } else {
      ending_here.insert(ending_here.begin(), {0, 1});
    }
    for (auto& [query, count] : ending_here) query = query * k_ + letter + 1;
    merged.resize(all.size() + ending_here.size());
    std::ranges::merge(all, ending_here, merged.begin());
    all.clear();
    for (const auto& [query, count] : merged) {
      if (all.empty() || all.back().first != query) all.emplace_back(query, 0);
      all.back().second = static_cast<Answer>(all.back().second + count);
    }
  }
  // Every word gives the empty query the same answer, so that one is left out.
  Row row{std::vector<QueryNumber>(all.size(), past_all_queries), std::vector<Answer>(all.size() - 1)};
  for (std::size_t i = 1; i < all.size(); ++i) {
    row.queries[i - 1] = all[i].first;
    row.answers[i - 1] = is_yes_no() ? 1 : all[i].second;
  }
  return row;
}

AnswerTable::Answer AnswerTable::answer(WordNumber word, QueryNumber query) const {
  const Row& row = rows_[word];
  std::size_t place = 0;
  // A search without branches, since nothing would predict them.
  for (std::size_t left = row.queries.size(); left > 1; left -= left / 2)
    place += row.queries[place + left / 2] <= query ? left / 2 : 0;
  return row.queries[place] == query ? row.answers[place] : 0;
}

Word AnswerTable::spelled(QueryNumber query) const {
  Word word;
  for (; query > 0; query = (query - 1) / k_) word.push_back(static_cast<Letter>((query - 1) % k_));
  std::ranges::reverse(word);
  return word;
}

bool AnswerTable::is_least_of_its_kind(QueryNumber query) const {
  const Word word = spelled(query);
  return word == renamed(word) &&
         !std::ranges::lexicographical_compare(renamed({word.rbegin(), word.rend()}), word);
}

}  // namespace wordrec
