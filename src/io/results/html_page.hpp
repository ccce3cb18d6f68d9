#pragma once

#include "io/results/plot.hpp"
#include "io/results/scene.hpp"

namespace thetafsi {

using TextRows = std::vector<std::vector<std::string>>;

/// A figure that is printed large.
struct Headline {
  std::string name;
  std::string value;
  std::string unit;
  std::string detail;
};

/// One page that needs no other file and no network. All text given to it is escaped.
class HtmlPage {
 public:
  enum class Tone { good, warning, failure };

  explicit HtmlPage(std::string title) : title_(std::move(title)) {}

  void heading(const std::string& text);
  void paragraph(const std::string& text);
  /// A paragraph in small print.
  void remark(const std::string& text);
  /// A coloured box. Several items become a list.
  void notice(Tone tone, const std::string& title, const std::vector<std::string>& items);
  void headlines(const std::vector<Headline>& figures);
  /// `header` may be empty.
  void table(const std::vector<std::string>& header, const TextRows& rows);
  void plot(const Plot& plot) { body_ += to_svg(plot); }
  void scene(const Scene& scene);

  [[nodiscard]] std::string text() const;

 private:
  std::string title_;
  std::string body_;
  bool has_scene_ = false;
};

}  // namespace thetafsi
