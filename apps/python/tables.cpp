// Corpora and tables, as streams of blocks of rows.

#include "own_strategy.hpp"
#include "row_block.hpp"
#include "wordrec/report.hpp"
#include "wordrec/run.hpp"

namespace wordrec::python {
namespace {

/// What the steps of a stream work on. Only the Python thread touches it, and only while the stream lives.
struct PythonSide {
  /// Given the number of an input, this returns its next bytes, or None if it failed. For words in memory, it
  /// returns a list of (id, text, names). Both are empty at the end. It is only borrowed during a step, since
  /// Python could not see a cycle through it.
  py::handle feed;
  std::shared_ptr<RowBlock> block;
  BatchReport report;
  std::string text;  ///< Of a summary or a report.
  bool needs_unit = false;
};

/// The names by the numbers of their code points.
using NumberedNames = std::map<std::uint32_t, std::string>;

LetterNames letter_names(const NumberedNames& names) { return {names.begin(), names.end()}; }

/// The engine's end of a stream.
class Sender {
 public:
  Sender(Mailbox& mailbox, PythonSide* side) : mailbox_(mailbox), side_(side) {}

  template <class Row>
  void operator()(const Row& row) {
    if (!block_->takes(row)) flush();
    block_->add(row);
  }

  [[nodiscard]] Mailbox& mailbox() const { return mailbox_; }

  void flush() {
    if (!block_->empty())
      mailbox_.post([side = side_, block = std::exchange(block_, std::make_shared<RowBlock>())] {
        side->block = block;
      });
  }

  void finish(BatchReport report) {
    mailbox_.post([side = side_, report = std::move(report)] { side->report = report; });
  }

  void finish(std::string text, bool needs_unit = false) {
    mailbox_.post([side = side_, text = std::move(text), needs_unit] {
      side->text = text;
      side->needs_unit = needs_unit;
    });
  }

  /// Its progress reports flush the rows, so that those of a slow run do not wait for a full block.
  Control control(std::size_t threads, std::uint64_t max_memory) {
    Control control = mailbox_.control(threads);
    control.max_memory = max_memory;
    control.on_progress = [this](double /*done*/, double /*expected*/) { flush(); };
    return control;
  }

  /// Has an input without a path come from Python.
  Input fed(Input input, std::size_t index) {
    if (input.path.empty()) input.read = [this, index] { return next_bytes(index); };
    return input;
  }

  /// The same for the inputs of a corpus, or for its words in memory.
  Corpus fed(Corpus corpus) {
    if (auto* files = std::get_if<Files>(&corpus)) {
      for (std::size_t index = 0; index < files->inputs.size(); ++index)
        files->inputs[index] = fed(files->inputs[index], index);
    }
    if (auto* words = std::get_if<Words>(&corpus)) words->next = [this] { return next_word(); };
    return corpus;
  }

 private:
  std::string next_bytes(std::size_t index) {
    flush();
    const auto bytes = std::make_shared<std::optional<std::string>>();
    mailbox_.call([side = side_, bytes, index] {
      *bytes = call_python(side->feed, index).cast<std::optional<std::string>>();
    });
    if (std::optional<std::string>& given = *bytes) return std::move(*given);
    throw InputError("a file object could not be read");
  }

  std::optional<NamedWord> next_word() {
    if (words_->empty()) {
      flush();
      mailbox_.call([side = side_, words = words_] {
        using Fed = std::vector<std::tuple<std::string, std::string, NumberedNames>>;
        for (auto& [id, text, names] : call_python(side->feed, 0).cast<Fed>())
          words->push_back({std::move(id), std::move(text), letter_names(names)});
      });
    }
    if (words_->empty()) return std::nullopt;
    NamedWord word = std::move(words_->front());
    words_->pop_front();
    return word;
  }

  Mailbox& mailbox_;
  PythonSide* side_;
  std::shared_ptr<RowBlock> block_ = std::make_shared<RowBlock>();
  std::shared_ptr<std::deque<NamedWord>> words_ = std::make_shared<std::deque<NamedWord>>();
};

class Stream {
 public:
  explicit Stream(std::function<void(Sender&)> work)
      : worker_([side = &side_, work = std::move(work)](Mailbox& mailbox) {
          Sender sender(mailbox, side);
          // The rows before an error are good.
          try {
            work(sender);
          } catch (const Error&) {
            sender.flush();
            throw;
          }
          sender.flush();
        }) {}

