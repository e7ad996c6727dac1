#pragma once

// The columns that say which word a row is about.

#include "output/table.hpp"
#include "pipeline/batch.hpp"

namespace wordrec {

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

}  // namespace wordrec
