#pragma once

#include "input/bytes/chunk_cutter.hpp"
#include "results/rows/overlaps.hpp"
#include "results/rows/result_parser.hpp"

namespace wordrec {

/// Reads the rows of `run` from tables in any format, compressed or not, and has them gathered in parts. The
/// parts are the same for any number of threads.
class ResultReader {
 public:
  /// Any thread may call it. A part gets rows just once, and they last until it is merged.
  using NewPart = std::function<Part()>;

  /// Each setting gets a label for each key. Where those do not name the file, the `sheet` tells samples
  /// apart.
  /// @throws UsageError
  ResultReader(std::span<const std::string> keys, std::optional<SampleSheet> sheet);

  /// On the threads of the arena. @throws InputError if the table is damaged or of another kind; UsageError
  void read(const Input& table, const Warn& warn, const NewPart& new_part,
            std::size_t chunk_bytes = usual_chunk_bytes);
  /// For one row in memory. They last until the next one.
  [[nodiscard]] const Results& read(const RunRow& row);

  [[nodiscard]] const std::vector<Key>& keys() const { return keys_; }
  [[nodiscard]] const std::optional<SampleSheet>& sheet() const { return sheet_; }
  /// Of all rows so far.
  [[nodiscard]] Overlaps overlaps() const;
  [[nodiscard]] std::uint64_t unverified() const { return unverified_; }
  [[nodiscard]] std::optional<std::string> doubt_about_unverified() const;

 private:
  class Reading;

  void claim_samples(const Results& results, std::string_view table);

  std::optional<SampleSheet> sheet_;
  std::vector<Key> keys_;
  bool parts_samples_;
  Overlaps overlaps_;
  std::uint64_t unverified_ = 0;
  std::optional<ResultParser> in_memory_;
};

/// As run_in_order(), on gathering_slots() slots, for work that yields a part in each.
void gather_in_order(const std::function<bool(std::size_t slot)>& prepare,
                     const std::function<void(std::size_t slot)>& gather,
                     const std::function<void(std::size_t slot)>& merge);
[[nodiscard]] std::size_t gathering_slots();
/// How long this thread has been in gather_in_order() while no serial stage ran. On one thread, that is the
/// time which more threads could share.
[[nodiscard]] double seconds_of_shared_gathering();

/// Each once, and our own columns as we spell them.
[[nodiscard]] std::vector<std::string> distinct_keys(std::span<const std::string> names);
/// Nothing if the path is empty. @throws InputError
[[nodiscard]] std::optional<SampleSheet> sheet_named(const std::string& path);

}  // namespace wordrec