  /// The columns and the phases of some rows, or None at the end.
  py::object next(const py::object& feed) {
    side_.feed = feed;
    while (worker_.take_step()) {
      if (const std::shared_ptr<RowBlock> block = std::exchange(side_.block, nullptr))
        return py::make_tuple(block->to_python(), block->phases());
    }
    return py::none();
  }

  void close() { worker_.end(); }
  [[nodiscard]] auto dropped() const { return side_.report.dropped_letters; }
  [[nodiscard]] py::tuple text() const { return py::make_tuple(py::bytes(side_.text), side_.needs_unit); }
  [[nodiscard]] auto totals() const {
    const BatchReport& report = side_.report;
    return std::tuple(report.words, report.letters, report.queries, report.reading_seconds,
                      report.writing_seconds);
  }

 private:
  PythonSide side_;
  Worker worker_;
};

/// A corpus, and how to work on it.
struct Source {
  Corpus corpus;
  std::size_t threads = 0;
  std::uint64_t max_memory = 0;
  bool quiet = false;
  std::vector<std::string> keywords = {};  ///< Of the call, for its warnings.
};

LetterOptions letter_options(std::string alphabet, std::uint8_t foreign, std::vector<std::string> maps,
                             std::optional<std::size_t> window, std::vector<std::size_t> tuples,
                             bool judges_inputs, bool tokens) {
  LetterOptions options{"auto", static_cast<Foreign>(foreign), std::move(maps), window, std::move(tuples)};
  (judges_inputs ? options.input_alphabet : options.alphabet) = std::move(alphabet);
  options.tokens = tokens;
  return options;
}

bool is_all(const AnyStrategy& any) {
  const auto* name = std::get_if<std::string>(&any);
  return name != nullptr && *name == "all";
}

TableFile table_file(std::string out_file, std::uint8_t format, bool resume,
                     std::optional<std::pair<std::uint64_t, std::uint64_t>> shard, std::string words_out,
                     std::string trace, std::uint64_t max_trace) {
  return {.out_file = std::move(out_file),
          .format = static_cast<TableFormat>(format),
          .resume = resume,
          .shard = shard ? std::optional(Shard{.index = shard->first, .count = shard->second}) : std::nullopt,
          .words_out = std::move(words_out),
          .trace = std::move(trace),
          .max_trace = max_trace};
}

/// With a table, the rows go there and not to Python.
std::unique_ptr<Stream> run_rows(const Source& source, const std::vector<AnyStrategy>& strategies,
                                 bool timing, std::uint64_t max_work, bool whole_answers,
                                 std::uint64_t shuffles, std::size_t shuffle_keeps, std::uint64_t seed,
                                 const std::optional<TableFile>& table) {
  return std::make_unique<Stream>([=](Sender& sender) {
    RunOptions options{.strategies = {},
                       .timing = timing,
                       .max_work = max_work,
                       .whole_answers = whole_answers,
                       .shuffles = shuffles,
                       .shuffle_keeps = shuffle_keeps,
                       .seed = seed};
    std::deque<OwnStrategy> own;
    for (const AnyStrategy& any : strategies) {
      // The rows keep the order of the list, as far as that can be known without the alphabet.
      if (const auto* rules = std::get_if<OwnRules>(&any)) {
        options.own_strategies.push_back(&own.emplace_back(
            *rules, OpenGame::Setting{.model = rules->model, .threads = source.threads}, &sender.mailbox()));
      } else if (own.empty() || std::ranges::any_of(strategies, is_all)) {
        options.strategies.push_back(std::get<std::string>(any));
      } else {
        options.own_strategies.push_back(&find_strategy(std::get<std::string>(any)));
      }
    }
    Control control = sender.control(source.threads, source.max_memory);
    if (source.quiet) control.on_warning = nullptr;
    control.spell_option = speller_for(source.keywords);
    const Corpus corpus = sender.fed(source.corpus);
    sender.finish(table ? run(corpus, options, *table, control)
                        : run(corpus, options, std::ref(sender), control));
  });
}

std::unique_ptr<Stream> count_rows(const Source& source, std::vector<std::string> patterns) {
  return std::make_unique<Stream>([source, options = CountOptions{std::move(patterns)}](Sender& sender) {
    Control control = sender.control(source.threads, source.max_memory);
    control.on_warning = nullptr;  // A warning would show the codes that stand in for the user's letters.
    count(sender.fed(source.corpus), options, std::ref(sender), control);
  });
}

std::unique_ptr<Stream> stored_rows(const std::string& name, const std::string& path) {
  return std::make_unique<Stream>([input = Input{name, path}](Sender& sender) {
    read_results(sender.fed(input, 0), std::ref(sender), std::ref(sender), sender.control(0, 0));
  });
}

/// The name and the path of each.
using Tables = std::vector<std::pair<std::string, std::string>>;

std::vector<Input> fed_tables(const Tables& tables, Sender& sender) {
  std::vector<Input> inputs;
  for (const auto& [name, path] : tables)
    inputs.push_back(sender.fed({.name = name, .path = path}, inputs.size()));
  return inputs;
}

std::unique_ptr<Stream> summary_text(const Tables& tables, const std::vector<std::string>& by,
                                     const std::string& per, const std::string& samples,
                                     const std::string& bin, bool pivot) {
  return std::make_unique<Stream>([=](Sender& sender) {
    const Control control = sender.control(0, 0);
    Summary summary({.by = by, .bin = bin, .pivot = pivot, .per = per, .samples = samples});
    for (const Input& input : fed_tables(tables, sender)) summary.add_input(input, control);
    std::ranges::for_each(summary.doubts(as_keyword), control.on_warning);
    sender.finish(summary.table(TableFormat::jsonl), summary.needs_unit());
  });
}

std::unique_ptr<Stream> report_text(const Tables& tables, const std::vector<std::string>& by,
                                    const std::string& per, const std::string& samples,
                                    const std::string& out_file, const std::string& figures) {
  return std::make_unique<Stream>([=](Sender& sender) {
    const ReportOptions options{
        .out_file = out_file, .figures = figures, .by = by, .per = per, .samples = samples};
    sender.finish(report(fed_tables(tables, sender), options, sender.control(0, 0)));
  });
}

/// One row, for the columns of a table that has none.
py::list run_columns(bool timing, bool has_maps, bool has_tuples, bool has_shuffles) {
  RunRow row;
  if (timing) row.seconds = 0;
  if (has_maps) row.map = "none";
  if (has_tuples) row.tuple = 1;
  if (has_shuffles) row.shuffles = 1;
  RowBlock block;
  block.add(row);
  return block.to_python();
}

}  // namespace

void bind_tables(py::module_& module) {
  py::class_<Stream>(module, "Stream")
      .def("next", &Stream::next)
      .def("close", &Stream::close)
      .def("dropped", &Stream::dropped)
      .def("text", &Stream::text)
      .def("totals", &Stream::totals);
  py::class_<Source>(module, "Source")
      .def_readwrite("threads", &Source::threads)
      .def_readwrite("max_memory", &Source::max_memory)
      .def_readwrite("quiet", &Source::quiet)
      .def_readwrite("keywords", &Source::keywords);
  const py::class_<LetterOptions> letters(module, "LetterOptions");
  module.def("letter_options", letter_options);
  module.attr("longest_tuple") = longest_tuple;
  module.attr("most_shuffles") = most_shuffles;
  module.def("files", [](const std::vector<std::pair<std::string, std::string>>& inputs,
                         const LetterOptions& options, std::uint8_t format, bool keep_case) {
    Files files{{}, options, static_cast<InputFormat>(format), keep_case};
    for (const auto& [name, path] : inputs) files.inputs.push_back({name, path});
    return Source{std::move(files)};
  });
  module.def("words", [](const LetterOptions& options, const NumberedNames& names) {
    return Source{Words{.next = nullptr, .letters = options, .names = letter_names(names)}};
  });
  module.def("sweep", [](std::vector<std::string> families, std::vector<std::size_t> sizes,
                         std::vector<std::size_t> lengths, std::uint64_t words, std::uint64_t seed,
                         double bias, std::size_t period) {
    return Source{
        Sweep{std::move(families), std::move(sizes), std::move(lengths), words, seed, bias, period}};
  });
  const py::class_<TableFile> tables(module, "TableFile");
  module.def("table_file", table_file);
  module.def("doubt_about_table_name",
             [](std::string_view name) { return doubt_about_table_name(name, as_keyword); });
  module.def("run_rows", run_rows);
  module.def("count_rows", count_rows);
  module.def("stored_rows", stored_rows);
  module.def("summary_text", summary_text);
  module.def("report_text", report_text);
  module.def("blank_run_row", run_columns);
}

}  // namespace wordrec::python
