#pragma once

#include <sys/types.h>

#include <array>
#include <nlohmann/json_fwd.hpp>
#include <vector>

#include "io/files.hpp"

namespace thetafsi::test {

/// From the middle of a page's first scene, to the right and down.
using Pixel = std::array<double, 2>;

/// What a scene has painted, without its labels.
struct Picture {
  /// Of the view's area.
  double covered_share = 0;
  /// Of the box around what is covered, in pixels.
  Pixel centre{};
  double width = 0;
  double height = 0;
  /// Red, green and blue, in the middle of the view.
  std::array<int, 3> middle_colour{};
  /// The same only for the same pixels.
  int hash = 0;
};

/// Headless Chromium with one local page open, which gets a user's input through the DevTools
/// protocol. The test fails if the page throws, logs an error or breaks its security policy.
class Browser {
 public:
  enum class Graphics { webgl, none };

  explicit Browser(const std::filesystem::path& page, Graphics graphics = Graphics::webgl);
  ~Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;

  void open(const std::filesystem::path& page);
  /// The value of a JavaScript expression, once the page has painted.
  nlohmann::json evaluate(const std::string& expression);
  /// Of the visible elements that match a CSS selector.
  std::vector<std::string> texts(const std::string& selector);
  Picture picture();

  /// Clicks the scene's button or checkbox that has this text.
  void click(const std::string& text);
  /// Returns what the scene then says of that place.
  std::string hover(Pixel at);
  void drag(Pixel from, Pixel to, bool with_shift = false);
  void scroll(Pixel at, double pixels);
  void touch(const std::vector<Pixel>& from, const std::vector<Pixel>& to);
  void press(const std::string& key);

 private:
  nlohmann::json call(const std::string& method, const nlohmann::json& parameters);
  nlohmann::json receive();
  /// In the window.
  nlohmann::json place_of(Pixel pixel);

  TemporaryFolder profile_;
  pid_t process_ = 0;
  int channel_ = -1;
  int calls_ = 0;
  int loads_ = 0;
  std::string session_;
  std::string unread_;
};

/// Fails if the open page's scene is blank, or if dragging, zooming, the reset, a choice of field
/// or a checkbox of its legend does nothing.
void expect_working_scene(Browser& browser);

}  // namespace thetafsi::test
