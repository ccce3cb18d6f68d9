#include "io/results/csv_writer.hpp"

#include <fmt/ranges.h>

#include <cerrno>
#include <cstring>

#include "core/errors.hpp"
#include "io/files.hpp"
#include "io/results/escaping.hpp"

namespace thetafsi {

CsvWriter::CsvWriter(std::filesystem::path file, const std::vector<std::string>& columns,
                     const std::string& rows)
    : file_(std::move(file)) {
  std::string text;
  for (const std::string& column : columns) text += (text.empty() ? "" : ",") + escape_csv(column);
  text += "\n" + rows;
  replace_file(file_, text);
  bytes_ = text.size();
  stream_.open(file_, std::ios::binary | std::ios::app);
}

std::string CsvWriter::line_of(const std::vector<double>& row) {
  return fmt::format("{}\n", fmt::join(row, ","));
}

void CsvWriter::add(const std::vector<double>& row) {
  const std::string line = line_of(row);
  if (stream_ << line << std::flush) {
    bytes_ += line.size();
    return;
  }
  const std::string reason = std::strerror(errno);
  // Half a row would read as a wrong number.
  stream_.close();
  std::error_code ignored;
  std::filesystem::resize_file(file_, bytes_, ignored);
  throw resource_error("cannot write {}: {}", file_.string(), reason);
}

}  // namespace thetafsi
