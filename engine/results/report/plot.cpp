#include "results/report/plot.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numbers>

#include "support/text/text.hpp"
#include "support/text/utf8.hpp"

namespace wordrec {
namespace {

/// First Okabe and Ito's colours for colour-blind readers, without the yellow, which is faint on white.
constexpr std::array<std::string_view, Pen::colour_count> colours{
    "#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000",
    "#882255", "#999933", "#332288", "#8B5A2B", "#44AA99", "#EE3377", "#225522",
    "#9966FF", "#990000", "#66BB00", "#778899", "#FF8877", "#AA00AA"};
/// Paths from a marker's centre.
constexpr std::array<std::string_view, 5> markers{"m-3.5 0a3.5 3.5 0 1 0 7 0a3.5 3.5 0 1 0-7 0",
                                                  "m-3-3h6v6h-6z", "m0-4.5l4 7.5h-8z",
                                                  "m0-4.5l4.5 4.5l-4.5 4.5l-4.5-4.5z", "m0 4.5l4-7.5h-8z"};
constexpr std::size_t most_title_letters = 130, most_label_letters = 64, most_name_letters = 28;
constexpr double top = 36;
constexpr double plot_width = 440;
constexpr double plot_height = 320;
constexpr double bottom = 52;
constexpr double letter_width = 6.8;

std::string colour_of(Pen pen) {
  if (pen.neutral) return "#555555";
  if (pen.style < colours.size()) return std::string(colours[pen.style]);
  // A full colour that is dark enough for white paper. Each channel is a cosine of the hue.
  const double hue = static_cast<double>(pen.style % 359) / 359;
  const auto channel = [&](double shift) {
    return std::lround(100 + 90 * std::cos(2 * std::numbers::pi * (hue - shift)));
  };
  return fmt::format("#{:02X}{:02X}{:02X}", channel(0), channel(1.0 / 3), channel(2.0 / 3));
}

double width_of(std::string_view label) {
  return letter_width * static_cast<double>(std::min<std::size_t>(label.size(), most_label_letters + 3));
}

/// Two, five or ten times a power of ten, and at least `rough`.
double round_step(double rough) {
  const double power = std::pow(10, std::floor(std::log10(rough)));
  return power * (rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
}

std::string tick_label(double value, const Axis& axis) {
  const bool as_power = axis.value_at(1) >= 1e6 || axis.value_at(0) <= 1e-4;
  const double exponent = std::floor(std::log10(value) + 1e-9);
  const double mantissa = value / std::pow(10, exponent);
  if (!as_power || std::abs(mantissa - std::round(mantissa)) > 1e-6) return as_figure(value);
  return fmt::format(R"({}10<tspan dy="-5" font-size="9">{:.0f}</tspan>)",
                     mantissa < 1.5 ? "" : fmt::format("{:.0f}×", mantissa), exponent);
}

std::string svg_document(std::string_view title, double width, double height, std::string_view markup) {
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0:.0f}" height="{1:.0f}" viewBox="0 0 {0:.0f} {1:.0f}" )"
      R"(role="img" font-family="Helvetica,Arial,sans-serif" font-size="12"><title>{2}</title>)"
      R"(<rect width="100%" height="100%" fill="#ffffff"/>{3}</svg>)",
      width, height, as_markup(title, most_title_letters), markup);
}

/// A drawing under way, with a plot area.
class Canvas {
 public:
  Canvas(std::string_view title, double left, double area_height, double right, double least_height,
         double area_width = plot_width)
      : whole_width(left + area_width + right),
        whole_height(std::max(top + area_height + bottom, least_height)),
        title_(title),
        left_(left),
        width_(area_width),
        height_(area_height) {
    text(left, 22, R"(font-size="14" font-weight="bold")", as_markup(title, most_title_letters));
  }

  [[nodiscard]] double x(double share) const { return left_ + share * width_; }
  [[nodiscard]] double y(double share) const { return top + (1 - share) * height_; }

