// From tables to a page and its files: report() of wordrec/report.hpp.

#include <fmt/format.h>

#include <filesystem>

#include "output/output.hpp"
#include "pipeline/session.hpp"
#include "results/report/report.hpp"
#include "results/report/sources.hpp"
#include "support/text/text.hpp"
#include "wordrec/report.hpp"

namespace wordrec {

std::string report(const std::vector<Input>& tables, const ReportOptions& options, const Control& control) {
  std::vector<std::string> names;
  std::vector<std::string> paths;
  for (const Input& table : tables) {
    names.push_back(table.name);
    if (!table.read) paths.push_back(table.location());
  }
  std::string page;
  Session session(control);
  session.execute([&] {
    // The output opens first, so that a bad name shows before the work.
    std::optional<Output> output;
    check_distinct(paths, {&options.out_file, 1});
    if (!options.out_file.empty()) output.emplace(options.out_file).start();

    Sources sources(options.by_file);
    std::uint64_t unverified = 0;
    for (const Input& table : tables) {
      for_each_result(session.with_callback(table), session.warn(), [&](const Result& result) {
        unverified += result.verified ? 0 : 1;
        sources.add(result);
      });
    }
    if (unverified > 0) session.warn()(warning_of_unverified(unverified));
    ReportData data;
    sources.replay([&](const Result& result, const Source& source) { data.add(result, source); });

    const Report drawn(data);
    if (!options.figures.empty()) {
      const std::filesystem::path folder = options.figures;
      std::error_code shows_when_writing;
      std::filesystem::create_directories(folder, shows_when_writing);
      for (const Figure& figure : drawn.figures()) {
        const std::array<std::string, 2> outputs{options.out_file, folder / (figure.name + ".svg")};
        check_distinct(paths, outputs);
        write_file(outputs[1], figure.svg + "\n");
      }
    }
    page = drawn.html(names);
    if (!output) return;
    output->write(page);
    output->complete();
  });
  return page;
}

}  // namespace wordrec
