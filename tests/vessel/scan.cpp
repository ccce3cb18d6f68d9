#include "vessel/scan.hpp"

#include <fmt/ranges.h>
#include <vtkDoubleArray.h>
#include <vtkFlyingEdges3D.h>
#include <vtkImageData.h>
#include <vtkNew.h>
#include <vtkPointData.h>
#include <vtkPolyData.h>
#include <vtkXMLPolyDataWriter.h>

#include <cstring>

#include "io/files.hpp"
#include "vessel/surface/ring.hpp"
#include "vessel/surface/surface_tree.hpp"

namespace thetafsi::test {
namespace {

std::string stl_bytes(const Surface& surface) {
  std::string bytes = "solid, though it is binary";
  bytes.resize(84 + 50 * surface.triangles.size());
  const int count = length(surface.triangles);
  std::memcpy(&bytes[80], &count, 4);
  for (int k = 0; k < 9 * count; ++k) {
    const auto coordinate = static_cast<float>(surface.corners(k / 9)[k / 3 % 3][k % 3]);
    std::memcpy(&bytes[84 + 50 * (k / 9) + 12 + 4 * (k % 9)], &coordinate, 4);
  }
  return bytes;
}

void write_vtp(const std::filesystem::path& file, const Surface& surface,
               const std::vector<double>& thickness) {
  vtkNew<vtkPoints> points;
  points->SetDataTypeToDouble();
  for (const Point& point : surface.points) points->InsertNextPoint(point.data());
  vtkNew<vtkCellArray> polygons;
  for (const auto& [a, b, c] : surface.triangles) polygons->InsertNextCell({a, b, c});
  vtkNew<vtkPolyData> data;
  data->SetPoints(points);
  data->SetPolys(polygons);
  vtkNew<vtkDoubleArray> array;
  array->SetName("thickness");
  for (const double value : thickness) array->InsertNextValue(value);
  if (!thickness.empty()) data->GetPointData()->AddArray(array);
  vtkNew<vtkXMLPolyDataWriter> writer;
  writer->SetInputData(data);
  writer->SetFileName(file.c_str());
  writer->Write();
}

}  // namespace

Surface marching_cubes(const Box& box, double voxel,
                       const std::function<double(const Point&)>& field) {
  vtkNew<vtkImageData> image;
  const Point cells = (1 / voxel) * box.extent();
  image->SetDimensions(static_cast<int>(cells[0]), static_cast<int>(cells[1]),
                       static_cast<int>(cells[2]));
  image->SetSpacing(voxel, voxel, voxel);
  image->SetOrigin(box.low.data());
  image->AllocateScalars(VTK_FLOAT, 1);
  auto* values = static_cast<float*>(image->GetScalarPointer());
  for (vtkIdType k = 0; k < image->GetNumberOfPoints(); ++k) {
    Point place{};
    image->GetPoint(k, place.data());
    values[k] = static_cast<float>(field(place));
  }
  vtkNew<vtkFlyingEdges3D> contour;
  contour->SetInputData(image);
  contour->SetValue(0, 0);
  contour->ComputeNormalsOff();
  contour->Update();
  vtkPolyData& data = *contour->GetOutput();
  Surface surface;
  surface.points.resize(data.GetNumberOfPoints());
  for (int k = 0; k < length(surface.points); ++k) data.GetPoint(k, surface.points[k].data());
  const vtkNew<vtkIdList> corners;
  for (vtkIdType cell = 0; cell < data.GetNumberOfCells(); ++cell) {
    data.GetCellPoints(cell, corners);
    std::copy(corners->begin(), corners->end(), surface.triangles.emplace_back().begin());
  }
  return surface;
}

Scan Scan::fork(unsigned seed) {
  Scan dice({}, seed + 1000);
  const auto branch = [&](double side, double radius) {
    const double angle = side * dice.uniform(0.45, 0.9);
    const Point direction = unit({{std::sin(angle), dice.uniform(-0.2, 0.2), std::cos(angle)}});
    return Tube{{}, dice.uniform(13, 15) * direction, radius * dice.uniform(0.95, 1.05)};
  };
  return Scan({{{}, {{0, 0, -14}}, 3}, branch(1, 2.4), branch(-1, 1.8)}, seed);
}

Scan Scan::pipe(unsigned seed, double radius, double length) {
  return Scan({{{}, {{0, 0, -length / 2}}, radius}, {{}, {{0, 0, length / 2}}, radius}}, seed);
}

Scan::Scan(std::vector<Tube> shape, unsigned seed) : tubes(std::move(shape)), random_(seed) {
  const Point third = unit({{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)}});
  const std::array<Point, 2> axes = axes_across(third);
  const Point shift{{uniform(-300, 300), uniform(-300, 300), uniform(-300, 300)}};
  for (Tube& tube : tubes) {
    for (Point* point : {&tube.start, &tube.end})
      *point = shift + (*point)[0] * axes[0] + (*point)[1] * axes[1] + (*point)[2] * third;
  }
}

/// The standard's distributions differ between libraries.
double Scan::uniform(double low, double high) {
  return low + (high - low) * static_cast<double>(random_()) / std::mt19937::max();
}

