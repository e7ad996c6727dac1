#include "results/rows/result_reader.hpp"

#include <mutex>

#include "input/bytes/read_ahead.hpp"
#include "support/system/stopwatch.hpp"
#include "support/text/options.hpp"
#include "support/text/text.hpp"
#include "support/threads/in_order.hpp"
#include "support/threads/parallel.hpp"

namespace wordrec {
namespace {

constexpr std::string_view rows_in_memory = "rows";

thread_local double shared_gathering = 0;

std::vector<Key> keys_named(std::span<const std::string> names, const std::optional<SampleSheet>& sheet) {
  std::vector<Key> keys;
  for (const std::string& name : names) keys.emplace_back(name, sheet ? &*sheet : nullptr);
  return keys;
}

std::uint64_t count_unverified(const Results& results) {
  return std::ranges::count(results.rows, false, &Result::verified);
}

/// A footer holds no row, so one that cannot be read is no error here.
std::optional<ShardFooter> footer_in(std::string_view line) try {
  return ShardFooter::parse(line, {});
} catch (const InputError&) {
  return std::nullopt;
}

}  // namespace

/// One table on its way through. Any thread loads a chunk and parses the whole lines in it. That is
/// speculative, since it knows neither the number of its first line nor whether a header has come meanwhile.
/// So after an error or a header, the serial stage parses those lines again. It also parses each line that
/// two chunks share.
class ResultReader::Reading {
 public:
  Reading(ResultReader& reader, const Input& table, const Warn& warn, const NewPart& new_part,
          std::size_t chunk_bytes)
      : reader_(reader),
        table_(table.name),
        new_part_(new_part),
        cutter_(ReadAhead::suits(table, chunk_bytes)
                    ? chunk_cutter(table, open_decoded(table, warn), 0, chunk_bytes, warn)
                    : stream_cutter(open_decoded(table, warn), chunk_bytes)),
        place_(table.name, warn),
        parser_(new_parser()) {}

  void run() {
    // Without the header, all other chunks would be parsed in vain.
    for (Slot first; !place_.header && cut(first);) {
      load(first);
      merge(first);
    }
    std::vector<Slot> slots(gathering_slots());
    gather_in_order([&](std::size_t slot) { return cut(slots[slot]); },
                    [&](std::size_t slot) {
                      load(slots[slot]);
                      speculate(slots[slot]);
                    },
                    [&](std::size_t slot) { merge(slots[slot]); });
    parse(view_of(open_line_));
    place_.check_not_empty();
    reader_.overlaps_.end_table(table_, std::nullopt);
  }

 private:
  struct Gathered {
    Part part;
    Overlaps overlaps;
    std::uint64_t unverified;
  };
  struct Slot {
    Chunk chunk;
    std::function<void()> load;
    bool starts_with_lf = false, ends_with_cr = false;
    /// The text up to its first line end, the lines after that, and what is left.
    std::string_view head, lines, tail;
    std::shared_ptr<const TableHeader> header;  ///< The one that the lines were taken to have.
    std::optional<ResultParser> parser;
    std::optional<Gathered> gathered;
    std::uint64_t line_count = 0;
    std::optional<std::string_view> footer;  ///< If it is the last of the lines.
  };

  [[nodiscard]] ResultParser new_parser() const {
    return {reader_.keys_, reader_.sheet_ ? &*reader_.sheet_ : nullptr, table_};
  }

  bool cut(Slot& slot) {
    slot.chunk.text.resize(0);
    slot.load = cutter_->cut(slot.chunk);
    const std::lock_guard lock(mutex_);
    slot.header = latest_header_;
    return slot.load != nullptr;
  }

  static void load(Slot& slot) {
    slot.load();
    slot.gathered.reset();
    find_lines(slot);
  }

  static void find_lines(Slot& slot) {
    slot.starts_with_lf = view_of(slot.chunk.text).starts_with('\n');
    slot.ends_with_cr = view_of(slot.chunk.text).ends_with('\r');
    end_lines_with_lf(slot.chunk.text);
    const std::string_view text = view_of(slot.chunk.text);
    slot.head = text.substr(0, text.find('\n') + 1);
    slot.tail = text.substr(text.rfind('\n') + 1);
    slot.lines = text.substr(slot.head.size(), text.size() - slot.head.size() - slot.tail.size());
  }

  [[nodiscard]] Gathered gather(const Results& results) const {
    Gathered gathered{new_part_(), Overlaps(reader_.parts_samples_), count_unverified(results)};
    gathered.part.add(results);
    gathered.overlaps.add(results);
    return gathered;
  }

  void speculate(Slot& slot) const try {
    TablePlace place(table_, nullptr);
    place.header = slot.header;
    TableRows rows(place, slot.lines);
    if (!slot.parser) slot.parser = new_parser();
    const TableRows::Line last = slot.parser->parse(rows, place);
    if (last == TableRows::Line::header || !rows.rest().empty()) return;
    slot.footer = last == TableRows::Line::footer ? std::optional(rows.line()) : std::nullopt;
    slot.line_count = place.line;
    slot.gathered = gather(slot.parser->results());
  } catch (const InputError&) {
    slot.gathered.reset();
  }

  void take(const Gathered& gathered, const Results& results) {
    reader_.claim_samples(results, table_);
    gathered.part.merge();
    reader_.overlaps_.add(gathered.overlaps);
    reader_.unverified_ += gathered.unverified;
  }

