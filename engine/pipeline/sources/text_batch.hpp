#pragma once

// Words that come as text, from files or from memory.

#include "pipeline/batch.hpp"
#include "pipeline/sources/text_rules.hpp"
#include "support/system/checksum.hpp"

namespace wordrec {

/// A hash of words and their ids, however they were cut into batches. A batch's part can be made on any
/// thread.
class TextDigest {
 public:
  struct Part {
    CrcPiece letters, ids;
    std::uint64_t shape = 0, shape_factor = 1;
  };

  void add(const Part& part);
  [[nodiscard]] std::uint64_t value() const;

 private:
  std::uint64_t letters_crc_ = 0, ids_crc_ = 0, shape_ = 0;
};

class TextBatch final : public Batch {
 public:
  struct Entry {
    std::uint64_t record, line;
    std::size_t text_end, id_end;
    std::uint32_t letters;
    bool commas_separate;  ///< As in RawWord.
  };

  /// `rules` must outlive this, and `own_codings` are its.
  TextBatch(Origin origin, const TextRules& rules, std::span<const Coding> own_codings);

  void visit(const Visitor& visitor, Totals& totals, bool last) override {
    visit(nullptr, visitor, totals, last);
  }
  void preview(const Filter& filter, const Visitor& visitor) override;
  [[nodiscard]] std::uint64_t memory(std::size_t bytes_per_letter, std::size_t few_letters) const override;

  /// Makes a word of what was appended to `text` and `ids` since the last one.
  void add_word(std::uint64_t record, std::uint64_t line, std::size_t length, bool commas_separate) {
    entries.push_back(
        {record, line, text.size(), ids.size(), static_cast<std::uint32_t>(length), commas_separate});
    ++words;
    letters += length;
  }
  /// Or forgets that.
  void drop_rest();

  [[nodiscard]] bool has_room(std::size_t most_words) const {
    return words < most_words && text.size() + ids.size() / 4 < batch_letters;
  }

  /// Keeps only the first `count` words.
  void truncate(std::size_t count);
  /// A copy of `count` words from word `first` on.
  [[nodiscard]] std::unique_ptr<TextBatch> slice(std::size_t first, std::size_t count) const;
  [[nodiscard]] TextDigest::Part digest() const;

  /// What must be added to the numbers of the entries.
  std::uint64_t record_base = 0, line_base = 0;
  Text text, ids;
  RawBuffer<Entry> entries;
  /// Only for words in memory: the names that all share, and those of each word. These may be null.
  const LetterNames* common_names = nullptr;
  std::vector<std::shared_ptr<const LetterNames>> own_names;

 private:
  void visit(const Filter& filter, const Visitor& visitor, Totals& totals, bool last);

  Origin origin_;
  const TextRules& rules_;
};

}  // namespace wordrec
