// The tables that open a report: each alphabet under each strategy, and the same against the shuffles.

#include <fmt/format.h>

#include <algorithm>

#include "results/report/page_tables.hpp"
#include "results/report/report.hpp"
#include "support/text/options.hpp"

namespace wordrec {
namespace {

constexpr std::array<std::string_view, unit_names.size()> divisors{
    "all the letters. Under a tuple, a letter is one whole tuple, so this unit does not compare tuples",
    "all the letters of the input. A tuple of three counts as three letters, so tuples compare fairly",
    "all the bits, which are the length times the entropy of each word", "the number of words",
    "the mean queries on the shuffles of the same words. Below 1, the order of the letters makes them "
    "cheaper"};

std::string flag_for(Unit unit) {
  return fmt::format("<code>{}</code>",
                     spell_options(option("per", unit_names[static_cast<std::size_t>(unit)])));
}

/// The fewest queries among these strategies, if the row has a fair contest between two of them.
std::optional<Uint128> winning_queries(const Pivot::Row& row, std::span<const std::size_t> strategies) {
  std::optional<Uint128> least;
  std::size_t players = 0;
  for (const std::size_t strategy : strategies) {
    const Pivot::Cell* cell = row.cells[strategy];
    players += cell != nullptr ? 1 : 0;
    if (cell != nullptr && cell->unverified == 0)
      least = std::min(least.value_or(cell->costs.queries), cell->costs.queries);
  }
  return players > 1 && !row.flaw ? least : std::nullopt;
}

/// A cell's class, and its content.
std::string cell_markup(std::string_view classes, bool is_first, std::string_view content) {
  const std::string all =
      fmt::format("{}{}{}", classes, is_first && !classes.empty() ? " " : "", is_first ? "first" : "");
  return fmt::format("<td{}>{}</td>", all.empty() ? "" : fmt::format(R"( class="{}")", all), content);
}

std::string against_shuffles(const Pivot::Cell* cell) {
  const std::optional<double> ratio = cell != nullptr ? cell->costs.shuffles.ratio() : std::nullopt;
  if (!ratio) return "NA";
  const std::optional<double> z = cell->costs.shuffles.z();
  return fmt::format("{:.4f} <small>(z {})</small>", *ratio, z ? fmt::format("{:.1f}", *z) : "NA");
}

}  // namespace

std::string Report::pivot_table(
    const std::function<std::string(const Pivot::Row&, std::span<const std::size_t>)>& cells_of) const {
  const Pivot& pivot = data_.details.pivot;
  const bool has_sources = sources_.size() > 1 || !sources_[0].empty();
  std::string names;
  if (has_sources)
    names += fmt::format(R"(<th class="text">{}</th>)", as_markup(keys_.empty() ? "source" : keys_));
  if (pivot.has_maps()) names += R"(<th class="text">map</th>)";
  if (pivot.has_tuples()) names += "<th>tuple</th>";
  names += "<th>k</th><th>entropy</th><th>words</th>";
  std::string table = fmt::format(
      R"(<div class="pivot"><table><thead><tr><td colspan="{}"></td>)",
      3 + std::ranges::count(std::array{has_sources, pivot.has_maps(), pivot.has_tuples()}, true));
  std::vector<std::vector<std::size_t>> columns;  // By model.
  for (const std::string& model : distinct_models_) {
    std::vector<std::size_t>& own = columns.emplace_back();
    for (std::size_t strategy = 0; strategy < strategies_.size(); ++strategy) {
      if (models_[strategy] != model) continue;
      names += fmt::format("<th{}>{}</th>", own.empty() ? R"( class="first")" : "",
                           as_markup(strategies_[strategy]));
      own.push_back(strategy);
    }
    table +=
        fmt::format(R"(<td class="model first" colspan="{}">{} model</td>)", own.size(), as_markup(model));
  }
  table += fmt::format("</tr>\n<tr>{}</tr></thead><tbody>\n", names);
  std::size_t shown = 0;
  for (; shown < std::min(rows_.size(), most_table_rows) && table.size() < most_table_bytes; ++shown) {
    const Pivot::Row& row = rows_[shown];
    table += "<tr>";
    if (has_sources)
      table += cell_markup("text", false,
                           as_markup(row.labels[0].empty() ? "other words" : end_of_path(row.labels[0], 76)));
    if (pivot.has_maps()) table += cell_markup("text", false, as_markup(row.map));
    if (pivot.has_tuples()) table += fmt::format("<td>{}</td>", row.tuple);
    table += fmt::format("<td>{}</td><td>{}</td><td>{}</td>", with_commas(row.alphabet_size),
                         row.entropy ? fmt::format("{:.2f}", *row.entropy) : "NA", with_commas(row.words));
    for (const std::vector<std::size_t>& strategies : columns) table += cells_of(row, strategies);
    table += "</tr>\n";
  }
  return table + "</tbody></table></div>\n" + note_of_rows_left_out(rows_.size() - shown);
}

std::string Report::pivot_section() const {
  const auto costs = [&](const Pivot::Row& row, std::span<const std::size_t> strategies) {
    const bool is_mixed = std::ranges::any_of(series_, [&](const Series& series) {
      return series.data.is_mixed && series.data.source == row.labels[0] &&
             series.data.coding == CodingName{row.map, row.tuple};
    });
    // A ratio to one's own shuffles is no cost.
    const std::optional<Uint128> least =
        is_mixed || data_.unit == Unit::shuffled ? std::nullopt : winning_queries(row, strategies);
    std::string cells;
    for (const std::size_t strategy : strategies) {
      const Pivot::Cell* cell = row.cells[strategy];
      const std::optional<double> figure = cell != nullptr ? cell->costs.per(data_.unit) : std::nullopt;
      const std::string_view kind = !figure                        ? ""
                                    : cell->unverified > 0         ? "wrong"
                                    : cell->costs.queries == least ? "best"
                                                                   : "";
      cells += cell_markup(kind, cells.empty(), figure_or_na(figure));
    }
    return cells;
  };
  std::string section = fmt::format(
      "<h2>Which alphabet, and which strategy?</h2><p>The figures are <strong>{}</strong>: all of a "
      "strategy's "
      "queries, divided by {}. "
      "The k is the commonest alphabet size, and the entropy is the mean, in bits per letter. {}A figure is "
      "struck out if "
      "its strategy got a word wrong.</p>\n"
      "<p>A map discards information, so a coarser one always looks cheaper per letter. To compare maps in "
      "the yes/no models, use {}. "
      "Some count strategies hardly ask more for a longer word, and {} suits those. {} suits tuples.</p>\n{}",
      measure(), is_per_plain_letter() ? "all the letters" : divisors[static_cast<std::size_t>(data_.unit)],
      data_.unit == Unit::shuffled
          ? ""
          : "Where strategies of one model played the same words, the cheapest is marked. ",
      flag_for(Unit::bit), flag_for(Unit::word), flag_for(Unit::input_letter), pivot_table(costs));
  if (data_.all.shuffles.words() == 0) return section;
  const auto controls = [&](const Pivot::Row& row, std::span<const std::size_t> strategies) {
    std::string cells;
    for (const std::size_t strategy : strategies)
      cells += cell_markup("", cells.empty(), against_shuffles(row.cells[strategy]));
    return cells;
  };
  return section +
         "<h3>Against the shuffles</h3><p>Each figure is the queries on the words, divided by the mean on "
         "their shuffles. "
         "Below 1, the order of the letters makes the words cheaper. The z says how sure that is: past 2 or "
         "so either way, "
         "chance seldom explains it. It takes the words as independent, and one word with N shuffles cannot "
         "give more than √N. "
         "A sure difference can be a tiny one, so read the ratio first.</p>\n" +
         pivot_table(controls);
}

}  // namespace wordrec