  void text(double at_x, double at_y, std::string_view attributes, std::string_view markup) {
    svg_ += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" {}>{}</text>)", at_x, at_y, attributes, markup);
  }
  void stroke(std::string_view path, std::string_view colour, std::string_view attributes) {
    if (!path.empty())
      svg_ += fmt::format(R"(<path d="{}" fill="none" stroke="{}" {}/>)", path, colour, attributes);
  }
  void stroke(std::string_view path, Pen pen) {
    constexpr std::array<std::string_view, 4> styles{
        R"(stroke-width="1.8")", R"(stroke-width="1.2" stroke-dasharray="6 3")",
        R"(stroke-width="1.8" stroke-dasharray="1.8 2.6")", R"(stroke-width="1.2")"};
    stroke(path, colour_of(pen), styles[static_cast<std::size_t>(pen.stroke)]);
  }
  void fill(std::string_view path, Pen pen) {
    if (!path.empty()) svg_ += fmt::format(R"(<path d="{}" fill="{}"/>)", path, colour_of(pen));
  }

  void fill(std::string_view path, Pen pen, std::string_view title) {
    svg_ += fmt::format(R"(<path d="{}" fill="{}"><title>{}</title></path>)", path, colour_of(pen),
                        as_markup(title));
  }
  void shade(std::string_view path) {
    if (!path.empty())
      svg_ += fmt::format(R"(<path class="band" d="{}" fill="#c8c8c8" stroke="#c8c8c8"/>)", path);
  }

  void x_axis(const Axis& axis) {
    if (!axis.names().empty()) return named_places(axis);
    for (const double tick : axis.ticks()) x_tick(axis.share(tick), tick_label(tick, axis));
    x_label(axis.label());
  }
  /// The names slant, so that long ones fit. Where even those would crowd, some are left out.
  void named_places(const Axis& axis) {
    constexpr double least_apart = 16, slant = 0.57;
    const std::vector<std::string>& names = axis.names();
    const auto step =
        static_cast<std::size_t>(std::ceil(least_apart * static_cast<double>(names.size()) / width_));
    for (std::size_t place = 0; place < names.size(); place += step) {
      const double share = axis.share(Axis::value_of_place(place));
      stroke(fmt::format("M{:.1f} {}v{}", x(share), top, height_ + 4), "#dddddd", "");
      text(0, 0,
           fmt::format(R"-(text-anchor="end" transform="translate({:.1f} {:.1f})rotate(-35)")-", x(share) + 4,
                       y(0) + 16),
           as_markup(names[place], most_name_letters));
      whole_height =
          std::max(whole_height, y(0) + 26 + slant * width_of(names[place].substr(0, most_name_letters + 3)));
    }
  }
  void x_tick(double share, std::string_view markup) {
    stroke(fmt::format("M{:.1f} {}v{}", x(share), top, height_ + 4), "#dddddd", "");
    text(x(share), y(0) + 19, R"(text-anchor="middle")", markup);
  }
  void x_label(std::string_view label) {
    text(x(0.5), y(0) + 41, R"(text-anchor="middle" font-size="13")", as_markup(label));
  }
  void y_axis(const Axis& axis) {
    for (const double tick : axis.ticks()) {
      stroke(fmt::format("M{} {:.1f}h{}", left_ - 4, y(axis.share(tick)), width_ + 4), "#dddddd", "");
      text(left_ - 8, y(axis.share(tick)) + 4, R"(text-anchor="end")", tick_label(tick, axis));
    }
    y_label(axis.label());
  }
  void y_label(std::string_view label) {
    text(-y(0.5), 18, R"-(transform="rotate(-90)" text-anchor="middle" font-size="13")-", as_markup(label));
  }

  [[nodiscard]] std::string finish_markup() {
    stroke(fmt::format("M{} {}v{}h{}", left_, top, height_, width_), "#333333", "");
    return svg_;
  }
  [[nodiscard]] std::string finish() {
    return svg_document(title_, whole_width, whole_height, finish_markup());
  }

  double whole_width, whole_height;

 private:
  std::string_view title_;
  double left_, width_, height_;
  std::string svg_;
};

std::string marker_at(double x, double y, Pen pen) {
  return fmt::format("M{:.1f} {:.1f}{}", x, y, markers[pen.style % markers.size()]);
}

/// Calls draw(run) for each run of stretches that pass the test, and that lack no window between them.
template <class Test, class Draw>
void for_each_run(std::span<const Stretch> stretches, const Test& test, const Draw& draw) {
  for (std::size_t begin = 0, end = 0; begin < stretches.size(); begin = end) {
    end = begin + 1;
    if (!test(stretches[begin])) continue;
    while (end < stretches.size() && test(stretches[end]) && stretches[end].begin <= stretches[end - 1].end)
      ++end;
    draw(stretches.subspan(begin, end - begin));
  }
}

}  // namespace

