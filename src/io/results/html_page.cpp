#include "io/results/html_page.hpp"

#include <fmt/format.h>

#include <embedded/page_script.hpp>
#include <embedded/page_style.hpp>

#include "io/results/escaping.hpp"
#include "io/results/scene_markup.hpp"

namespace thetafsi {
namespace {

std::string element(const std::string& tag, const std::string& text) {
  return "<" + tag + ">" + escape_xml(text) + "</" + tag + ">";
}

std::string row_of(const std::string& tag, const std::vector<std::string>& cells) {
  std::string row = "<tr>";
  for (const std::string& cell : cells) row += element(tag, cell);
  return row + "</tr>\n";
}

/// Lets the browser use the one style or script that has this hash.
std::string allowed_source(const std::string& hexadecimal_sha256) {
  std::string bytes;
  for (std::size_t k = 0; k < hexadecimal_sha256.size(); k += 2) {
    bytes += static_cast<char>(std::stoi(hexadecimal_sha256.substr(k, 2), nullptr, 16));
  }
  return "'sha256-" + to_base64(bytes) + "'";
}

}  // namespace

void HtmlPage::heading(const std::string& text) {
  body_ += element("h2", text) + "\n";
}

void HtmlPage::paragraph(const std::string& text) {
  body_ += element("p", text) + "\n";
}

void HtmlPage::remark(const std::string& text) {
  body_ += R"(<p class="remark">)" + escape_xml(text) + "</p>\n";
}

void HtmlPage::notice(Tone tone, const std::string& title, const std::vector<std::string>& items) {
  constexpr std::array classes{"good", "warning", "failure"};
  std::string text;
  for (const std::string& item : items) text += element(items.size() > 1 ? "li" : "p", item);
  body_ += fmt::format("<div class=\"notice {}\">{}{}</div>\n", classes[static_cast<int>(tone)],
                       element("b", title), items.size() > 1 ? "<ul>" + text + "</ul>" : text);
}

void HtmlPage::headlines(const std::vector<Headline>& figures) {
  body_ += "<dl class=\"headlines\">\n";
  for (const auto& [name, value, unit, detail] : figures) {
    body_ += fmt::format("<div>{}<dd>{} {}{}</dd></div>\n", element("dt", name),
                         element("b", value), escape_xml(unit), element("small", detail));
  }
  body_ += "</dl>\n";
}

void HtmlPage::table(const std::vector<std::string>& header, const TextRows& rows) {
  body_ += "<div class=\"table\"><table>\n" + (header.empty() ? "" : row_of("th", header));
  for (const std::vector<std::string>& row : rows) body_ += row_of("td", row);
  body_ += "</table></div>\n";
}

void HtmlPage::scene(const Scene& scene) {
  body_ += to_html(scene);
  has_scene_ = true;
}

std::string HtmlPage::text() const {
  const std::string script =
      has_scene_ ? fmt::format("<script type=\"module\">{}</script>\n", embedded::page_script) : "";
  return fmt::format(R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy"
      content="default-src 'none'; base-uri 'none'; form-action 'none'; style-src {}; script-src {}">
<style>{}</style>
{}</head><body>
{}
{}{}</body></html>
)",
                     allowed_source(embedded::page_style_sha256),
                     allowed_source(embedded::page_script_sha256), embedded::page_style,
                     element("title", title_), element("h1", title_), body_, script);
}

}  // namespace thetafsi
