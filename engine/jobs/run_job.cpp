// Plays each strategy against each word: run() of wordrec/run.hpp.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "game/work_limit.hpp"
#include "jobs/corpus_shape.hpp"
#include "jobs/run_table.hpp"
#include "jobs/tracer.hpp"
#include "output/transcript.hpp"
#include "pipeline/pipeline.hpp"
#include "support/numbers/float_scope.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/run.hpp"
#include "words/shuffler.hpp"

namespace wordrec {
namespace {

/// Not much below the true size, and seldom far above it.
std::uint64_t estimate_trace_bytes(const Item& item, Model model, const Ledger& ledger) {
  constexpr double bytes_per_line = 80;
  const auto queries = static_cast<double>(ledger.total.queries);
  const auto letters = static_cast<double>(ledger.total.letters);
  const auto n = static_cast<double>(item.word.size());
  const double digits = model == Model::count ? std::min(0.15 * n * queries, letters * std::log10(n + 1)) : 0;
  const Symbols& symbols = item.alphabet.symbols;
  const double symbol_bytes = symbols.are_tokens()                                               ? 6
                              : symbols.code_points.empty() || symbols.code_points.back() < 0x80 ? 1
                                                                                                 : 3;
  const double bytes =
      bytes_per_line * queries + letters * symbol_bytes * static_cast<double>(item.alphabet.width) + digits;
  return static_cast<std::uint64_t>(std::min(bytes, 0x1p48));
}

PlayPlan plan_for(const RunOptions& options, const CorpusShape& shape, int release = INT_MAX) {
  shape.check_tuples(max_wide_alphabet_size);
  PlayPlan plan{choose_strategies(options.strategies, shape.most_letters, release), options.timing};
  plan.max_work = options.max_work;
  plan.whole_answers = options.whole_answers;
  plan.strategies.insert(plan.strategies.end(), options.own_strategies.begin(), options.own_strategies.end());
  if (plan.strategies.empty() || std::count(plan.strategies.begin(), plan.strategies.end(), nullptr) > 0)
    throw UsageError("there is no strategy to play, or one is null; name at least one");
  return plan;
}

ShufflePlan shuffles_of(const RunOptions& options) {
  if (options.shuffles > most_shuffles)
    bad_value("shuffles", std::to_string(options.shuffles),
              fmt::format("a whole number up to {}", most_shuffles));
  if (options.shuffle_keeps == 0) bad_value("shuffle-keeps", "0", "a length of at least 1");
  return {.count = options.shuffles, .keeps = options.shuffle_keeps, .seed = options.seed};
}

/// Rows are told apart by their strategy's name alone.
void warn_of_shared_names(const PlayPlan& plan, const Control& control) {
  for (const Strategy* strategy : plan.strategies) {
    const auto shares_name = [&](const Strategy* other) {
      return other != strategy && other->name() == strategy->name();
    };
    if (control.on_warning &&
        (std::ranges::any_of(plan.strategies, shares_name) || std::ranges::any_of(strategies(), shares_name)))
      return control.on_warning(
          fmt::format("two strategies have the name '{}', so summaries will pool their rows; rename yours",
                      utf8::printable(strategy->name())));
  }
}

Job job_of(const PlayPlan& plan, ShufflePlan shuffles, const Control& control,
           decltype(Job::process) process) {
  warn_of_shared_names(plan, control);
  // More threads hold more parts of a word at once.
  Job job{std::move(process), (control.threads != 0 ? control.threads : thread_count()) <= 8
                                  ? game_bytes_per_letter
                                  : game_bytes_per_letter * 4 / 3};
  for (const Strategy* strategy : plan.strategies) {
    if (const BuiltinStrategy* builtin = as_builtin(*strategy)) {
      job.few_letters = std::min(job.few_letters, builtin->info().few_letters);
      job.most_table_bytes = std::max(job.most_table_bytes, builtin->info().most_table_bytes);
    }
  }
  if (shuffles.count > 0) {
    job.copies += shuffles.count;
    job.bytes_per_letter += Shuffler::bytes_per_letter(shuffles.keeps);
    job.words_per_batch = ceil_div(batch_words, job.copies);
  }
  job.may_refuse = [&plan](std::size_t n, std::size_t k) {
    return !fits_work(plan.strategies, {n, k}, plan.max_work);
  };
  job.check = [&plan](const Item& item) {
    check_work(plan.strategies, GameSize(HiddenWord(item.word, item.alphabet.size)), plan.max_work);
  };
  return job;
}

/// Counts the rows that have failed, and words the first few.
void note_failure(const Item& item, const GameResult& game, AnyView returned, const ShuffledGames& shuffled,
                  Totals& totals) {
  ++totals.failures;
  const std::string strategy = utf8::printable(game.strategy->name());
  const auto named = [&](const ShuffledGames::Failure* shuffle) {
    return fmt::format("{}'{}'", shuffle != nullptr ? fmt::format("shuffle {} of ", shuffle->number) : "",
                       utf8::printable(item.id));
  };
  if ((!game.verified || shuffled.wrong_word) && totals.wrong_words.note()) {
    const ShuffledGames::Failure* shuffle = game.verified ? shuffled.wrong_word.get() : nullptr;
    totals.wrong_words.first.push_back(fmt::format(
        "{} got {} wrong: {}", strategy, named(shuffle),
        shuffle != nullptr ? first_difference(shuffle->hidden.view(), shuffle->returned.view(), item.alphabet)
                           : first_difference(item.word, returned, item.alphabet)));
  }
  const bool is_over = game.ledger.total.queries > game.bound.value_or(UINT64_MAX);
  if ((is_over || shuffled.broken_bound) && totals.first_broken_bound.empty()) {
    const ShuffledGames::Failure* shuffle = is_over ? nullptr : shuffled.broken_bound.get();
    totals.first_broken_bound = fmt::format("{} asked {} queries for {}, past its bound of {}", strategy,
                                            shuffle != nullptr ? shuffle->queries : game.ledger.total.queries,
                                            named(shuffle), game.bound.value_or(0));
  }
}

/// Calls on_word(item, player) after the games of each word. The words are gone afterwards, unless `keep`.
template <class OnWord>
void play_batch(const PlayPlan& plan, ShufflePlan shuffles, Batch& batch, Totals& totals,
                ProgressReporter reporter, bool keep, const OnWord& on_word) {
  ShufflePlayer player(plan, shuffles, batch.lanes);
  const ShuffledGames none;
  batch.counts_strays = true;
  const auto play = [&](const Item& item) {
    player.play(item, reporter_for(item, batch, reporter));
    const std::span<const GameResult> games = player.own().games();
    for (std::size_t index = 0; index < games.size(); ++index) {
      ++totals.rows;
      totals.queries += games[index].ledger.total.queries;
      const ShuffledGames& shuffled = shuffles.count > 0 ? player.shuffled()[index] : none;
      if (games[index].is_failure() || shuffled.wrong_word || shuffled.broken_bound)
        note_failure(item, games[index], player.own().word_of(index), shuffled, totals);
    }
    on_word(item, player);
  };
  batch.visit(play, totals, !keep);
}

/// The games of a batch, kept until it is their turn to become rows.
struct PlayedWords {
  std::vector<std::pair<Place, WordFacts>> words;
  std::vector<GameResult> games;
  std::vector<ShuffledGames> shuffled;  ///< For each game, if there are shuffles.

