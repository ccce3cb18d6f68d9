#include "problem/inlet_profile.hpp"

#include <Eigen/SparseLU>
#include <complex>
#include <set>

#include "core/errors.hpp"
#include "core/host_threads.hpp"
#include "mesh/integrals.hpp"

namespace thetafsi {
namespace {

using Complex = std::complex<double>;
using Matrix = Eigen::SparseMatrix<Complex>;

/// Blood flow has little beyond the tenth harmonic. What is left takes the shape of the last.
constexpr int highest_harmonic = 24;
constexpr int fourier_samples = 2048;

/// The gradients of a face's shape functions along the face.
std::array<Point, 10> surface_gradients(const Region& region, const Region::Face& face,
                                        const FacePoint& point) {
  Corners corners = tangent_simplex(region.dim - 1, region.node_points(face), point.at);
  corners[region.dim] = point.normal;
  CellGeometry geometry = cell_geometry(region.dim, corners);
  geometry.gradients[0] = geometry.gradients[0] + geometry.gradients[region.dim];
  return shape_gradients(region.dim - 1, geometry, point.at);
}

/// The boundary as the cross-section of a pipe, with a speed at each prescribed node.
class CrossSection {
 public:
  CrossSection(const CaseSpec& spec, const Region& fluid, const Conditions& conditions,
               int boundary)
      : dim_(fluid.dim), origin_(spec.boundaries[boundary].faces.on.origin) {
    const std::vector<int>& nodes = conditions.prescribed_nodes[boundary];
    const std::set<int> rim = conditions.nodes_around(boundary, fluid, spec.boundaries);
    std::map<int, int> place;
    for (int k = 0; k < length(nodes); ++k) place[nodes[k]] = k;
    inward_.resize(nodes.size());
    force_ = Eigen::VectorXcd::Zero(length(nodes));
    const std::vector<int> faces = conditions.faces_of(boundary);
    for (const int index : faces) add_face(fluid, fluid.faces[index], place, rim);

    SparseRow outflow = flux_row(fluid, faces);
    inflow_ = Eigen::VectorXd::Zero(length(nodes));
    for (int k = 0; k < length(nodes); ++k) {
      inward_[k] = (1 / norm(inward_[k])) * inward_[k];
      for (int i = 0; i < dim_; ++i) inflow_[k] -= outflow[dim_ * nodes[k] + i] * inward_[k][i];
      if (rim.count(nodes[k]) > 0) stiffness_entries_.emplace_back(k, k, 1);
    }
    stiffness_.resize(force_.size(), force_.size());
    mass_.resize(force_.size(), force_.size());
    stiffness_.setFromTriplets(stiffness_entries_.begin(), stiffness_entries_.end());
    mass_.setFromTriplets(mass_entries_.begin(), mass_entries_.end());
  }

  /// Speeds with a flux of 1.
  [[nodiscard]] Eigen::VectorXcd plug() const {
    return with_unit_flux(Eigen::VectorXcd::Ones(force_.size()));
  }

  /// Solves (i frequency density / viscosity - Laplacian) w = 1.
  [[nodiscard]] Eigen::VectorXcd developed(double inertia) const {
    if (!has_rim_ || force_.size() == 0) return plug();
    const Eigen::SparseLU<Matrix> factors(stiffness_ + Complex(0, inertia) * mass_);
    if (factors.info() != Eigen::Success) throw no_room();
    return with_unit_flux(factors.solve(force_));
  }

  [[nodiscard]] std::vector<double> velocities(const Eigen::VectorXd& speeds) const {
    std::vector<double> result;
    for (int k = 0; k < speeds.size(); ++k) {
      for (int i = 0; i < dim_; ++i) result.push_back(speeds[k] * inward_[k][i]);
    }
    return result;
  }

