#include "vessel/remesh/lumen_surface.hpp"

#include <fmt/format.h>

#include "vessel/remesh/remesher.hpp"
#include "vessel/surface/radius.hpp"
#include "vessel/surface/ring.hpp"
#include "vessel/surface/smoothing.hpp"

namespace thetafsi {
namespace {

/// Of the sizes, per length along the surface.
constexpr double size_growth = 0.3;

/// The smooth surface has triangles of this share of the mesh's, but not below a share of the
/// radius.
constexpr double fine_share = 1.0 / 3;
constexpr double finest_size = 0.1;
constexpr int fine_rounds = 3;
constexpr int fine_smoothing_passes = 8;

constexpr int coarse_rounds = 8;
/// Where the surface bends sharply, an edge may turn by this many times the usual angle, and is at
/// least this share of the usual size.
constexpr double turn_allowance = 2;
constexpr double least_size_share = 0.4;

constexpr int most_refinements = 5;
constexpr double refinement_factor = 0.65;
constexpr double least_face_quality = 0.3;

/// Beyond it, the mesh would have some hundred million unknowns.
constexpr double most_faces = 1e6;

void require_few_faces(const Surface& surface, const std::vector<double>& radii,
                       const RelativeSize& size) {
  const std::vector<double> areas = point_areas(surface);
  double faces = 0;
  for (int k = 0; k < length(areas); ++k)
    faces += areas[k] / (0.43 * std::pow(size.at(radii[k]) * radii[k], 2));
  if (faces <= most_faces) return;
  const auto thinnest = std::min_element(radii.begin(), radii.end());
  throw SurfaceDefect(
      surface, surface.points[thinnest - radii.begin()],
      fmt::format("the surface would need {:.2g} faces, most finely for a radius of {:.2g}", faces,
                  *thinnest),
      "raise --size, or clip the thinnest branches off");
}

/// Even triangles let a filter work at one scale, in proportion to the radius.
Surface smooth_surface(const Surface& surface, const RelativeSize& size) {
  std::vector<double> sizes = rough_radii(surface);
  require_few_faces(surface, sizes, size);
  for (double& each : sizes)
    each *= std::max(fine_share * size.at(each), std::min(finest_size, size.at(each)));
  Guide guide(surface, Guide::Shape::faceted);
  guide.set_sizes(std::move(sizes), fine_share * size_growth);
  Surface fine = remesh(guide, fine_rounds).surface;
  round_off_grooves(fine);
  smooth(fine, fine_smoothing_passes);
  return fine;
}

std::vector<double> wanted_sizes(const Surface& smooth, const std::vector<double>& radii,
                                 const RelativeSize& size) {
  std::vector<double> sizes = curvatures(smooth);
  for (int k = 0; k < length(sizes); ++k)
    sizes[k] = size.at(radii[k]) *
               std::clamp(turn_allowance / sizes[k], least_size_share * radii[k], radii[k]);
  for (const std::vector<int>& rim : rims_of(smooth)) {
    const double radius = Ring(smooth, rim).radius();
    for (const int point : rim) sizes[point] = std::min(sizes[point], size.at(radius) * radius);
  }
  return sizes;
}

std::vector<int> corners_of_bad_faces(const Remeshed& mesh) {
  std::vector<int> corners;
  for (int t = 0; t < length(mesh.surface.triangles); ++t) {
    const Triangle& triangle = mesh.surface.triangles[t];
    const bool leans = std::any_of(triangle.begin(), triangle.end(), [&](int corner) {
      return dot(mesh.points[corner].normal, unit(mesh.surface.area_vector(t))) < 0.4;
    });
    if (leans || mesh.quality(t) < least_face_quality)
      corners.insert(corners.end(), triangle.begin(), triangle.end());
  }
  return corners;
}

/// Refines where faces are bad or cross, as they do where two branches nearly touch.
Remeshed sound_remeshing(Guide& guide, const Announce& announce) {
  for (int refinement = 0;; ++refinement) {
    Remeshed mesh = remesh(guide, coarse_rounds);
    const std::vector<int> crossed = self_crossings(mesh.surface);
    std::vector<int> flawed = corners_of_bad_faces(mesh);
    flawed.insert(flawed.begin(), crossed.begin(), crossed.end());
    if (flawed.empty()) return mesh;
    const Point place = mesh.surface.points[flawed.front()];
    if (refinement == most_refinements && !crossed.empty()) {
      throw SurfaceDefect(guide.surface(), place, "the surface passes through itself",
                          "if two branches or their extensions meet there, part them; or else "
                          "smooth the segmentation");
    }
    if (refinement == most_refinements) {
      throw SurfaceDefect(guide.surface(), place,
                          "the surface has a fold, a thin fin or a tiny tunnel",
                          "smooth the segmentation there");
    }
    announce(fmt::format("refining at {} point(s), such as {}", flawed.size(), describe(place, 3)));
    std::vector<double> sizes = guide.sizes();
    for (const int point : flawed) {
      const GuidedPoint& own = mesh.points[point];
      for (const int corner :
           guide.surface().triangles[guide.tree().nearest(own.place, own.normal).triangle])
        sizes[corner] = std::min(sizes[corner], refinement_factor * own.size);
    }
    guide.set_sizes(std::move(sizes), size_growth);
  }
}

void bend_edges(const Guide& guide, const Remeshed& mesh, LumenSurface& lumen) {
  const auto neighbours = neighbours_of_triangles(lumen);
  for (int t = 0; t < length(neighbours); ++t) {
    for (int k = 0; k < 3; ++k) {
      if (neighbours[t][k] > t) continue;
      const int a = lumen.triangles[t][k];
      const int b = lumen.triangles[t][(k + 1) % 3];
      const GuidedPoint &p = mesh.points[a], &q = mesh.points[b];
      const GuidedPoint middle{0.5 * (p.place + q.place), unit(p.normal + q.normal), p.size,
                               neighbours[t][k] == open_edge ? p.rim : -1};
      // A node that is off its edge's middle would distort the cells for nothing.
      lumen.bends[{std::min(a, b), std::max(a, b)}] =
          across(guide.projected(middle).place - middle.place, unit(q.place - p.place));
    }
  }
}

}  // namespace

LumenSurface remesh_lumen(const Surface& surface, const RelativeSize& size,
                          const Announce& announce) {
  announce("smoothing the surface");
  Guide guide(smooth_surface(surface, size), Guide::Shape::smooth);
  announce("measuring the local radius");
  const std::vector<double> radii = local_radii(guide.surface());
  guide.set_sizes(wanted_sizes(guide.surface(), radii, size), size_growth);
  announce("remeshing the surface");
  const Remeshed mesh = sound_remeshing(guide, announce);

  LumenSurface lumen{mesh.surface, {}, {}, {}, rims_of(mesh.surface)};
  for (const GuidedPoint& point : mesh.points) {
    lumen.normals.push_back(point.normal);
    lumen.radii.push_back(
        guide.tree().nearest(point.place, point.normal).interpolate(guide.surface(), radii));
  }
  bend_edges(guide, mesh, lumen);
  return lumen;
}

}  // namespace thetafsi