double Scan::distance(const Point& point) const {
  double least = Box::huge;
  for (const auto& [start, end, radius] : tubes)
    least = std::min(
        least, norm(start + nearest_share(point, start, end) * (end - start) - point) - radius);
  return least;
}

double Scan::past_end(const Point& point) const {
  const Tube& tube = *std::min_element(
      tubes.begin(), tubes.end(),
      [&](const Tube& a, const Tube& b) { return norm(a.end - point) < norm(b.end - point); });
  return dot(point - tube.end, unit(tube.end - tube.start));
}

Surface Scan::surface(double voxel, Ends ends, bool mask) {
  Box box;
  for (const Tube& tube : tubes) {
    const double margin = tube.radius + 4 * voxel;
    for (const Point& point : {tube.start, tube.end}) {
      for (const double side : {-margin, margin}) box.add(point + Point{{side, side, side}});
    }
  }
  Surface surface = marching_cubes(box, voxel, [&](const Point& point) {
    const double value =
        ends == Ends::capped ? std::max(distance(point), past_end(point)) : distance(point);
    return mask ? std::copysign(0.5, value + (noise > 0 ? uniform(-noise, noise) : 0)) : value;
  });
  if (ends == Ends::capped || ends == Ends::round) return surface;
  std::vector<bool> is_kept(surface.triangles.size());
  for (int t = 0; t < length(is_kept); ++t)
    is_kept[t] = past_end(surface.centre(t)) < (ends == Ends::ragged ? -uniform(0, 1.2) : 0);
  surface.keep(is_kept);
  return surface;
}

int Scan::triangle_away_from_ends(const Surface& surface) {
  for (;;) {
    const int t = static_cast<int>(random_() % surface.triangles.size());
    if (past_end(surface.centre(t)) < -3 && std::abs(distance(surface.centre(t))) < 0.5) return t;
  }
}

void Scan::punch_pinholes(Surface& surface, int count) {
  std::vector<bool> is_kept(surface.triangles.size(), true);
  for (int k = 0; k < count; ++k) {
    const Point centre = surface.centre(triangle_away_from_ends(surface));
    const double radius = uniform(0, 0.5);
    for (int t = 0; t < length(is_kept); ++t) {
      if (norm(surface.centre(t) - centre) <= radius) is_kept[t] = false;
    }
  }
  surface.keep(is_kept);
}

void Scan::flip_triangles(Surface& surface) {
  const double share = uniform(0.05, 0.95);
  for (Triangle& triangle : surface.triangles) {
    if (uniform(0, 1) < share) std::swap(triangle[0], triangle[1]);
  }
}

void Scan::add_islands(Surface& surface, int count) {
  for (int k = 0; k < count; ++k) {
    // The first is a bubble in the lumen.
    const Point centre =
        tubes[0].start + (k == 0 ? 0 : 25.0) * unit({{uniform(-1, 1), uniform(-1, 1), 1}});
    const int first = length(surface.points);
    for (const Point& corner : {Point{}, Point{{1, 0, 0}}, Point{{0, 1, 0}}, Point{{0, 0, 1}}})
      surface.add(centre + corner);
    for (const Triangle& face : {Triangle{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}})
      surface.triangles.push_back({first + face[0], first + face[1], first + face[2]});
  }
}

void Scan::add_fins_and_repeats(Surface& surface, int count) {
  for (int k = 0; k < count; ++k) {
    const int t = triangle_away_from_ends(surface);
    const int tip = surface.add(surface.centre(t) + 0.6 * unit(surface.area_vector(t)));
    surface.triangles.push_back({surface.triangles[t][0], surface.triangles[t][1], tip});
    surface.triangles.push_back(surface.triangles[triangle_away_from_ends(surface)]);
  }
}

void Scan::loosen(Surface& surface, double jitter) {
  const std::vector<Point> shared = std::move(surface.points);
  surface.points.clear();
  for (Triangle& triangle : surface.triangles) {
    for (int& corner : triangle)
      corner = surface.add(shared[corner] +
                           jitter * Point{{uniform(-1, 1), uniform(-1, 1), uniform(-1, 1)}});
  }
}

void write_surface(const std::filesystem::path& file, const Surface& surface,
                   const std::vector<double>& thickness) {
  if (file.extension() == ".vtp") return write_vtp(file, surface, thickness);
  if (file.extension() == ".stl") return replace_file(file, stl_bytes(surface));
  const bool is_obj = file.extension() == ".obj";
  std::string text =
      is_obj
          ? "# A scan\n"
          : fmt::format(
                "ply\nformat ascii 1.0\nelement vertex {}\nproperty double x\nproperty double y\n"
                "property double z\n{}element face {}\nproperty list uchar int "
                "vertex_indices\nend_header\n",
                surface.points.size(), thickness.empty() ? "" : "property float thickness\n",
                surface.triangles.size());
  for (int k = 0; k < length(surface.points); ++k) {
    text += fmt::format("{}{} {}\n", is_obj ? "v " : "", fmt::join(surface.points[k], " "),
                        thickness.empty() ? "" : std::to_string(thickness[k]));
  }
  for (const auto& [a, b, c] : surface.triangles)
    text += is_obj ? fmt::format("f {} {} {}\n", a + 1, b + 1, c + 1)
                   : fmt::format("3 {} {} {}\n", a, b, c);
  replace_file(file, text);
}

}  // namespace thetafsi::test
