#include "io/results/html_page.hpp"

#include "io/results/escaping.hpp"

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

}  // namespace

void HtmlPage::heading(const std::string& text) {
  body_ += element("h2", text) + "\n";
}

void HtmlPage::paragraph(const std::string& text) {
  body_ += element("p", text) + "\n";
}

void HtmlPage::table(const std::vector<std::string>& header, const TextRows& rows) {
  body_ += "<table>\n" + (header.empty() ? "" : row_of("th", header));
  for (const std::vector<std::string>& row : rows) body_ += row_of("td", row);
  body_ += "</table>\n";
}

std::string HtmlPage::text() const {
  return R"(<!DOCTYPE html>
<html lang="en"><head><meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<style>
body { font: 15px/1.45 sans-serif; color: #222; background: white; max-width: 1000px;
       margin: 2em auto; padding: 0 1em; overflow-wrap: anywhere; }
h2 { border-bottom: 1px solid #ccc; margin-top: 1.6em; }
table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums; }
td, th { padding: 0.2em 1.2em 0.2em 0; text-align: left; border-bottom: 1px solid #eee;
         overflow-wrap: break-word; }
svg { max-width: 100%; vertical-align: top; margin: 0.5em 0; }
</style>
)" + element("title", title_) +
         "</head><body>\n" + element("h1", title_) + "\n" + body_ + "</body></html>\n";
}

}  // namespace thetafsi
