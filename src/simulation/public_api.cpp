#include "simulation/run.hpp"
#include "thetafsi/simulation.hpp"

namespace thetafsi {

Case::Case(const std::filesystem::path& file, const std::vector<std::string>& overrides)
    : checked_(load_case(file, overrides)) {}

std::string Case::describe() const {
  return thetafsi::describe(*checked_);
}

Simulation::Simulation(const Case& description) : Simulation(description, {}) {}

Simulation::Simulation(const Case& description, const Options& options) {
  const Ranks ranks =
      options.communicator ? Ranks(transport_on(options.communicator->handle)) : Ranks();
  try {
    run_ = std::make_unique<Run>(description.checked_, options, PrestressProgress(), std::nullopt,
                                 ranks);
  } catch (const std::exception& error) {
    ranks.abort_unless_all_fail(error);
    throw;
  }
}

Simulation::Simulation(Simulation&&) noexcept = default;
Simulation& Simulation::operator=(Simulation&&) noexcept = default;
Simulation::~Simulation() = default;

void Simulation::step() {
  run_->step();
}

void Simulation::interrupt() {
  run_->interrupt();
}

bool Simulation::finished() const {
  return run_->method().finished();
}

double Simulation::time() const {
  return run_->method().last().step.end;
}

std::map<std::string, double> Simulation::probes() const {
  const std::vector<double> values = run_->probes();
  std::map<std::string, double> named;
  for (std::size_t k = 0; k < values.size(); ++k) {
    named[run_->checked().probes.columns[k]] = values[k];
  }
  return named;
}

Summary Simulation::summary() const {
  return run_->summary();
}

}  // namespace thetafsi