std::string as_markup(std::string_view text, std::size_t most_letters) {
  std::string markup;
  for (const char32_t c : utf8::decode(utf8::printable(text, most_letters))) {
    const std::size_t special = std::u32string_view(U"&<>\"'").find(c);
    if (special != std::u32string_view::npos) {
      markup += std::array{"&amp;", "&lt;", "&gt;", "&quot;", "&#39;"}[special];
    } else {
      utf8::append(markup, c == 0xFFFE || c == 0xFFFF ? 0xFFFD : c);  // XML has no such characters.
    }
  }
  return markup;
}

std::string as_figure(double value) {
  return value >= 1000 ? with_commas(static_cast<std::uint64_t>(std::llround(value)))
                       : fmt::format("{:.4g}", value);
}

Axis Axis::zoomed() const {
  Axis axis = *this;
  axis.least_decades_ = 0.02;
  return axis;
}

void Axis::include(double value) {
  if (value <= 0) return;
  low_ = low_ == 0 ? value : std::min(low_, value);
  high_ = std::max(high_, value);
}

void Axis::set_names(std::vector<std::string> names) {
  names_ = std::move(names);
  // Half a step is left free at each end.
  include(value_of_place(0) / std::numbers::sqrt2);
  include(value_of_place(names_.size() - 1) * std::numbers::sqrt2);
}

double Axis::value_of_place(std::size_t place) { return std::ldexp(1, static_cast<int>(place)); }

std::pair<double, double> Axis::log_range() const {
  if (low_ == 0) return {0, 1};
  const double span = std::log10(high_ / low_);
  const double margin = std::max(0.05 * span, (least_decades_ - span) / 2);
  return {std::log10(low_) - margin, std::log10(high_) + margin};
}

double Axis::share(double value) const {
  const auto [low, high] = log_range();
  return (std::log10(value) - low) / (high - low);
}

double Axis::value_at(double share) const {
  const auto [low, high] = log_range();
  return std::pow(10, low + share * (high - low));
}

std::vector<double> Axis::ticks() const {
  if (!ticks_.empty()) return ticks_;
  const auto [low, high] = log_range();
  const double span = high - low;
  std::vector<double> ticks;
  const auto offer = [&](double value) {
    if (share(value) >= 0 && share(value) <= 1) ticks.push_back(value);
  };
  if (span < 0.9) {
    const double step = round_step((value_at(1) - value_at(0)) / 7);
    for (auto multiple = static_cast<int>(std::ceil(value_at(0) / step)); multiple * step <= value_at(1);
         ++multiple)
      offer(multiple * step);
    return ticks;
  }
  for (auto exponent = static_cast<int>(std::floor(low)); exponent <= high; exponent += span > 10 ? 2 : 1) {
    for (const double mantissa : {1, 2, 5}) {
      if (mantissa == 1 || span < 2.5) offer(mantissa * std::pow(10, exponent));
    }
  }
  return ticks;
}

void LinePlot::add_line(Pen pen, std::vector<Point> points) {
  std::erase_if(points, [](const Point& point) { return point.x <= 0 || point.y <= 0; });
  for (const Point& point : points) {
    x_.include(point.x);
    for (const double y : {point.y, point.low, point.high}) y_.include(y);
  }
  lines_.emplace_back(pen, std::move(points));
}

void LinePlot::add_mark(Pen pen, Point point, std::string name) {
  if (point.y <= 0) return;
  y_.include(point.y);
  marks_.emplace_back(pen, point, std::move(name));
}

std::string LinePlot::svg() const {
  const Drawing drawing = draw(plot_width, plot_height);
  return svg_document(title_, drawing.width, drawing.height, drawing.markup);
}

