// Corpora and tables, as streams of blocks of rows.

#include "row_block.hpp"
#include "wordrec/run.hpp"

namespace wordrec::python {
namespace {

/// What the steps of a stream work on. Only the Python thread touches it, and only while the stream lives.
struct PythonSide {
  py::object more_words;  ///< Gives a list of (id, text), which is empty at the end.
  std::shared_ptr<RowBlock> block;
};

/// The engine's end of a stream.
class Sender {
 public:
  Sender(Mailbox& mailbox, PythonSide* side) : mailbox_(mailbox), side_(side) {}

  template <class Row>
  void operator()(const Row& row) {
    if (!block_->takes(row)) flush();
    block_->add(row);
  }

  void flush() {
    if (!block_->empty())
      mailbox_.post([side = side_, block = std::exchange(block_, std::make_shared<RowBlock>())] {
        side->block = block;
      });
  }

  /// Its progress reports flush the rows, so that those of a slow run do not wait for a full block.
  Control control(std::size_t threads, std::uint64_t max_memory) {
    Control control = mailbox_.control(threads);
    control.max_memory = max_memory;
    control.on_progress = [this](double /*done*/, double /*expected*/) { flush(); };
    return control;
  }

  /// Has the words of a corpus in memory come from Python, many at a time.
  Corpus with_words(Corpus corpus) {
    if (auto* words = std::get_if<Words>(&corpus)) words->next = [this] { return next_word(); };
    return corpus;
  }

 private:
  std::optional<NamedWord> next_word() {
    if (words_->empty()) {
      flush();
      mailbox_.call([side = side_, words = words_] {
        for (auto& [id, text] : side->more_words().cast<std::vector<std::pair<std::string, std::string>>>())
          words->push_back({std::move(id), std::move(text)});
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
  Stream(py::object more_words, std::function<void(Sender&)> work) : side_{std::move(more_words), nullptr} {
    worker_ = std::make_shared<Worker>([side = &side_, work = std::move(work)](Mailbox& mailbox) {
      Sender sender(mailbox, side);
      // The rows before an error are good.
      try {
        work(sender);
      } catch (const Error&) {
        sender.flush();
        throw;
      }
      sender.flush();
    });
  }

  /// None at the end.
  py::object next() {
    // A copy, since another Python thread may close the stream meanwhile.
    for (const std::shared_ptr<Worker> worker = worker_; worker && worker->take_step();) {
      if (side_.block) return std::exchange(side_.block, nullptr)->to_python();
    }
    return py::none();
  }

  void close() { worker_.reset(); }

 private:
  PythonSide side_;
  std::shared_ptr<Worker> worker_;
};

/// A corpus, and how to work on it.
struct Source {
  Corpus corpus;
  std::size_t threads = 0;
  std::uint64_t max_memory = 0;
};

LetterOptions letter_options(std::string alphabet, std::uint8_t foreign, std::vector<std::string> maps,
                             std::optional<std::size_t> window) {
  return {std::move(alphabet), static_cast<Foreign>(foreign), std::move(maps), window};
}

std::unique_ptr<Stream> run_rows(const Source& source, py::object more_words, std::vector<std::string> names,
                                 bool timing) {
  return std::make_unique<Stream>(
      std::move(more_words), [source, options = RunOptions{std::move(names), {}, timing}](Sender& sender) {
        run(sender.with_words(source.corpus), options, std::ref(sender),
            sender.control(source.threads, source.max_memory));
      });
}

std::unique_ptr<Stream> count_rows(const Source& source, py::object more_words,
                                   std::vector<std::string> patterns) {
  return std::make_unique<Stream>(std::move(more_words),
                                  [source, options = CountOptions{std::move(patterns)}](Sender& sender) {
                                    count(sender.with_words(source.corpus), options, std::ref(sender),
                                          sender.control(source.threads, source.max_memory));
                                  });
}

std::unique_ptr<Stream> stored_rows(const std::string& path) {
  return std::make_unique<Stream>(py::none(), [path](Sender& sender) {
    read_results(path, std::ref(sender), std::ref(sender), sender.control(0, 0));
  });
}

/// One row, for the columns of a table that has none.
py::list run_columns(bool timing, bool has_maps) {
  RunRow row;
  if (timing) row.seconds = 0;
  if (has_maps) row.map = "none";
  RowBlock block;
  block.add(row);
  return block.to_python();
}

}  // namespace

void bind_tables(py::module_& module) {
  py::class_<Stream>(module, "Stream").def("next", &Stream::next).def("close", &Stream::close);
  py::class_<Source>(module, "Source")
      .def_readwrite("threads", &Source::threads)
      .def_readwrite("max_memory", &Source::max_memory);
  const py::class_<LetterOptions> letters(module, "LetterOptions");
  module.def("letter_options", letter_options);
  module.def("files", [](std::vector<std::string> paths, const LetterOptions& options, std::uint8_t format,
                         bool keep_case) {
    return Source{Files{std::move(paths), options, static_cast<InputFormat>(format), keep_case}};
  });
  module.def("words", [](const LetterOptions& options) { return Source{Words{nullptr, options}}; });
  module.def("sweep", [](std::vector<std::string> families, std::vector<std::size_t> sizes,
                         std::vector<std::size_t> lengths, std::uint64_t words, std::uint64_t seed,
                         double bias, std::size_t period) {
    return Source{
        Sweep{std::move(families), std::move(sizes), std::move(lengths), words, seed, bias, period}};
  });
  module.def("run_rows", run_rows);
  module.def("count_rows", count_rows);
  module.def("stored_rows", stored_rows);
  module.def("blank_run_row", run_columns);
}

}  // namespace wordrec::python
