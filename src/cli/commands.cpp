#include "cli/commands.hpp"

#include <fmt/format.h>

#include <iostream>

#include "cli/progress.hpp"
#include "cli/signals.hpp"
#include "core/errors.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "io/mesh/mesh_reader.hpp"
#include "io/trimmed.hpp"
#include "kernels/runtime/device.hpp"
#include "kernels/runtime/gpu.hpp"
#include "mesh/listing.hpp"
#include "ranks/launcher.hpp"
#include "simulation/run.hpp"
#include "simulation/versions.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

void print_notes(const std::vector<std::string>& notes,
                 const std::vector<std::string>& shown = {}) {
  for (const std::string& note : notes) {
    if (std::count(shown.begin(), shown.end(), note) == 0) std::cout << "note: " << note << "\n";
  }
}

void announce(const Run& run) {
  const Summary summary = run.summary();
  std::cout << fmt::format(
      "{}: {} unknowns, {}{} on {}{} thread(s)\n", run.checked().problem.spec.name,
      summary.unknowns, summary.alpha > 0 ? fmt::format("alpha {:.5g}, ", summary.alpha) : "",
      summary.backend, summary.ranks > 1 ? fmt::format("{} ranks of ", summary.ranks) : "",
      summary.threads);
  print_notes(run.notes());
  if (summary.steps == 0 && run.checked().heartbeat) print_notes(run.checked().heartbeat->doubts);
  if (summary.steps > 0) {
    std::cout << fmt::format("resuming after step {}, at t = {:g}\n", summary.steps,
                             run.method().last().step.end);
  }
  std::cout.flush();
}

/// The keys of a case's [mesh], or a parameter's bare name.
void apply_mesh_setting(std::string_view setting, MeshSpec& spec) {
  const std::size_t equals = std::min(setting.find('='), setting.size());
  std::string_view key = trimmed(setting.substr(0, equals));
  const auto value =
      number_in<double>(trimmed(setting.substr(std::min(equals + 1, setting.size()))));
  const bool is_number = value && std::isfinite(*value);
  if (key == "mesh.scale" && is_number && *value > 0) {
    spec.scale = *value;
    return;
  }
  const std::string_view table = "mesh.parameters.";
  if (key.substr(0, table.size()) == table) key.remove_prefix(table.size());
  if (!is_number || key.empty() || key.find('.') != std::string_view::npos) {
    throw input_error(
        "--set {}: give a number to a script's parameter, as in mesh.parameters.h=0.1, or a "
        "positive one to mesh.scale",
        setting);
  }
  spec.parameters[std::string(key)] = *value;
}

std::string describe_gpu_memory(const device::GpuMemory& memory) {
  return fmt::format("{:.0f} of {:.0f} MB free{}", memory.free_mb, memory.total_mb,
                     memory.is_the_hosts ? ", shared with the host" : "");
}

/// A case that this machine would refuse is still valid: it may be meant for another.
void show_fit_to_machine(const Problem& problem) {
  const Ranks& ranks = launched_ranks();
  if (ranks.are_several()) {
    std::cout << fmt::format("ranks       {}, of which each needs {}\n", ranks.count(),
                             describe_memory(problem, ranks.count()));
  }
  try {
    const Capacity capacity = capacity_of_machine(ranks);
    if (capacity.gpu) {
      std::cout << fmt::format("device      {}, {}\n", device::start().name,
                               describe_gpu_memory(*capacity.gpu));
    }
    require_memory(problem, capacity);
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::resource) throw;
    print_notes({std::string("a run on this machine would be refused: ") + error.what()});
  }
}

}  // namespace

int run_command(const Arguments& arguments) {
  const Ranks& ranks = launched_ranks();
  std::shared_ptr<const CheckedCase> checked;
  ranks.together([&] { checked = load_case(arguments.file, arguments.settings); });
  const std::filesystem::path folder =
      arguments.output.empty() ? checked->problem.spec.name + "-out" : arguments.output;
  defer_signals();
  Run run(std::move(checked), {folder, arguments.overwrite, arguments.threads, arguments.resume},
          arguments.quiet ? PrestressProgress() : show_prestress, std::nullopt, ranks);
  const ThetaMethod& method = run.method();
  if (!arguments.quiet) announce(run);
  const std::vector<std::string> announced = run.notes();
  int signal = 0;
  for (Progress progress(run); !method.finished();) {
    signal = static_cast<int>(ranks.max(noted_signal()));
    if (signal != 0) break;
    run.step();
    if (!arguments.quiet) progress.show();
  }
  if (!method.finished()) {
    run.interrupt();
    if (ranks.is_first())
      std::cerr << fmt::format(
          "thetafsi: interrupted at t = {:g}; add --resume to go on from there\n",
          method.last().step.end);
    return 128 + signal;
  }
  if (arguments.quiet) return 0;
  print_notes(run.notes(), announced);
  const Summary summary = run.summary();
  std::cout << fmt::format("done in {:.1f} s, {:.1f} sub-iterations a step; see {}\n",
                           summary.wall_seconds, summary.coupling.mean,
                           (folder / "report.html").string());
  return 0;
}

void mesh_command(const Arguments& arguments) {
  MeshSpec spec{arguments.file, 1, {}, ""};
  for (const std::string& setting : arguments.settings) apply_mesh_setting(setting, spec);
  std::cout << list_groups(read_mesh_file(spec));
}

void check_command(const Arguments& arguments) {
  const auto checked = load_case(arguments.file, arguments.settings);
  std::cout << describe(*checked);
  show_fit_to_machine(checked->problem);
  std::cout << "The case is valid.\n";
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
  if (!device::gpu_architecture().empty()) line("architecture", device::gpu_architecture());
  line("mpi", mpi_version().empty() ? "none" : mpi_version());
  line("vector width", fmt::format("{} double(s)", build.doubles_per_vector));
  try {
    const device::Selection& selection = device::start();
    line("backend", selection.backend);
    line("device", selection.name);
    if (const auto memory = device::gpu_memory())
      line("device memory", describe_gpu_memory(*memory));
    line("threads", selection.threads);
    line("loop", selection.loop == device::Loop::cpu ? "cpu" : "gpu");
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::resource) throw;
    line("device", std::string("none: ") + error.what());
  }
}

}  // namespace thetafsi
