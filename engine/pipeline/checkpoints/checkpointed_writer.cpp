#include "pipeline/checkpoints/checkpointed_writer.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>

#include "support/numbers/random.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

using namespace std::chrono_literals;

/// Files up to these sizes are identified by their whole content. A shard should read little outside its
/// stretch.
constexpr std::uint64_t hashed_for_resume = 32 << 20;
constexpr std::uint64_t hashed_for_shards = 1 << 20;

/// The first word in which two lists of settings differ.
std::string first_difference(const std::string& earlier, const std::string& now) {
  const std::vector<std::string_view> then_words = split(earlier, ' ');
  const std::vector<std::string_view> now_words = split(now, ' ');
  const auto [then_word, now_word] =
      std::mismatch(then_words.begin(), then_words.end(), now_words.begin(), now_words.end());
  return fmt::format("it had {}, this has {}", then_word == then_words.end() ? "fewer" : *then_word,
                     now_word == now_words.end() ? "fewer" : *now_word);
}

}  // namespace

CheckpointedWriter::CheckpointedWriter(WordSource& source, TableSpec spec, const TableFile& options,
                                       Warn warn)
    : source_(source), spec_(std::move(spec)), options_(options), warn_(std::move(warn)) {
  const std::array<std::string, 3> names{options.out_file, options.words_out, options.trace};
  check_distinct(source.files(), names);
  outputs_.push_back(&rows_.emplace(options.out_file, spec_.kind));
  if (!options.words_out.empty()) outputs_.push_back(&words_.emplace(options.words_out, Output::Kind::words));
  if (!options.trace.empty()) outputs_.push_back(&trace_.emplace(options.trace));

  state_.settings = fmt::format("{} {}", spec_.settings, source.settings());
  if (options.shard) {
    shard_job_ = mix(crc64(0, state_.settings), source.identify(hashed_for_shards));
    state_.settings += fmt::format(" shard={}/{}", options.shard->index, options.shard->count);
    // Only rows are renumbered by `merge`.
    source.restrict_to(*options.shard, outputs_.size() == 1);
  }
  if (std::all_of(outputs_.begin(), outputs_.end(),
                  [](const Output* output) { return output->is_staged(); })) {
    checkpoint_path_ = companion_of(rows_->target(), checkpoint_ending);
    state_.settings +=
        fmt::format(" words-out={} trace={}", as_json(options.words_out), as_json(options.trace));
    state_.inputs = source.identify(hashed_for_resume);
    source.keep_digest();
  } else if (options.resume) {
    throw UsageError(fmt::format("{} needs every output to be a regular file; name one with {}",
                                 option("resume"), option("out-file", {}, 'o')));
  }

  resumed_ = has_header_ = options.resume && resume();
  if (resumed_) return;
  if (!checkpoint_path_.empty() && unlink(checkpoint_path_.c_str()) == 0 && !options.resume && warn_) {
    warn_(fmt::format("{}: starting again, over an unfinished run that {} would have continued",
                      shown_name(options.out_file), option("resume")));
  }
  for (Output* output : outputs_) output->start();
}

bool CheckpointedWriter::resume() {
  const std::optional<Checkpoint> earlier = Checkpoint::load(checkpoint_path_);
  if (!earlier) return false;
  const auto refuse = [&](const std::string& why) {
    throw InputError(fmt::format(
        "{}: cannot resume: {}; repeat the earlier command on the same input, or start again without {}",
        shown_name(options_.out_file), why, option("resume")));
  };
  if (earlier->settings != state_.settings || earlier->outputs.size() != outputs_.size()) {
    refuse(fmt::format("the options differ from those of the unfinished run ({})",
                       first_difference(earlier->settings, state_.settings)));
  }
  if (earlier->inputs != state_.inputs) refuse("the input files have changed, or have other names");
  for (std::size_t i = 0; i < outputs_.size(); ++i) {
    if (outputs_[i]->restore(earlier->outputs[i])) continue;
    if (warn_)
      warn_(fmt::format("{}: the partial output is missing or damaged, so the run starts again",
                        shown_name(outputs_[i]->target())));
    return false;
  }
  for (Output* output : outputs_) output->keep_partial();
  if (source_.skip(earlier->totals.words) < earlier->totals.words || source_.digest() != earlier->digest)
    refuse("the input differs from what the unfinished run read");
  for (const std::string_view name : spec_.own_strategies) {
    if (!warn_) break;
    warn_(
        fmt::format("{}: the rows of the first {} are from an earlier run, and wordrec cannot tell whether "
                    "the strategy '{}' is still the same; if it has changed, start again without {}",
                    shown_name(options_.out_file), counted(earlier->totals.words, "word"),
                    utf8::printable(name), option("resume")));
  }
  state_ = *earlier;
  state_.outputs.clear();
  return true;
}

