#include "results/tables/table_reader.hpp"

#include "input/bytes/read_ahead.hpp"
#include "support/threads/cancellation.hpp"

namespace wordrec {

TableReader::TableReader(const Input& input, const Warn& warn) try
    : place_(input.name, warn), input_(open_reading_ahead(input, warn)) {
  while (advance() == TableRows::Line::footer) {
  }
  place_.check_not_empty();
  warn_if_unfinished(input.name, warn);
} catch (const DamageError&) {
  refuse_if_unfinished(input.name);
}

bool TableReader::read_lines() {
  for (std::size_t wanted = 256 << 10;; wanted *= 2) {
    std::string_view text = input_.ahead(wanted).substr(0, wanted);
    if (text.empty()) return false;
    if (text.size() == wanted) {
      // A CR at the very end may have its LF still to come.
      const std::size_t end = text.find_last_of("\r\n", text.size() - (text.ends_with('\r') ? 2 : 1));
      if (end == std::string_view::npos && wanted >= most_line_bytes) place_.refuse_long_line();
      if (end == std::string_view::npos) continue;
      text = text.substr(0, end + 1);
    }
    lines_.resize(0);
    append(lines_, text);
    input_.take(text.size());
    end_lines_with_lf(lines_);
    return true;
  }
}

TableRows::Line TableReader::advance() {
  while (true) {
    const TableRows::Line line = rows_->advance();
    if (line != TableRows::Line::end || !read_lines()) return line;
    stop_if_cancelled();
    rows_ = std::make_unique<TableRows>(place_, view_of(lines_));
  }
}

const TableRows* TableReader::next() try {
  TableRows::Line line = advance();
  while (line == TableRows::Line::header || line == TableRows::Line::footer) line = advance();
  return line == TableRows::Line::row ? rows_.get() : nullptr;
} catch (const DamageError&) {
  refuse_if_unfinished(place_.name);
  throw;
}

}  // namespace wordrec
