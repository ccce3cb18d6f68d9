#include "io/mesh/vtk/simvascular_files.hpp"

#include <fmt/ranges.h>

#include <set>

#include "io/files.hpp"
#include "io/mesh/elements/file_kind.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/vtk/face_placer.hpp"
#include "io/mesh/vtk/vtk_data.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

/// Sorted, and without hidden ones, such as the "._" file that macOS adds for each.
std::vector<fs::path> entries_of(const fs::path& folder) {
  std::set<fs::path> entries;
  std::error_code missing;
  for (const auto& entry : fs::directory_iterator(folder.empty() ? "." : folder, missing)) {
    const fs::path name = entry.path().filename();
    if (!begins_with(name.string(), ".")) entries.insert(folder / name);
  }
  return {entries.begin(), entries.end()};
}

std::vector<fs::path> files_in(const fs::path& folder, const std::string& extension) {
  std::vector<fs::path> files;
  for (const fs::path& entry : entries_of(folder)) {
    if (lower_case_extension(entry) == extension && !fs::is_directory(entry))
      files.push_back(entry);
  }
  return files;
}

/// In any case of letters. Empty if there is none.
fs::path entry_named(const fs::path& folder, const std::string& name) {
  if (fs::exists(folder / name)) return folder / name;
  for (const fs::path& entry : entries_of(folder)) {
    if (in_lower_case(entry.filename().string()) == in_lower_case(name)) return entry;
  }
  return {};
}

bool is_named_as_backup(const fs::path& file) {
  std::string words = in_lower_case(file.stem().string());
  if (holds(words, "(") || holds(words, "~")) return true;
  std::replace_if(
      words.begin(), words.end(), [](char c) { return c < 'a' || c > 'z'; }, ' ');
  const std::set<std::string_view> marks{"backup", "bak", "copy", "old", "orig"};
  for (TextCursor cursor(words); !cursor.at_end();) {
    if (marks.count(cursor.word()) > 0) return true;
  }
  return false;
}

/// The faces of one .vtp file.
struct FaceFile {
  std::string name;
  std::vector<int> elements;
  /// Empty without a ModelFaceID.
  std::map<int, std::vector<int>> by_id;
};

/// The faces of a cell of polygonal data, each as the nodes at its points.
std::vector<std::vector<std::vector<int>>> faces_of_cell(int type,
                                                         std::vector<std::vector<int>> nodes,
                                                         int dim, const FacePlacer& placer) {
  const bool is_chain = dim == 2 ? type == VTK_POLY_LINE : type == VTK_TRIANGLE_STRIP;
  if (!is_chain) return {nodes};
  nodes.erase(std::remove_if(nodes.begin(), nodes.end(),
                             [&](const auto& at) { return !placer.is_corner(at.front()); }),
              nodes.end());
  std::vector<std::vector<std::vector<int>>> faces;
  for (int n = 0; n + dim <= length(nodes); ++n)
    faces.emplace_back(nodes.begin() + n, nodes.begin() + n + dim);
  return faces;
}

FaceFile match_faces(const MeshSpec& spec, FacePlacer& placer, int dim) {
  const auto surface = read_vtk_surface(spec);
  vtkDataArray* ids = first_cell_array(*surface, {"ModelFaceID", "CellEntityIds"});
  FaceFile file{spec.file.stem(), {}, {}};
  for (vtkIdType cell = 0; cell < surface->GetNumberOfCells(); ++cell) {
    const int type = surface->GetCellType(cell);
    const bool is_line = type == VTK_LINE || type == VTK_POLY_LINE;
    const std::vector<int> points = points_of_cell(spec, *surface, cell);
    if (length(points) < dim || type == VTK_POLY_VERTEX || (is_line && dim == 3)) continue;
    std::vector<std::vector<int>> nodes;
    Point place{};
    for (const int point : points) {
      surface->GetPoint(point, place.data());
      nodes.push_back(placer.nodes_at(place));
      if (!nodes.back().empty()) continue;
      throw mesh_error(spec, fmt::format("its point {} is no node of the volume mesh; export the "
                                         "two together, or move this file away",
                                         describe(place, 3)));
    }
    for (const auto& face : faces_of_cell(type, nodes, dim, placer)) {
      const std::vector<int> elements = placer.add_face(face);
      if (elements.empty()) {
        throw mesh_error(spec, fmt::format("its polygon at {} is no face of a cell of the volume "
                                           "mesh; export the two together, or move this file away",
                                           describe(place, 3)));
      }
      for (const int element : elements) {
        file.elements.push_back(element);
        if (ids != nullptr) file.by_id[tag_in(spec, *ids, cell)].push_back(element);
      }
    }
  }
  return file;
}

