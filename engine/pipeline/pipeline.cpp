#include "pipeline/pipeline.hpp"

#include <fmt/format.h>

#include <set>

#include "pipeline/closing.hpp"
#include "support/system/stopwatch.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/threads/in_order.hpp"
#include "support/threads/ordered_tasks.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_kept_row_bytes = 1 << 20;
/// Its stack, its share of the chunks and rows on their way, and what the allocators keep for it.
constexpr std::size_t bytes_per_thread = 4 << 20;
constexpr std::size_t table_bytes_per_letter = 128;

/// A batch on its way through.
struct Parcel {
  std::unique_ptr<Batch> batch;
  BatchResult result;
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
  if (text.size() > most_kept_row_bytes) text = {};
  text.resize(0);
}

class Pipeline {
 public:
  Pipeline(const Corpus& corpus, const Job& job, const OpenSink& open_sink, Session& session,
           std::uint64_t most_words)
      : source_(open_source(corpus, session)),
        sink_(open_sink(*source_, session)),
        job_(job),
        session_(session),
        warn_(session.warn()),
        progress_(session.progress()),
        most_words_(most_words),
        resumed_(sink_->totals()),
        parcels_(std::min(Progress::most_lanes, 4 * thread_count() + 4)) {}

  BatchReport run() {
    try {
      if (job_.check) source_->preview(job_.may_refuse, job_.check);
      // To wait for memory would idle a thread. Instead the flow stops, drains on all threads, and starts
      // again.
      do {
        flow();
      } while (waiting_);
      sink_->finish();
    } catch (const OutputError&) {
      sink_->abandon(true);
      throw;
    } catch (const Cancelled&) {
      sink_->abandon(true);
      throw;
    } catch (...) {
      sink_->abandon(false);
      throw;
    }
    BatchReport report = closing_report(sink_->totals(), warn_);
    report.resumed_words = resumed_.words;
    report.reading_seconds = reading_seconds_;
    report.writing_seconds = writing_seconds_ + sink_->seconds_in_files();
    return report;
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
                                              : sink_->take_last_rows(parcel(slot).result);
                                   }});
  }

  /// To read the machine's limits takes longer than a few short words, so it waits until they matter.
  /// `bytes_read` are in memory by then, and count as free, since the need of their batch includes them.
  const MemoryBudget& budget(std::uint64_t bytes_read = 0) {
    if (!budget_) budget_ = session_.memory_budget(bytes_read);
    return *budget_;
  }

  bool read(Parcel& parcel) {
    if (!waiting_ && !fill(parcel)) return false;
    const std::uint64_t in_flight = memory_in_flight_;
    waiting_ =
        in_flight > 0 && in_flight + parcel.memory + thread_count() * bytes_per_thread > budget().in_flight;
    if (waiting_) return false;
    memory_in_flight_ += parcel.memory;
    ++parcels_sent_;
    return true;
  }

  bool fill(Parcel& parcel) {
    const SerialClock stopwatch;
    const std::uint64_t most_words = std::min(job_.words_per_batch, most_words_ - words_read_);
    parcel.batch = most_words > 0 ? source_->next(most_words) : nullptr;
    reading_seconds_ += stopwatch.seconds();
    if (!parcel.batch) {
      progress_.expect(letters_read_);
      return false;
    }
    words_read_ += parcel.batch->words;
    parcel.digest = source_->digest();
    parcel.share = source_->share_given();
    parcel.memory =
        parcel.batch->memory(job_.bytes_per_letter, job_.few_letters) +
        std::min<std::uint64_t>(job_.most_table_bytes, table_bytes_per_letter * parcel.batch->letters);
    if (parcel.batch->letters > 2 * batch_letters) check_long_word(parcel);
    letters_read_ += static_cast<double>(parcel.batch->letters);
    const auto resumed = static_cast<double>(resumed_.letters);
    if (parcel.share) progress_.expect((resumed + letters_read_) / *parcel.share - resumed);
    allow_lanes(parcel);
    return true;
  }

  void check_long_word(const Parcel& parcel) {
    const auto [in_flight, for_a_word] = budget(parcel.batch->letters);
    const std::string need = in_bytes(static_cast<double>(parcel.memory));
    if (parcel.memory > for_a_word) {
      throw LimitError(fmt::format("a word of about {} may need {}, but only {} of memory is free{}",
                                   counted(parcel.batch->letters, "letter"), need,
                                   in_bytes(static_cast<double>(for_a_word)),
                                   remedies({"cut it with " + option("window"), "use a larger machine"})));
    }
    if (parcel.memory > in_flight && !std::exchange(warned_of_memory_, true)) {
      warn_(fmt::format("a word may need {}, more than the limit of {}, so it runs alone{}", need,
                        in_bytes(static_cast<double>(in_flight)),
                        remedies({"cut it with " + option("window"), "raise " + option("max-memory")})));
    }
  }

  void allow_lanes(Parcel& parcel) {
    Batch& batch = *parcel.batch;
    // Short words keep the threads busy as they are.
    if (batch.letters <= 2 * batch_letters && batch.letters < batch.words * long_word) return;
    batch.lanes = std::clamp<std::uint64_t>(budget().in_flight / std::max<std::uint64_t>(parcel.memory, 1), 1,
                                            std::min<std::uint64_t>(job_.copies, thread_count()));
    parcel.memory *= batch.lanes;
  }

  void work(Parcel& parcel) {
    const auto lane = static_cast<std::size_t>(&parcel - parcels_.data());
    if (job_.check) parcel.batch->preview(job_.may_refuse, job_.check);
    job_.process(*parcel.batch, parcel.result,
                 progress_.begin(lane, static_cast<double>(parcel.batch->letters)));
    progress_.end(lane);
  }

  void warn_of_doubts(std::span<const Coding> codings) {
    if (std::exchange(last_codings_, codings.data()) == codings.data()) return;
    for (const Coding& coding : codings) {
      for (const auto& doubt : {coding.doubt(), job_.doubt_about ? job_.doubt_about(coding) : std::nullopt}) {
        if (doubt && doubts_.insert(*doubt).second) warn_(*doubt);
      }
    }
  }

  void write(Parcel& parcel) {
    const SerialClock stopwatch;
    warn_of_doubts(parcel.batch->codings);
    sink_->take(*parcel.batch, parcel.result, parcel.digest, parcel.share);
    parcel.batch.reset();
    parcel.result.totals = {};
    parcel.result.deliver = nullptr;
    clear_for_reuse(parcel.result.rows);
    clear_for_reuse(parcel.result.words);
    memory_in_flight_ -= parcel.memory;
    writing_seconds_ += stopwatch.seconds();
  }

  std::unique_ptr<WordSource> source_;
  std::unique_ptr<Sink> sink_;
  const Job& job_;
  const Session& session_;
  const Warn& warn_;
  Progress& progress_;
  std::optional<MemoryBudget> budget_;
  std::uint64_t most_words_;
  Totals resumed_;  ///< What an earlier run had done.
  /// Spent in the two stages that take one batch at a time.
  double reading_seconds_ = 0, writing_seconds_ = 0;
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

BatchReport run_pipeline(const Corpus& corpus, const Job& job, const OpenSink& open_sink,
                         const Control& control, std::uint64_t most_words) {
  Session session(control);
  session.fit_threads_to_memory(bytes_per_thread);
  BatchReport report;
  session.execute([&] { report = Pipeline(corpus, job, open_sink, session, most_words).run(); });
  return report;
}

}  // namespace wordrec
