#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "results/report/plot.hpp"
#include "results/report/report.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_table_rows = 500;
constexpr std::size_t most_table_bytes = 150'000;
/// A longer table is folded away until it is clicked on.
constexpr std::size_t most_open_rows = 12;
constexpr std::size_t most_inputs_named = 8;

constexpr std::string_view page_start = R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<link rel="icon" href="data:,"><title>wordrec report</title><style>
body{font:15px/1.5 system-ui,sans-serif;color:#1a1a1a;background:#fff;max-width:1420px;margin:2em auto;padding:0 1.5em}
h1{margin-bottom:0}h2{margin:1.8em 0 0}p{max-width:62em;margin:.4em 0 1em;overflow-wrap:anywhere}
figure{display:inline-block;vertical-align:top;margin:0 1em 1em 0;max-width:100%}svg{max-width:100%;height:auto}
figcaption{font-size:13px;margin-left:92px}a{color:#0072b2}.scroll{overflow-x:auto}
table{border-collapse:collapse;font-size:13px;font-variant-numeric:tabular-nums}
th,td{padding:.25em .8em;text-align:right;border-bottom:1px solid #e4e4e4;white-space:nowrap}
th{border-bottom:2px solid #555}.text{text-align:left;unicode-bidi:isolate}
summary{cursor:pointer;color:#0072b2}.best{font-weight:bold;background:#e3f3ec}.model{text-align:center;font-weight:normal}
.first{border-left:1px solid #bbb}.pivot{max-height:44em;overflow:auto}.pivot table{font-size:14px}
.alarm{border-left:4px solid #d55e00;padding:.4em .8em;background:#fdf1e8}
</style></head><body><h1>wordrec report</h1>
)";

std::string_view section_start(Figure::Topic topic) {
  switch (topic) {
    case Figure::Topic::position:
      return "<h2>Along the records</h2><p>These are the queries per letter in each window of the longest "
             "records. Each "
             "lane has its own scale, whose ends are on the right. A lane that varies by under 1% is left "
             "out. Where windows crowd together, the line runs from their least value to their greatest. It "
             "breaks at "
             "windows that kept at most half of the usual number of letters.</p>\n";
    case Figure::Topic::length:
      return "<h2>Queries against length</h2><p>There is one plot for each of a few alphabet sizes. Both "
             "axes are "
             "logarithmic. A marker is the mean for words of about that length, and its bar runs from the "
             "fewest queries to the most. Dashed lines are the proven bounds. The dotted information floor, "
             "⌈n log₂ "
             "k⌉, holds for the worst case of the yes/no models. It does not hold for counts, which tell far "
             "more than one "
             "bit each.</p>\n";
    case Figure::Topic::alphabet:
      return "<h2>Queries against alphabet size</h2><p>Each model has a panel with its own logarithmic "
             "scale. A marker is all "
             "queries divided by all letters, whatever the lengths of the words. Maps and tuples stand in "
             "the order of their "
             "commonest alphabet size, which is in brackets. The information floor is log₂ k.</p>\n";
    case Figure::Topic::distribution:
      return "<h2>Distribution</h2><p>These are the queries per letter of single words. Words with no "
             "letters or no "
             "queries cannot be drawn.</p>\n";
  }
  return {};
}

std::string base64(std::string_view bytes) {
  constexpr std::string_view digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  std::string text;
  for (std::size_t at = 0; at < bytes.size(); at += 3) {
    const std::string_view three = bytes.substr(at, 3);
    unsigned bits = 0;
    for (std::size_t i = 0; i < 3; ++i)
      bits = bits << 8 | (i < three.size() ? static_cast<unsigned char>(three[i]) : 0U);
    for (std::size_t i = 0; i < 4; ++i) text += i <= three.size() ? digits[bits >> (18 - 6 * i) & 63] : '=';
  }
  return text;
}

/// The link holds a second copy, so that saving needs no script.
std::string figure_markup(const Figure& figure) {
  return fmt::format(
      R"(<figure>{}<figcaption><a download="{}.svg" href="data:image/svg+xml;base64,{}">Save as SVG</a></figcaption></figure>)"
      "\n",
      figure.svg, figure.name, base64(figure.svg));
}

std::string note_of_rows_left_out(std::size_t rows) {
  if (rows == 0) return "";
  return fmt::format("<p>{} more did not fit. <code>wordrec summary</code> gives them all.</p>\n",
                     counted(rows, "row"));
}

/// A table that stops, and says so, before it grows too large.
class Table {
 public:
  /// A heading that starts with '<' is that of a column of text.
  explicit Table(std::initializer_list<std::string_view> headings) {
    for (const std::string_view heading : headings) {
      is_text_.push_back(heading.starts_with('<'));
      markup_ += is_text_.back() ? fmt::format(R"(<th class="text">{}</th>)", heading.substr(1))
                                 : fmt::format("<th>{}</th>", heading);
    }
    markup_ += "</tr></thead><tbody>\n";
  }

  void add_row(const std::vector<std::string>& cells) {
    if (++rows_ > most_table_rows || markup_.size() > most_table_bytes) {
      ++left_out_;
      return;
    }
    markup_ += "<tr>";
    for (std::size_t i = 0; i < cells.size(); ++i)
      markup_ +=
          fmt::format("<td{}>{}</td>", is_text_[i] ? R"( class="text")" : "", as_markup(cells[i], 140));
    markup_ += "</tr>\n";
  }

  [[nodiscard]] std::string finish() const {
    std::string table = markup_ + "</tbody></table></div>\n" + note_of_rows_left_out(left_out_);
    if (rows_ <= most_open_rows) return table;
    return fmt::format("<details><summary>Show {}</summary>{}</details>\n", counted(rows_ - left_out_, "row"),
                       table);
  }

 private:
  std::string markup_ = R"(<div class="scroll"><table><thead><tr>)";
  std::vector<bool> is_text_;
  std::size_t rows_ = 0, left_out_ = 0;
};

std::string figure_or_na(std::optional<double> value) { return value ? as_figure(*value) : "NA"; }

/// The figures of these strategies, with the cheapest marked.
std::string cells_of_model(const Pivot::Row& row, std::span<const std::size_t> strategies) {
  double least = HUGE_VAL;
  for (const std::size_t strategy : strategies)
    least = std::min(least, row.per_letter[strategy].value_or(HUGE_VAL));
  std::string cells;
  for (const std::size_t strategy : strategies) {
    std::vector<std::string_view> classes;
    if (row.per_letter[strategy] == least) classes.emplace_back("best");
    if (cells.empty()) classes.emplace_back("first");
    cells += fmt::format("<td{}>{}</td>",
                         classes.empty() ? "" : fmt::format(R"( class="{}")", fmt::join(classes, " ")),
                         figure_or_na(row.per_letter[strategy]));
  }
  return cells;
}

}  // namespace

std::string Report::pivot_table() const {
  const bool has_sources = sources_.size() > 1 || !sources_[0].empty();
  std::string names;
  std::size_t keys = 3;
  for (const auto& [is_shown, heading] : {std::pair(has_sources, R"(<th class="text">source</th>)"),
                                          {data_.pivot.shows_maps(), R"(<th class="text">map</th>)"},
                                          {data_.pivot.shows_tuples(), "<th>tuple</th>"}}) {
    names += is_shown ? heading : "";
    keys += is_shown ? 1 : 0;
  }
  names += "<th>k</th><th>entropy</th><th>words</th>";
  std::string table = fmt::format(R"(<div class="pivot"><table><thead><tr><td colspan="{}"></td>)", keys);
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
  for (; shown < std::min(alphabets_.size(), most_table_rows) && table.size() < most_table_bytes; ++shown) {
    const Pivot::Row& row = alphabets_[shown].row;
    table += "<tr>";
    if (has_sources)
      table +=
          fmt::format(R"(<td class="text">{}</td>)", as_markup(row.file.empty() ? "other words" : row.file));
    if (data_.pivot.shows_maps()) table += fmt::format(R"(<td class="text">{}</td>)", as_markup(row.map));
    if (data_.pivot.shows_tuples()) table += fmt::format("<td>{}</td>", row.tuple);
    table += fmt::format("<td>{}</td><td>{}</td><td>{}</td>", with_commas(row.alphabet_size),
                         row.entropy ? fmt::format("{:.2f}", *row.entropy) : "NA", with_commas(row.words));
    for (const std::vector<std::size_t>& strategies : columns) table += cells_of_model(row, strategies);
    table += "</tr>\n";
  }
  return table + "</tbody></table></div>\n" + note_of_rows_left_out(alphabets_.size() - shown);
}

std::string Report::places_table() const {
  Table table{"<strategy", "<cheapest place", "per letter", "<costliest place", "per letter"};
  const auto place_name = [&](const Tracks::Place& place) {
    const bool shares_name = std::ranges::any_of(tracks_.longest, [&](const Tracks::Record& record) {
      return record.number != 0 && record.name == place.name && record.file == place.file;
    });
    // A long name is cut before its positions, not in them.
    return record_title(fmt::format("{}:{}-{}", utf8::printable(place.name, 48), place.first, place.last),
                        place.file, shares_name ? place.record : 0);
  };
  for (const Series& series : series_) {
    const auto extremes = tracks_.extremes.find(series.data.number);
    if (extremes == tracks_.extremes.end()) continue;
    const auto& [cheapest, costliest] = extremes->second;
    for (std::size_t i = 0;
         i < cheapest.size() && differ_visibly(cheapest[i].per_letter, costliest[i].per_letter); ++i)
      table.add_row({label_of(series), place_name(cheapest[i]), as_figure(cheapest[i].per_letter),
                     place_name(costliest[i]), as_figure(costliest[i].per_letter)});
  }
  return table.finish();
}

std::string Report::costliest_table() const {
  Table table{"<strategy", "<id", "<file", "length", "k", "queries", "per letter", "usual", "ratio"};
  for (const Series& series : series_) {
    for (const CostliestWords::Word& word : series.data.costliest.ranked()) {
      table.add_row({label_of(series), word.id, word.file, with_commas(word.length),
                     with_commas(word.alphabet_size), with_commas(word.queries), as_figure(word.per_letter()),
                     figure_or_na(word.usual),
                     word.usual ? fmt::format("{:.2f}", word.per_letter() / *word.usual) : "NA"});
    }
  }
  return table.finish();
}

std::string Report::summary_table() const {
  Table table{"<strategy", "k",   "length",     "words",          "mean",           "sd", "min", "median",
              "p95",       "max", "per letter", "share of bound", "<costliest word"};
  std::vector<std::tuple<const Series*, std::uint64_t, const Curve*>> all;
  for (const Series& series : series_) {
    for (const auto& [k, curve] : series.curves) all.emplace_back(&series, k, &curve);
  }
  for (const auto& [series, k, curve] : all) {
    for (const Statistics& bin :
         thinned(*curve, std::clamp<std::size_t>(most_table_rows / all.size(), 1, 24))) {
      table.add_row(
          {label_of(*series), with_commas(k),
           with_commas(bin.shortest) + (bin.shortest == bin.longest ? "" : "–" + with_commas(bin.longest)),
           with_commas(bin.words), as_figure(bin.mean()), figure_or_na(bin.standard_deviation()),
           with_commas(bin.least), as_figure(bin.quantile(0.5)), as_figure(bin.quantile(0.95)),
           with_commas(bin.most), figure_or_na(bin.per_letter()), figure_or_na(bin.bound_share),
           bin.costliest_id});
    }
  }
  return table.finish();
}

std::string Report::html(std::span<const std::string> inputs) const {
  std::vector<std::string> names;
  for (const std::string& input : inputs.first(std::min(inputs.size(), most_inputs_named)))
    names.push_back(as_markup(shown_name(input)));
  if (inputs.size() > names.size()) names.push_back(fmt::format("and {} more", inputs.size() - names.size()));
  std::string page = fmt::format(
      "{}<p>{} from {}. {}</p>\n", page_start, counted(data_.rows, "row"), fmt::join(names, ", "),
      data_.rows > 0 && data_.failures == 0 ? "Every word was verified, and none took more than its bound."
                                            : "");
  if (data_.failures > 0)
    page += fmt::format(R"(<p class="alarm">Not verified, or over the bound: {}.</p>)",
                        counted(data_.failures, "row"));
  if (shown_rows_ < data_.rows) {
    page += fmt::format(
        R"(<p class="alarm">Only the first {} combinations of strategy, map, tuple and family or file are shown. Left out: {}.</p>)",
        series_.size(), counted(data_.rows - shown_rows_, "row"));
  }
  if (data_.rows == 0) return page + "</body></html>\n";

  page +=
      "<h2>Which alphabet, and which strategy?</h2><p>Each figure is all of a strategy's queries divided by "
      "all the "
      "letters. The cheapest strategy of each model is marked. Under a tuple, a letter is one whole tuple. "
      "The k is the "
      "commonest alphabet size, and the entropy is the mean, in bits per letter.</p>\n" +
      pivot_table();
  std::vector<Figure> plots = figures();
  // Three tables and the prose come on top of the plots.
  std::size_t room = most_bytes - 3 * most_table_bytes - 50'000;
  const auto lacks_room = [&](const Figure& figure) {
    const std::size_t bytes = figure_markup(figure).size();
    return bytes > room || (room -= bytes) == 0;
  };
  if (const std::size_t left_out = std::erase_if(plots, lacks_room); left_out > 0)
    page += fmt::format(R"(<p class="alarm">{} did not fit. <code>--figures DIR</code> writes them all.</p>)",
                        counted(left_out, "plot"));
  for (std::size_t i = 0; i < plots.size(); ++i) {
    const Figure::Topic topic = plots[i].topic;
    if (i == 0 || plots[i - 1].topic != topic) page += section_start(topic);
    page += figure_markup(plots[i]);
    if (topic != Figure::Topic::position || (i + 1 < plots.size() && plots[i + 1].topic == topic)) continue;
    page +=
        "<h2>Cheapest and costliest places</h2><p>These are taken from all records. Short words take more "
        "queries "
        "per letter. So the table leaves out the last window of a record if it is short, and any window that "
        "kept under nine "
        "tenths of the usual number of letters.</p>\n" +
        places_table();
  }
  // For windows, the costliest places have said it all.
  const auto has_track = [&](const Series& series) { return tracks_.extremes.contains(series.data.number); };
  if (std::ranges::count(plots, Figure::Topic::position, &Figure::topic) == 0 ||
      !std::ranges::all_of(series_, has_track))
    page +=
        "<h2>Costliest words</h2><p>For each strategy, these words took the most queries per letter compared "
        "with the usual "
        "figure. That is the figure for all words whose length is within about a fifth of theirs.</p>\n" +
        costliest_table();
  page +=
      "<h2>Summary</h2><p>These are the queries per word. The share of the bound is the greatest that any "
      "word of the row reached.";
  if (data_.summary.quantile_error() > 0)
    page += fmt::format(" Medians and percentiles are within {:.2g}%.", 100 * data_.summary.quantile_error());
  return page + "</p>\n" + summary_table() + "</body></html>\n";
}

}  // namespace wordrec
