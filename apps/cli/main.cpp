#include <fmt/format.h>
#include <fmt/ranges.h>

#include <new>
#include <span>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/process.hpp"
#include "cli/values.hpp"
#include "kernel/simd/dispatch.hpp"
#include "pipeline/batch.hpp"

#include "support/system/stopwatch.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"
#include "wordrec/error.hpp"

namespace wordrec::cli {
namespace {

int run_program(std::span<const char* const> words, std::optional<Arguments>& arguments) {
  const Stopwatch stopwatch;
  const char* instruction_set = kernel::active().name;
  arguments = parse_arguments(static_cast<int>(words.size()), words.data());
  if (!arguments) return 0;
  if (arguments->has("quiet")) be_quiet();
  if (arguments->has("verbose")) be_verbose();
  on_lack_of_memory(spell_options(out_of_memory(), speller_of(*arguments)));
  const std::size_t threads = control_of(*arguments).threads;
  const int status = with_threads(threads, [&] { return arguments->command->run(*arguments); });
  if (arguments->has("verbose")) {
    log_info(fmt::format("version {} ({}), {}, {:.3f} s, peak memory {}; command: {}", WORDREC_VERSION,
                         instruction_set, counted(threads, "thread"), stopwatch.seconds(),
                         in_bytes(static_cast<double>(peak_memory())),
                         utf8::printable(fmt::format("{}", fmt::join(words, " ")), 2000)));
  }
  return status;
}

}  // namespace
}  // namespace wordrec::cli

int main(int argc, char** argv) {
  using namespace wordrec;
  cli::guard_process();
  std::optional<cli::Arguments> arguments;
  const auto log = [&](const Error& error) {
    cli::log_error(arguments ? error.message(cli::speller_of(*arguments)) : error.what());
  };
  try {
    return cli::run_program({argv, static_cast<std::size_t>(argc)}, arguments);
  } catch (const UsageError& error) {
    log(error);
    return cli::exit_bad_usage;
  } catch (const std::bad_alloc&) {
    cli::log_error(cli::lack_of_memory());
  } catch (const std::logic_error& error) {
    cli::log_error(fmt::format(
        "{}; this is a fault in wordrec, so please report it with the command and the input", error.what()));
    return cli::exit_wrong_result;
  } catch (const Error& error) {
    log(error);
  } catch (const std::exception& error) {
    cli::log_error(fmt::format("{}{}{}", error.what(), cli::perhaps, cli::lack_of_memory()));
  }
  return cli::exit_bad_input;
}
