#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace wordrec {

/// Users' text as the content of an HTML or SVG element or attribute, cut short if it is long.
[[nodiscard]] std::string as_markup(std::string_view text, std::size_t most_letters = 80);
/// A number for people: 12,300 or 0.0123.
[[nodiscard]] std::string as_figure(double value);

/// A logarithmic axis.
class Axis {
 public:
  explicit Axis(std::string label) : label_(std::move(label)) {}

  /// The same, but values that differ by a few percent fill it.
  [[nodiscard]] Axis zoomed() const;

  /// Makes room for a value. One that is not positive is passed over.
  void include(double value);
  void set_ticks(std::vector<double> ticks) { ticks_ = std::move(ticks); }
  /// Makes it an axis of named places in equal steps. Place i is at value_of_place(i).
  void set_names(std::vector<std::string> names);
  [[nodiscard]] static double value_of_place(std::size_t place);
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

  [[nodiscard]] const std::string& label() const { return label_; }
  /// Where a value lies, from 0 to 1, and the reverse.
  [[nodiscard]] double share(double value) const;
  [[nodiscard]] double value_at(double share) const;
  [[nodiscard]] std::vector<double> ticks() const;

 private:
  [[nodiscard]] std::pair<double, double> log_range() const;

  std::string label_;
  double low_ = 0, high_ = 0;
  double least_decades_ = 0.25;
  std::vector<double> ticks_;
  std::vector<std::string> names_;
};

/// How a strategy is drawn. Each has its own colour, and neighbours differ in their markers too.
struct Pen {
  enum Stroke : char { solid, dashed, dotted, bar };

  /// So many styles have a chosen colour. Any later one stands for a hue.
  static constexpr std::size_t colour_count = 20;

  std::size_t style = 0;
  Stroke stroke = solid;
  bool neutral = false;
};

struct Point {
  double x, y;
  double low = 0, high = 0;  ///< A range around y, if they differ.
};

/// An SVG picture that stands on its own, so that it can be saved for a paper.
class LinePlot {
 public:
  LinePlot(std::string title, Axis x, Axis y)
      : title_(std::move(title)), x_(std::move(x)), y_(std::move(y)) {}

  /// A solid line has markers. Points that a logarithmic axis cannot show are left out.
  void add_line(Pen pen, std::vector<Point> points);
  /// A marker of its own, whose name a browser shows under the pointer.
  void add_mark(Pen pen, Point point, std::string name);
  void add_legend(Pen pen, std::string label) { legend_.emplace_back(pen, std::move(label)); }
  [[nodiscard]] std::string svg() const;
  /// Several plots as the panels of one picture.
  [[nodiscard]] static std::string panels(std::string_view title, std::span<const LinePlot> plots);

 private:
  /// What goes inside an SVG element.
  struct Drawing {
    double width, height;
    std::string markup;
  };
  [[nodiscard]] Drawing draw(double area_width, double area_height) const;

  std::string title_;
  Axis x_, y_;
  std::vector<std::pair<Pen, std::vector<Point>>> lines_;
  std::vector<std::tuple<Pen, Point, std::string>> marks_;
  std::vector<std::pair<Pen, std::string>> legend_;
};

struct Ridge {
  Pen pen;
  std::string label;
  std::vector<double> counts;  ///< In equal steps along the axis.
};
/// One histogram above another, each scaled to its own peak.
[[nodiscard]] std::string ridge_plot(std::string_view title, const Axis& x, std::span<const Ridge> ridges);

/// The least and the greatest of some values.
struct Range {
  void include(Range other) { *this = {std::min(low, other.low), std::max(high, other.high)}; }
  [[nodiscard]] bool is_empty() const { return low > high; }

  double low = HUGE_VAL, high = -HUGE_VAL;
};

/// The values between two positions: those of the words, and the band of their shuffles.
struct Stretch {
  std::uint64_t begin = 0, end = 0;
  Range own = {}, shuffled = {};

  [[nodiscard]] bool is_empty() const { return begin == end; }
};

struct Lane {
  [[nodiscard]] Range range() const;

  Pen pen;
  std::string label, sublabel;
  std::vector<Stretch> stretches;  ///< In order.
};
/// One lane above another along a record, each on a linear scale of its own. @pre the values of each lane
/// vary
[[nodiscard]] std::string track_plot(std::string_view title, std::uint64_t length,
                                     std::span<const Lane> lanes);

}  // namespace wordrec
