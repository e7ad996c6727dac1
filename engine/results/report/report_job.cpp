// From tables to a page and its files: report() of wordrec/report.hpp.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <filesystem>

#include "output/output.hpp"
#include "results/report/report.hpp"
#include "results/rows/result_reader.hpp"
#include "session/session.hpp"
#include "support/text/options.hpp"
#include "wordrec/report.hpp"

namespace wordrec {
namespace {

std::vector<std::string> keys_of(const ReportOptions& options, const std::optional<SampleSheet>& sheet) {
  std::vector<std::string> keys = options.by;
  if (options.by_file) keys.emplace_back("file");
  if (keys.empty() && sheet) keys.push_back(sheet->likeliest_group().value_or("file"));
  keys = distinct_keys(keys);
  // A report always keeps these apart.
  std::erase_if(keys, [](const std::string& key) {
    return key == "strategy" || key == "model" || key == "map" || key == "tuple";
  });
  return keys;
}

void write_figures(const Report& report, const ReportOptions& options, std::span<const std::string> inputs) {
  const std::filesystem::path folder = options.figures;
  std::error_code shows_when_writing;
  std::filesystem::create_directories(folder, shows_when_writing);
  for (const Figure& figure : report.figures()) {
    const std::array<std::string, 2> outputs{options.out_file, folder / (figure.name + ".svg")};
    check_distinct(inputs, outputs);
    write_file(outputs[1], figure.svg + "\n");
  }
}

}  // namespace

std::string report(const std::vector<Input>& tables, const ReportOptions& options, const Control& control) {
  const Unit unit = options.per.empty() ? Unit::input_letter
                                        : static_cast<Unit>(index_among("per", options.per, unit_names));
  std::vector<std::string> names;
  std::vector<std::string> paths;
  for (const Input& table : tables) {
    names.push_back(table.name);
    if (!table.read) paths.push_back(table.location());
  }
  if (!options.samples.empty()) paths.push_back(options.samples);
  std::string page;
  Session session(control);
  session.execute([&] {
    // The output opens first, so that a bad name shows before the work.
    std::optional<Output> output;
    check_distinct(paths, {&options.out_file, 1});
    if (!options.out_file.empty()) output.emplace(options.out_file).start();

    std::optional<SampleSheet> sheet = sheet_named(options.samples);
    const std::vector<std::string> keys = keys_of(options, sheet);
    ResultReader reader(keys, std::move(sheet));
    StoredResults stored;
    for (const Input& table : tables)
      reader.read(session.with_callback(table), session.warn(), [&] { return stored.new_part(); });
    const Overlaps overlaps = reader.overlaps();
    const ReportData data(stored, overlaps, unit);
    const Report drawn(data, fmt::format("{}", fmt::join(keys, ", ")));

    if (const std::optional<std::string> doubt = reader.doubt_about_unverified()) session.warn()(*doubt);
    std::vector<std::string> doubts = overlaps.doubts(true);
    for (const auto& doubt : {drawn.doubt(), doubt_about_unit(data.all, unit)}) {
      if (doubt) doubts.push_back(*doubt);
    }
    for (std::string& doubt : doubts) {
      session.warn()(doubt);
      doubt = spell_options(doubt);
    }
    if (!options.figures.empty()) write_figures(drawn, options, paths);
    page = drawn.html(names, doubts);
    if (!output) return;
    output->write(page);
    output->complete();
  });
  return page;
}

}  // namespace wordrec
