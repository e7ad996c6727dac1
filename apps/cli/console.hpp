#pragma once

// All that the program says on standard error.

#include <condition_variable>
#include <mutex>
#include <string>
#include <thread>

#include "pipeline/progress.hpp"

namespace wordrec::cli {

/// Leaves only errors.
void be_quiet();
void log_info(const std::string& message);
void log_warning(const std::string& message);
void log_error(const std::string& message);

/// "[###   ] 50%  1.2G letters  80M letters/s  0:15 left", or without the parts that are not known.
[[nodiscard]] std::string progress_line(double done, double expected, double seconds, std::size_t columns);

/// Before rows are written to the same terminal.
void clear_bar_for_output();

/// While it lives, draws a progress bar if standard error is a terminal.
class ProgressBar {
 public:
  explicit ProgressBar(const Progress& progress);
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar();

 private:
  void draw_until_stopped(const Progress& progress);

  std::condition_variable wake_;
  bool stopped_ = false;
  std::thread thread_;
};

}  // namespace wordrec::cli
