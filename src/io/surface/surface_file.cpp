#include "io/surface/surface_file.hpp"

#include <vtkPointData.h>

#include "io/files.hpp"
#include "io/mesh/elements/file_kind.hpp"
#include "io/mesh/vtk/vtk_data.hpp"
#include "io/vtk_silence.hpp"
#include "kernels/runtime/array.hpp"

namespace thetafsi {
namespace {

SurfaceFile read_vtp(const std::filesystem::path& file) {
  const VtkSilence silence;
  const MeshSpec spec{file, 1, {}, ""};
  const auto data = read_vtk_surface(spec);
  SurfaceFile surface;
  surface.points.resize(data->GetNumberOfPoints());
  for (int k = 0; k < length(surface.points); ++k) data->GetPoint(k, surface.points[k].data());
  const vtkIdType first_polygon = data->GetNumberOfVerts() + data->GetNumberOfLines();
  for (vtkIdType cell = first_polygon; cell < data->GetNumberOfCells(); ++cell) {
    const std::vector<int> corners = points_of_cell(spec, *data, cell);
    if (cell < first_polygon + data->GetNumberOfPolys()) {
      surface.add_polygon(corners);
      continue;
    }
    for (int k = 2; k < length(corners); ++k)  // A strip, whose triangles turn alternately.
      surface.triangles.push_back({corners[k - 2 + k % 2], corners[k - 1 - k % 2], corners[k]});
  }
  for (int k = 0; k < data->GetPointData()->GetNumberOfArrays(); ++k) {
    vtkDataArray* array = data->GetPointData()->GetArray(k);
    if (array == nullptr || array->GetName() == nullptr || array->GetNumberOfComponents() != 1 ||
        array->GetNumberOfTuples() != data->GetNumberOfPoints())
      continue;
    std::vector<double>& values = surface.arrays[array->GetName()];
    for (int point = 0; point < length(surface.points); ++point)
      values.push_back(array->GetComponent(point, 0));
  }
  return surface;
}

void require_sound_numbers(const SurfaceFile& surface) {
  if (surface.triangles.empty()) throw input_error("it has no triangles");
  // Squares of areas must still be finite.
  const auto is_sound = [](double coordinate) { return std::abs(coordinate) < 1e30; };
  for (const auto& triangle : surface.triangles) {
    for (const int corner : triangle) {
      if (corner < 0 || corner >= length(surface.points))
        throw input_error("a face has a point that does not exist");
      const Point& point = surface.points[corner];
      if (!std::all_of(point.begin(), point.end(), is_sound))
        throw input_error("it has a point at {}", describe(point, 3));
    }
  }
}

}  // namespace

void SurfaceFile::add_polygon(const std::vector<int>& corners) {
  for (int k = 2; k < length(corners); ++k)
    triangles.push_back({corners[0], corners[k - 1], corners[k]});
}

SurfaceFile read_surface_file(const std::filesystem::path& file) {
  require_readable(file, "SURFACE");
  const std::string ending = lower_case_extension(file);
  const std::map<std::string, SurfaceFile (*)(std::string_view)> parsers{
      {".stl", parse_stl}, {".obj", parse_obj}, {".ply", parse_ply}};
  if (ending != ".vtp" && parsers.count(ending) == 0) {
    throw input_error(
        "{}: this is no .stl, .vtp, .ply or .obj file; export the lumen's surface as one of those",
        file.string());
  }
  SurfaceFile surface = ending == ".vtp" ? read_vtp(file) : SurfaceFile();
  try {
    if (ending != ".vtp") surface = parsers.at(ending)(read_bytes(file));
    require_sound_numbers(surface);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::input) throw;
    throw input_error(
        "{}: {}", file.string(),
        wrong_container(file).value_or(error.what() + std::string("; export it again")));
  }
  return surface;
}

}  // namespace thetafsi
