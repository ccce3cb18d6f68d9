#include "io/mesh/gmsh/geo_errors.hpp"

#include <set>

#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/gmsh/gmsh_library.hpp"
#include "io/mesh/gmsh/gmsh_model.hpp"
#include "io/trimmed.hpp"

namespace thetafsi {
namespace {

/// Gmsh is given the script's absolute path, and quotes it.
std::string with_given_paths(const MeshSpec& spec, std::string text) {
  const std::string whole = std::filesystem::absolute(spec.file).string();
  const std::string added = "'" + whole.substr(0, whole.size() - spec.file.string().size());
  for (std::size_t at = text.find(added); at != std::string::npos; at = text.find(added, at + 1)) {
    text.replace(at, added.size(), "'");
  }
  std::replace(text.begin(), text.end(), '\n', ' ');
  return std::string(trimmed(text));
}

/// An option or a tool that this Gmsh lacks, or a view.
bool concerns_only_settings(const std::string& error) {
  constexpr std::array signs{"Unknown number option",
                             "Unknown string option",
                             "Unknown color",
                             "Unknown option",
                             "Unknown action '",
                             "Unknown view",
                             "View[",
                             "is not compiled in this version",
                             "must be compiled with",
                             "Unknown mesh optimization",
                             "optimization requires",
                             "Unknown output file format",
                             "requires a graphical interface"};
  return std::any_of(signs.begin(), signs.end(),
                     [&](const char* sign) { return holds(error, sign); });
}

/// Gmsh has the same words for a file that it cannot read.
bool is_failed_save(const std::string& error, const std::string& script) {
  if (!begins_with(error, "Unable to open file '")) return false;
  const std::string name = error.substr(error.find_last_of("/'", error.size() - 2) + 1);
  const std::size_t at = script.find(name.substr(0, name.size() - 1) + '"');
  if (at == std::string::npos) return false;
  const std::size_t start = script.find_last_of(";\n", at) + 1;
  return begins_with(TextCursor(std::string_view(script).substr(start)).word(), "Save");
}

/// Flips whether each of the elements, or else each of their faces, is in `odd`.
void toggle_faces(MshModel::Key entity, bool of_cells, std::set<std::vector<std::size_t>>& odd) {
  for (const auto& [type, nodes] : gmsh_elements(entity.first, entity.second)) {
    const ElementType* known = msh_element_type(type);
    if (known == nullptr) continue;
    std::vector<std::vector<int>> faces{{0, 1, 2, 3}};
    faces.front().resize(known->shape->corners);
    if (of_cells) faces = known->shape->faces;
    for (std::size_t first = 0; first < nodes.size(); first += known->nodes()) {
      for (const std::vector<int>& face : faces) {
        std::vector<std::size_t> key(face.size());
        for (std::size_t n = 0; n < face.size(); ++n) key[n] = nodes[first + face[n]];
        std::sort(key.begin(), key.end());
        const auto [place, is_new] = odd.insert(std::move(key));
        if (!is_new) odd.erase(place);
      }
    }
  }
}

/// The faces that only one of its cells has must be the elements of its boundary.
bool is_filled(MshModel::Key entity) {
  std::set<std::vector<std::size_t>> odd;
  toggle_faces(entity, /*of_cells=*/true, odd);
  if (odd.empty()) return false;
  std::array key{entity.first, entity.second};
  GmshList<int> boundary;
  THETAFSI_GMSH(gmshModelGetBoundary)(key.data(), 2, &boundary.data, &boundary.size, 1, 0, 0);
  for (std::size_t k = 0; k < boundary.size; k += 2) {
    toggle_faces({boundary.data[k], std::abs(boundary.data[k + 1])}, /*of_cells=*/false, odd);
  }
  // An entity that was read from a mesh has no boundary to compare with.
  return odd.empty() || boundary.size == 0;
}

}  // namespace

std::vector<GmshError> errors_during(const MeshSpec& spec, const std::function<void()>& task) {
  const auto set_option = THETAFSI_GMSH(gmshOptionSetNumber);
  const std::string before = GmshFailure().what();
  set_option("General.AbortOnError", 0);
  constexpr int with_information = 4;
  set_option("General.Verbosity", with_information);
  THETAFSI_GMSH(gmshLoggerStart)();
  task();
  GmshList<char*> log;
  THETAFSI_GMSH(gmshLoggerGet)(&log.data, &log.size);
  THETAFSI_GMSH(gmshLoggerStop)();
  set_option("General.AbortOnError", 2);
  std::vector<GmshError> errors;
  bool is_meshing = false;
  for (char* entry : log.values()) {
    const std::string line = entry;
    gmsh_free(entry);
    // Meshing ends with a count of nodes and elements.
    if (begins_with(line, "Info: "))
      is_meshing = (is_meshing || holds(line, ": Meshing ")) &&
                   !(holds(line, " nodes ") && line.substr(line.rfind(' ')) == " elements");
    const std::string_view mark = "Error: ";
    if (!begins_with(line, mark)) continue;
    const std::string text = with_given_paths(spec, line.substr(mark.size()));
    if (errors.empty() || errors.back().text != text)
      errors.push_back({text, is_meshing && !holds(text, "', line ")});
  }
  // A script may silence the log, and then its errors cannot be judged.
  const std::string last = GmshFailure().what();
  if (gmsh_option("General.Verbosity") < 1 && last != before) {
    throw mesh_error(spec, "Gmsh cannot read it: " + with_given_paths(spec, last));
  }

  return errors;
}

void require_harmless(const MeshSpec& spec, const std::vector<GmshError>& errors,
                      const std::string& script) {
  const auto harmful = std::find_if_not(errors.begin(), errors.end(), [&](const GmshError& error) {
    return error.is_from_meshing || concerns_only_settings(error.text) ||
           is_failed_save(error.text, script);
  });
  if (harmful == errors.end()) return;
  // The line of a command that failed comes in a message of its own.
  const bool line_follows = !holds(harmful->text, "', line ") && harmful + 1 != errors.end() &&
                            holds(harmful[1].text, "', line ");
  throw mesh_error(
      spec, "Gmsh cannot read it: " + harmful->text + (line_follows ? "; " + harmful[1].text : ""));
}

void require_whole_mesh(const MeshSpec& spec, int dim, const std::string& error) {
  if (dim < 2) throw mesh_error(spec, "Gmsh cannot mesh it: " + error);
  const auto has_group = [](MshModel::Key entity) { return !gmsh_groups_of(entity).empty(); };
  const std::vector<MshModel::Key> bodies = gmsh_entities(dim);
  const bool needs_all = std::none_of(bodies.begin(), bodies.end(), has_group);
  for (const MshModel::Key& entity : gmsh_entities(-1)) {
    const bool is_empty = gmsh_elements(entity.first, entity.second).empty();
    const bool is_body = entity.first == dim && (needs_all || has_group(entity) || !is_empty);
    const bool is_face = entity.first == dim - 1 && has_group(entity);
    if (is_body ? is_filled(entity) : !(is_face && is_empty)) continue;
    constexpr std::array kinds{"point", "curve", "surface", "volume"};
    throw mesh_error(
        spec, fmt::format("Gmsh cannot mesh it: {}. That leaves {} {} {}; mend the geometry there",
                          error, kinds[entity.first], entity.second,
                          is_empty ? "without elements" : "partly meshed"));
  }
}

}  // namespace thetafsi
