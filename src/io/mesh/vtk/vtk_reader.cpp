#include "io/mesh/vtk/vtk_reader.hpp"

#include <fmt/ranges.h>
#include <vtkCellData.h>
#include <vtkCellTypes.h>

#include "io/files.hpp"
#include "io/mesh/elements/mesh_checks.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/vtk/face_placer.hpp"
#include "io/mesh/vtk/simvascular_files.hpp"
#include "io/mesh/vtk/vtk_data.hpp"
#include "io/vtk_silence.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

struct VtkKind {
  int dim = 3;
  /// The numbers of nodes with which we can use it.
  std::vector<int> nodes;
};

const VtkKind& vtk_kind(int type) {
  static const std::map<int, VtkKind> kinds{{VTK_EMPTY_CELL, {0, {}}},
                                            {VTK_VERTEX, {0, {}}},
                                            {VTK_POLY_VERTEX, {0, {}}},
                                            {VTK_LINE, {1, {2}}},
                                            {VTK_POLY_LINE, {1, {2}}},
                                            {VTK_QUADRATIC_EDGE, {1, {3}}},
                                            {VTK_CUBIC_LINE, {1, {}}},
                                            {VTK_LAGRANGE_CURVE, {1, {2, 3}}},
                                            {VTK_TRIANGLE, {2, {3}}},
                                            {VTK_TRIANGLE_STRIP, {2, {3}}},
                                            {VTK_POLYGON, {2, {3, 4}}},
                                            {VTK_PIXEL, {2, {4}}},
                                            {VTK_QUAD, {2, {4}}},
                                            {VTK_QUADRATIC_TRIANGLE, {2, {6}}},
                                            {VTK_BIQUADRATIC_TRIANGLE, {2, {7}}},
                                            {VTK_QUADRATIC_QUAD, {2, {8}}},
                                            {VTK_BIQUADRATIC_QUAD, {2, {9}}},
                                            {VTK_LAGRANGE_TRIANGLE, {2, {3, 6}}},
                                            {VTK_LAGRANGE_QUADRILATERAL, {2, {4, 9}}},
                                            {VTK_TETRA, {3, {4}}},
                                            {VTK_PYRAMID, {3, {5}}},
                                            {VTK_WEDGE, {3, {6}}},
                                            {VTK_VOXEL, {3, {8}}},
                                            {VTK_HEXAHEDRON, {3, {8}}},
                                            {VTK_QUADRATIC_TETRA, {3, {10}}},
                                            {VTK_QUADRATIC_PYRAMID, {3, {13}}},
                                            {VTK_QUADRATIC_WEDGE, {3, {15}}},
                                            {VTK_BIQUADRATIC_QUADRATIC_WEDGE, {3, {18}}},
                                            {VTK_QUADRATIC_HEXAHEDRON, {3, {20}}},
                                            {VTK_TRIQUADRATIC_HEXAHEDRON, {3, {27}}},
                                            {VTK_LAGRANGE_TETRAHEDRON, {3, {4, 10}}},
                                            {VTK_LAGRANGE_WEDGE, {3, {6}}},
                                            {VTK_LAGRANGE_HEXAHEDRON, {3, {8}}}};
  static const VtkKind unknown;
  const auto kind = kinds.find(type);
  return kind == kinds.end() ? unknown : kind->second;
}

/// The cell arrays of whole numbers that do not just number the cells.
std::vector<const char*> possible_tag_arrays(vtkUnstructuredGrid& grid) {
  std::vector<const char*> names;
  for (int k = 0; k < grid.GetCellData()->GetNumberOfArrays(); ++k) {
    vtkDataArray* array = grid.GetCellData()->GetArray(k);
    if (array == nullptr || array->GetName() == nullptr || array->GetNumberOfComponents() != 1)
      continue;
    const bool is_real = array->GetDataType() == VTK_FLOAT || array->GetDataType() == VTK_DOUBLE;
    const std::string_view name = array->GetName();
    if (!is_real && !begins_with(name, "vtk") && !begins_with(name, "Global"))
      names.push_back(array->GetName());
  }
  return names;
}

