#include "verify/findings.hpp"

#include <fmt/ranges.h>

#include <limits>
#include <ostream>

#include "io/files.hpp"
#include "io/results/escaping.hpp"

namespace thetafsi {
namespace {

bool is_number(const std::string& text) {
  char* end = nullptr;
  std::strtod(text.c_str(), &end);
  return *end == '\0';
}

}  // namespace

Findings::Findings(std::filesystem::path folder, std::ostream& stream)
    : folder_(std::move(folder)), stream_(stream) {
  create_folder(folder_);
}

void Findings::heading(const std::string& text) {
  page_.heading(text);
  stream_ << "\n## " << text << std::endl;
}

void Findings::paragraph(const std::string& text) {
  page_.paragraph(text);
  stream_ << "\n" << text << std::endl;
}

void Findings::write_csv(const std::string& name, const std::vector<std::string>& header,
                         const TextRows& rows) const {
  std::string text;
  const auto append = [&text](std::vector<std::string> cells) {
    for (std::string& cell : cells) cell = is_number(cell) ? cell : escape_csv(cell);
    text += fmt::format("{}\n", fmt::join(cells, ","));
  };
  append(header);
  for (const std::vector<std::string>& row : rows) append(row);
  replace_file(folder_ / (name + ".csv"), text);
}

void Findings::table(const std::string& name, const std::vector<std::string>& header,
                     const TextRows& rows) {
  write_csv(name, header, rows);
  // Long tables are the data of plots, and only the file is of use.
  if (rows.size() > 40) return;
  page_.table(header, rows);
  std::vector<std::size_t> widths(header.size());
  TextRows all{header};
  all.insert(all.end(), rows.begin(), rows.end());
  for (const std::vector<std::string>& row : all) {
    for (std::size_t k = 0; k < row.size(); ++k) widths[k] = std::max(widths[k], row[k].size());
  }
  for (const std::vector<std::string>& row : all) {
    stream_ << "\n";
    for (std::size_t k = 0; k < row.size(); ++k)
      stream_ << fmt::format("  {:{}}", row[k], widths[k]);
  }
  stream_ << std::endl;
}

void Findings::plot(const std::string& name, const Plot& plot) {
  page_.plot(plot);
  replace_file(folder_ / (name + ".svg"), to_svg(plot));
}

void Findings::check(const std::string& what, double value, double low, double high) {
  const bool passes = value >= low && value <= high;
  std::string allowed = fmt::format("{:g} to {:g}", low, high);
  if (std::isinf(low)) allowed = fmt::format("at most {:g}", high);
  if (std::isinf(high)) allowed = fmt::format("at least {:g}", low);
  checks_.push_back({passes ? "ok" : "FAILED", what, fmt::format("{:.3g}", value), allowed});
  if (!passes) failures_.push_back(what);
  stream_ << fmt::format("{}: {}: {:.3g} ({})", checks_.back()[0], what, value, allowed)
          << std::endl;
}

void Findings::check_at_most(const std::string& what, double value, double high) {
  check(what, value, -std::numeric_limits<double>::infinity(), high);
}

std::vector<std::string> Findings::conclude() {
  const std::vector<std::string> header{"result", "check", "value", "allowed"};
  write_csv("checks", header, checks_);
  const std::string verdict =
      fmt::format("{} of {} checks passed", checks_.size() - failures_.size(), checks_.size());
  page_.heading(verdict);
  page_.table(header, checks_);
  replace_file(folder_ / "report.html", page_.text());
  stream_ << "\n" << verdict << "; see " << (folder_ / "report.html").string() << std::endl;
  return failures_;
}

}  // namespace thetafsi