 private:
  void add_face(const Region& fluid, const Region::Face& face, const std::map<int, int>& place,
                const std::set<int>& rim) {
    std::vector<std::pair<int, int>> free;
    for (int n = 0; n < fluid.face_node_count(); ++n) {
      const auto found = place.find(face.nodes[n]);
      if (found == place.end()) continue;
      inward_[found->second] = inward_[found->second] - fluid.area_vector(face);
      if (rim.count(face.nodes[n]) == 0) free.emplace_back(n, found->second);
    }
    has_rim_ = has_rim_ || length(free) < fluid.face_node_count();
    for (const FacePoint& point : face_points(fluid, face)) {
      const std::array<Point, 10> gradients = surface_gradients(fluid, face, point);
      for (const auto& [n, row] : free) {
        force_[row] += point.weight * point.shapes[n];
        for (const auto& [m, column] : free) {
          stiffness_entries_.emplace_back(row, column,
                                          point.weight * dot(gradients[n], gradients[m]));
          mass_entries_.emplace_back(row, column, point.weight * point.shapes[n] * point.shapes[m]);
        }
      }
    }
  }

  [[nodiscard]] Error no_room() const {
    return input_error(
        "{}: the walls around this inlet leave it no node to carry the flow; refine it", origin_);
  }

  [[nodiscard]] Eigen::VectorXcd with_unit_flux(const Eigen::VectorXcd& speeds) const {
    const Complex flux = inflow_.cast<Complex>().dot(speeds);
    if (!(std::abs(flux) > 0)) throw no_room();
    return speeds / flux;
  }

  int dim_;
  std::string origin_;
  bool has_rim_ = false;
  std::vector<Point> inward_;
  Eigen::VectorXd inflow_;
  Eigen::VectorXcd force_;
  std::vector<Eigen::Triplet<Complex>> stiffness_entries_;
  std::vector<Eigen::Triplet<Complex>> mass_entries_;
  Matrix stiffness_;
  Matrix mass_;
};

/// The harmonics at time t of one period of the signal, whose real parts add up to it. The period
/// lies around t, so that a ramp or an irregular beat acts on its own time alone.
std::vector<Complex> harmonics_at(double t, const Value& signal, double period) {
  const double spacing = period / fourier_samples;
  const double first = std::max(0.0, std::floor((t - period / 2) / spacing));
  std::vector<Complex> harmonics(highest_harmonic + 1);
  for (int j = 0; j < fourier_samples; ++j) {
    const double then = spacing * (first + j);
    const Complex turn = std::polar(1.0, 2 * pi * (t - then) / period);
    Complex term = 2 * signal.at(then) / fourier_samples;
    for (Complex& harmonic : harmonics) {
      harmonic += term;
      term *= turn;
    }
  }
  harmonics.front() /= 2;
  return harmonics;
}

}  // namespace

InletProfile::InletProfile(const CaseSpec& spec, const Region& fluid, const Conditions& conditions,
                           int boundary)
    : flow_rate_(spec.boundaries[boundary].value.components.front()) {
  const BoundarySpec& inlet = spec.boundaries[boundary];
  const CrossSection section(spec, fluid, conditions, boundary);
  if (inlet.profile != Profile::womersley) {
    const bool is_plug = inlet.profile == Profile::plug;
    shapes_ = {section.velocities((is_plug ? section.plug() : section.developed(0)).real())};
    return;
  }
  period_ = inlet.period;
  std::vector<Eigen::VectorXcd> harmonics(highest_harmonic + 1);
  in_parallel(length(harmonics), [&](int k) {
    harmonics[k] =
        section.developed(2 * pi * k / period_ * spec.fluid.density / spec.fluid.viscosity);
  });
  const Eigen::VectorXd fastest = harmonics.back().real();
  shapes_ = {section.velocities(fastest)};
  for (const Eigen::VectorXcd& speeds : harmonics) {
    shapes_.push_back(section.velocities(speeds.real() - fastest));
    shapes_.push_back(section.velocities(speeds.imag()));
  }
}

std::vector<double> InletProfile::amplitudes(double t) const {
  std::vector<double> result{flow_rate_.at(t)};
  if (period_ == 0) return result;
  for (const Complex& harmonic : harmonics_at(t, flow_rate_, period_)) {
    result.insert(result.end(), {harmonic.real(), -harmonic.imag()});
  }
  return result;
}

std::vector<double> InletProfile::velocity(double t) const {
  std::vector<double> result(shapes_.front().size());
  const std::vector<double> factors = amplitudes(t);
  for (std::size_t k = 0; k < shapes_.size(); ++k) {
    for (std::size_t i = 0; i < result.size(); ++i) result[i] += factors[k] * shapes_[k][i];
  }
  return result;
}

}  // namespace thetafsi
