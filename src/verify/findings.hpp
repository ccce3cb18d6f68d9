#pragma once

#include <cmath>
#include <filesystem>
#include <iosfwd>

#include "io/results/html_page.hpp"

namespace thetafsi {

/// What the studies find. It goes to a stream as it comes, and into a folder: a CSV file for each
/// table, an SVG file for each plot, and report.html with everything.
class Findings {
 public:
  Findings(std::filesystem::path folder, std::ostream& stream);

  void heading(const std::string& text);
  void paragraph(const std::string& text);
  void table(const std::string& name, const std::vector<std::string>& header, const TextRows& rows);
  void plot(const std::string& name, const Plot& plot);

  /// Passes if low <= value <= high.
  void check(const std::string& what, double value, double low, double high);
  void check_at_most(const std::string& what, double value, double high);

  /// Writes checks.csv and the report, and returns the descriptions of the checks that failed.
  std::vector<std::string> conclude();

 private:
  void write_csv(const std::string& name, const std::vector<std::string>& header,
                 const TextRows& rows) const;

  std::filesystem::path folder_;
  std::ostream& stream_;
  HtmlPage page_{"ThetaFSI verification"};
  TextRows checks_;
  std::vector<std::string> failures_;
};

/// The larger of two errors, where NaN is the largest.
inline double worse(double a, double b) {
  return std::isnan(a) || a > b ? a : b;
}

}  // namespace thetafsi
