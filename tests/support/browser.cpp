#include "support/browser.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <gtest/gtest.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <csignal>
#include <nlohmann/json.hpp>

namespace thetafsi::test {
namespace {

using Json = nlohmann::json;

/// Chromium reads commands from file 3 and answers on file 4. Both are `channel`.
pid_t start_chromium(const std::filesystem::path& profile, Browser::Graphics graphics,
                     int channel) {
  std::vector<std::string> words{
      "chromium", "--headless", "--remote-debugging-pipe", "--user-data-dir=" + profile.string(),
      "--window-size=1100,1000", "--no-first-run", "--disable-extensions",
      // Containers have neither the namespaces of the sandbox nor much shared memory.
      "--no-sandbox", "--disable-dev-shm-usage",
      // No network.
      "--disable-background-networking", "--disable-component-update", "--disable-sync",
      "--host-resolver-rules=MAP * ~NOTFOUND", "--no-proxy-server",
      // No GPU.
      "--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-gpu-compositing"};
  if (graphics == Browser::Graphics::none) words.emplace_back("--disable-3d-apis");
  std::vector<char*> argv(words.size() + 1);
  std::transform(words.begin(), words.end(), argv.begin(), [](auto& word) { return word.data(); });

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int file : {3, 4}) posix_spawn_file_actions_adddup2(&actions, channel, file);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_WRONLY, 0);
  }
  pid_t process = 0;
  const int failure = posix_spawnp(&process, "chromium", &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error("cannot start chromium; scripts/test installs it");
  return process;
}

bool tells_of_a_fault(const Json& event) {
  const std::string method = event.value("method", "");
  return method == "Runtime.exceptionThrown" || method == "Runtime.consoleAPICalled" ||
         (method == "Log.entryAdded" && event["params"]["entry"]["level"] == "error");
}

Json mouse_event(const char* type, Json place, int buttons, bool with_shift = false) {
  const bool hovers = buttons == 0 && std::string(type) != "mouseReleased";
  place.update({{"type", type},
                {"button", hovers ? "none" : "left"},
                {"buttons", buttons},
                {"clickCount", 1},
                {"modifiers", with_shift ? 8 : 0}});
  return place;
}

}  // namespace

Browser::Browser(const std::filesystem::path& page, Graphics graphics) {
  std::array<int, 2> ends{};
  if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0) {
    throw std::runtime_error("cannot make a channel to chromium");
  }
  channel_ = ends[0];
  process_ = start_chromium(profile_.path(), graphics, ends[1]);
  close(ends[1]);
  const Json target = call("Target.createTarget", {{"url", "about:blank"}})["targetId"];
  session_ = call("Target.attachToTarget", {{"targetId", target}, {"flatten", true}})["sessionId"];
  for (const char* method : {"Page.enable", "Runtime.enable", "Log.enable"}) {
    call(method, Json::object());
  }
  open(page);
}

Browser::~Browser() {
  // Chromium ends when its channel closes.
  close(channel_);
  waitpid(process_, nullptr, 0);
}

Json Browser::receive() {
  constexpr int patience_in_ms = 120'000;
  while (unread_.find('\0') == std::string::npos) {
    pollfd waiting{channel_, POLLIN, 0};
    std::array<char, 4096> bytes{};
    const ssize_t count =
        poll(&waiting, 1, patience_in_ms) == 1 ? read(channel_, bytes.data(), bytes.size()) : 0;
    if (count <= 0) {
      kill(process_, SIGKILL);
      throw std::runtime_error("chromium does not answer");
    }
    unread_.append(bytes.data(), count);
  }
  const std::size_t end = unread_.find('\0');
  Json message = Json::parse(unread_.substr(0, end));
  unread_.erase(0, end + 1);
  if (tells_of_a_fault(message)) ADD_FAILURE() << message.dump(1);
  if (message.value("method", "") == "Page.loadEventFired") ++loads_;
  return message;
}

Json Browser::call(const std::string& method, const Json& parameters) {
  Json request{{"id", ++calls_}, {"method", method}, {"params", parameters}};
  if (!session_.empty()) request["sessionId"] = session_;
  const std::string text = request.dump();
  send(channel_, text.c_str(), text.size() + 1, MSG_NOSIGNAL);
  Json answer = receive();
  while (answer.value("id", 0) != calls_) answer = receive();
  if (answer.contains("error") || answer["result"].contains("exceptionDetails")) {
    throw std::runtime_error(text + " gave " + answer.dump());
  }
  return answer["result"];
}

void Browser::open(const std::filesystem::path& page) {
  const int before = loads_;
  call("Page.navigate", {{"url", "file://" + absolute(page).string()}});
  while (loads_ == before) receive();
}

Json Browser::evaluate(const std::string& expression) {
  const std::string later = "new Promise(requestAnimationFrame).then(() => " + expression + ")";
  return call("Runtime.evaluate",
              {{"expression", later}, {"awaitPromise", true}, {"returnByValue", true}})["result"]
      .value("value", Json());
}

std::vector<std::string> Browser::texts(const std::string& selector) {
  return evaluate(fmt::format(
      "[...document.querySelectorAll({})].filter(e => e.checkVisibility()).map(e => e.textContent)",
      Json(selector).dump()));
}

