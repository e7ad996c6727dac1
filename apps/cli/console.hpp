#pragma once

// All that the program says on standard error.

#include <functional>
#include <string>

#include "wordrec/batch.hpp"

namespace wordrec::cli {

/// Leaves only errors.
void be_quiet();
/// Without a terminal, the progress then goes to the log.
void be_verbose();
void log_info(const std::string& message);
void log_warning(const std::string& message);
void log_error(const std::string& message);
/// Such as "dropped 12 letters outside the alphabet: 9 'N', 2 'R', 1 'Y'", if there were any.
void log_losses(const BatchReport& report);

/// "[###   ] 50%  1.2G letters  80M letters/s  0:15 left", or without the parts that are not known.
[[nodiscard]] std::string progress_line(double done, double expected, double seconds, std::size_t columns,
                                        std::string_view unit);

/// Such as "after 1.2G letters, at about 50%".
[[nodiscard]] std::string progress_in_words(double done, double expected);

/// Before rows are written to the same terminal.
void clear_bar_for_output();

/// A callback for Control that draws a progress bar on a terminal, which the next message clears. Elsewhere
/// it logs a line now and then after be_verbose(), and else there is none.
[[nodiscard]] std::function<void(double done, double expected)> progress_bar(
    std::string_view unit = "letters");

}  // namespace wordrec::cli
