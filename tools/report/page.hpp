// A report is a list of sections. To add a kind of result, make a Section of text and charts from it.
#pragma once

#include "engine/statistics/estimate.hpp"
#include "tools/output/document.hpp"

namespace brpsim {

struct ChartSeries {
  std::string name;
  int colour = -1;  // a design's place in the palette; -1 is grey
  int dash = 0;
  std::vector<double> x = {};
  std::vector<double> y = {};
  std::vector<double> low = {};  // of a band or an interval, if there is one
  std::vector<double> high = {};
  bool stepped = false;
  bool dots = false;

  void add(double at, double value) {
    x.push_back(at);
    y.push_back(value);
  }
  void add(double at, const Estimate& estimate) {
    add(at, estimate.mean);
    low.push_back(estimate.low);
    high.push_back(estimate.high);
  }
};

struct Chart {
  // lines: y against x. bars: x is an index into `rows`, and y a length. heat: `low` holds the value at (x, y).
  enum class Kind { lines, bars, heat };

  Kind kind = Kind::lines;
  std::string title;
  std::string x_label;
  std::string y_label;
  std::vector<ChartSeries> series = {};
  std::vector<std::string> rows = {};
  std::string value_label = {};  // of a heat map
  bool from_zero = false;
};

struct Section {
  std::string title;
  Document text = {};
  std::vector<Chart> charts = {};
  std::string listing = {};  // shown as it is
  Document closing = {};     // after the charts
  bool is_front = false;     // a page that can stand alone
};

// One page that needs nothing else.
std::string to_page(const std::string& title, const std::vector<Section>& sections);

}  // namespace brpsim
