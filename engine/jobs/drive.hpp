#pragma once

// Joins a caller's corpus, a job and a sink into one run of the pipeline.

#include "pipeline/checkpointed_writer.hpp"
#include "pipeline/session.hpp"

namespace wordrec {

/// What is known of a corpus before it is read.
struct CorpusShape {
  explicit CorpusShape(const Corpus& corpus);

  /// The size of the largest alphabet, unless each word has its own.
  std::optional<std::size_t> most_letters;
  bool has_maps = false;
  bool may_have_line_ends = false;
  /// Whether the record number alone does not tell the words apart.
  bool repeats_records = false;
};

/// For a job whose products have `deliver`.
BatchReport drive_to_caller(const Corpus& corpus, const Job& job, const Control& control);
BatchReport drive_to_table(const Corpus& corpus, const Job& job, TableSpec spec, const TableFile& table,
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

/// An item's place, kept until its rows are handed over.
struct Place {
  explicit Place(const Item& item)
      : file(item.file), map(item.coding.map().name()), id(item.id), record(item.record) {}

  template <class Row>
  void fill(Row& row) const {
    row.file = file;
    row.record = record;
    row.id = id;
    row.map = map;
  }

  std::string_view file, map;  ///< These last as long as the batch.
  std::string id;
  std::uint64_t record;
};

/// Writes the words themselves as FASTA: what `wordrec generate` does.
BatchReport write_words(const Corpus& corpus, const TableFile& file, const Control& control);

}  // namespace wordrec
