#include "pipeline/pipeline.hpp"

#include <fmt/format.h>

#include <set>

#include "support/system/stopwatch.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/threads/in_order.hpp"
#include "support/threads/ordered_tasks.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_reused_bytes = 1 << 20;
/// Its stack, and what the allocators keep for it.
constexpr std::size_t bytes_per_thread = 256 << 10;

/// A batch on its way through.
struct Parcel {
  std::unique_ptr<Batch> batch;
  Product product;
  std::uint64_t digest = 0, memory = 0;
  std::optional<double> share;
};

/// Times a serial stage, less the tasks that it did only because no other thread was free for them.
class SerialClock {
 public:
  [[nodiscard]] double seconds() const {
    return stopwatch_.seconds() - (OrderedTasks::shared_seconds() - shared_before_);
  }

 private:
  Stopwatch stopwatch_;
  double shared_before_ = OrderedTasks::shared_seconds();
};

void clear_for_reuse(Text& text) {
  if (text.size() > most_reused_bytes) text = {};
  text.resize(0);
}

class Pipeline {
 public:
  Pipeline(WordSource& source, const Job& job, Sink& sink, const PipelineOptions& options, Progress& progress)
      : source_(source),
        job_(job),
        options_(options),
        progress_(progress),
        sink_(sink),
        parcels_(std::min(Progress::most_lanes, 4 * thread_count() + 4)) {
    result_.resumed = sink_.totals();
  }

  PipelineResult run() {
    try {
      if (job_.check) source_.preview(job_.may_refuse, job_.check);
      // To wait for memory would idle a thread. Instead the flow stops, drains on all threads, and starts
      // again.
      do {
        flow();
      } while (waiting_);
      sink_.finish();
    } catch (const OutputError&) {
      sink_.abandon(true);
      throw;
    } catch (const Cancelled&) {
      sink_.abandon(true);
      throw;
    } catch (...) {
      sink_.abandon(false);
      throw;
    }
    result_.totals = sink_.totals();
    return result_;
  }

 private:
  void flow() {
    // The first parcel may be waiting from the flow before.
    const auto parcel = [this, first = parcels_sent_](std::size_t slot) -> Parcel& {
      return parcels_[(first + slot) % parcels_.size()];
    };
    run_in_order(parcels_.size(), {[&](std::size_t slot) { return read(parcel(slot)); },
                                   [&](std::size_t slot) { work(parcel(slot)); },
                                   [&](std::size_t slot, bool is_whole) {
                                     is_whole ? write(parcel(slot))
                                              : sink_.take_last_rows(parcel(slot).product);
                                   }});
  }

  bool read(Parcel& parcel) {
    if (!waiting_ && !fill(parcel)) return false;
    const std::uint64_t in_flight = memory_in_flight_;
    waiting_ =
        in_flight > 0 && in_flight + parcel.memory + thread_count() * bytes_per_thread > options_.max_memory;
    if (waiting_) return false;
    memory_in_flight_ += parcel.memory;
    ++parcels_sent_;
    return true;
  }

  bool fill(Parcel& parcel) {
    const SerialClock stopwatch;
    const std::uint64_t most_words = std::min(job_.words_per_batch, options_.most_words - words_read_);
    parcel.batch = most_words > 0 ? source_.next(most_words) : nullptr;
    result_.reading_seconds += stopwatch.seconds();
    if (!parcel.batch) {
      progress_.expect(letters_read_);
      return false;
    }
    words_read_ += parcel.batch->words;
    parcel.digest = source_.digest();
    parcel.share = source_.share_given();
    parcel.memory = parcel.batch->memory(job_.bytes_per_letter, job_.few_letters);
    if (parcel.memory > options_.most_for_a_word && parcel.batch->letters > 2 * batch_letters) {
      throw LimitError(fmt::format("a word of about {} may need {}, but only {} of memory is free{}",
                                   counted(parcel.batch->letters, "letter"),
                                   in_bytes(static_cast<double>(parcel.memory)),
                                   in_bytes(static_cast<double>(options_.most_for_a_word)),
                                   remedies({"cut it with " + option("window"), "use a larger machine"})));
    }
    letters_read_ += static_cast<double>(parcel.batch->letters);
    const auto resumed = static_cast<double>(result_.resumed.letters);
    if (parcel.share) progress_.expect((resumed + letters_read_) / *parcel.share - resumed);
    if (parcel.memory > options_.max_memory && parcel.batch->letters > 2 * batch_letters &&
        !std::exchange(warned_of_memory_, true) && options_.warn) {
      options_.warn(fmt::format(
          "a word may need {}, more than the limit of {}, so it runs alone{}",
          in_bytes(static_cast<double>(parcel.memory)), in_bytes(static_cast<double>(options_.max_memory)),
          remedies({"cut it with " + option("window"), "raise " + option("max-memory")})));
    }
    return true;
  }

  void work(Parcel& parcel) {
    const auto lane = static_cast<std::size_t>(&parcel - parcels_.data());
    if (job_.check) parcel.batch->preview(job_.may_refuse, job_.check);
    job_.process(*parcel.batch, parcel.product,
                 progress_.begin(lane, static_cast<double>(parcel.batch->letters)));
    progress_.end(lane);
  }

  void warn_of_doubts(std::span<const Coding> codings) {
    if (!options_.warn || std::exchange(last_codings_, codings.data()) == codings.data()) return;
    for (const Coding& coding : codings) {
      for (const auto& doubt : {coding.doubt(), job_.doubt_about ? job_.doubt_about(coding) : std::nullopt}) {
        if (doubt && doubts_.insert(*doubt).second) options_.warn(*doubt);
      }
    }
  }

  void write(Parcel& parcel) {
    const SerialClock stopwatch;
    warn_of_doubts(parcel.batch->codings);
    sink_.take(*parcel.batch, parcel.product, parcel.digest, parcel.share);
    parcel.batch.reset();
    parcel.product.totals = {};
    parcel.product.deliver = nullptr;
    clear_for_reuse(parcel.product.rows);
    clear_for_reuse(parcel.product.words);
    memory_in_flight_ -= parcel.memory;
    result_.writing_seconds += stopwatch.seconds();
  }

  WordSource& source_;
  const Job& job_;
  const PipelineOptions& options_;
  Progress& progress_;
  Sink& sink_;
  PipelineResult result_;
  std::vector<Parcel> parcels_;
  std::size_t parcels_sent_ = 0;
  std::uint64_t words_read_ = 0;
  double letters_read_ = 0;
  std::atomic<std::uint64_t> memory_in_flight_ = 0;
  bool waiting_ = false;  ///< The next parcel is filled, but there was no memory for it.
  bool warned_of_memory_ = false;
  const Coding* last_codings_ = nullptr;
  std::set<std::string> doubts_;
};

}  // namespace

PipelineResult run_pipeline(WordSource& source, const Job& job, Sink& sink, const PipelineOptions& options,
                            Progress& progress) {
  return Pipeline(source, job, sink, options, progress).run();
}

}  // namespace wordrec