std::string LinePlot::panels(std::string_view title, std::span<const LinePlot> plots) {
  constexpr double panel_width = 360, panel_height = 230, heading = 30;
  constexpr std::size_t per_row = 2;
  std::vector<Drawing> drawings;
  Drawing cell{};
  for (const LinePlot& plot : plots) {
    drawings.push_back(plot.draw(panel_width, panel_height));
    cell.width = std::max(cell.width, drawings.back().width);
    cell.height = std::max(cell.height, drawings.back().height);
  }
  std::string markup = fmt::format(R"(<text x="12" y="22" font-size="15" font-weight="bold">{}</text>)",
                                   as_markup(title, most_title_letters));
  Drawing whole{};
  for (std::size_t index = 0; index < drawings.size(); ++index) {
    const std::size_t row = index / per_row;
    const double x = cell.width * static_cast<double>(index % per_row);
    const double y = heading + cell.height * static_cast<double>(row);
    markup +=
        fmt::format(R"-(<g transform="translate({:.0f} {:.0f})">{}</g>)-", x, y, drawings[index].markup);
    whole.width = std::max(whole.width, x + cell.width);
    whole.height = y + cell.height;
  }
  return svg_document(title, whole.width, whole.height, markup);
}

LinePlot::Drawing LinePlot::draw(double area_width, double area_height) const {
  constexpr double legend_step = 19;
  double legend_width = 0;
  for (const auto& [pen, label] : legend_) legend_width = std::max(legend_width, width_of(label));
  Canvas canvas(title_, 92, area_height, 56 + legend_width,
                top + legend_step * static_cast<double>(legend_.size() + 1), area_width);
  canvas.x_axis(x_);
  canvas.y_axis(y_);
  // A line through one point would not show. The dash in its place must not reach the next named place.
  const double dash = std::min(48.0, 0.5 * area_width / static_cast<double>(x_.names().size() + 1));
  for (const auto& [pen, points] : lines_) {
    std::string line;
    std::string marks;
    std::string ranges;
    for (const Point& point : points) {
      const double x = canvas.x(x_.share(point.x));
      const double y = canvas.y(y_.share(point.y));
      line += points.size() == 1 && pen.stroke != Pen::solid
                  ? fmt::format("M{:.1f} {:.1f}h{:.0f}", x - dash / 2, y, dash)
                  : fmt::format("{}{:.1f} {:.1f}", line.empty() ? 'M' : 'L', x, y);
      if (pen.stroke == Pen::solid) marks += marker_at(x, y, pen);
      if (point.low >= point.high) continue;
      ranges += fmt::format("M{:.1f} {:.1f}V{:.1f}", x, canvas.y(point.low > 0 ? y_.share(point.low) : 0),
                            canvas.y(y_.share(point.high)));
    }
    canvas.stroke(ranges, colour_of(pen), R"(stroke-opacity="0.55")");
    canvas.stroke(line, pen);
    canvas.fill(marks, pen);
  }
  for (const auto& [pen, point, name] : marks_)
    canvas.fill(marker_at(canvas.x(x_.share(point.x)), canvas.y(y_.share(point.y)), pen), pen, name);
  double y = top + 8;
  for (const auto& [pen, label] : legend_) {
    canvas.stroke(fmt::format("M{} {}h26", canvas.x(1) + 14, y), pen);
    if (pen.stroke == Pen::solid) canvas.fill(marker_at(canvas.x(1) + 27, y, pen), pen);
    canvas.text(canvas.x(1) + 46, y + 4, "", as_markup(label, most_label_letters));
    y += legend_step;
  }
  return {.width = canvas.whole_width, .height = canvas.whole_height, .markup = canvas.finish_markup()};
}

std::string ridge_plot(std::string_view title, const Axis& x, std::span<const Ridge> ridges) {
  const auto rows = static_cast<double>(std::max<std::size_t>(ridges.size(), 1));
  const double row_height = std::max(28.0, std::floor(plot_height / rows));
  double label_width = 0;
  for (const Ridge& ridge : ridges) label_width = std::max(label_width, width_of(ridge.label));
  Canvas canvas(title, 44 + label_width, rows * row_height, 28, 0);
  canvas.x_axis(x);
  canvas.y_label("words (each row scaled to its peak)");
  double base = top;
  for (const Ridge& ridge : ridges) {
    base += row_height;
    const double peak = *std::max_element(ridge.counts.begin(), ridge.counts.end());
    const double step = plot_width / static_cast<double>(ridge.counts.size());
    std::string bars;
    for (std::size_t i = 0; i < ridge.counts.size(); ++i) {
      if (ridge.counts[i] == 0) continue;
      // A rare value still gets a visible bar.
      const double height = std::max(2.0, (row_height - 8) * ridge.counts[i] / peak);
      bars += fmt::format("M{:.1f} {:.0f}v-{:.0f}", canvas.x(0) + step * (static_cast<double>(i) + 0.5), base,
                          height);
    }
    canvas.stroke(fmt::format("M{} {:.1f}h{}", canvas.x(0), base, plot_width), "#bbbbbb", "");
    canvas.stroke(bars, colour_of(ridge.pen), fmt::format(R"(stroke-width="{:.1f}")", step - 0.5));
    canvas.text(canvas.x(0) - 8, base - row_height / 2 + 4, R"(text-anchor="end")",
                as_markup(ridge.label, most_label_letters));
  }
  return canvas.finish();
}

