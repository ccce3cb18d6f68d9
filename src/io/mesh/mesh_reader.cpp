#include "io/mesh/mesh_reader.hpp"

#include "io/files.hpp"
#include "io/mesh/elements/file_kind.hpp"
#include "io/mesh/elements/simplex_mesh.hpp"
#include "io/mesh/formats/abaqus_reader.hpp"
#include "io/mesh/formats/med_reader.hpp"
#include "io/mesh/formats/medit_reader.hpp"
#include "io/mesh/formats/universal_reader.hpp"
#include "io/mesh/gmsh/gmsh_reader.hpp"
#include "io/mesh/vtk/simvascular_files.hpp"
#include "io/mesh/vtk/vtk_reader.hpp"

namespace thetafsi {
namespace {

ElementMesh read_by_ending(const MeshSpec& spec) {
  const std::map<std::string, ElementMesh (*)(const MeshSpec&)> readers{
      {".msh", read_msh},       {".msh2", read_msh}, {".msh4", read_msh},   {".geo", read_geo},
      {".vtu", read_vtk},       {".vtk", read_vtk},  {".inp", read_abaqus}, {".mesh", read_medit},
      {".unv", read_universal}, {".med", read_med},  {".rmed", read_med}};
  const std::string ending = lower_case_extension(spec.file);
  if (const auto reader = readers.find(ending); reader != readers.end()) {
    ElementMesh mesh = reader->second(spec);
    mesh.require_usable();
    return mesh;
  }
  if (ending == ".vtp") {
    throw mesh_error(
        spec,
        "it is a surface, with no cells inside; name the .vtu file or the mesh-complete folder "
        "that goes with it, or mesh its volume with SimVascular or VMTK");
  }
  throw mesh_error(
      spec,
      "it is of no kind that is read here; export the mesh as .msh (Gmsh's), .vtu, .vtk, .inp, "
      ".mesh, .unv or .med, or name a .geo script or a mesh-complete folder");
}

ElementMesh read_elements(MeshSpec spec) {
  if (lower_case_extension(spec.file) != ".geo" && !spec.parameters.empty()) {
    throw mesh_error(spec, "mesh.parameters is only for a .geo file");
  }
  std::error_code missing;
  if (std::filesystem::is_directory(spec.file, missing)) spec.file = volume_file_in(spec);
  require_readable(spec.file, spec.origin);
  return naming_the_kind(spec, [&spec] { return read_by_ending(spec); });
}

}  // namespace

Mesh read_mesh_file(const MeshSpec& spec) {
  return simplex_mesh(read_elements(spec));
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
  std::vector<ElementMesh> sides;
  sides.push_back(read_elements(fluid));
  sides.push_back(read_elements(solid));
  std::vector<Mesh> meshes = simplex_meshes(std::move(sides));
  return joined(std::move(meshes[0]), meshes[1], solid.origin);
}

}  // namespace thetafsi