class GridReader {
 public:
  explicit GridReader(const MeshSpec& spec)
      : grid_(read_vtk_grid(spec)),
        mesh_(spec),
        is_legacy_(lower_case_extension(spec.file) == ".vtk"),
        is_from_gmsh_(is_legacy_ && holds(read_bytes(spec.file, 400), "Created by Gmsh")) {}

  ElementMesh read() && {
    require_cell_count(mesh_.spec, static_cast<double>(grid_->GetNumberOfCells()));
    for (vtkIdType k = 0; k < grid_->GetNumberOfPoints(); ++k) {
      Point place{};
      grid_->GetPoint(k, place.data());
      mesh_.add_point(place);
    }
    for (int cell = 0; cell < grid_->GetNumberOfCells(); ++cell) {
      const int dim = vtk_kind(grid_->GetCellType(cell)).dim;
      mesh_.dim = std::max(mesh_.dim, dim);
      of_dim_[dim].push_back(cell);
    }
    mesh_.require_usable();
    choose_tags();
    add_regions();
    FacePlacer placer(*grid_, mesh_);
    add_boundaries(placer);
    if (!is_legacy_) add_simvascular_faces(placer, mesh_);
    return std::move(mesh_);
  }

 private:
  /// The arrays of SimVascular, of Gmsh and VMTK, and of meshio.
  void choose_tags() {
    std::vector<const char*> shared{"CellEntityIds", "gmsh:physical", "gmsh:geometrical",
                                    "medit:ref", "cell_tags"};
    vtkDataArray* physical = first_cell_array(*grid_, {"gmsh:physical"});
    if (physical != nullptr && physical->GetRange()[0] == 0 && physical->GetRange()[1] == 0 &&
        first_cell_array(*grid_, {"gmsh:geometrical"}) != nullptr) {
      shared.erase(shared.begin() + 1);
    }
    region_tags_ = first_cell_array(*grid_, {"ModelRegionID"});
    face_tags_ = first_cell_array(*grid_, {"ModelFaceID"});
    vtkDataArray* both = first_cell_array(*grid_, shared);
    const std::vector<const char*> others = possible_tag_arrays(*grid_);
    if (both == nullptr && region_tags_ == nullptr && face_tags_ == nullptr && !others.empty()) {
      if (others.size() == 1 && !of_dim_[mesh_.dim - 1].empty()) {
        both = first_cell_array(*grid_, others);
        mesh_.note(fmt::format("the tags are those of its only cell array of whole numbers, \"{}\"",
                               others.front()));
      } else {
        mesh_.note(fmt::format(
            "no tags are taken from \"{}\"; to use a cell array's, name it CellEntityIds",
            fmt::join(others, "\" or \"")));
      }
    }
    has_region_ids_ = region_tags_ != nullptr;
    if (region_tags_ == nullptr) region_tags_ = both;
    if (face_tags_ == nullptr) face_tags_ = both;
  }

  [[nodiscard]] int tag_of(vtkDataArray* tags, int cell, int otherwise) const {
    const int tag = tags == nullptr ? otherwise : tag_in(mesh_.spec, *tags, cell);
    // Gmsh negates the tag of elements that are turned over, and gives -1 to those without any.
    const bool is_physical = tag < 0 && std::string_view(tags->GetName()) == "gmsh:physical";
    return is_physical || (is_from_gmsh_ && tag < -1) ? -tag : tag;
  }

  /// Gmsh writes a pyramid of order 2 as a plain one, with all its nodes in Gmsh's own order.
  [[nodiscard]] NodeOrder order_of(int cell) const {
    if (!is_from_gmsh_ || grid_->GetCellType(cell) != VTK_PYRAMID) return NodeOrder::vtk;
    const int nodes = length(points_of_cell(mesh_.spec, *grid_, cell));
    return nodes == 13 || nodes == 14 ? NodeOrder::gmsh : NodeOrder::vtk;
  }