Range Lane::range() const {
  Range all;
  for (const Stretch& stretch : stretches) {
    all.include(stretch.own);
    all.include(stretch.shuffled);
  }
  return all;
}

std::string track_plot(std::string_view title, std::uint64_t length, std::span<const Lane> lanes) {
  constexpr double lane_height = 56;
  constexpr double padding = 7;
  double label_width = 0;
  for (const Lane& lane : lanes)
    label_width = std::max({label_width, width_of(lane.label), width_of(lane.sublabel)});
  Canvas canvas(title, 20 + label_width, lane_height * static_cast<double>(lanes.size()), 72, 0, 1000);
  const auto letters = static_cast<double>(length);
  const double step = std::max(1.0, round_step(letters / 10));
  for (int multiple = 0; multiple * step <= letters; ++multiple)
    canvas.x_tick(multiple * step / letters, as_figure(multiple * step));
  canvas.x_label("position in the record");
  double base = top;
  for (const Lane& lane : lanes) {
    base += lane_height;
    const Range range = lane.range();
    const auto x = [&](const Stretch& stretch) {
      return canvas.x(static_cast<double>(stretch.begin + stretch.end - 1) / 2 / letters);
    };
    const auto y = [&](double value) {
      return base - padding - (lane_height - 2 * padding) * (value - range.low) / (range.high - range.low);
    };
    std::string band;
    const auto has_band = [](const Stretch& stretch) { return !stretch.shuffled.is_empty(); };
    for_each_run(lane.stretches, has_band, [&](std::span<const Stretch> run) {
      for (const Stretch& stretch : run)
        band += fmt::format("{}{:.0f} {:.0f}", &stretch == run.data() ? 'M' : 'L', x(stretch),
                            y(stretch.shuffled.high));
      for (auto stretch = run.rbegin(); stretch != run.rend(); ++stretch)
        band += fmt::format("L{:.0f} {:.0f}", x(*stretch), y(stretch->shuffled.low));
      band += 'z';
    });
    canvas.shade(band);
    std::string path;
    for_each_run(lane.stretches, std::not_fn(&Stretch::is_empty), [&](std::span<const Stretch> run) {
      for (const Stretch& stretch : run) {
        // A step of no length makes a lone point show.
        const bool is_first = &stretch == run.data();
        path += fmt::format("{}{:.0f} {:.0f}{}", is_first ? 'M' : 'L', x(stretch), y(stretch.own.low),
                            is_first ? "h0" : "");
        if (stretch.own.high > stretch.own.low) path += fmt::format("V{:.0f}", y(stretch.own.high));
      }
    });
    canvas.stroke(fmt::format("M{:.1f} {}H{:.1f}", canvas.x(0), base, canvas.x(1)), "#bbbbbb", "");
    canvas.stroke(path, colour_of(lane.pen), R"(stroke-linecap="round" stroke-linejoin="round")");
    canvas.text(canvas.x(0) - 8, base - (lane.sublabel.empty() ? 24 : 31), R"(text-anchor="end")",
                as_markup(lane.label, most_label_letters));
    canvas.text(canvas.x(0) - 8, base - 16, R"(text-anchor="end" fill="#555555")",
                as_markup(lane.sublabel, most_label_letters));
    for (const double value : {range.low, range.high})
      canvas.text(canvas.x(1) + 6, y(value) + 4, R"(font-size="10")", as_figure(value));
  }
  return canvas.finish();
}

}  // namespace wordrec
