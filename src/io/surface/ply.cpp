#include <cstdint>
#include <cstring>

#include "core/errors.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/surface/surface_file.hpp"

namespace thetafsi {
namespace {

struct PlyType {
  std::size_t size = 0;
  double (*convert)(const char*) = nullptr;
};

template <class T>
constexpr PlyType ply_type{sizeof(T), [](const char* bytes) {
                             T value{};
                             std::memcpy(&value, bytes, sizeof value);
                             return static_cast<double>(value);
                           }};

PlyType ply_type_named(std::string_view name) {
  if (name == "char" || name == "int8") return ply_type<std::int8_t>;
  if (name == "uchar" || name == "uint8") return ply_type<std::uint8_t>;
  if (name == "short" || name == "int16") return ply_type<std::int16_t>;
  if (name == "ushort" || name == "uint16") return ply_type<std::uint16_t>;
  if (name == "int" || name == "int32") return ply_type<std::int32_t>;
  if (name == "uint" || name == "uint32") return ply_type<std::uint32_t>;
  if (name == "float" || name == "float32") return ply_type<float>;
  if (name == "double" || name == "float64") return ply_type<double>;
  throw input_error("its header has the unknown type \"{:.20}\"", name);
}

struct PlyProperty {
  /// Of a list.
  std::optional<PlyType> count;
  PlyType type;
  std::string name;
};

struct PlyElement {
  std::string name;
  int count = 0;
  std::vector<PlyProperty> properties;
};

/// The header, and then the numbers one by one.
class PlyReader {
 public:
  explicit PlyReader(std::string_view bytes) : cursor_(bytes) {
    if (cursor_.line() != "ply") throw input_error("it is no PLY file");
    for (std::string_view line = cursor_.line(); line != "end_header"; line = cursor_.line()) {
      if (cursor_.at_end()) throw input_error("its header has no end");
      read_header_line(TextCursor(line));
    }
  }

  double number(const PlyType& type) {
    if (format_ == "ascii") {
      if (const std::optional<double> value = real_in(cursor_.word())) return *value;
      throw input_error("it is cut short, or has a word in place of a number");
    }
    const std::string_view rest = cursor_.rest();
    if (rest.size() < type.size) throw input_error("it is cut short");
    std::string bytes(rest.substr(0, type.size));
    if (format_ == "binary_big_endian") std::reverse(bytes.begin(), bytes.end());
    cursor_ = TextCursor(rest.substr(type.size));
    return type.convert(bytes.data());
  }

  std::vector<int> list(const PlyProperty& property) {
    std::vector<int> entries;
    for (auto left = whole(number(*property.count)); left > 0; --left)
      entries.push_back(whole(number(property.type)));
    return entries;
  }

  std::vector<PlyElement> elements;

 private:
  static int whole(double value) { return std::abs(value) < 2e9 ? static_cast<int>(value) : -1; }

  void read_header_line(TextCursor line) {
    const std::string_view keyword = line.word();
    const std::string_view first = line.word();
    if (keyword == "format") format_ = first;
    if (keyword == "element")
      elements.push_back({std::string(first), number_in<int>(line.word()).value_or(0), {}});
    if (keyword != "property" || elements.empty()) return;
    PlyProperty& property = elements.back().properties.emplace_back();
    if (first == "list") property.count = ply_type_named(line.word());
    property.type = ply_type_named(first == "list" ? line.word() : first);
    property.name = line.word();
  }

  TextCursor cursor_;
  std::string format_;
};

}  // namespace

SurfaceFile parse_ply(std::string_view bytes) {
  PlyReader reader(bytes);
  SurfaceFile surface;
  for (const PlyElement& element : reader.elements) {
    for (int k = 0; k < element.count && !element.properties.empty(); ++k) {
      for (const PlyProperty& property : element.properties) {
        if (property.count) {
          const std::vector<int> entries = reader.list(property);
          if (element.name == "face" && begins_with(property.name, "vertex_ind"))
            surface.add_polygon(entries);
          continue;
        }
        const double value = reader.number(property.type);
        if (element.name == "vertex") surface.arrays[property.name].push_back(value);
      }
    }
  }
  surface.points.resize(surface.arrays["x"].size());
  for (int i = 0; i < 3; ++i) {
    const auto axis = surface.arrays.extract(std::string(1, "xyz"[i]));
    if (axis.empty() || axis.mapped().size() != surface.points.size())
      throw input_error("its vertices lack x, y or z");
    for (std::size_t k = 0; k < surface.points.size(); ++k) surface.points[k][i] = axis.mapped()[k];
  }
  for (const auto& [name, values] : surface.arrays) {
    if (values.size() != surface.points.size()) throw input_error("it has {} twice", name);
  }
  return surface;
}

}  // namespace thetafsi
