#pragma once

#include "input/reader.hpp"
#include "pipeline/batch.hpp"

namespace wordrec {

struct CorpusOptions {
  std::vector<std::string> files;
  InputFormat format = InputFormat::automatic;
  std::optional<Alphabet> alphabet;
  Foreign foreign = Foreign::error;
  std::vector<LetterMap> maps;
  std::optional<std::size_t> window;
  bool keep_case = false;
};

/// The words of files, in order.
class FileSource final : public WordSource {
 public:
  /// @throws InputError at once if a file cannot be read.
  FileSource(CorpusOptions options, Warn warn);

  [[nodiscard]] std::unique_ptr<Batch> next(std::size_t most_words) override;
  [[nodiscard]] std::optional<double> share_given() const override;
  [[nodiscard]] std::vector<std::string> files() const override { return options_.files; }
  [[nodiscard]] std::string settings() const override;
  [[nodiscard]] std::uint64_t identify(std::uint64_t whole_up_to) const override;
  void keep_digest() override { keeps_digest_ = true; }
  [[nodiscard]] std::uint64_t digest() const override;
  void restrict_to(Shard shard, bool may_shift) override;
  [[nodiscard]] ShardSpan span() const override { return span_; }

  /// One for each map.
  [[nodiscard]] const std::vector<Coding>& codings(InputFormat format) const {
    return format == InputFormat::lines || options_.keep_case ? as_written_ : folded_;
  }

 private:
  class FileBatch;

  bool open_reader();
  /// False at the end of the file or the shard.
  bool read_word(FileBatch& batch);
  void add_to_digest(const FileBatch& batch);
  [[nodiscard]] LetterCheck letter_check(InputFormat format) const;

  CorpusOptions options_;
  Warn warn_;
  std::vector<Coding> as_written_, folded_;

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
  std::uint64_t letters_crc_ = 0, ids_crc_ = 0, shape_ = 0;
};

}  // namespace wordrec
