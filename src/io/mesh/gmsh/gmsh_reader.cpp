#include "io/mesh/gmsh/gmsh_reader.hpp"

#include <algorithm>
#include <set>

#include "io/files.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/simplex_mesh.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/gmsh/geo_script.hpp"
#include "io/mesh/gmsh/gmsh_library.hpp"
#include "io/mesh/gmsh/gmsh_model.hpp"
#include "io/mesh/gmsh/msh_text.hpp"
#include "io/mesh/gmsh/plain_msh.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

bool has_entities_beyond_zero() {
  const auto entities = gmsh_entities(-1);
  return std::any_of(entities.begin(), entities.end(),
                     [](const auto& entity) { return entity.second != 0; });
}

MshModel open_msh(const MeshSpec& spec, const fs::path& file, double version) {
  const auto set_option = THETAFSI_GMSH(gmshOptionSetNumber);
  set_option("Mesh.PartitionConvertMsh2", 0);
  // MSH 2 has a group for each element, but Gmsh keeps them by entity. Converters often write one
  // entity for all, which would then be in every group; so the two tags change places.
  if (version < 3) {
    set_option("Mesh.SwitchElementTags", 1);
    THETAFSI_GMSH(gmshOpen)(file.c_str());
    set_option("Mesh.SwitchElementTags", 0);
    if (has_entities_beyond_zero()) {
      MshModel model = current_gmsh_model(spec);
      model.take_entities_as_groups();
      return model;
    }
    THETAFSI_GMSH(gmshClear)();
  }
  THETAFSI_GMSH(gmshOpen)(file.c_str());
  return current_gmsh_model(spec);
}

/// Gmsh can save each partition in a file of its own.
void note_missing_partitions(int partitions, ElementMesh& mesh) {
  std::set<int> present;
  for (const auto& [dim, tag] : gmsh_entities(mesh.dim)) {
    GmshList<int> own;
    THETAFSI_GMSH(gmshModelGetPartitions)(dim, tag, &own.data, &own.size);
    if (own.size == 1 && !gmsh_elements(dim, tag).empty()) present.insert(own.data[0]);
  }
  if (static_cast<int>(present.size()) >= partitions) return;
  mesh.note(
      fmt::format("it holds only {} of the mesh's {} partitions; for all of them, save it without "
                  "Mesh.PartitionSplitMeshFiles",
                  present.size(), partitions));
}

ElementMesh read_text_with_gmsh(const MeshSpec& spec, MshText text) {
  // Gmsh also runs NAME.opt beside a mesh, so we open the file where it has no neighbours.
  const TemporaryFolder scratch;
  const fs::path alone = scratch.path() / "mesh.msh";
  text.tidy_elements();
  if (text.is_changed) {
    replace_file(alone, text.bytes);
  } else {
    fs::create_symlink(fs::absolute(spec.file), alone);
  }
  std::string().swap(text.bytes);
  try {
    const GmshSession session;
    MshModel model = open_msh(spec, alone, text.version);
    model.group_names = text.group_names;
    ElementMesh mesh = elements_of(spec, model);
    if (text.partitions > 0) note_missing_partitions(text.partitions, mesh);
    return mesh;
  } catch (const GmshFailure& failure) {
    if (!text.cut.empty()) throw mesh_error(spec, "Gmsh cannot read it: " + text.cut);
    const bool has_reason = !holds(failure.what(), scratch.path().string());
    throw damaged_mesh(spec, fmt::format("Gmsh cannot read it ({})",
                                         has_reason ? failure.what()
                                                    : "a section does not hold what it announces"));
  } catch (const std::out_of_range&) {
    throw damaged_mesh(spec, "an element has a node that does not exist");
  }
}

}  // namespace

ElementMesh read_msh(const MeshSpec& spec) {
  MshText text(spec);
  const std::optional<MshModel> model = read_plain_msh(text.bytes);
  if (!model) return read_text_with_gmsh(spec, std::move(text));
  std::string().swap(text.bytes);
  return elements_of(spec, *model);
}

ElementMesh read_with_gmsh_library(const MeshSpec& spec) {
  return read_text_with_gmsh(spec, MshText(spec));
}

ElementMesh read_geo(const MeshSpec& spec) {
  const TemporaryFolder scratch;
  try {
    const GmshSession session;
    const std::vector<std::string> errors = mesh_geo_script(spec, scratch.path());
    // Gmsh itself applies this factor only when it saves.
    MeshSpec scaled = spec;
    scaled.scale *= gmsh_option("Mesh.ScalingFactor");
    ElementMesh mesh = elements_of(scaled, current_gmsh_model(scaled));
    constexpr int most_notes = 5;
    for (int k = 0; k < std::min(length(errors), most_notes); ++k) {
      mesh.note("Gmsh made a whole mesh in spite of an error: " + errors[k]);
    }
    return mesh;
  } catch (const GmshFailure& failure) {
    throw mesh_error(spec, std::string("Gmsh cannot read it: ") + failure.what());
  }
}

Mesh read_gmsh(const MeshSpec& spec) {
  return simplex_mesh(lower_case_extension(spec.file) == ".geo" ? read_geo(spec) : read_msh(spec));
}

std::string gmsh_version() {
  return GMSH_API_VERSION;
}

}  // namespace thetafsi
