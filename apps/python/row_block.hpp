#pragma once

#include <bit>
#include <cmath>

#include "bindings.hpp"
#include "wordrec/rows.hpp"

namespace wordrec::python {

/// Some rows, kept by column, so that they reach pandas without an object for each number.
class RowBlock {
 public:
  void add(const RunRow& row) {
    start(row);
    integer(Column::length, row.length);
    integer(Column::alphabet_size, row.alphabet_size);
    real(Column::entropy, as_in_table(row.entropy));
    text(Column::strategy, row.strategy);
    text(Column::model, model_name(row.model));
    integer(Column::queries, row.queries);
    next(Column::bound, 'n').integers.push_back(row.bound ? static_cast<std::int64_t>(*row.bound) : -1);
    integer(Column::info_bound, row.info_bound);
    big_integer(Column::query_letters, row.query_letters);
    integer(Column::longest_query, row.longest_query);
    next(Column::verified, '?').bytes.push_back(row.verified ? 1 : 0);
    add_phases(row);
    finish(row);
    if (row.shuffles > 0) {
      integer(Column::shuffles, row.shuffles);
      real(Column::shuffled_mean, as_in_table(row.shuffled_mean.value_or(NAN)));
      real(Column::shuffled_sd, as_in_table(row.shuffled_sd.value_or(NAN)));
    }
    ++rows_;
  }

  void add(const CountRow& row) {
    start(row);
    text(Column::pattern, row.pattern);
    big_integer(Column::count, row.count);
    finish(row);
    ++rows_;
  }

  /// Whether a row like this has the block's columns, and the block has room for it.
  template <class Row>
  [[nodiscard]] bool takes(const Row& row) const {
    return rows_ == 0 || (rows_ < 4096 && bytes_ < 1 << 20 && shape_of(row) == shape_);
  }
  /// A list of (name, queries), with the queries of each row as bytes in the format "q".
  [[nodiscard]] py::list phases() const {
    py::list list;
    for (auto [name, queries] : phases_) {
      queries.resize(rows_);
      list.append(py::make_tuple(name, py::bytes(reinterpret_cast<const char*>(queries.data()), 8 * rows_)));
    }
    return list;
  }
  [[nodiscard]] bool empty() const { return rows_ == 0; }

  /// A list of (name, kind, values). Kind "O" has a list. The others have bytes in that format of the module
  /// `struct`, but that "n" is "q" with -1 for None. In "d", NaN is None.
  [[nodiscard]] py::list to_python() const {
    py::list columns;
    for (const Values& column : columns_) {
      if (column.kind == 'O') {
        columns.append(py::make_tuple(column.name, 'O', texts_of(column)));
      } else if (!column.large.empty()) {
        py::list numbers = py::cast(column.integers);
        for (const auto& [row, number] : column.large) numbers[row] = python::to_python(number);
        columns.append(py::make_tuple(column.name, 'O', numbers));
      } else {
        const py::bytes raw =
            column.kind == '?' ? py::bytes(column.bytes)
                               : py::bytes(reinterpret_cast<const char*>(column.integers.data()), 8 * rows_);
        columns.append(py::make_tuple(column.name, column.kind, raw));
      }
    }
    return columns;
  }

 private:
  struct Values {
    std::string_view name;
    char kind;
    std::vector<std::int64_t> integers = {};  ///< For texts, where each ends in `bytes`.
    std::string bytes = {};
    std::vector<std::pair<std::size_t, mpz_class>> large = {};
  };

  void add_phases(const RunRow& row) {
    // A new phase goes after the row's phase before it, which keeps them in the order of the game.
    auto place = phases_.begin();
    for (const auto& phase : row.phases) {
      const auto known =
          std::ranges::find_if(phases_, [&](const auto& own) { return own.first == phase.first; });
      place = known != phases_.end() ? known : phases_.insert(place, {phase.first, {}});
      place->second.resize(rows_);
      (place++)->second.push_back(phase.second);
    }
  }

  template <class Row>
  static int shape_of(const Row& row) {
    int shape = (row.seconds ? 1 : 0) + (row.map.empty() ? 0 : 2) + (row.tuple ? 4 : 0);
    if constexpr (std::is_same_v<Row, RunRow>) shape += row.shuffles > 0 ? 8 : 0;
    return shape;
  }

  /// With six decimals, rounded as RowWriter does.
  static double as_in_table(double value) {
    const double whole = std::floor(value);
    return (whole * 1e6 + std::nearbyint((value - whole) * 1e6)) / 1e6;
  }

  template <class Row>
  void start(const Row& row) {
    column_ = 0;
    shape_ = shape_of(row);
    text(Column::file, row.file);
    integer(Column::record, row.record);
    text(Column::id, row.id);
  }

  template <class Row>
  void finish(const Row& row) {
    if (row.seconds) real(Column::seconds, *row.seconds);
    if (!row.map.empty()) text(Column::map, row.map);
    if (row.tuple) integer(Column::tuple, *row.tuple);
  }

  Values& next(Column name, char kind) {
    if (rows_ == 0) columns_.push_back({name_of(name), kind});
    return columns_[column_++];
  }

  void integer(Column name, std::uint64_t value) {
    next(name, 'q').integers.push_back(static_cast<std::int64_t>(value));
  }
  void real(Column name, double value) {
    next(name, 'd').integers.push_back(std::bit_cast<std::int64_t>(value));
  }

  void big_integer(Column name, const mpz_class& value) {
    Values& column = next(name, 'q');
    column.integers.push_back(value.get_si());
    if (value.fits_slong_p()) return;
    column.large.emplace_back(rows_, value);
    bytes_ += 8 * mpz_size(value.get_mpz_t());
  }

  void text(Column name, std::string_view value) {
    Values& column = next(name, 'O');
    column.bytes += value;
    column.integers.push_back(static_cast<std::int64_t>(column.bytes.size()));
    bytes_ += value.size();
  }

  /// Most texts repeat one of the last few, and then share its object.
  static py::list texts_of(const Values& column) {
    std::array<std::pair<std::string_view, py::object>, 4> recent;
    py::list texts(column.integers.size());
    for (std::size_t row = 0, begin = 0, made = 0; row < column.integers.size();
         begin = column.integers[row++]) {
      const std::string_view text =
          std::string_view(column.bytes).substr(begin, column.integers[row] - begin);
      auto* known = std::find_if(recent.begin(), recent.end(),
                                 [&](const auto& entry) { return entry.second && entry.first == text; });
      if (known == recent.end()) {
        known = &recent[made++ % recent.size()];
        *known = {text, py::reinterpret_steal<py::object>(PyUnicode_DecodeUTF8(
                            text.data(), static_cast<Py_ssize_t>(text.size()), "surrogateescape"))};
        if (!known->second) throw py::error_already_set();
      }
      PyList_SET_ITEM(texts.ptr(), static_cast<Py_ssize_t>(row), known->second.inc_ref().ptr());
    }
    return texts;
  }

  std::vector<Values> columns_;
  std::vector<std::pair<std::string, std::vector<std::uint64_t>>> phases_;
  std::size_t rows_ = 0, column_ = 0, bytes_ = 0;
  int shape_ = 0;
};

}  // namespace wordrec::python