/// A file that has no faces, or that `may_fail` and does, is passed over with a note.
FaceFile read_face_file(const fs::path& path, bool may_fail, FacePlacer& placer,
                        ElementMesh& mesh) {
  const MeshSpec spec{path, 1, {}, may_fail ? "" : mesh.spec.origin};
  FaceFile file;
  try {
    require_readable(path, spec.origin);
    if (fs::file_size(path) > 0)
      file = naming_the_kind(spec, [&] { return match_faces(spec, placer, mesh.dim); });
    if (file.elements.empty())
      mesh.notes.push_back(path.string() + ": it has no faces, and is passed over");
  } catch (const Error& error) {
    if (!may_fail) throw;
    mesh.notes.push_back(std::string("passed over ") + error.what());
  }
  return file;
}

/// Empty if there is none.
fs::path skin_file_of(const fs::path& volume) {
  const fs::path folder = volume.parent_path();
  const fs::path stem = volume.stem();
  const fs::path base = lower_case_extension(stem) == ".mesh" ? stem.stem() : stem;
  for (const std::string& name :
       {base.string() + ".exterior.vtp", stem.string() + ".vtp", base.string() + ".vtp"}) {
    if (fs::path file = entry_named(folder, name); !file.empty()) return file;
  }
  return files_in(folder, ".vtu").size() == 1 ? entry_named(folder, "mesh-complete.exterior.vtp")
                                              : fs::path();
}

/// A file of one ID is one group. Any other has only its name, and its IDs get groups of their own
/// for the faces that no group has with that ID.
void add_face_groups(const std::vector<FaceFile>& files, bool with_names, ElementMesh& mesh) {
  std::set<std::pair<int, int>> tagged;
  for (const FaceFile& file : files) {
    if (!with_names || file.elements.empty()) continue;
    const int tag = file.by_id.size() == 1 ? file.by_id.begin()->first : Mesh::no_tag;
    mesh.groups.push_back({tag, file.name, file.elements});
    for (const int element : file.elements) tagged.emplace(tag, element);
  }
  std::map<int, std::vector<int>> rest;
  for (const FaceFile& file : files) {
    for (const auto& [id, elements] : file.by_id) {
      for (const int element : elements) {
        if (tagged.emplace(id, element).second) rest[id].push_back(element);
      }
    }
  }
  mesh.add_groups(std::move(rest));
}

}  // namespace

fs::path volume_file_in(const MeshSpec& folder) {
  if (fs::path usual = entry_named(folder.file, "mesh-complete.mesh.vtu"); !usual.empty())
    return usual;
  std::vector<fs::path> files = files_in(folder.file, ".vtu");
  if (files.size() == 1) return files.front();
  const auto is_litter = [](const fs::path& file) {
    return is_named_as_backup(file) || !fs::exists(file) || fs::is_empty(file);
  };
  files.erase(std::remove_if(files.begin(), files.end(), is_litter), files.end());
  if (files.size() == 1) return files.front();
  if (files.empty()) {
    throw mesh_error(folder,
                     "it is a folder without mesh-complete.mesh.vtu or another .vtu file; name a "
                     "mesh-complete folder, or the mesh's file");
  }
  throw mesh_error(folder,
                   fmt::format("it is a folder with {} .vtu files; name one of them, such as {}",
                               files.size(), files.front().string()));
}

void add_simvascular_faces(FacePlacer& placer, ElementMesh& mesh) {
  const fs::path folder = entry_named(mesh.spec.file.parent_path(), "mesh-surfaces");
  std::vector<FaceFile> files;
  for (const fs::path& path : folder.empty() ? std::vector<fs::path>() : files_in(folder, ".vtp")) {
    files.push_back(read_face_file(path, is_named_as_backup(path), placer, mesh));
  }
  const auto has_faces = [](const FaceFile& file) { return !file.elements.empty(); };
  if (std::any_of(files.begin(), files.end(), has_faces))
    return add_face_groups(files, /*with_names=*/true, mesh);
  const auto is_face = [&mesh](const auto& element) { return element.shape().dim < mesh.dim; };
  const fs::path skin = skin_file_of(mesh.spec.file);
  if (skin.empty() || std::any_of(mesh.elements.begin(), mesh.elements.end(), is_face)) return;
  // It may be any surface that happens to have this name.
  const FaceFile file = read_face_file(skin, /*may_fail=*/true, placer, mesh);
  if (!file.elements.empty() && file.by_id.empty()) {
    mesh.notes.push_back(skin.string() + ": it has no ModelFaceID, and is passed over");
  }
  add_face_groups({file}, /*with_names=*/false, mesh);
}

}  // namespace thetafsi
