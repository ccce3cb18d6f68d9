#include "io/mesh/gmsh/geo_script.hpp"

#include <cstdlib>
#include <optional>
#include <regex>

#include "io/files.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/gmsh/geo_errors.hpp"
#include "io/mesh/gmsh/gmsh_library.hpp"

namespace thetafsi {
namespace {

/// A script that includes itself must end somewhere.
constexpr int deepest_include = 16;

std::string without_comments(std::string_view script) {
  std::string code;
  while (!script.empty()) {
    const std::string_view opening = script.substr(0, 2);
    const bool is_comment = opening == "//" || opening == "/*";
    const std::string_view closing = opening == "//" ? "\n" : (is_comment ? "*/" : "\"");
    std::size_t end = 1;
    if (is_comment || script.front() == '"') {
      end = std::min(script.find(closing, is_comment ? 2 : 1), script.size()) + closing.size();
    }
    code += is_comment ? " " : script.substr(0, end);
    script.remove_prefix(std::min(end, script.size()));
  }
  return code;
}

/// The script and those it includes; nothing if only running it would tell which those are.
std::optional<std::string> whole_script(const std::filesystem::path& file, int depth = 0) {
  if (depth > deepest_include || !std::filesystem::is_regular_file(file)) return std::nullopt;
  const std::string own = without_comments(read_text_file(file));
  std::string whole = own;
  const std::regex include(R"re(\bInclude\b\s*(?:"([^"]*)")?)re");
  for (std::sregex_iterator match(own.begin(), own.end(), include), end; match != end; ++match) {
    const auto included = whole_script(file.parent_path() / match->str(1), depth + 1);
    if (!included) return std::nullopt;
    whole += *included;
  }
  return whole;
}

/// A constant that is already set keeps its value in DefineConstant, as with `gmsh -setnumber`.
std::string parameter_settings(const MeshSpec& spec) {
  if (spec.parameters.empty()) return "";
  const std::optional<std::string> script = whole_script(spec.file);
  std::string settings;
  for (const auto& [name, number] : spec.parameters) {
    if (!std::regex_match(name, std::regex("[A-Za-z_]\\w*"))) {
      throw mesh_error(spec, "\"" + name + "\" in mesh.parameters is not a name that Gmsh accepts");
    }
    settings += fmt::format("{} = {:.17g};\n", name, number);
    const std::regex declaration(R"((DefineConstant\s*\[([^;]*,)?|Exists\s*\()\s*)" + name + "\\b");
    if (script && !std::regex_search(*script, declaration)) {
      throw mesh_error(spec, fmt::format("it has no parameter \"{0}\"; declare one with "
                                         "DefineConstant[{0} = ...];",
                                         name));
    }
  }
  return settings;
}

/// A script's `Exit` ends our process with the status of a success, unless this is alive.
class ExitGuard {
 public:
  explicit ExitGuard(const MeshSpec& spec) {
    std::string& text = message();
    [[maybe_unused]] static const int registered = std::atexit(report);
    text = mesh_error(spec, "its Exit ends the whole program; remove that command").what();
  }
  ~ExitGuard() { message().clear(); }
  ExitGuard(const ExitGuard&) = delete;
  ExitGuard& operator=(const ExitGuard&) = delete;

 private:
  static std::string& message() {
    static std::string text;
    return text;
  }
  static void report() {
    if (message().empty()) return;
    fmt::print(stderr, "thetafsi: {}\n", message());
    std::_Exit(2);
  }
};

/// A lower bound from the largest cell size, where the geometry's kernel knows its volume.
double fewest_cells(int dim) {
  const double size = gmsh_option("Mesh.MeshSizeMax") * gmsh_option("Mesh.MeshSizeFactor");
  GmshList<int> entities;
  if (dim > 1) THETAFSI_GMSH(gmshModelOccGetEntities)(&entities.data, &entities.size, dim);
  double volume = 0;
  for (std::size_t k = 0; k < entities.size; k += 2) {
    double part = 0;
    THETAFSI_GMSH(gmshModelOccGetMass)(dim, entities.data[k + 1], &part);
    volume += part;
  }
  return volume > 0 ? (dim + 0.0) * volume / std::pow(size, dim) : 0;
}

}  // namespace

std::vector<std::string> mesh_geo_script(const MeshSpec& spec,
                                         const std::filesystem::path& scratch) {
  replace_file(scratch / "parameters.geo", parameter_settings(spec));
  THETAFSI_GMSH(gmshOpen)((scratch / "parameters.geo").c_str());
  const ExitGuard guard(spec);
  std::vector<GmshError> errors = errors_during(spec, [&spec] {
    THETAFSI_GMSH(gmshMerge)(std::filesystem::absolute(spec.file).c_str());
  });
  if (!errors.empty()) require_harmless(spec, errors, whole_script(spec.file).value_or(""));
  const int dim = THETAFSI_GMSH(gmshModelGetDimension)();
  if (!gmsh_has_elements(dim)) {
    require_cell_count(spec, fewest_cells(dim));
    const auto more = errors_during(spec, [dim] { THETAFSI_GMSH(gmshModelMeshGenerate)(dim); });
    for (const GmshError& error : more) errors.push_back({error.text, true});
  }
  const bool may_have_gaps =
      std::any_of(errors.begin(), errors.end(),
                  [dim](const GmshError& error) { return dim < 2 || error.is_from_meshing; });
  if (may_have_gaps) require_whole_mesh(spec, dim, errors.front().text);
  std::vector<std::string> texts;
  texts.reserve(errors.size());
  for (const GmshError& error : errors) texts.push_back(error.text);
  return texts;
}

}  // namespace thetafsi
