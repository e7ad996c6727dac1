#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/console.hpp"
#include "cli/values.hpp"
#include "game/work_limit.hpp"
#include "jobs/run_table.hpp"
#include "wordrec/hunt.hpp"
#include "words/families.hpp"

namespace wordrec::cli {
namespace {

/// Each row goes out at once, and stays if the command is interrupted, since the next may take hours.
class HuntWriter {
 public:
  HuntWriter(const Arguments& arguments, const std::array<std::string, 2>& paths)
      : format_(format_of(arguments)), table_(paths[0]) {
    if (!paths[1].empty()) words_.emplace(paths[1]).start();
    table_.start();
    table_.write(RunTable({}, format_, {}, last_column).layout.header());
  }

  /// False if the game is a failure.
  bool write(const Strategy& strategy, const Quarry& quarry, std::uint64_t max_work) {
    const std::size_t k = quarry.alphabet.size();
    const AnyWord word = AnyWord::copy_of(quarry.word, is_wide(k));
    const std::string id = fmt::format("{}-k{}-n{}", strategy.name(), k, word.size());
    const Coding as_generated;
    const Item item{{word.view(), Symbols{generated_letters(k)}}, "hunt", ++rows_, id, as_generated};
    const PlayPlan plan{{&strategy}, false, false, max_work};
    Player player(plan);
    player.play(item.word, k, {});
    const RunTable columns(plan, format_, {}, last_column);
    Text text;
    RunTableWriter(columns, text)
        .write(item, player.facts(), player.games(), quarry.exhaustive ? "true" : "false");
    clear_bar_for_output();
    keep(table_, text);
    if (words_) {
      write_found_word(item, item.word, text);
      keep(*words_, text);
    }
    return !player.games()[0].is_failure();
  }

  void complete() {
    table_.complete();
    if (words_) words_->complete();
  }

 private:
  static constexpr std::string_view last_column = "exhaustive";

  static void keep(Output& output, Text& text) {
    output.write(view_of(text));
    static_cast<void>(output.save(false));
    output.keep_partial();
    text.resize(0);
  }

  TableFormat format_;
  Output table_;
  std::optional<Output> words_;
  std::uint64_t rows_ = 0;
};

}  // namespace

int hunt_command(const Arguments& arguments) {
  const std::vector<std::size_t> sizes = number_list(arguments, "alphabet-size", 1, max_wide_alphabet_size);
  const std::vector<std::size_t> lengths = number_list(arguments, "length", 0, max_word_length);
  const HuntOptions options{whole_number(arguments, "steps", 1, std::uint64_t{1} << 40),
                            whole_number(arguments, "seed", 0, UINT64_MAX),
                            whole_number(arguments, "max-work", 1, UINT64_MAX)};
  const std::vector<const Strategy*> chosen =
      choose_strategies(name_list(arguments, "strategy"), std::ranges::max(sizes), INT_MAX);
  check_work(chosen, {std::ranges::max(lengths), std::ranges::max(sizes)}, options.max_work);
  const std::array<std::string, 2> paths{out_file_of(arguments), path_of(arguments, "words-out")};
  check_distinct({}, paths);
  Control control = control_of(arguments);
  HuntWriter writer(arguments, paths);
  bool are_right = true;
  for (const std::size_t k : sizes) {
    for (const std::size_t n : lengths) {
      for (const Strategy* strategy : chosen) {
        control.on_progress = progress_bar("games");
        are_right &= writer.write(*strategy, hunt(*strategy, k, n, options, control), options.max_work);
      }
    }
  }
  writer.complete();
  if (!are_right)
    log_error(
        "a word was not verified, or is over its bound; this is a fault in wordrec, so please report it with "
        "that word");
  return are_right ? 0 : exit_wrong_result;
}

}  // namespace wordrec::cli