  void deliver(const PlayPlan& plan, const std::function<void(const RunRow&)>& on_row) const {
    // One row for each strategy, so that its name and its buffers stay.
    std::vector<RunRow> rows(plan.strategies.size());
    for (std::size_t index = 0; index < rows.size(); ++index) {
      rows[index].strategy = plan.strategies[index]->name();
      rows[index].model = plan.strategies[index]->model();
    }
    const GameResult* game = games.data();
    for (const auto& [place, facts] : words) {
      stop_if_cancelled();
      for (RunRow& row : rows) {
        place.fill(row);
        fill(row, facts, *game);
        if (plan.timing) row.seconds = game->seconds;
        if (!shuffled.empty()) fill(row, shuffled[game - games.data()]);
        on_row(row);
        ++game;
      }
    }
  }

  static void fill(RunRow& row, const WordFacts& facts, const GameResult& game) {
    const GameTally& total = game.ledger.total;
    row.length = facts.length;
    row.alphabet_size = facts.alphabet_size;
    row.entropy = facts.entropy;
    row.info_bound = facts.info_bound;
    row.queries = total.queries;
    row.bound = game.bound;
    mpz_set_ui(row.query_letters.get_mpz_t(), static_cast<std::uint64_t>(total.letters));
    if (total.letters > UINT64_MAX) row.query_letters = to_mpz(total.letters);
    row.longest_query = total.longest;
    row.verified = game.verified;
    game.list_phases(row.phases);
  }

