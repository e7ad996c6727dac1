#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "results/report/page_tables.hpp"
#include "results/report/report.hpp"
#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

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
h3{margin:1.4em 0 0}small{color:#555}.wrong{text-decoration:line-through;color:#d55e00}
.note{border-left:4px solid #bbb;padding:.4em .8em}
.alarm{border-left:4px solid #d55e00;padding:.4em .8em;background:#fdf1e8}
</style></head><body><h1>wordrec report</h1>
)";

std::string section_start(Figure::Topic topic, std::string_view measure, bool has_shuffles) {
  constexpr std::string_view floor =
      "The dotted floor, ⌈n log₂ k⌉ queries, is what any yes/no strategy needs for its costliest word. Other "
      "words can take fewer.";
  switch (topic) {
    case Figure::Topic::group:
      return fmt::format(
          "<h2>Groups</h2><p>Each marker is one file, and shows its name under the pointer. The bar is the "
          "{} of the whole "
          "group. Each panel has its own logarithmic scale, so read the axis before you judge a gap.</p>\n",
          measure);
    case Figure::Topic::position:
      return fmt::format(
          "<h2>Along the records</h2><p>These are the queries per letter in each window of the longest "
          "records. Each lane "
          "has its own scale, whose ends are on the right. A lane that varies by under 1% is left out. Where "
          "windows crowd "
          "together, the line runs from their least value to their greatest. It breaks at windows that kept "
          "at most half of "
          "the usual number of letters. {}</p>\n",
          has_shuffles
              ? "The grey band is the mean of each window's shuffles, and two standard deviations either "
                "way. A peak "
                "that the band follows is not due to the order of the letters."
              : "Random words have peaks too. To tell which ones matter, play shuffles beside the words.");
    case Figure::Topic::length:
      return fmt::format(
          "<h2>Queries against length</h2><p>There is one plot for each of a few alphabets. Both axes are "
          "logarithmic. A "
          "marker is the mean for words of about that length, and its bar runs from the fewest queries to "
          "the most. Dashed "
          "lines are the proven bounds. {} It does not hold for counts, which tell far more than one bit "
          "each.</p>\n",
          floor);
    case Figure::Topic::bound:
      return "<h2>Queries over the bound</h2><p>A marker is the queries of those words, divided by their "
             "proven bounds. At 1, "
             "every word is a worst case. Each strategy has its own bound, so a lower line shows a looser "
             "bound, and not a "
             "cheaper strategy.</p>\n";
    case Figure::Topic::alphabet:
      return fmt::format(
          "<h2>Queries against alphabet size</h2><p>Each model has a panel with its own logarithmic scale. A "
          "marker is the {} "
          "of all words together, whatever their lengths. A line joins the tuples of one map, whose "
          "commonest alphabet sizes "
          "are in brackets. {}</p>\n",
          measure, floor);
    case Figure::Topic::distribution:
      return fmt::format(
          "<h2>Distribution</h2><p>These are the {} of single words. Words with no letters or no queries "
          "cannot be drawn.</p>\n",
          measure);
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

}  // namespace

std::string Report::places_table() const {
  Table table{"<strategy", "<cheapest place", "per letter", "<costliest place", "per letter"};
  const auto place_name = [&](const Tracks::Place& place) {
    const bool shares_name = std::ranges::any_of(records_, [&](const Tracks::Record* record) {
      return record->number != 0 && record->name == place.name && record->file == place.file;
    });
    // A long name is cut before its positions, not in them.
    return record_title(fmt::format("{}:{}-{}", utf8::printable(place.name, 48), place.first, place.last),
                        place.file, shares_name ? place.record : 0);
  };
  for (const auto& [number, extremes] : data_.details.tracks.extremes()) {
    const Series& series = series_[number];
    const auto& [cheapest, costliest] = extremes;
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
    for (const CostliestWords::Word& word : data_.details.series.at(series.number).costliest.ranked()) {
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
           with_commas(bin.most), figure_or_na(bin.per(Unit::letter)), figure_or_na(bin.bound_share),
           bin.costliest_id});
    }
  }
  return table.finish();
}

std::string Report::opening(std::span<const std::string> inputs,
                            std::span<const std::string> warnings) const {
  std::vector<std::string> names;
  for (const std::string& input : inputs.first(std::min(inputs.size(), most_inputs_named)))
    names.push_back(as_markup(shown_name(input)));
  if (inputs.size() > names.size()) names.push_back(fmt::format("and {} more", inputs.size() - names.size()));
  const std::uint64_t rows = data_.all.words;
  std::string text = fmt::format(
      "<p>{} from {}, drawn by wordrec {}. {}</p>\n", counted(rows, "row"), fmt::join(names, ", "),
      WORDREC_VERSION,
      rows > 0 && data_.failures == 0 ? "Every word was verified, and none took more than its bound." : "");
  const auto alarm = [&](std::string_view markup) {
    text += fmt::format("<p class=\"alarm\">{}.</p>\n", markup);
  };
  if (data_.failures > 0) alarm("Not verified, or over the bound: " + counted(data_.failures, "row"));
  for (const std::string& warning : warnings) alarm("Warning: " + as_markup(warning, 1000));
  if (shown_rows_ < rows)
    alarm(fmt::format(
        "Only the first {} combinations of strategy, map, tuple and source are shown. Left out: {}",
        series_.size(), counted(rows - shown_rows_, "row")));
  return text;
}

std::string Report::plot_sections(std::size_t room) const {
  std::vector<std::pair<Figure::Topic, std::string>> plots;
  for (const Figure& figure : figures_) {
    std::string markup = figure_markup(figure);
    if (markup.size() > room) continue;
    room -= markup.size();
    plots.emplace_back(figure.topic, std::move(markup));
  }
  std::string text;
  if (plots.size() < figures_.size())
    text += fmt::format(R"(<p class="alarm">{} did not fit. <code>--figures DIR</code> writes them all.</p>)",
                        counted(figures_.size() - plots.size(), "plot"));
  if (!left_out_.empty())
    text += fmt::format(
        "<p class=\"note\">For lack of room, the plots omit {}. A report of fewer rows has room for "
        "them.</p>\n",
        as_markup(fmt::format("{}", fmt::join(left_out_, "; ")), 2000));
  for (std::size_t i = 0; i < plots.size(); ++i) {
    const Figure::Topic topic = plots[i].first;
    if (i == 0 || plots[i - 1].first != topic)
      text += section_start(topic, measure(), data_.all.shuffles.words() > 0);
    text += plots[i].second;
    if (topic != Figure::Topic::position || (i + 1 < plots.size() && plots[i + 1].first == topic)) continue;
    text +=
        "<h2>Cheapest and costliest places</h2><p>These are taken from all records. Short words take more "
        "queries per letter. "
        "So the table leaves out the last window of a record if it is short, and any window that kept under "
        "nine tenths of "
        "the usual number of letters.</p>\n" +
        places_table();
  }
  return text;
}

std::string Report::html(std::span<const std::string> inputs, std::span<const std::string> warnings) const {
  constexpr std::string_view page_end = "</body></html>\n";
  std::string page = std::string(page_start) + opening(inputs, warnings);
  if (series_.empty()) return page.append(page_end);
  page += pivot_section();
  std::string end;
  // For windows, the costliest places have said it all.
  if (std::ranges::count(figures_, Figure::Topic::position, &Figure::topic) == 0 ||
      data_.details.tracks.extremes().size() < series_.size())
    end +=
        "<h2>Costliest words</h2><p>For each strategy, these words took the most queries per letter compared "
        "with the usual "
        "figure. That is the figure for all words whose length is within about a fifth of theirs.</p>\n" +
        costliest_table();
  end +=
      "<h2>Summary</h2><p>These are the queries per word. The share of the bound is the greatest that any "
      "word of the row reached.";
  if (const double error = data_.details.summary.quantile_error(); error > 0)
    end += fmt::format(" Medians and percentiles are within {:.2g}%.", 100 * error);
  end.append("</p>\n").append(summary_table()).append(page_end);
  // The table of places and the prose come on top of the plots.
  return page + plot_sections(most_bytes - page.size() - end.size() - most_table_bytes - 50'000) + end;
}

}  // namespace wordrec
