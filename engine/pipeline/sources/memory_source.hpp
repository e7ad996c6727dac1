#pragma once

#include "pipeline/sources/text_batch.hpp"

namespace wordrec {

/// The words that a caller hands over, in order.
class MemorySource final : public WordSource {
 public:
  /// @throws UsageError
  explicit MemorySource(Words words);

  [[nodiscard]] std::unique_ptr<Batch> next(std::size_t most_words) override;
  [[nodiscard]] std::optional<double> share_given() const override {
    return ended_ ? std::optional(1.0) : std::nullopt;
  }
  [[nodiscard]] std::vector<std::string> files() const override { return {}; }
  [[nodiscard]] std::string settings() const override {
    return "words=" + as_json(words_.name) + " " + rules_.settings(true);
  }
  [[nodiscard]] std::uint64_t identify(std::uint64_t /*whole_up_to*/) const override { return 0; }
  [[nodiscard]] std::uint64_t digest() const override { return digest_.value(); }
  void restrict_to(Shard shard, bool may_shift) override;

 private:
  /// False at the end.
  bool add_word(TextBatch& batch);
  /// These take the next word of the record, and return whether it has more.
  bool append_tokens(Text& out);
  bool append_code_points(Text& out);
  [[nodiscard]] std::string place() const;

  Words words_;
  TextRules rules_;
  /// Those of the present record, which its windows share.
  std::shared_ptr<const LetterNames> own_names_;
  Naming naming_{&words_.names, nullptr};
  LetterCheck check_;
  kernel::ByteSet accepted_;

  /// The record that is being cut into windows, and how many of its bytes and letters are used.
  std::optional<NamedWord> record_;
  std::size_t at_ = 0, letters_ = 0;
  TokenCutter cutter_;
  std::uint64_t records_ = 0;
  bool ended_ = false;
  /// Held back until the words before it have been given out.
  std::exception_ptr error_;
  TextDigest digest_;
};

}  // namespace wordrec