  static void fill(RunRow& row, const ShuffledGames& games) {
    row.verified = row.verified && !games.wrong_word;
    row.shuffles = games.games;
    row.shuffled_mean = games.mean();
    row.shuffled_sd = games.standard_deviation();
  }
};

/// Plays the batch again by spelled-out queries, and writes each query with its answer.
void trace_batch(const PlayPlan& plan, const CorpusShape& shape, Batch& batch, const BatchResult& result,
                 Output& output) {
  std::uint64_t queries = 0;
  const auto replay = [&](const Item& item) {
    std::string more;
    if (shape.repeats_records)
      more = fmt::format(",\"file\":{},\"id\":{}", as_json(item.file), as_json(item.id));
    if (shape.has_maps) more += fmt::format(",\"map\":{}", as_json(item.coding.map().name()));
    if (item.has_tuples) more += fmt::format(",\"tuple\":{}", item.alphabet.width);
    for (const Strategy* strategy : plan.strategies) {
      Tracer tracer(output, {item.record, strategy->name(), strategy->model(), item.alphabet, more});
      const QueryCounter::Observer write = std::bind_front(&Tracer::write, &tracer);
      const FloatScope floats;  // A caller's strategy may leave other modes behind.
      Bill bill;
      static_cast<void>(Contender(*strategy).play_spelled_out(
          item.word, item.alphabet.size, {.spelling = &item.alphabet, .observer = &write}, bill));
      queries += bill.ledger.total.queries;
      tracer.flush();
    }
  };
  Totals counted_already;
  batch.visit(replay, counted_already, true);
  if (queries != result.totals.queries)
    throw UsageError(
        "a trace plays each game again, and that took other queries; a strategy that draws random numbers "
        "must seed them in each game");
}

std::string settings_of(const PlayPlan& plan, TableFormat format) {
  std::vector<std::string_view> names;
  names.reserve(plan.strategies.size());
  for (const Strategy* strategy : plan.strategies) names.push_back(strategy->name());
  return fmt::format("command=run strategy={} format={} timing={}", fmt::join(names, ","),
                     table_format_names[static_cast<std::size_t>(format)], plan.timing);
}

/// "all" has grown. A run that an earlier release began goes on with the strategies that it stood for then.
PlayPlan plan_to_resume(const RunOptions& options, const CorpusShape& shape, const TableFile& table) {
  const std::string earlier = settings_of_unfinished_run(table);
  for (const BuiltinStrategy* strategy : builtin_strategies()) {
    PlayPlan plan = plan_for(options, shape, strategy->info().since);
    if (earlier.starts_with(settings_of(plan, table.format))) return plan;
  }
  return plan_for(options, shape);
}

}  // namespace

BatchReport run(const Corpus& corpus, const RunOptions& options,
                const std::function<void(const RunRow&)>& on_row, const Control& control) {
  const PlayPlan plan = plan_for(options, CorpusShape(corpus));
  const ShufflePlan shuffles = shuffles_of(options);
  const auto process = [&](Batch& batch, BatchResult& result, ProgressReporter reporter) {
    const auto played = std::make_shared<PlayedWords>();
    played->words.reserve(batch.words * batch.items_per_word);
    played->games.reserve(played->words.capacity() * plan.strategies.size());
    result.deliver = [&plan, &on_row, played] { played->deliver(plan, on_row); };
    const auto keep = [&](const Item& item, const ShufflePlayer& player) {
      const Player& own = player.own();
      played->games.insert(played->games.end(), own.games().begin(), own.games().end());
      played->shuffled.insert(played->shuffled.end(), player.shuffled().begin(), player.shuffled().end());
      played->words.emplace_back(Place(item), own.facts());
    };
    play_batch(plan, shuffles, batch, result.totals, reporter, false, keep);
  };
  return run_pipeline(corpus, job_of(plan, shuffles, control, process), to_caller, control);
}

BatchReport run(const Corpus& corpus, const RunOptions& options, const TableFile& table,
                const Control& control) {
  const CorpusShape shape(corpus);
  PlayPlan plan = table.resume ? plan_to_resume(options, shape, table) : plan_for(options, shape);
  plan.keeps_word = !table.words_out.empty();
  const ShufflePlan shuffles = shuffles_of(options);
  OptionalColumns optional = shape.columns(plan.timing);
  optional.shuffles = shuffles.count > 0;
  const RunTable columns(plan, table.format, optional);
  const bool traces = !table.trace.empty();
  const auto process = [&](Batch& batch, BatchResult& result, ProgressReporter reporter) {
    RunTableWriter writer(columns, result.rows);
    Totals& totals = result.totals;
    play_batch(plan, shuffles, batch, totals, reporter, traces,
               [&](const Item& item, const ShufflePlayer& player) {
                 const Player& own = player.own();
                 writer.write(item, own.facts(), own.games(), player.shuffled());
                 if (plan.keeps_word && !write_found_word(item, own.word_of(0), result.words))
                   ++totals.not_fasta;
                 if (!traces) return;
                 for (const GameResult& game : own.games())
                   totals.trace_bytes += estimate_trace_bytes(item, game.strategy->model(), game.ledger);
               });
  };
  const auto trace = [&](Batch& batch, const BatchResult& result, Output& output) {
    trace_batch(plan, shape, batch, result, output);
  };
  TableSpec spec{columns.layout.header(), settings_of(plan, table.format), trace};
  if (shuffles.count > 0)
    spec.settings +=
        fmt::format(" shuffles={} shuffle-keeps={} seed={}", shuffles.count, shuffles.keeps, shuffles.seed);
  for (const Strategy* strategy : plan.strategies) {
    if (std::ranges::count(strategies(), strategy) == 0) spec.own_strategies.push_back(strategy->name());
  }
  return run_pipeline(corpus, job_of(plan, shuffles, control, process), to_table(std::move(spec), table),
                      control);
}

}  // namespace wordrec
