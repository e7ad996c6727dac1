#include "jobs/run_job.hpp"

#include <fmt/format.h>

#include <cmath>

#include "jobs/tracer.hpp"
#include "oracles/word_oracle.hpp"
#include "support/stopwatch.hpp"
#include "support/utf8.hpp"

namespace wordrec {
namespace {

std::vector<std::string_view> columns_for(const RunOptions& options) {
  std::vector<std::string_view> columns{
      "file",  "record",  "id",    "length",     "alphabet_size", "entropy",       "strategy",
      "model", "queries", "bound", "info_bound", "query_letters", "longest_query", "verified"};
  if (options.timing) columns.emplace_back("seconds");
  if (options.with_map) columns.emplace_back("map");
  if (options.format == TableFormat::jsonl) columns.emplace_back("phases");
  return columns;
}

/// Not much below the true size, and seldom far above it.
std::uint64_t estimate_trace_bytes(const Item& item, Model model, const Ledger& ledger) {
  constexpr double bytes_per_line = 80;
  const auto queries = static_cast<double>(ledger.total.queries);
  const auto letters = static_cast<double>(ledger.total.letters);
  const auto n = static_cast<double>(item.word.size());
  const double digits = model == Model::count ? std::min(0.15 * n * queries, letters * std::log10(n + 1)) : 0;
  const double bytes = bytes_per_line * queries +
                       letters * (item.alphabet.empty() || item.alphabet.back() < 0x80 ? 1 : 3) + digits;
  return static_cast<std::uint64_t>(std::min(bytes, 0x1p48));
}

/// For the time left: on a long word, the arithmetic of counts takes far longer than a yes/no game.
std::size_t effort_of(const Strategy& strategy) { return strategy.model() == Model::count ? 20 : 1; }

/// Whether a reader of FASTA gets this sequence line back as it is.
bool fasta_carries(const Item& item, std::string_view line) {
  const bool has_odd_letter = std::any_of(item.alphabet.begin(), item.alphabet.end(),
                                          [](char32_t c) { return c <= ' ' || c == '>'; });
  return !line.starts_with(';') && !line.starts_with('#') &&
         (!has_odd_letter ||
          std::none_of(line.begin(), line.end(), [](char c) { return (c >= 0 && c <= ' ') || c == '>'; }));
}

}  // namespace

/// Works through one batch.
class RunJob::Worker {
 public:
  Worker(const RunJob& job, Product& product)
      : options_(job.options_), product_(product), row_(job.layout_, product.rows) {
    for (const BuiltinStrategy* strategy : options_.strategies) {
      Game& game = games_.emplace_back();
      game.strategy = strategy;
      effort_ += effort_of(*strategy);
      game.name = as_field(options_.format, strategy->name());
      game.model = as_field(options_.format, model_name(strategy->model()));
    }
  }

  void process(const Item& item, ProgressReporter reporter) {
    const HiddenWord hidden(item.word, item.alphabet.size());
    if (hidden.size() != bounded_n_ || hidden.alphabet_size() != bounded_k_)
      find_bounds(hidden.size(), hidden.alphabet_size());
    if (hidden.size() < long_word) {
      for (Game& game : games_) play(game, hidden, {});
    } else {
      // Three games at a time stay within bytes_per_letter().
      parallel_for(games_.size(), 3, [&](std::size_t index) {
        play(games_[index], hidden, reporter.part(share_of(effort_of(*games_[index].strategy), effort_)));
      });
    }
    write_place(row_, item);
    row_.number(hidden.size());
    row_.number(hidden.alphabet_size());
    row_.decimal(std::max(0.0, hidden.entropy()), 6);
    const RowWriter::Start start = row_.so_far();
    for (const Game& game : games_) {
      row_.start_with(start);
      write_game(game, item);
    }
    if (options_.with_words) write_word(item);
  }

 private:
  struct Game {
    const BuiltinStrategy* strategy = nullptr;
    std::string name, model;  ///< As fields.
    strategy::Bound bound;
    Ledger ledger;
    Letters word;  ///< Kept only for --words-out.
    bool verified = false;
    double seconds = 0;
  };

  void find_bounds(std::size_t n, std::size_t k) {
    for (Game& game : games_) {
      game.strategy->check_alphabet(k);
      game.bound = game.strategy->bound(n, k);
    }
    info_bound_ = ceil_times_log2(n, k);
    bounded_n_ = n;
    bounded_k_ = k;
  }

