#include "io/mesh/mesh_reader.hpp"

#include "io/files.hpp"
#include "io/mesh/gmsh_reader.hpp"
#include "io/mesh/mesh_checks.hpp"
#include "io/mesh/simvascular_reader.hpp"

namespace thetafsi {

Mesh read_mesh_file(const MeshSpec& spec) {
  const std::string extension = lower_case_extension(spec.file);
  if (extension != ".geo" && !spec.parameters.empty()) {
    throw mesh_error(spec, "mesh.parameters is only for a .geo file");
  }
  std::error_code missing;
  if (std::filesystem::is_directory(spec.file, missing)) return read_simvascular(spec);
  require_readable(spec.file, spec.origin);
  if (extension == ".vtu") return read_simvascular(spec);
  if (extension == ".msh" || extension == ".geo") return read_gmsh(spec);
  throw mesh_error(spec, "the name must end in .msh or .geo, or be a mesh-complete folder");
}

Mesh read_mesh_of(const CaseSpec& spec) {
  const auto file_of = [&spec](const BodySpec& body) {
    return body.mesh.file.empty() ? spec.mesh : body.mesh;
  };
  if (!spec.fluid.present || !spec.solid.present) {
    return read_mesh_file(file_of(spec.body(spec.fluid.present ? Side::fluid : Side::solid)));
  }
  MeshSpec fluid = file_of(spec.fluid);
  MeshSpec solid = file_of(spec.solid);
  if (fluid.file == solid.file) return read_mesh_file(fluid);
  // The parameters are for whichever file is a script.
  const auto is_script = [](const MeshSpec& mesh) {
    return lower_case_extension(mesh.file) == ".geo";
  };
  if (is_script(fluid) != is_script(solid)) (is_script(fluid) ? solid : fluid).parameters.clear();
  Mesh first = read_mesh_file(fluid);
  return joined(std::move(first), read_mesh_file(solid), solid.origin);
}

}  // namespace thetafsi
