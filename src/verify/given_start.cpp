#include "verify/given_start.hpp"

#include "boundary/load.hpp"
#include "core/errors.hpp"
#include "time/start.hpp"

namespace thetafsi {
namespace {

class DivergenceSource final : public Term {
 public:
  DivergenceSource(const Discretization& site, const Value& source)
      : site_(site), load_(Load::on_continuity(site.region, source)) {}

  /// It replaces the continuity equation's right side, which is for a source of zero.
  void add_to_right_side(Span<double> b) const override {
    fill(site_.space.pressure(b), 0);
    load_.add_to(site_.step.middle(), site_.space.pressure(b));
  }

  // The continuity equation has a minus sign, and so has the source in its load.
  void finish_step(Input<double> x, EnergyBalance& balance) override {
    const Space& space = site_.space;
    add_to_right_side(site_.scratch);
    balance.work -= site_.step.size * space.dot(space.pressure(site_.scratch), space.pressure(x));
  }

 private:
  const Discretization& site_;
  Load load_;
};

/// A checkpoint in memory, without the solvers' memory. It is written, changed, and then read.
class EditedCheckpoint final : public Archive {
 public:
  explicit EditedCheckpoint(ThetaMethod& method) : method_(method) {
    method.serialize(*this, SolverMemory::dropped);
  }

  std::vector<double>& operator[](const std::string& name) { return records_.at(name); }

  void resume() {
    is_reading_ = true;
    method_.serialize(*this, SolverMemory::dropped);
  }

  [[nodiscard]] bool is_reading() const override { return is_reading_; }
  void serialize(const std::string& name, std::vector<double>& values) override {
    if (is_reading_) {
      values = records_.at(name);
    } else {
      records_[name] = values;
    }
  }
  /// Only the solvers' memory has these two.
  void serialize(const std::string& /*name*/, std::vector<float>& /*values*/) override {}
  void serialize(const std::string& /*name*/, std::string& /*text*/) override {}
  void require(bool is_sound, const std::string& name) const override {
    if (!is_sound) throw input_error("the record {} makes no sense", name);
  }

 private:
  ThetaMethod& method_;
  std::map<std::string, std::vector<double>> records_;
  bool is_reading_ = false;
};

}  // namespace

void add_divergence_source(ThetaMethod& method, const Value& source) {
  method.state().fluid()->field().add_term<DivergenceSource>(source);
}

void skip_damped_start(ThetaMethod& method) {
  EditedCheckpoint state(method);
  state["step"].front() = state["schedule"].back() = damped_steps;
  state.resume();
}

void give_past(ThetaMethod& method, const VectorValue& traction) {
  const CaseSpec& spec = method.state().problem().spec;
  const Domain& domain = method.state().problem().domain;
  const double tau = spec.time.step;
  const double theta = spec.time.theta;
  skip_damped_start(method);
  EditedCheckpoint state(method);

  const auto set_change = [&](const std::string& name, Side side, const VectorSpec& initial) {
    const std::vector<double> before =
        sample(initial.components, domain.dim(), -tau, domain.regions[side].points);
    for (int k = 0; k < length(before); ++k)
      state[name + "_change"][k] = state[name][k] - before[k];
  };
  set_change("fluid.velocity", Side::fluid, spec.fluid.initial_velocity);
  set_change("solid.velocity", Side::solid, spec.solid.initial_velocity);
  set_change("solid.displacement", Side::solid, spec.solid.initial_displacement);
  state["fluid.last_size"] = state["solid.last_size"] = {tau};

  const std::vector<Point> interface = domain.regions.fluid.points_of(domain.interface_nodes.fluid);
  state["interface.tractions"] = {(theta - 1) * tau, tau, 0};
  state["interface.tractions.last"] = sample(traction, domain.dim(), (theta - 1) * tau, interface);
  state["interface.tractions.before"] =
      sample(traction, domain.dim(), (theta - 2) * tau, interface);
  state.resume();
}

}  // namespace thetafsi