  void play(Game& game, const HiddenWord& hidden, ProgressReporter reporter) {
    const auto stopwatch = options_.timing ? std::optional(Stopwatch()) : std::nullopt;
    static constexpr Ledger empty;  // Copying is quicker than the `rep stos` that clearing becomes.
    game.ledger = empty;
    GameState state(hidden, game.ledger, reporter);
    Letters word = game.strategy->play_fast(state);
    game.verified = same_word(word.view(), hidden.word());
    if (stopwatch) game.seconds = stopwatch->seconds();
    if (options_.with_words && &game == games_.data()) game.word = std::move(word);
  }

  void write_game(const Game& game, const Item& item) {
    const WideTally& total = game.ledger.total;
    row_.verbatim(game.name);
    row_.verbatim(game.model);
    row_.number(total.queries);
    if (game.bound) {
      row_.number(*game.bound);
    } else {
      row_.missing();
    }
    row_.number(info_bound_);
    row_.wide_number(total.letters);
    row_.number(total.longest);
    row_.verbatim(game.verified ? "true" : "false");
    if (options_.timing) row_.decimal(game.seconds, 9);
    if (options_.with_map) row_.text(item.coding.map().name());
    if (options_.format == TableFormat::jsonl) write_phases(game.ledger);
    row_.end_row();

    Totals& totals = product_.totals;
    ++totals.rows;
    totals.queries += total.queries;
    totals.failures += game.verified && total.queries <= game.bound.value_or(UINT64_MAX) ? 0 : 1;
    if (options_.with_trace)
      totals.trace_bytes += estimate_trace_bytes(item, game.strategy->model(), game.ledger);
  }

  void write_phases(const Ledger& ledger) {
    phases_.assign(1, '{');
    for (std::size_t phase = 0; phase < phase_names.size(); ++phase) {
      if (ledger.phases[phase] == 0) continue;
      const fmt::format_int queries(ledger.phases[phase]);
      phases_.append(phases_.size() > 1 ? ",\"" : "\"")
          .append(phase_names[phase])
          .append("\":")
          .append(queries.data(), queries.size());
    }
    phases_ += '}';
    row_.verbatim(phases_);
  }

  void write_word(const Item& item) {
    Text& out = product_.words;
    out.push_back('>');
    append(out, item.id);
    if (options_.with_map) append(out, " map=" + item.coding.map().name());
    out.push_back('\n');
    const std::size_t start = out.size();
    append_letters(out, games_[0].word.view(), item.alphabet);
    product_.totals.not_fasta += fasta_carries(item, view_of(out).substr(start)) ? 0 : 1;
    out.push_back('\n');
  }

  const RunOptions& options_;
  Product& product_;
  RowWriter row_;
  std::vector<Game> games_;
  std::size_t bounded_n_ = SIZE_MAX, bounded_k_ = 0;
  std::uint64_t info_bound_ = 0;
  std::size_t effort_ = 0;
  std::string phases_;
};

RunJob::RunJob(RunOptions options)
    : options_(std::move(options)), layout_(options_.format, columns_for(options_)) {}

std::string RunJob::settings() const {
  std::vector<std::string_view> names;
  names.reserve(options_.strategies.size());
  for (const BuiltinStrategy* strategy : options_.strategies) names.push_back(strategy->name());
  return fmt::format("command=run strategy={} format={} timing={}", fmt::join(names, ","),
                     table_format_names[static_cast<std::size_t>(options_.format)], options_.timing);
}

void RunJob::process(Batch& batch, Product& product, ProgressReporter reporter) const {
  Worker worker(*this, product);
  batch.visit([&](const Item& item) { worker.process(item, reporter_for(item, batch, reporter)); },
              product.totals, !options_.with_trace);
}

void RunJob::trace(Batch& batch, const Product& product, Output& output) const {
  Ledger ledger;
  const auto replay = [&](const Item& item) {
    std::string more;
    if (options_.trace_names_words)
      more = fmt::format(",\"file\":{},\"id\":{}", as_json(item.file), as_json(item.id));
    if (options_.with_map) more += fmt::format(",\"map\":{}", as_json(item.coding.map().name()));
    WordOracle oracle(item.word);
    for (const BuiltinStrategy* strategy : options_.strategies) {
      Tracer tracer(oracle, output, {item.record, strategy->name(), item.alphabet, more});
      QueryCounter counter(tracer, strategy->model(), item.alphabet.size(),
                           {item.word.size(), item.word.size(), std::nullopt}, ledger);
      static_cast<void>(strategy->play_plain(counter));
      tracer.flush();
    }
  };
  Totals counted_already;
  batch.visit(replay, counted_already, true);
  if (ledger.total.queries != product.totals.queries)
    throw std::logic_error("the trace and the rows disagree on the number of queries");
}

}  // namespace wordrec