void CheckpointedWriter::prepare_rows(std::string_view rows) {
  if (!std::exchange(has_header_, true)) write_rows(spec_.header);
  if (options_.before_rows) options_.before_rows();
  if (options_.shard) state_.rows_crc = crc64(state_.rows_crc, rows);
}

void CheckpointedWriter::write_rows(std::string_view rows) {
  prepare_rows(rows);
  rows_->write(rows);
}

void CheckpointedWriter::check_trace_size(std::optional<double> share) const {
  const auto so_far = static_cast<double>(state_.totals.trace_bytes);
  const auto limit = static_cast<double>(options_.max_trace);
  const double projected = so_far / share.value_or(1);
  // The words to come may be cheaper, so a projection must be far over.
  if (so_far <= limit && projected <= 4 * limit) return;
  throw LimitError(fmt::format(
      "the trace would be too large: about {}, past the limit of {}{}", in_bytes(projected), in_bytes(limit),
      remedies({"trace fewer words or strategies", "cut the words with " + option("window"),
                "raise " + option("max-trace")})));
}

void CheckpointedWriter::take(Batch& batch, BatchResult& result, std::uint64_t digest,
                              std::optional<double> share) {
  add_to_totals(state_.totals, batch, result);
  state_.digest = digest;
  if (trace_) {
    check_trace_size(share);
    // While a count waits for its parts, this thread must not start on another batch.
    isolated([&] { spec_.trace(batch, result, *trace_); });
  }
  if (words_) words_->take(result.words);
  prepare_rows(view_of(result.rows));
  rows_->take(result.rows);
  if (!checkpoint_path_.empty()) save_if_due();
}

void CheckpointedWriter::take_last_rows(const BatchResult& result) {
  if (!rows_->is_staged() && !result.rows.empty()) write_rows(view_of(result.rows));
}

void CheckpointedWriter::save_if_due() {
  const Clock::time_point now = Clock::now();
  if (now < next_save_) return;
  const bool durable = is_long_run();
  state_.outputs.clear();
  for (Output* output : outputs_) state_.outputs.push_back(output->save(durable));
  state_.save(checkpoint_path_, rows_->partial(), durable);
  saved_ = true;
  // A kill then loses a small share of the work, and saving takes a small share of the time.
  const Clock::duration pause = durable ? 10s : std::max<Clock::duration>(100ms, (now - started_) / 20);
  next_save_ = Clock::now() + std::max(pause, 20 * (Clock::now() - now));
}

void CheckpointedWriter::finish() {
  write_rows({});
  if (options_.shard) {
    const Totals& totals = state_.totals;
    rows_->write(ShardFooter{*options_.shard, shard_job_, options_.format, state_.rows_crc, totals.words,
                             totals.letters, totals.rows, totals.failures, totals.shifted_rows,
                             source_.span()}
                     .line());
  }
  for (Output* output : outputs_) output->finish();
  finished_ = true;
  for (Output* output : outputs_) output->keep_partial();
  // The rows come last, so that once they are there the run is over. A failure does not hold back the others.
  std::string failures;
  for (auto output = outputs_.rbegin(); output != outputs_.rend(); ++output) {
    try {
      (*output)->publish();
    } catch (const OutputError& error) {
      failures.append(failures.empty() ? "" : ". ").append(error.what());
    }
  }
  if (!failures.empty()) throw OutputError(failures);
  if (checkpoint_path_.empty()) return;
  unlink(checkpoint_path_.c_str());
  // Left if a run was killed while saving.
  unlink(companion_of(checkpoint_path_, partial_ending).c_str());
}

double CheckpointedWriter::seconds_in_files() const {
  double seconds = 0;
  for (const Output* output : outputs_) seconds += output->seconds_in_file();
  return seconds;
}

void CheckpointedWriter::abandon(bool input_is_good) {
  // The checkpoint of a run that has taken over is not ours to touch.
  if (finished_ || !rows_->is_ours()) return;
  if (resumed_ || (saved_ && (input_is_good || Clock::now() - started_ > 2s))) {
    for (Output* output : outputs_) output->keep_partial();
    if (warn_)
      warn_(fmt::format("the finished work is kept in {}, for {}", shown_name(rows_->partial()),
                        option("resume")));
  } else if (saved_) {
    unlink(checkpoint_path_.c_str());
  }
}

std::string settings_of_unfinished_run(const TableFile& table) {
  const Destination destination = destination_of(table.out_file);
  if (destination.descriptor) return {};
  return Checkpoint::load(companion_of(destination.path, checkpoint_ending)).value_or(Checkpoint{}).settings;
}

}  // namespace wordrec
