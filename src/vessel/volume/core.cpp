#include "vessel/volume/core.hpp"

#include <numeric>
#include <unordered_map>

#include "io/mesh/gmsh/gmsh_library.hpp"
#include "io/mesh/gmsh/gmsh_model.hpp"
#include "vessel/surface/fields.hpp"
#include "vessel/surface/ring.hpp"
#include "vessel/surface/surface_tree.hpp"

namespace thetafsi {
namespace {

constexpr int gmsh_triangle = 2;
constexpr int gmsh_tetrahedron = 4;
constexpr double gmsh_delaunay = 1;
constexpr double gmsh_hxt = 10;

/// Of the shell's edges. Left to itself, Gmsh spans a lumen with two or three cells.
constexpr double core_size_share = 0.75;

std::unordered_map<std::size_t, Point> gmsh_nodes(int dim, int tag) {
  GmshList<std::size_t> tags;
  GmshList<double> places;
  GmshList<double> unused;
  const auto get_nodes = THETAFSI_GMSH(gmshModelMeshGetNodes);
  get_nodes(&tags.data, &tags.size, &places.data, &places.size, &unused.data, &unused.size, dim,
            tag, 0, 0);
  std::unordered_map<std::size_t, Point> nodes;
  for (std::size_t k = 0; k < tags.size; ++k)
    std::copy_n(&places.data[3 * k], 3, nodes[tags.data[k]].begin());
  return nodes;
}

/// Adds the cap's points to the surface.
std::vector<Triangle> mesh_cap(Surface& shell, const std::vector<int>& rim) {
  const Ring ring(shell, rim);
  const auto [first, second] = axes_across(ring.normal);
  const int count = length(rim);
  THETAFSI_GMSH(gmshClear)();
  for (int k = 0; k < count; ++k) {
    const Point place = (1 / ring.radius()) * (shell.points[rim[k]] - ring.centre);
    THETAFSI_GMSH(gmshModelGeoAddPoint)(dot(place, first), dot(place, second), 0, 1, k + 1);
  }
  std::vector<int> lines(count);
  for (int k = 0; k < count; ++k) {
    lines[k] = THETAFSI_GMSH(gmshModelGeoAddLine)(k + 1, (k + 1) % count + 1, -1);
    THETAFSI_GMSH(gmshModelGeoMeshSetTransfiniteCurve)(lines[k], 2, "Progression", 1);
  }
  int loop = THETAFSI_GMSH(gmshModelGeoAddCurveLoop)(lines.data(), lines.size(), -1, 0);
  const int plane = THETAFSI_GMSH(gmshModelGeoAddPlaneSurface)(&loop, 1, -1);
  THETAFSI_GMSH(gmshModelGeoSynchronize)();
  THETAFSI_GMSH(gmshModelMeshGenerate)(2);

  std::unordered_map<std::size_t, int> numbers;
  for (int k = 0; k < count; ++k) numbers[gmsh_nodes(0, k + 1).begin()->first] = rim[k];
  const auto inner = gmsh_nodes(2, plane);
  const std::vector<std::size_t> corners = gmsh_elements(2, plane)[gmsh_triangle];
  std::vector<Triangle> cap(corners.size() / 3);
  for (int k = 0; k < length(corners); ++k) {
    if (numbers.count(corners[k]) == 0) {
      const Point& place = inner.at(corners[k]);
      numbers[corners[k]] =
          shell.add(ring.centre + ring.radius() * (place[0] * first + place[1] * second));
    }
    // The rim runs against the cap.
    cap[k / 3][2 - k % 3] = numbers[corners[k]];
  }
  return cap;
}

void add_shell(const Surface& shell, const Point& origin, double extent) {
  const int surface = THETAFSI_GMSH(gmshModelAddDiscreteEntity)(2, -1, nullptr, 0);
  std::vector<std::size_t> tags(shell.points.size());
  std::iota(tags.begin(), tags.end(), 1);
  std::vector<double> places;
  for (const Point& point : shell.points) {
    for (int i = 0; i < 3; ++i) places.push_back((point[i] - origin[i]) / extent);
  }
  const auto add_nodes = THETAFSI_GMSH(gmshModelMeshAddNodes);
  add_nodes(2, surface, tags.data(), tags.size(), places.data(), places.size(), nullptr, 0);
  std::vector<std::size_t> corners;
  for (const Triangle& triangle : shell.triangles) {
    for (const int corner : triangle) corners.push_back(corner + 1);
  }
  const auto add_elements = THETAFSI_GMSH(gmshModelMeshAddElementsByType);
  add_elements(surface, gmsh_triangle, nullptr, 0, corners.data(), corners.size());
  std::vector<int> surfaces{surface};
  int loop = THETAFSI_GMSH(gmshModelGeoAddSurfaceLoop)(surfaces.data(), 1, -1);
  THETAFSI_GMSH(gmshModelGeoAddVolume)(&loop, 1, -1);
  THETAFSI_GMSH(gmshModelGeoSynchronize)();
}

/// Gmsh may split the shell's faces, or leave holes, without an error.
bool fills(const Core& core, const Surface& shell) {
  std::map<Triangle, int> uses;
  const auto use = [&uses](Triangle face) {
    std::sort(face.begin(), face.end());
    ++uses[face];
  };
  for (const Triangle& face : shell.triangles) use(face);
  for (const Tetrahedron& cell : core.cells) {
    for (int k = 0; k < 4; ++k) use({cell[k], cell[(k + 1) % 4], cell[(k + 2) % 4]});
  }
  return std::all_of(uses.begin(), uses.end(), [](const auto& face) { return face.second == 2; });
}

/// Gives Gmsh the size of the shell's nearest triangles, while it lives.
class CoreSizes {
 public:
  CoreSizes(const Surface& shell, const Point& origin, double extent)
      : shell_(shell), tree_(shell), origin_(origin), extent_(extent) {
    const Lists neighbours = neighbours_of_points(shell);
    sizes_ = mean_edge_lengths(shell, neighbours);
    blur(sizes_, neighbours, 2);
    // Later versions of Gmsh pass one more number before the pointer.
    const auto size_at = [](int, int, double x, double y, double z, auto... rest) {
      return static_cast<const CoreSizes*>(std::get<void*>(std::tuple(rest...)))->at({{x, y, z}});
    };
    THETAFSI_GMSH(gmshModelMeshSetSizeCallback)(size_at, this);
  }