Picture Browser::picture() {
  const Json found = evaluate(R"({
    const canvas = document.querySelector(".scene .picture");
    const { width, height } = canvas;
    const copy = new OffscreenCanvas(width, height).getContext("2d", { willReadFrequently: true });
    copy.drawImage(canvas, 0, 0);
    const pixels = new Int32Array(copy.getImageData(0, 0, width, height).data.buffer);
    let [covered, hash, left, right, top, bottom] = [0, 0, width, 0, height, 0];
    pixels.forEach((pixel, k) => {
      if (pixel >>> 24 < 128) return;
      const [x, y] = [k % width, Math.floor(k / width)];
      ++covered;
      hash = Math.imul(hash, 31) + pixel + k | 0;
      [left, right] = [Math.min(left, x), Math.max(right, x + 1)];
      [top, bottom] = [Math.min(top, y), Math.max(bottom, y + 1)];
    });
    return [covered / pixels.length, [(left + right - width) / 2, (top + bottom - height) / 2],
            right - left, bottom - top,
            [...copy.getImageData(width / 2, height / 2, 1, 1).data.slice(0, 3)], hash];
  })");
  return {found[0], found[1], found[2], found[3], found[4], found[5]};
}

Json Browser::place_of(Pixel pixel) {
  const Pixel middle = evaluate(R"({
    const stage = document.querySelector(".scene .stage");
    stage.scrollIntoView({ block: "nearest" });
    const { x, y, width, height } = stage.getBoundingClientRect();
    return [x + width / 2, y + height / 2];
  })");
  return {{"x", middle[0] + pixel[0]}, {"y", middle[1] + pixel[1]}};
}

void Browser::click(const std::string& text) {
  const Json place = evaluate("{ const text = " + Json(text).dump() + R"(;
    const control = [...document.querySelectorAll(".scene button, .scene label")]
      .find((element) => element.textContent === text);
    control.scrollIntoView({ block: "nearest" });
    const { x, y, width, height } = control.getBoundingClientRect();
    return { x: x + width / 2, y: y + height / 2 };
  })");
  call("Input.dispatchMouseEvent", mouse_event("mousePressed", place, 1));
  call("Input.dispatchMouseEvent", mouse_event("mouseReleased", place, 0));
}

std::string Browser::hover(Pixel at) {
  call("Input.dispatchMouseEvent", mouse_event("mouseMoved", place_of(at), 0));
  const std::vector<std::string> readouts = texts(".scene .readout");
  return readouts.empty() ? "" : readouts.front();
}

void Browser::drag(Pixel from, Pixel to, bool with_shift) {
  const Json end = place_of(to);
  call("Input.dispatchMouseEvent", mouse_event("mousePressed", place_of(from), 1, with_shift));
  call("Input.dispatchMouseEvent", mouse_event("mouseMoved", end, 1, with_shift));
  call("Input.dispatchMouseEvent", mouse_event("mouseReleased", end, 0, with_shift));
}

void Browser::scroll(Pixel at, double pixels) {
  Json event = mouse_event("mouseWheel", place_of(at), 0);
  event.update({{"deltaX", 0}, {"deltaY", pixels}});
  call("Input.dispatchMouseEvent", event);
}

void Browser::touch(const std::vector<Pixel>& from, const std::vector<Pixel>& to) {
  const auto dispatch = [this](const char* type, const std::vector<Pixel>& fingers) {
    Json places = Json::array();
    for (const Pixel& finger : fingers) places.push_back(place_of(finger));
    call("Input.dispatchTouchEvent", {{"type", type}, {"touchPoints", places}});
  };
  dispatch("touchStart", from);
  dispatch("touchMove", to);
  dispatch("touchEnd", {});
}

void Browser::press(const std::string& key) {
  for (const char* type : {"keyDown", "keyUp"}) {
    call("Input.dispatchKeyEvent", {{"type", type}, {"key", key}});
  }
}

void expect_working_scene(Browser& browser) {
  const Picture first = browser.picture();
  ASSERT_GT(first.covered_share, 0.01) << "the view is blank";
  int last = first.hash;
  const auto expect_change = [&](const std::string& action) {
    const int hash = browser.picture().hash;
    EXPECT_NE(hash, std::exchange(last, hash)) << action << " does nothing";
  };
  browser.drag({0, 0}, {40, 30});
  expect_change("a drag");
  browser.scroll({0, 0}, -100);
  expect_change("the wheel");
  browser.click("Reset view");
  last = browser.picture().hash;
  EXPECT_EQ(last, first.hash) << "the reset does not bring the first picture back";
  for (const std::string& field :
       browser.texts(".scene:first-of-type .field[aria-pressed=false]")) {
    browser.click(field);
    expect_change(field);
  }
  browser.click("Cell edges");
  expect_change("the checkbox for edges");
  for (const std::string& surface : browser.texts(".scene:first-of-type .surface"))
    browser.click(surface);
  EXPECT_EQ(browser.picture().covered_share, 0) << "a surface cannot be hidden";
}

}  // namespace thetafsi::test