  /// Empty, after counting it, for an element that we cannot use.
  std::vector<int> usable_points(int cell) {
    const int type = grid_->GetCellType(cell);
    const VtkKind& kind = vtk_kind(type);
    std::vector<int> points = points_of_cell(mesh_.spec, *grid_, cell);
    if (std::count(kind.nodes.begin(), kind.nodes.end(), length(points)) == 0 &&
        order_of(cell) == NodeOrder::vtk) {
      mesh_.add_unsupported(kind.dim,
                            fmt::format("{} with {} nodes",
                                        vtkCellTypes::GetClassNameFromTypeId(type), points.size()),
                            points.empty() ? 0 : points.front());
      return {};
    }
    for (int n = 2; (type == VTK_PIXEL || type == VTK_VOXEL) && n < length(points); n += 4)
      std::swap(points[n], points[n + 1]);
    return points;
  }

  void add_regions() {
    std::map<int, std::vector<int>> regions;
    std::vector<int> simplices;
    for (const int cell : of_dim_[mesh_.dim]) {
      const std::vector<int> points = usable_points(cell);
      if (points.empty()) continue;
      const ElementType& type = *element_type(order_of(cell), mesh_.dim, length(points));
      const int element = mesh_.add(type, points);
      regions[tag_of(region_tags_, cell, 1)].push_back(element);
      if (type.shape->is_simplex()) simplices.push_back(element);
    }
    mesh_.require_usable();
    // Stored cases call a whole .vtu of simplices region 1, unless it has a ModelRegionID.
    if (!is_legacy_ && !has_region_ids_ && regions.count(1) == 0 &&
        length(simplices) == grid_->GetNumberOfCells()) {
      mesh_.groups.push_back({1, "", simplices, false});
    }
    mesh_.add_groups(std::move(regions));
  }

  /// A surface that was appended to the volume has points of its own.
  std::vector<int> add_face(const std::vector<int>& points, FacePlacer& placer) {
    std::vector<std::vector<int>> nodes;
    if (!std::all_of(points.begin(), points.end(),
                     [&](int point) { return placer.is_in_a_cell(point); })) {
      for (const int point : points)
        nodes.push_back(placer.nodes_at((1 / mesh_.spec.scale) * mesh_.points[point]));
    }
    if (nodes.empty())
      return {mesh_.add(*element_type(NodeOrder::vtk, mesh_.dim - 1, length(points)), points)};
    const bool is_astray =
        std::any_of(nodes.begin(), nodes.end(), [](const auto& at) { return at.empty(); });
    return is_astray ? std::vector<int>() : placer.add_face(nodes);
  }

  void add_boundaries(FacePlacer& placer) {
    std::map<int, std::vector<int>> boundaries;
    int astray = 0;
    for (const int cell : of_dim_[mesh_.dim - 1]) {
      const std::vector<int> points = usable_points(cell);
      if (points.empty()) continue;
      const std::vector<int> faces = add_face(points, placer);
      astray += faces.empty() ? 1 : 0;
      for (const int face : faces) boundaries[tag_of(face_tags_, cell, 0)].push_back(face);
    }
    if (astray > 0)
      mesh_.note(fmt::format("{} of its faces lie on no cell, and are left out", astray));
    if (is_from_gmsh_ && boundaries.count(-1) > 0) {
      mesh_.note(
          "Gmsh gives the tag -1 both to faces without a group and to those of group 1 that are "
          "turned over; a .msh file tells them apart");
    }
    mesh_.add_groups(std::move(boundaries));
  }

  vtkSmartPointer<vtkUnstructuredGrid> grid_;
  ElementMesh mesh_;
  bool is_legacy_;
  bool is_from_gmsh_;
  /// The grid's cells of each dimension.
  std::array<std::vector<int>, 4> of_dim_;
  vtkDataArray* region_tags_ = nullptr;
  vtkDataArray* face_tags_ = nullptr;
  bool has_region_ids_ = false;
};

}  // namespace

ElementMesh read_vtk(const MeshSpec& spec) {
  const VtkSilence silence;
  return GridReader(spec).read();
}

}  // namespace thetafsi
