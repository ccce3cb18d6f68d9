#include "io/csv_writer.hpp"

#include <fmt/ranges.h>

#include <cerrno>
#include <cstring>

#include "case/errors.hpp"
#include "io/escaping.hpp"

namespace thetafsi {

CsvWriter::CsvWriter(std::filesystem::path file, const std::vector<std::string>& columns)
    : file_(std::move(file)), stream_(file_, std::ios::binary) {
  std::string header;
  for (const std::string& column : columns)
    header += (header.empty() ? "" : ",") + escape_csv(column);
  write(header + "\n");
}

void CsvWriter::add(const std::vector<double>& row) {
  write(fmt::format("{}\n", fmt::join(row, ",")));
}

void CsvWriter::write(const std::string& line) {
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
