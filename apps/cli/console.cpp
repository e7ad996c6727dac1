#include "cli/console.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdio>
#include <mutex>

#include "support/system/stopwatch.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec::cli {
namespace {

/// Guards the terminal's last line, which the bar and the log share.
std::mutex console_mutex;
bool bar_is_shown = false;
bool is_verbose = false;

spdlog::logger& logger() {
  static spdlog::logger logger = [] {
    spdlog::logger made("wordrec", std::make_shared<spdlog::sinks::stderr_sink_mt>());
    made.set_pattern("%n: %v");
    return made;
  }();
  return logger;
}

void show_bar(const std::string& line) {
  if (line.empty() && !bar_is_shown) return;
  static_cast<void>(std::fputs(fmt::format("\r{}\x1B[K", line).c_str(), stderr));
  bar_is_shown = !line.empty();
}

void log(spdlog::level::level_enum level, const std::string& message) {
  const std::lock_guard lock(console_mutex);
  show_bar("");
  logger().log(level, message);
}

std::string with_prefix(double number) {
  std::string_view prefixes = " kMGTP";
  for (; number >= 999.5 && prefixes.size() > 1; prefixes.remove_prefix(1)) number /= 1000;
  return prefixes[0] == ' ' ? fmt::format("{:.0f}", number) : fmt::format("{:.3g}{}", number, prefixes[0]);
}

std::string as_clock(double seconds) {
  const auto whole = static_cast<std::uint64_t>(std::min(seconds + 0.99, 1e9));
  return whole < 3600 ? fmt::format("{}:{:02}", whole / 60, whole % 60)
                      : fmt::format("{}:{:02}:{:02}", whole / 3600, whole / 60 % 60, whole % 60);
}

std::function<void(double done, double expected)> progress_log(std::string_view unit) {
  return [unit, stopwatch = Stopwatch(), next = 2.0](double done, double expected) mutable {
    const double seconds = stopwatch.seconds();
    if (seconds < next) return;
    // The pauses double, up to five minutes.
    next = seconds + std::min(seconds, 300.0);
    constexpr std::size_t no_room_for_bar = 64;
    log_info("progress: " + progress_line(done, expected, seconds, no_room_for_bar, unit));
  };
}

}  // namespace

void be_quiet() { logger().set_level(spdlog::level::err); }
void be_verbose() { is_verbose = true; }
void log_info(const std::string& message) { log(spdlog::level::info, message); }
void log_warning(const std::string& message) { log(spdlog::level::warn, "warning: " + message); }
void log_error(const std::string& message) { log(spdlog::level::err, "error: " + message); }

void log_losses(const BatchReport& report) {
  if (report.dropped_letters.empty()) return;
  constexpr std::size_t most_named = 3;
  std::uint64_t total = 0;
  std::vector<std::string> named;
  for (const auto& [letter, count] : report.dropped_letters) {
    total += count;
    if (named.size() < most_named && !letter.empty())
      named.push_back(with_commas(count) + " " + utf8::describe(letter));
  }
  log_info(fmt::format("dropped {} outside the alphabet{}: {}{}", counted(total, "letter"),
                       report.dropped_tuples > 0 ? ", with " + counted(report.dropped_tuples, "tuple") : "",
                       fmt::join(named, ", "),
                       report.dropped_letters.size() > most_named ? " and others" : ""));
}

std::string progress_line(double done, double expected, double seconds, std::size_t columns,
                          std::string_view unit) {
  std::string line =
      fmt::format("{0} {2}  {1} {2}/s  ", with_prefix(done), with_prefix(done / seconds), unit);
  if (expected <= 0) return (line + as_clock(seconds) + " so far").substr(0, columns);
  const double share = std::min(done / expected, 0.999);
  line = fmt::format("{:2}%  {}{} left", static_cast<int>(100 * share), line,
                     share > 0 ? as_clock(seconds * (1 - share) / share) : "-:--");
  constexpr std::size_t cells = 24;
  if (line.size() + cells + 3 > columns) return line.substr(0, columns);
  return fmt::format("[{:<{}}] {}", std::string(static_cast<std::size_t>(share * cells), '#'), cells, line);
}

std::string progress_in_words(double done, double expected) {
  const std::string letters = fmt::format("after {} letters", with_prefix(done));
  return expected <= 0 ? letters
                       : fmt::format("{}, at about {}%", letters,
                                     static_cast<int>(100 * std::min(done / expected, 0.999)));
}

std::function<void(double done, double expected)> progress_bar(std::string_view unit) {
  if (!logger().should_log(spdlog::level::info)) return nullptr;
  if (isatty(STDERR_FILENO) == 0) return is_verbose ? progress_log(unit) : nullptr;
  return [unit, stopwatch = Stopwatch()](double done, double expected) {
    // A short run needs none.
    if (stopwatch.seconds() < 0.2) return;
    winsize window{};
    const std::size_t columns =
        ioctl(STDERR_FILENO, TIOCGWINSZ, &window) == 0 && window.ws_col > 0 ? window.ws_col : 80;
    const std::lock_guard lock(console_mutex);
    show_bar(progress_line(done, expected, stopwatch.seconds(), columns - 1, unit));
  };
}

void clear_bar_for_output() {
  const std::lock_guard lock(console_mutex);
  show_bar("");
}

}  // namespace wordrec::cli
