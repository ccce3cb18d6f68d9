#include "verify/studies.hpp"

#include <fmt/ranges.h>

#include "core/errors.hpp"
#include "kernels/runtime/device.hpp"

namespace thetafsi {

const std::vector<Study>& studies() {
  static const std::vector<Study> all{
      {"example1", study_example_one}, {"sweeps", study_sweeps},       {"schemes", study_schemes},
      {"example2", study_example_two}, {"time", study_time_order},     {"space", study_space_order},
      {"energy", study_energy},        {"start", study_start},         {"vessels", study_vessels},
      {"shear", study_shear},          {"moving", study_moving_order}, {"adaptive", study_adaptive},
      {"blood", study_blood},          {"walls", study_walls},         {"wave", study_wave},
      {"carotid", study_carotid}};
  return all;
}

void verify(const std::string& name, const std::filesystem::path& folder, std::ostream& stream) {
  std::vector<Study> chosen;
  std::vector<std::string> names{"all"};
  for (const Study& study : studies()) {
    names.emplace_back(study.name);
    if (name == "all" || name == study.name) chosen.push_back(study);
  }
  if (chosen.empty()) {
    throw input_error("unknown study \"{}\"; the nearest is \"{}\" (studies: {})", name,
                      nearest_word(name, names), fmt::join(names, ", "));
  }
  std::error_code missing;
  if (std::filesystem::exists(folder / "summary.json", missing)) {
    throw input_error("{} holds the results of a run; choose another --out", folder.string());
  }
  device::start();
  Findings findings(folder, stream);
  for (const Study& study : chosen) study.run(findings);
  const std::vector<std::string> failures = findings.conclude();
  if (!failures.empty()) throw solve_error("verification failed: {}", fmt::join(failures, "; "));
}

std::unique_ptr<Run> run_to_end(CaseSpec spec, Mesh mesh,
                                const std::function<void(const Run&)>& after_step,
                                const Preparation& prepare) {
  auto run = std::make_unique<Run>(std::make_shared<CheckedCase>(std::move(spec), std::move(mesh)));
  if (prepare) prepare(run->method());
  while (!run->method().finished()) {
    run->step();
    if (after_step) after_step(*run);
  }
  return run;
}

std::vector<std::vector<double>> probe_histories(const CaseSpec& spec, const Mesh& mesh,
                                                 const Preparation& prepare) {
  std::vector<std::vector<double>> histories;
  run_to_end(
      spec, mesh,
      [&histories](const Run& run) {
        const std::vector<double> values = run.probes();
        histories.resize(values.size());
        for (std::size_t k = 0; k < values.size(); ++k) histories[k].push_back(values[k]);
      },
      prepare);
  return histories;
}

}  // namespace thetafsi
