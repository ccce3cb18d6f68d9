#include "io/mesh/simvascular_reader.hpp"

#include <vtkCellData.h>
#include <vtkCellTypes.h>
#include <vtkIdList.h>
#include <vtkNew.h>
#include <vtkPolyData.h>
#include <vtkStaticPointLocator.h>
#include <vtkUnstructuredGrid.h>
#include <vtkXMLPolyDataReader.h>
#include <vtkXMLUnstructuredGridReader.h>

#include <set>

#include "io/files.hpp"
#include "io/mesh/mesh_checks.hpp"
#include "io/vtk_silence.hpp"
#include "kernels/array.hpp"
#include "kernels/simplex.hpp"

namespace thetafsi {
namespace {

namespace fs = std::filesystem;

/// Of the mesh's size: the two kinds of file may differ by single precision.
constexpr double match_share = 1e-6;

template <class Reader>
auto read_with(const MeshSpec& spec, const fs::path& file) {
  require_readable(file, spec.origin);
  vtkNew<Reader> reader;
  reader->SetFileName(file.c_str());
  // The reader reports no status, but leaves its output empty.
  reader->Update();
  vtkSmartPointer data = reader->GetOutput();
  if (data->GetNumberOfCells() == 0 || data->GetNumberOfPoints() == 0) {
    throw mesh_error(spec,
                     "VTK finds no cells in " + file.filename().string() + "; is it damaged?");
  }
  return data;
}

std::set<fs::path> files_in(const fs::path& folder, const std::string& extension) {
  std::set<fs::path> files;
  std::error_code missing;
  for (const auto& entry : fs::directory_iterator(folder, missing)) {
    if (lower_case_extension(entry) == extension) files.insert(entry);
  }
  return files;
}

fs::path volume_file(const MeshSpec& spec) {
  if (!fs::is_directory(spec.file)) return spec.file;
  fs::path usual = spec.file / "mesh-complete.mesh.vtu";
  if (fs::exists(usual)) return usual;
  const std::set<fs::path> files = files_in(spec.file, ".vtu");
  if (files.size() == 1) return *files.begin();
  throw mesh_error(spec, "a mesh-complete folder must hold mesh-complete.mesh.vtu");
}

std::vector<int> points_of_cell(const MeshSpec& spec, vtkDataSet& data, vtkIdType cell) {
  const vtkNew<vtkIdList> list;
  data.GetCellPoints(cell, list);
  for (const vtkIdType point : *list) {
    if (point < 0 || point >= data.GetNumberOfPoints()) {
      throw mesh_error(spec, "it is damaged: a cell has a point that does not exist");
    }
  }
  return {list->begin(), list->end()};
}

int tag_of(vtkDataSet& data, const char* array, vtkIdType cell, int fallback) {
  vtkDataArray* tags = data.GetCellData()->GetArray(array);
  if (tags == nullptr || cell >= tags->GetNumberOfTuples()) return fallback;
  return static_cast<int>(tags->GetComponent(cell, 0));
}

void read_cells(const MeshSpec& spec, vtkUnstructuredGrid& grid, Mesh& mesh) {
  require_cell_count(spec, static_cast<double>(grid.GetNumberOfCells()));
  const bool is_flat =
      grid.GetCellType(0) == VTK_TRIANGLE || grid.GetCellType(0) == VTK_QUADRATIC_TRIANGLE;
  const int dim = mesh.dim = is_flat ? 2 : 3;
  std::map<int, Mesh::Group> regions;
  for (int cell = 0; cell < grid.GetNumberOfCells(); ++cell) {
    const int type = grid.GetCellType(cell);
    const std::vector<int> points = points_of_cell(spec, grid, cell);
    const bool is_straight = type == (is_flat ? VTK_TRIANGLE : VTK_TETRA);
    if ((!is_straight && type != (is_flat ? VTK_QUADRATIC_TRIANGLE : VTK_QUADRATIC_TETRA)) ||
        length(points) != (is_straight ? dim + 1 : simplex::nodes(dim))) {
      std::size_t count = 0;
      for (int k = 0; k < grid.GetNumberOfCells(); ++k)
        count += grid.GetCellType(k) == type ? 1 : 0;
      throw unsupported_cells(spec, count, vtkCellTypes::GetClassNameFromTypeId(type),
                              mesh.points[points.empty() ? 0 : points.front()]);
    }
    mesh.cells.insert(mesh.cells.end(), points.begin(), points.begin() + dim + 1);
    for (int e = 0; dim + 1 + e < length(points); ++e) {
      mesh.bend_edge(points[simplex::edge_start(e)], points[simplex::edge_end(e)],
                     mesh.points[points[dim + 1 + e]]);
    }
    regions[tag_of(grid, "ModelRegionID", cell, 1)].elements.push_back(cell);
  }
  for (auto& [tag, region] : regions) mesh.groups.push_back({dim, tag, "", region.elements});
}

void read_surface(const MeshSpec& spec, const fs::path& file, int number,
                  vtkStaticPointLocator& locator, Mesh& mesh) {
  const auto surface = read_with<vtkXMLPolyDataReader>(spec, file);
  const double tolerance = match_share * locator.GetDataSet()->GetLength();
  Mesh::Group group{mesh.dim - 1, tag_of(*surface, "ModelFaceID", 0, number), file.stem(), {}};
  for (vtkIdType cell = 0; cell < surface->GetNumberOfCells(); ++cell) {
    const std::vector<int> points = points_of_cell(spec, *surface, cell);
    if (length(points) < mesh.dim) continue;
    group.elements.push_back(length(mesh.facets) / mesh.dim);
    for (int a = 0; a < mesh.dim; ++a) {
      Point place{};
      surface->GetPoint(points[a], place.data());
      double square = 0;
      const vtkIdType match = locator.FindClosestPointWithinRadius(tolerance, place.data(), square);
      if (match < 0) {
        throw mesh_error(spec, fmt::format("the point {} of {} is no node of the volume mesh",
                                           describe(place, 3), file.filename().string()));
      }
      mesh.facets.push_back(static_cast<int>(match));
    }
  }
  mesh.groups.push_back(std::move(group));
}

}  // namespace

Mesh read_simvascular(const MeshSpec& spec) {
  const VtkSilence silence;
  const fs::path file = volume_file(spec);
  const auto grid = read_with<vtkXMLUnstructuredGridReader>(spec, file);
  Mesh mesh;
  mesh.points.resize(grid->GetNumberOfPoints());
  for (int k = 0; k < length(mesh.points); ++k) {
    grid->GetPoint(k, mesh.points[k].data());
    mesh.points[k] = spec.scale * mesh.points[k];
  }
  read_cells(spec, *grid, mesh);
  finish_mesh(spec, mesh);

  vtkNew<vtkStaticPointLocator> locator;
  locator->SetDataSet(grid);
  locator->BuildLocator();
  int number = 0;
  for (const fs::path& surface : files_in(file.parent_path() / "mesh-surfaces", ".vtp")) {
    read_surface(spec, surface, ++number, *locator, mesh);
  }
  return mesh;
}

}  // namespace thetafsi
