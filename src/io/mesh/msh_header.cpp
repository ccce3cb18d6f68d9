#include "io/mesh/msh_header.hpp"

#include <cstdint>
#include <fstream>

#include "io/mesh/mesh_checks.hpp"

namespace thetafsi {
namespace {

/// The count that follows "$Nodes" or "$Elements". From version 4 on, the blocks' count is first.
double declared_count(std::istream& stream, double version, bool is_binary) {
  if (version >= 4 && is_binary) {
    std::array<std::uint64_t, 2> counts{};
    stream.read(reinterpret_cast<char*>(counts.data()), sizeof counts);
    return static_cast<double>(std::max(counts[0], counts[1]));
  }
  std::array<double, 2> counts{};
  stream >> counts[0];
  if (version >= 4) stream >> counts[1];
  return std::max(std::abs(counts[0]), std::abs(counts[1]));
}

/// Gmsh uses a name's dimension as an index, unchecked.
void check_group_names(const MeshSpec& spec, std::istream& stream) {
  int count = 0;
  stream >> count;
  for (std::string rest; count > 0; --count) {
    int dim = -1;
    if (!(stream >> dim) || dim < 0 || dim > 3 || !std::getline(stream, rest)) {
      throw mesh_error(spec,
                       "it is damaged: a line of $PhysicalNames has no dimension from 0 to 3");
    }
  }
}

}  // namespace

MshHeader check_msh_file(const MeshSpec& spec) {
  std::ifstream stream(spec.file, std::ios::binary);
  std::string start(14, '\0');
  stream.read(start.data(), static_cast<std::streamsize>(start.size()));
  MshHeader header;
  if (start.rfind("\xEF\xBB\xBF", 0) == 0) header.offset = 3;
  const std::string first_word = "$MeshFormat";
  int is_binary = 0;
  stream.seekg(header.offset + static_cast<int>(first_word.size()));
  if (start.compare(header.offset, first_word.size(), first_word) != 0 ||
      !(stream >> header.version >> is_binary)) {
    throw mesh_error(spec, "a Gmsh mesh must begin with " + first_word);
  }

  const auto bytes = static_cast<double>(std::filesystem::file_size(spec.file));
  for (std::string line; std::getline(stream, line);) {
    if (!line.empty() && line.back() == '\r') line.pop_back();
    if (line == "$PhysicalNames" && header.version >= 4) check_group_names(spec, stream);
    if (line != "$Nodes" && line != "$Elements") continue;
    const double count = declared_count(stream, header.version, is_binary != 0);
    if (count > bytes) {
      throw mesh_error(spec,
                       fmt::format("it is damaged: {} announces {:.0f} entries, but the whole "
                                   "file has {:.0f} bytes",
                                   line, count, bytes));
    }
    if (line != "$Elements") continue;
    require_cell_count(spec, count);
    break;
  }
  return header;
}

}  // namespace thetafsi