 private:
  [[nodiscard]] double at(const Point& place) const {
    return core_size_share * tree_.nearest(origin_ + extent_ * place).interpolate(shell_, sizes_) /
           extent_;
  }

  const Surface& shell_;
  SurfaceTree tree_;
  Point origin_;
  double extent_;
  std::vector<double> sizes_;
};

bool fill_with(double algorithm, const Surface& shell, Core& core) {
  // Gmsh's tolerances are for a model of unit size at the origin.
  Box box;
  for (const Point& point : shell.points) box.add(point);
  const double extent = norm(box.extent());
  THETAFSI_GMSH(gmshClear)();
  const auto set = THETAFSI_GMSH(gmshOptionSetNumber);
  set("Mesh.Algorithm3D", algorithm);
  set("Mesh.OptimizeThreshold", 0.5);
  set("Mesh.Renumber", 0);
  add_shell(shell, box.low, extent);
  CoreSizes sizes(shell, box.low, extent);
  THETAFSI_GMSH(gmshModelMeshGenerate)(3);

  core.points = shell.points;
  const auto nodes = gmsh_nodes(-1, -1);
  const std::vector<std::size_t> corners = gmsh_elements(3, -1)[gmsh_tetrahedron];
  core.cells.assign(corners.size() / 4, {});
  std::unordered_map<std::size_t, int> numbers;
  for (int k = 0; k < length(shell.points); ++k) numbers[k + 1] = k;
  for (int k = 0; k < length(corners); ++k) {
    const auto [entry, is_new] = numbers.emplace(corners[k], length(core.points));
    if (is_new) core.points.push_back(box.low + extent * nodes.at(corners[k]));
    core.cells[k / 4][k % 4] = entry->second;
  }
  return fills(core, shell);
}

}  // namespace

Core fill_core(const Surface& open_shell, const Lists& rims) {
  const GmshSession session;
  Surface shell = open_shell;
  Core core;
  for (const std::vector<int>& rim : rims) {
    try {
      const std::vector<Triangle>& cap = core.caps.emplace_back(mesh_cap(shell, rim));
      shell.triangles.insert(shell.triangles.end(), cap.begin(), cap.end());
    } catch (const GmshFailure& failure) {
      throw SurfaceDefect(shell, Ring(shell, rim).centre,
                          std::string("Gmsh (") + failure.what() + ") cannot close the opening",
                          "clip that branch elsewhere");
    }
  }
  if (const std::vector<int> crossed = self_crossings(shell); !crossed.empty()) {
    throw SurfaceDefect(shell, shell.points[crossed.front()], "an opening cuts through the vessel",
                        "clip that branch elsewhere");
  }
  std::string reason = "it changes the faces";
  for (const double algorithm : {gmsh_delaunay, gmsh_hxt}) {
    try {
      if (fill_with(algorithm, shell, core)) return core;
    } catch (const GmshFailure& failure) {
      reason = failure.what();
    }
  }
  throw SurfaceDefect(shell, Ring(shell, rims.front()).centre,
                      "Gmsh (" + reason + ") cannot fill the lumen behind the opening",
                      "try another --size");
}

}  // namespace thetafsi
