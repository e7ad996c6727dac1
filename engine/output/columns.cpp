#include "wordrec/columns.hpp"

namespace wordrec {

std::vector<Column> columns_of(TableKind kind, OptionalColumns optional) {
  std::vector<Column> columns;
  const auto add = [&](Column first, Column last) {
    for (auto column = static_cast<int>(first); column <= static_cast<int>(last); ++column)
      columns.push_back(static_cast<Column>(column));
  };
  add(Column::file, Column::id);
  kind == TableKind::run ? add(Column::length, Column::verified) : add(Column::pattern, Column::count);
  if (optional.seconds) columns.push_back(Column::seconds);
  if (optional.map) columns.push_back(Column::map);
  if (optional.tuple) columns.push_back(Column::tuple);
  if (optional.shuffles) add(Column::shuffles, Column::shuffled_sd);
  return columns;
}

}  // namespace wordrec
