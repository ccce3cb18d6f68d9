#pragma once

#include "verify/boxes.hpp"
#include "verify/studies.hpp"

namespace thetafsi::test {

inline ProbeSpec probe_at(const std::string& name, ProbeField field, std::vector<double> at) {
  const Side side = field == ProbeField::displacement ? Side::solid : Side::fluid;
  return {name, field, {std::move(at)}, 1, {{}, side}, name};
}

inline ProbeSpec flow_through(const std::string& group) {
  return {"q_" + group, ProbeField::flow_rate, {}, 1, {{{group}, group}, Side::fluid}, group};
}

/// For each column of the probes, its value after each step.
inline std::vector<std::vector<double>> probe_histories(const CaseSpec& spec, const Mesh& mesh) {
  std::vector<std::vector<double>> histories;
  run_to_end(spec, mesh, [&histories](const Run& run) {
    const std::vector<double> values = run.probes();
    histories.resize(values.size());
    for (std::size_t k = 0; k < values.size(); ++k) histories[k].push_back(values[k]);
  });
  return histories;
}

}  // namespace thetafsi::test