  void parse(std::string_view lines) {
    TableRows rows(place_, lines);
    for (TableRows::Line last = TableRows::Line::row; last != TableRows::Line::end;) {
      last = parser_.parse(rows, place_);
      if (!parser_.results().rows.empty()) take(gather(parser_.results()), parser_.results());
      if (last == TableRows::Line::end) break;
      reader_.overlaps_.end_table(table_,
                                  last == TableRows::Line::footer ? footer_in(rows.line()) : std::nullopt);
      const std::lock_guard lock(mutex_);
      latest_header_ = place_.header;
    }
  }

  void merge_text(const Slot& slot) {
    if (slot.chunk.text.empty()) return;
    // A CR and its LF may lie in two chunks.
    const bool is_cut_crlf = std::exchange(ended_with_cr_, slot.ends_with_cr) && slot.starts_with_lf;
    if (!slot.head.empty() && !is_cut_crlf) {
      append(open_line_, slot.head);
      parse(view_of(open_line_));
      open_line_.resize(0);
    }
    if (slot.gathered && *slot.header == *place_.header) {
      take(*slot.gathered, slot.parser->results());
      place_.line += slot.line_count;
      if (slot.footer) reader_.overlaps_.end_table(table_, footer_in(*slot.footer));
    } else {
      parse(slot.lines);
    }
    append(open_line_, slot.tail);
    if (open_line_.size() > most_line_bytes) place_.refuse_long_line();
  }

  void merge(Slot& slot) {
    merge_text(slot);
    if (slot.chunk.error) std::rethrow_exception(slot.chunk.error);
    if (!slot.chunk.more) return;
    const std::unique_ptr<ChunkCutter> more = stream_cutter(std::move(slot.chunk.more), usual_chunk_bytes);
    for (Slot next; (next.load = more->cut(next.chunk)) != nullptr; next.chunk.text.resize(0)) {
      load(next);
      merge(next);
    }
  }

  ResultReader& reader_;
  std::string table_;
  const NewPart& new_part_;
  std::unique_ptr<ChunkCutter> cutter_;
  /// These belong to the serial stage.
  TablePlace place_;
  ResultParser parser_;
  Text open_line_;
  bool ended_with_cr_ = false;
  /// It hands the header back to the first stage.
  std::mutex mutex_;
  std::shared_ptr<const TableHeader> latest_header_;
};

ResultReader::ResultReader(std::span<const std::string> keys, std::optional<SampleSheet> sheet)
    : sheet_(std::move(sheet)),
      keys_(keys_named(keys, sheet_)),
      parts_samples_(std::ranges::count(keys_, Column::file, &Key::column) == 0),
      overlaps_(parts_samples_) {}

void ResultReader::read(const Input& table, const Warn& warn, const NewPart& new_part,
                        std::size_t chunk_bytes) try {
  overlaps_.end_table(rows_in_memory, std::nullopt);
  Reading(*this, table, warn, new_part, chunk_bytes).run();
  warn_if_unfinished(table.name, warn);
} catch (const DamageError&) {
  refuse_if_unfinished(table.name);
  throw;
}

const Results& ResultReader::read(const RunRow& row) {
  if (!in_memory_) in_memory_.emplace(keys_, sheet_ ? &*sheet_ : nullptr, rows_in_memory);
  in_memory_->parse(row);
  const Results& results = in_memory_->results();
  claim_samples(results, rows_in_memory);
  overlaps_.add(results);
  unverified_ += count_unverified(results);
  return results;
}

void ResultReader::claim_samples(const Results& results, std::string_view table) {
  for (const Setting& setting : results.settings) {
    if (sheet_) sheet_->claim(setting.sample, table, setting.file);
  }
}

Overlaps ResultReader::overlaps() const {
  Overlaps all = overlaps_;
  all.end_table(rows_in_memory, std::nullopt);
  return all;
}

std::optional<std::string> ResultReader::doubt_about_unverified() const {
  if (unverified_ == 0) return std::nullopt;
  return "not verified, but counted all the same: " + counted(unverified_, "row");
}

std::size_t gathering_slots() { return std::min<std::size_t>(2 * thread_count(), 256); }

void gather_in_order(const std::function<bool(std::size_t slot)>& prepare,
                     const std::function<void(std::size_t slot)>& gather,
                     const std::function<void(std::size_t slot)>& merge) {
  const Stopwatch whole;
  double preparing = 0;
  double merging = 0;
  const auto read = [&](std::size_t slot) {
    const Stopwatch stopwatch;
    const bool is_filled = prepare(slot);
    preparing += stopwatch.seconds();
    return is_filled;
  };
  const auto write = [&](std::size_t slot, bool is_whole) {
    const Stopwatch stopwatch;
    if (is_whole) merge(slot);
    merging += stopwatch.seconds();
  };
  run_in_order(gathering_slots(), {.read = read, .work = gather, .write = write});
  shared_gathering += std::max(0.0, whole.seconds() - preparing - merging);
}

double seconds_of_shared_gathering() { return shared_gathering; }

std::vector<std::string> distinct_keys(std::span<const std::string> names) {
  std::vector<std::string> keys;
  for (const std::string& name : names) {
    const Key key(name, nullptr);
    if (key.name.empty()) bad_value("by", name, "the name of a column");
    if (std::ranges::none_of(keys, [&](const std::string& other) { return is_same_name(other, key.name); }))
      keys.push_back(key.name);
  }
  return keys;
}

std::optional<SampleSheet> sheet_named(const std::string& path) {
  return path.empty() ? std::nullopt : std::optional(SampleSheet(path));
}

}  // namespace wordrec
