#pragma once

#include "input/reader.hpp"
#include "pipeline/sources/text_batch.hpp"

namespace wordrec {

/// The words of files, in order.
class FileSource final : public WordSource {
 public:
  /// With `chunk_bytes` of 0, one thread does all the reading.
  /// @throws InputError at once if a file cannot be read.
  FileSource(Files options, Warn warn, std::size_t chunk_bytes = usual_chunk_bytes);

  [[nodiscard]] std::unique_ptr<Batch> next(std::size_t most_words) override;
  [[nodiscard]] std::optional<double> share_given() const override;
  [[nodiscard]] std::vector<std::string> files() const override;
  [[nodiscard]] std::string settings() const override;
  [[nodiscard]] std::uint64_t identify(std::uint64_t whole_up_to) const override;
  void keep_digest() override { keeps_digest_ = true; }
  [[nodiscard]] std::uint64_t digest() const override { return digest_.value(); }
  void restrict_to(Shard shard, bool may_shift) override;
  [[nodiscard]] ShardSpan span() const override { return span_; }

 private:
  struct ReadyBatch {
    std::unique_ptr<TextBatch> batch;
    TextDigest::Part digest;
  };
  /// The words of a chunk, in batches.
  struct ParsedBatches : ParsedRecords {
    std::deque<ReadyBatch> batches;
  };

  bool open_reader();
  /// Runs on any thread.
  [[nodiscard]] std::unique_ptr<ParsedBatches> parse_chunk(std::string_view text, const Origin& origin,
                                                           InputFormat format,
                                                           const ReadOptions& options) const;
  /// If the reader has come to records that have been parsed, moves their batches to `ready_`.
  bool take_parsed();
  [[nodiscard]] std::unique_ptr<Batch> give_out_ready(std::size_t most_words);
  /// False at the end of the file or the shard.
  bool read_word(TextBatch& batch);

  [[nodiscard]] bool folds_case(InputFormat format) const {
    return has_headers(format) && !options_.keep_case;
  }

  Files options_;
  std::vector<Input> inputs_;
  TextRules rules_;
  Warn warn_;

  /// Without a shard, sizes and offsets are those of the files as they are stored.
  ShardPlan plan_;
  bool is_shard_ = false, may_shift_ = false, knows_sizes_ = true, found_begin_ = false;
  double bytes_in_all_ = 0, bytes_before_input_ = 0;
  ShardSpan span_;

  std::size_t input_ = 0;
  std::size_t chunk_bytes_;
  std::deque<ReadyBatch> ready_;
  std::size_t given_of_first_ = 0;  ///< Words of the first that is ready.

  /// Held back until the words before it have been given out.
  std::exception_ptr error_;

  bool keeps_digest_ = false;
  TextDigest digest_;
  /// Last, since its tasks use the others until it is gone.
  std::optional<Reader> reader_;
};

}  // namespace wordrec
