#include "optimum/survey.hpp"

#include <algorithm>
#include <cassert>

#include "support/threads/cancellation.hpp"

namespace wordrec {
namespace {

constexpr std::size_t signature_bits = 64;
/// The survey of a larger set may take so long that it must be able to stop midway.
constexpr std::size_t slow_set_size = 10'000;

}  // namespace

std::uint64_t Reach::capacity(std::size_t queries, std::uint64_t enough) const {
  std::uint64_t words = 1;
  for (; queries > 0 && words < enough; --queries)
    words = std::min(words * most_classes, words + most_split_off);
  return std::min(words, enough);
}

void Reach::keep_within_capacity(std::vector<Division>& divisions, std::size_t words,
                                 std::size_t queries) const {
  const std::uint64_t most = capacity(queries - 1, words - 1);
  std::erase_if(divisions, [&](const Division& division) { return division.largest > most; });
}

Surveyor::Surveyor(const AnswerTable& table)
    : table_(table),
      tallies_(table.query_count()),
      holders_(table.is_yes_no() ? table.query_count() : 0),
      touched_(table.query_count() + 1),
      class_sizes_(std::size_t{1} << 16) {}

std::uint64_t Surveyor::tally(const WordSet& words) {
  std::uint32_t* const tallies = tallies_.data();
  QueryNumber* next = touched_.data();
  std::uint64_t entries = 0;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const AnswerTable::Row& row = table_.row(words[i]);
    const std::span<const QueryNumber> queries(row.queries.data(), row.answers.size());
    for (const QueryNumber query : queries) {
      *next = query;
      next += tallies[query]++ == 0 ? 1 : 0;
    }
    entries += queries.size();
    if (words.size() >= slow_set_size) stop_if_cancelled();
    if (!table_.is_yes_no() || words.size() > signature_bits) continue;
    for (const QueryNumber query : queries) holders_[query] |= std::uint64_t{1} << i;
  }
  touched_count_ = static_cast<std::size_t>(next - touched_.data());
  return entries;
}

void Surveyor::divide_by_presence(const WordSet& words, Survey& survey) {
  const std::uint64_t size = words.size();
  const std::uint64_t everyone = size <= signature_bits ? UINT64_MAX >> (signature_bits - size) : 0;
  survey.reach.most_classes = 2;
  for (const QueryNumber query : std::span(touched_).first(touched_count_)) {
    const std::uint64_t yes = std::exchange(tallies_[query], 0);
    const std::uint64_t holders = std::exchange(holders_[query], 0);
    divisions_.push_back({yes * yes + (size - yes) * (size - yes), std::min(holders, holders ^ everyone),
                          query, static_cast<std::uint32_t>(std::max(yes, size - yes))});
  }
}

void Surveyor::divide_by_counts(const WordSet& words, Survey& survey) {
  // A counting sort of the answers by query. Each tally becomes the end of its query's answers.
  const auto touched = std::span(touched_).first(touched_count_);
  std::uint32_t entries = 0;
  for (const QueryNumber query : touched) entries += std::exchange(tallies_[query], entries);
  by_query_.resize(std::max<std::size_t>(by_query_.size(), entries));
  for (const WordNumber word : words) {
    if (words.size() >= slow_set_size) stop_if_cancelled();
    const AnswerTable::Row& row = table_.row(word);
    for (std::size_t i = 0; i < row.answers.size(); ++i)
      by_query_[tallies_[row.queries[i]]++] = row.answers[i];
  }
  std::uint32_t begin = 0;
  for (const QueryNumber query : touched) {
    const std::uint32_t end = std::exchange(tallies_[query], 0);
    const auto answers = std::span(by_query_).subspan(begin, end - begin);
    begin = end;
    if (words.size() >= slow_set_size) stop_if_cancelled();
    const std::uint64_t zeros = words.size() - answers.size();
    Division division{zeros * zeros, 0, query, static_cast<std::uint32_t>(zeros)};
    std::uint64_t classes = zeros > 0 ? 1 : 0;
    for (const AnswerTable::Answer answer : answers) ++class_sizes_[answer];
    for (const AnswerTable::Answer answer : answers) {
      const std::uint32_t size = std::exchange(class_sizes_[answer], 0);
      classes += size > 0 ? 1 : 0;
      division.squares += std::uint64_t{size} * size;
      division.largest = std::max(division.largest, size);
    }
    survey.reach.most_classes = std::max(survey.reach.most_classes, classes);
    divisions_.push_back(division);
  }
  survey.steps += 2 * std::uint64_t{entries};
}

Surveyor::Survey Surveyor::survey(const WordSet& words, std::size_t queries) {
  assert(queries > 0);
  if (std::exchange(is_midway_, true)) {
    std::ranges::fill(tallies_, 0);
    std::ranges::fill(holders_, 0);
  }
  Survey survey;
  survey.steps = tally(words);
  divisions_.clear();
  table_.is_yes_no() ? divide_by_presence(words, survey) : divide_by_counts(words, survey);
  is_midway_ = false;
  survey.steps += divisions_.size();
  for (const Division& division : divisions_)
    survey.reach.most_split_off =
        std::max<std::uint64_t>(survey.reach.most_split_off, words.size() - division.largest);
  survey.reach.keep_within_capacity(divisions_, words.size(), queries);
  survey.divisions = divisions_;
  return survey;
}

std::optional<QueryNumber> Surveyor::separator(const WordSet& words, std::uint64_t& steps) {
  std::vector<std::uint32_t> places(words.size());
  std::vector<AnswerTable::Answer> seen(words.size());
  // At most one word may answer 0, so one of the first two holds the query.
  const QueryNumber* first = table_.row(words[0]).queries.data();
  const QueryNumber* second = table_.row(words[1]).queries.data();
  for (QueryNumber query = 0; (query = std::min(*first, *second)) != AnswerTable::past_all_queries;) {
    first += *first == query ? 1 : 0;
    second += *second == query ? 1 : 0;
    std::size_t distinct = 0;
    for (; distinct < words.size(); ++distinct) {
      const AnswerTable::Row& row = table_.row(words[distinct]);
      std::uint32_t& place = places[distinct];
      for (++steps; row.queries[place] < query; ++steps) ++place;
      seen[distinct] = row.queries[place] == query ? row.answers[place] : 0;
      if (std::exchange(class_sizes_[seen[distinct]], 1) != 0) break;
    }
    for (std::size_t i = 0; i < distinct; ++i) class_sizes_[seen[i]] = 0;
    if (distinct == words.size()) return query;
  }
  return std::nullopt;
}

std::vector<WordSet> classes_of(const AnswerTable& table, const WordSet& words, QueryNumber query) {
  std::vector<WordSet> by_answer;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::size_t answer = table.answer(words[i], query);
    if (answer >= by_answer.size()) by_answer.resize(answer + 1);
    by_answer[answer].push_back(words[i]);
  }
  std::erase_if(by_answer, [](const WordSet& one) { return one.empty(); });
  std::ranges::sort(by_answer, [](const WordSet& a, const WordSet& b) {
    return a.size() != b.size() ? a.size() > b.size() : a[0] < b[0];
  });
  return by_answer;
}

}  // namespace wordrec
