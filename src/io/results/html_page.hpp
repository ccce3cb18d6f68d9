#pragma once

#include "io/results/plot.hpp"
#include "io/results/scene.hpp"

namespace thetafsi {

using TextRows = std::vector<std::vector<std::string>>;

/// One page that needs no other file, script or network. All text given to it is escaped.
class HtmlPage {
 public:
  explicit HtmlPage(std::string title) : title_(std::move(title)) {}

  void heading(const std::string& text);
  void paragraph(const std::string& text);
  /// `header` may be empty.
  void table(const std::vector<std::string>& header, const TextRows& rows);
  void plot(const Plot& plot) { body_ += to_svg(plot); }

  [[nodiscard]] std::string text() const;

 private:
  std::string title_;
  std::string body_;
};

}  // namespace thetafsi
