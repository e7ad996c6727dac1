#pragma once

#include "input/reader.hpp"
#include "pipeline/text_batch.hpp"

namespace wordrec {

/// The words of files, in order.
class FileSource final : public WordSource {
 public:
  /// @throws InputError at once if a file cannot be read.
  FileSource(Files options, Warn warn);

  [[nodiscard]] std::unique_ptr<Batch> next(std::size_t most_words) override;
  [[nodiscard]] std::optional<double> share_given() const override;
  [[nodiscard]] std::vector<std::string> files() const override { return options_.paths; }
  [[nodiscard]] std::string settings() const override;
  [[nodiscard]] std::uint64_t identify(std::uint64_t whole_up_to) const override;
  void keep_digest() override { keeps_digest_ = true; }
  [[nodiscard]] std::uint64_t digest() const override { return digest_.value(); }
  void restrict_to(Shard shard, bool may_shift) override;
  [[nodiscard]] ShardSpan span() const override { return span_; }

 private:
  bool open_reader();
  /// False at the end of the file or the shard.
  bool read_word(TextBatch& batch);

  [[nodiscard]] bool folds_case(InputFormat format) const {
    return format != InputFormat::lines && !options_.keep_case;
  }

  Files options_;
  TextRules rules_;
  Warn warn_;

  /// Without a shard, sizes and offsets are those of the files as they are stored.
  ShardPlan plan_;
  bool is_shard_ = false, may_shift_ = false, knows_sizes_ = true, found_begin_ = false;
  double bytes_in_all_ = 0, bytes_before_input_ = 0;
  ShardSpan span_;

  std::size_t input_ = 0;
  std::optional<Reader> reader_;
  /// Held back until the words before it have been given out.
  std::exception_ptr error_;

  bool keeps_digest_ = false;
  TextDigest digest_;
};

}  // namespace wordrec
