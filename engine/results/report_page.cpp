#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "results/plot.hpp"
#include "results/report.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

constexpr std::size_t most_table_rows = 500;
constexpr std::size_t most_table_bytes = 180'000;
constexpr std::size_t most_sources_named = 8;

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
.alarm{border-left:4px solid #d55e00;padding:.4em .8em;background:#fdf1e8}
</style></head><body><h1>wordrec report</h1>
)";

/// By Figure::Topic.
constexpr std::array<std::string_view, 4> section_starts{
    "<h2>Along the records</h2><p>Queries per letter in each window of the longest records. Each lane has "
    "its own scale, whose ends are on the right, and one that varies by under 1% is left out. Where windows "
    "crowd, the line runs from their least to their most. It breaks at windows with no letters.</p>\n",
    "<h2>Queries against length</h2><p>One plot for each of up to six alphabet sizes. Both axes are "
    "logarithmic. A marker is the mean for words of about that length, and its bar runs from the least to "
    "the most. Dashed lines are the proven bounds. The dotted information floor, ⌈n log₂ k⌉, holds for the "
    "worst case of the yes/no models; a count can tell far more than one bit.</p>\n",
    "<h2>Queries against alphabet size</h2><p>The ratio of all queries to all letters at each alphabet size, "
    "whatever the lengths, and the same for the proven bounds. A line joins all maps and tuples, and then "
    "leaves out the sizes that are rare under each. The floor, log₂ k, is that of the yes/no models.</p>\n",
    "<h2>Distribution</h2><p>Queries per letter of single words. Words with no letters or no queries cannot "
    "be drawn.</p>\n"};

/// A long name is cut before its positions, not in them.
std::string place_name(std::string_view id) {
  const std::size_t colon = id.rfind(':');
  return utf8::printable(id.substr(0, colon), 48) + std::string(id.substr(colon));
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
      markup_ += fmt::format("<td{}>{}</td>", is_text_[i] ? R"( class="text")" : "", as_markup(cells[i]));
    markup_ += "</tr>\n";
  }

  [[nodiscard]] std::string finish() const {
    return markup_ + "</tbody></table></div>\n" +
           (left_out_ == 0
                ? ""
                : fmt::format("<p>{} more did not fit. <code>wordrec summary</code> gives them all.</p>\n",
                              counted(left_out_, "row")));
  }

 private:
  std::string markup_ = R"(<div class="scroll"><table><thead><tr>)";
  std::vector<bool> is_text_;
  std::size_t rows_ = 0, left_out_ = 0;
};

std::string figure_or_na(std::optional<double> value) { return value ? as_figure(*value) : "NA"; }

}  // namespace

std::string Report::places_table() const {
  Table table{"<strategy", "<cheapest place", "per letter", "<costliest place", "per letter"};
  for (const std::size_t index : series_in_order()) {
    if (index >= tracks_.extremes().size()) continue;
    const auto& [widest_span, cheapest, costliest] = tracks_.extremes()[index];
    for (std::size_t i = 0; i < std::min(cheapest.size(), costliest.size()) &&
                            differ_visibly(cheapest[i].per_letter, costliest[i].per_letter);
         ++i)
      table.add_row({label_of(series_[index]), place_name(cheapest[i].id), as_figure(cheapest[i].per_letter),
                     place_name(costliest[i].id), as_figure(costliest[i].per_letter)});
  }
  return table.finish();
}

std::string Report::costliest_table() const {
  Table table{"<strategy", "<id", "<file", "length", "k", "queries"};
  for (const std::size_t index : series_in_order()) {
    const Series& series = series_[index];
    for (const Costly& word : series.costliest) {
      table.add_row({label_of(series), word.id, word.file, with_commas(word.length),
                     with_commas(word.alphabet_size), with_commas(word.queries)});
    }
  }
  return table.finish();
}

std::string Report::summary_table() const {
  Table table{"<strategy", "k",   "length",     "words",          "mean",           "sd", "min", "median",
              "p95",       "max", "per letter", "share of bound", "<costliest word"};
  const Curves all = curves();
  for (const auto& [key, curve] : all) {
    for (const Statistics& bin :
         thinned(curve, std::clamp<std::size_t>(most_table_rows / all.size(), 1, 24))) {
      table.add_row(
          {label_of(series_[key.first]), with_commas(key.second),
           with_commas(bin.shortest) + (bin.shortest == bin.longest ? "" : "–" + with_commas(bin.longest)),
           with_commas(bin.words), as_figure(bin.mean()), figure_or_na(bin.standard_deviation()),
           with_commas(bin.least), as_figure(bin.quantile(0.5)), as_figure(bin.quantile(0.95)),
           with_commas(bin.most), figure_or_na(bin.per_letter()), figure_or_na(bin.bound_share),
           bin.costliest_id});
    }
  }
  return table.finish();
}

std::string Report::html(std::span<const std::string> sources) const {
  std::vector<std::string> names;
  for (const std::string& source : sources.first(std::min(sources.size(), most_sources_named)))
    names.push_back(as_markup(shown_name(source)));
  if (sources.size() > names.size())
    names.push_back(fmt::format("and {} more", sources.size() - names.size()));
  std::string page = fmt::format(
      "{}<p>{} from {}. {}</p>\n", page_start, counted(rows_, "row"), fmt::join(names, ", "),
      rows_ > 0 && failures_ == 0 ? "Every word was verified, and none took more than its bound." : "");
  if (failures_ > 0)
    page += fmt::format(R"(<p class="alarm">Not verified, or over the bound: {}.</p>)",
                        counted(failures_, "row"));
  if (left_out_ > 0) {
    page += fmt::format(
        R"(<p class="alarm">Only the first {} combinations of strategy, map and tuple are shown. Left out: {}.</p>)",
        series_.size(), counted(left_out_, "row"));
  }
  if (rows_ == 0) return page + "</body></html>\n";

  const std::vector<Figure> plots = figures();
  for (std::size_t i = 0; i < plots.size(); ++i) {
    const Figure::Topic topic = plots[i].topic;
    if (i == 0 || plots[i - 1].topic != topic) page += section_starts[static_cast<std::size_t>(topic)];
    page += figure_markup(plots[i]);
    if (topic != Figure::Topic::position || (i + 1 < plots.size() && plots[i + 1].topic == topic)) continue;
    page +=
        "<h2>Cheapest and costliest places</h2><p>Over all records. Windows of half the usual length or less "
        "are left out, here and above.</p>\n" +
        places_table();
  }
  if (plots.empty() || plots[0].topic != Figure::Topic::position)
    page += "<h2>Costliest words</h2><p>Those that took the most queries under each strategy.</p>\n" +
            costliest_table();
  page += "<h2>Summary</h2><p>Queries a word. The share of the bound is the greatest in the row.";
  if (summary_.quantile_error() > 0)
    page += fmt::format(" Medians and percentiles are within {:.2g}%.", 100 * summary_.quantile_error());
  return page + "</p>\n" + summary_table() + "</body></html>\n";
}

}  // namespace wordrec
