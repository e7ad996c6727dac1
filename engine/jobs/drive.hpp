#pragma once

// Joins a caller's corpus, a job and a sink into one run of the pipeline.

#include "pipeline/checkpointed_writer.hpp"
#include "pipeline/session.hpp"

namespace wordrec {

/// The memory that the games of a word take, on up to eight threads.
inline constexpr std::size_t game_bytes_per_letter = 24;

/// What is known of a corpus before it is read.
struct CorpusShape {
  explicit CorpusShape(const Corpus& corpus);

  [[nodiscard]] OptionalColumns columns(bool timing) const { return {timing, has_maps, !tuples.empty()}; }
  /// @throws UsageError if a fixed alphabet has more tuples than this.
  void check_tuples(std::size_t limit) const;

  /// The size of the largest alphabet, unless each word has its own.
  std::optional<std::size_t> most_letters;
  bool has_maps = false, has_tokens = false;
  std::vector<std::size_t> tuples;
  bool may_have_line_ends = false, has_bytes = false;
  /// Whether the record number alone does not tell the words apart.
  bool repeats_records = false;
};

/// For a job whose products have `deliver`.
BatchReport drive_to_caller(const Corpus& corpus, const Job& job, const Control& control);
BatchReport drive_to_table(const Corpus& corpus, const Job& job, TableSpec spec, const TableFile& table,
                           const Control& control);

/// Visits one word of one file, by its number from 1. @throws InputError if it is not there, or is skipped.
BatchReport visit_word(const Files& file, std::uint64_t number, const Batch::Visitor& visitor,
                       const Control& control);

/// The first three columns of every table.
class PlaceWriter {
 public:
  explicit PlaceWriter(TableFormat format) : format_(format) {}

  /// @pre all items are of one batch, and so of one file.
  void write(RowWriter& row, const Item& item) {
    if (file_.data() == nullptr) file_ = Text::copy_of(as_field(format_, item.file));
    row.verbatim(file_);
    row.number(item.record);
    row.text(item.id);
  }

 private:
  TableFormat format_;
  Text file_;
};

/// The columns after the others, as far as a table has them.
inline void write_optional_columns(RowWriter& row, OptionalColumns columns, const Item& item,
                                   double seconds) {
  if (columns.seconds) row.decimal(seconds, 9);
  if (columns.map) row.text(item.coding.map().name());
  if (columns.tuple) row.number(item.alphabet.width);
}

/// An item's place, kept until its rows are handed over.
struct Place {
  explicit Place(const Item& item)
      : file(item.file),
        map(item.coding.map().name()),
        id(item.id),
        record(item.record),
        tuple(item.has_tuples ? std::optional(item.alphabet.width) : std::nullopt) {}

  template <class Row>
  void fill(Row& row) const {
    row.file = file;
    row.record = record;
    row.id = id;
    row.map = map;
    row.tuple = tuple;
  }

  std::string_view file, map;  ///< These last as long as the batch.
  std::string id;
  std::uint64_t record;
  std::optional<std::uint64_t> tuple;
};

/// Writes the words themselves as FASTA: what `wordrec generate` does.
BatchReport write_words(const Corpus& corpus, const TableFile& file, const Control& control);

}  // namespace wordrec
