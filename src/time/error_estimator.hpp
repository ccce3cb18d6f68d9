#pragma once

#include <array>

#include "fluid/fluid.hpp"
#include "solid/solid.hpp"
#include "time/forcing.hpp"

namespace thetafsi {

/// The steps that an estimate uses, the newest first.
constexpr int estimated_steps = 4;
using RecentSteps = std::array<Step, estimated_steps>;

/// The weights of these steps' values at t^{n+theta} in the local error of the newest.
///
/// They are exact for a cubic y whose steps are y^{n+1} - y^n = tau (theta y'^{n+1} + (1 - theta)
/// y'^n), as for any linear system without loads. For equal steps and theta = 1/2, the error is a
/// twelfth of the newest value's difference from the parabola through the others.
std::array<double, estimated_steps> local_error_weights(const RecentSteps& steps);

/// The local error of a step, from the values at t^{n+theta}. Those at t^n would not do: they carry
/// an alternation that the midpoint rule never damps, and that does not shrink with the step.
class ErrorEstimator {
 public:
  /// A side that the case does not have is null.
  ErrorEstimator(const Problem& problem, const Fluid* fluid, const Solid* solid);

  /// For the step that the sides have just solved: the largest error of the fluid, the wall and
  /// the capacitors, each in its energy norm and relative to its greatest size so far, over the
  /// Forcing's share. The first steps have none.
  [[nodiscard]] std::optional<double> estimate(const Step& step);

  /// Makes that step the last.
  void accept();
  /// The next steps have no estimate, like the first.
  void forget() { accepted_ = 0; }

  [[nodiscard]] const Forcing& forcing() const { return forcing_; }

  void serialize(Archive& archive);

 private:
  struct Part {
    std::string name;
    Sharing sharing;
    std::function<void(Span<double>)> sample;
    std::function<double(Input<double>)> norm;
    std::array<Array<double>, estimated_steps> values{};
    Array<double> error{};
    double size = 0;
    double greatest = 0;
  };

  void add_part(int size, Part part);

  Forcing forcing_;
  std::vector<const Field*> fields_;
  std::vector<Part> parts_;
  RecentSteps steps_;
  int accepted_ = 0;
};

}  // namespace thetafsi
