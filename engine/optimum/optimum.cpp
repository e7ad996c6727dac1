#include "wordrec/optimum.hpp"

#include <fmt/format.h>

#include "optimum/decision_tree.hpp"
#include "session/session.hpp"
#include "support/numbers/share.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

/// An estimate from above: the table, two trees, and for each thread a surveyor, two memos and a path.
double bytes_for(Model model, const AnswerTable::Size& size, std::size_t k, std::size_t n) {
  // Each set on a path keeps its divisions and its classes. Over many letters a query may rule out only one,
  // so the sets hold the words over k, k - 1, ... letters, which is about k / (n + 1) times all words.
  const double whole_sets = 2 + static_cast<double>(k) / static_cast<double>(n + 1);
  const double path = whole_sets * (sizeof(Division) * size.queries + 4 * sizeof(WordNumber) * size.words);
  const bool sorts_answers = model == Model::count || model == Model::factor_count;
  const double for_thread = path + 48 * size.queries + (sorts_answers ? 2 * size.entries : 0) +
                            std::min(2.0 * TreeSearch::memo_bytes, 4096 * size.entries);
  return 6 * size.entries + (600 + 4 * static_cast<double>(n)) * size.words +
         static_cast<double>(thread_count()) * for_thread;
}

void check_size(Model model, std::size_t k, std::size_t n, std::uint64_t max_memory) {
  if (k == 0 || k > max_alphabet_size)
    bad_value("alphabet-size", std::to_string(k),
              fmt::format("a whole number from 1 to {}", max_alphabet_size));
  const AnswerTable::Size size = AnswerTable::size_of(model, k, n);
  const std::string what = fmt::format("{} queries on the {}^{} words", model_name(model), k, n);
  if (!size.is_addressable())
    throw LimitError(fmt::format("{} have too many answers to search; use a smaller {} or {}", what,
                                 option("length"), option("alphabet-size")));
  const double bytes = bytes_for(model, size, k, n);
  if (bytes <= static_cast<double>(max_memory)) return;
  throw LimitError(fmt::format(
      "{} may need {}, but {} are allowed; use a smaller {} or fewer {}, or raise {}", what, in_bytes(bytes),
      in_bytes(static_cast<double>(max_memory)), option("length"), option("threads"), option("max-memory")));
}

/// Brings the two bounds together while its steps last.
class BoundSearch {
 public:
  BoundSearch(Optimum& found, std::uint64_t max_steps)
      : found_(found), table_(found.model, found.alphabet_size, found.length), steps_left_(max_steps) {}

  void run(ProgressReporter reporter) {
    start();
    ground_.steps = reporter;
    // A little from below, where the first refutations are cheap. Then from above, where the first trees are.
    const std::uint64_t quick = steps_left_ / 16;
    while (is_open() && settle(found_.at_least, std::min(quick, steps_left_))) {
    }
    while (is_open() && settle(found_.at_most - 1,
                               found_.at_least + 1 == found_.at_most ? steps_left_ : steps_left_ / 4 * 3)) {
    }
    while (is_open() && settle(found_.at_least, steps_left_)) {
    }
  }

 private:
  /// The first bounds cost no steps: one by counting, and the tree of the most even divisions.
  void start() {
    const std::size_t words = ground_.all.size();
    while (ground_.first_survey.reach.capacity(found_.at_least, words) < words) ++found_.at_least;
    accept(TreeSearch::run(ground_, words, UINT64_MAX).plan);
  }

  [[nodiscard]] bool is_open() const { return found_.at_least < found_.at_most && steps_left_ > 0; }

  /// False if the steps run out.
  bool settle(std::size_t queries, std::uint64_t max_steps) {
    const TreeSearch::Finding finding = TreeSearch::run(ground_, queries, max_steps);
    steps_left_ -= finding.steps;
    if (finding.verdict == TreeSearch::Verdict::found) accept(finding.plan);
    if (finding.verdict == TreeSearch::Verdict::impossible) found_.at_least = queries + 1;
    return finding.verdict != TreeSearch::Verdict::out_of_steps;
  }

  void accept(const QueryPlan& plan) {
    found_.tree = tree_of(ground_, plan);
    found_.at_most = play_every_word(found_.tree, found_.model, found_.alphabet_size, found_.length);
  }

  Optimum& found_;
  AnswerTable table_;
  SearchGround ground_{table_};
  std::uint64_t steps_left_;
};

}  // namespace

void check_optimum(Model model, std::size_t alphabet_size, std::size_t length, const Control& control) {
  Session session(control);
  session.execute([&] { check_size(model, alphabet_size, length, session.max_memory()); });
}

Optimum optimum(Model model, std::size_t alphabet_size, std::size_t length, const OptimumLimits& limits,
                const Control& control) {
  Optimum found{model, alphabet_size, length, 0, 0, {}};
  Session session(control);
  session.execute([&] {
    check_size(model, alphabet_size, length, session.max_memory());
    if (alphabet_size == 1 || length == 0) {
      found.tree.push_back({Word(length), {}});
      return;
    }
    const auto steps = static_cast<double>(limits.max_steps);
    session.progress().expect(steps);
    BoundSearch(found, limits.max_steps).run(session.progress().begin(0, steps).part(share_of(1, steps)));
  });
  return found;
}

}  // namespace wordrec
