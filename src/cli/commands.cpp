#include "cli/commands.hpp"

#include <fmt/format.h>

#include <iostream>

#include "cli/progress.hpp"
#include "kernels/device.hpp"
#include "simulation/run.hpp"
#include "simulation/versions.hpp"
#include "verify/studies.hpp"

namespace thetafsi {

void run_command(const Arguments& arguments) {
  const auto checked = load_case(arguments.case_file, arguments.settings);
  const CaseSpec& spec = checked->problem.spec;
  const std::string folder = arguments.output.empty() ? spec.name + "-out" : arguments.output;
  Run run(checked, {folder, arguments.overwrite, arguments.threads});
  if (arguments.quiet) {
    while (!run.method().finished()) run.step();
    return;
  }

  Summary summary = run.summary();
  std::cout << fmt::format("{}: {} unknowns, alpha {:.5g}, {} on {} thread(s)\n", spec.name,
                           summary.unknowns, summary.alpha, summary.backend, summary.threads);
  for (const std::string& note : run.notes()) std::cout << "note: " << note << "\n";
  std::cout.flush();
  for (Progress progress(spec.time.step_count()); !run.method().finished();) {
    run.step();
    progress.show(run.method().last());
  }
  summary = run.summary();
  std::cout << fmt::format("done in {:.1f} s, {:.1f} sub-iterations a step; see {}\n",
                           summary.wall_seconds, summary.coupling.mean,
                           (std::filesystem::path(folder) / "report.html").string());
}

void check_command(const Arguments& arguments) {
  std::cout << Case(arguments.case_file, arguments.settings).describe() << "The case is valid.\n";
}

void verify_command(const Arguments& arguments) {
  verify(arguments.study, arguments.output.empty() ? "verify-out" : arguments.output, std::cout);
}

void info_command() {
  const auto line = [](const std::string& name, const auto& value) {
    std::cout << fmt::format("{:<14}{}\n", name, value);
  };
  const auto libraries = versions();
  line("thetafsi", libraries.at("thetafsi"));
  for (const auto& [name, version] : libraries) {
    if (name != "thetafsi") line(name, version);
  }
  const device::Build build = device::build();
  line("built for",
       fmt::format("{} (execution spaces: {})", build.backend, build.execution_spaces));
  line("vector width", fmt::format("{} double(s)", build.doubles_per_vector));
  try {
    const device::Selection& selection = device::start();
    line("backend", selection.backend);
    line("device", selection.name);
    line("threads", selection.threads);
    line("loop", selection.loop == device::Loop::cpu ? "cpu" : "gpu");
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::resource) throw;
    line("device", std::string("none: ") + error.what());
  }
}

}  // namespace thetafsi
