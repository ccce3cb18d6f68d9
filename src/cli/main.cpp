#include <CLI/CLI.hpp>
#include <csignal>
#include <filesystem>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/signals.hpp"
#include "core/errors.hpp"
#include "core/host_threads.hpp"
#include "io/mesh/elements/text_cursor.hpp"
#include "ranks/launcher.hpp"
#include "simulation/versions.hpp"
#include "verify/studies.hpp"
#include "vessel/case_folder.hpp"

namespace thetafsi {
namespace {

constexpr int most_threads = 1024;

void add_case_options(CLI::App& command, Arguments& arguments) {
  command.add_option("CASE", arguments.file, "The case file (TOML)")->required();
  command.add_option("--set", arguments.settings, "Override a key, as in time.step=5e-5")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  command.add_option("--threads", arguments.threads, "CPU threads (default: all)")
      ->check(CLI::Range(1, most_threads));
}

std::string study_help() {
  std::string help = "all (the default)";
  for (const Study& study : studies()) help += std::string(", ") + study.name;
  return help;
}

/// CLI::Range lets a value through that is not a number.
CLI::Validator between(double low, double high) {
  const std::string range = fmt::format("from {:g} to {:g}", low, high);
  return {[=](const std::string& text) {
            const std::optional<double> value = number_in<double>(text);
            return value && low <= *value && *value <= high ? "" : text + " is no number " + range;
          },
          range};
}

void add_vessel_command(CLI::App& app, VesselOptions& options) {
  CLI::App& vessel = *app.add_subcommand("vessel", "Make a mesh and a case from a lumen's surface");
  vessel.add_option("SURFACE", options.surface, "An .stl, .vtp, .ply or .obj file")->required();
  vessel.add_option("--units", options.units, "The unit of the surface's coordinates")
      ->required()
      ->check(CLI::IsMember({"mm", "cm", "m"}));
  vessel.add_option("--out", options.folder, "The case's folder (default: <surface>-case)")
      ->type_name("DIR");
  vessel
      .add_option("--size", options.size,
                  "The cells' size over the local radius (default: 0.5, and less in wide arteries)")
      ->check(between(0.05, 1));
  vessel
      .add_option("--boundary-layers", options.boundary_layers,
                  "Layers of thin cells in the blood (default: as the flow needs)")
      ->check(between(0, 10));
  CLI::Option* layers =
      vessel.add_option("--wall-layers", options.wall_layers, "Layers of cells in the wall")
          ->capture_default_str()
          ->check(between(1, 10));
  CLI::Option* thickness = vessel.add_option("--thickness", options.thickness,
                                             "The wall's: a share of the local radius (default: "
                                             "0.2r), a length, or a point array's name");
  vessel
      .add_option("--inlet", options.inlets,
                  "The inlets, numbered by falling area, as in 1,3 (default: 1)")
      ->delimiter(',')
      ->allow_extra_args(false)
      ->check(between(1, 1e6).description(""));
  vessel.add_option("--extend", options.extend, "Flow extensions at all openings, in diameters")
      ->check(between(0, 50));
  vessel
      .add_option("--inflow", options.inflow,
                  "One beat of flow in mL/s over seconds (default: a made-up one)")
      ->type_name("FILE");
  vessel.add_flag("--rigid", options.rigid, "Make no wall")->excludes(layers, thickness);
  vessel.add_flag("--overwrite", options.overwrite, "Replace an earlier case in the folder");
  vessel.callback([&options] { write_case_folder(options, std::cout); });
}

void add_commands(CLI::App& app, Arguments& arguments, int& status) {
  CLI::App& run = *app.add_subcommand("run", "Run a simulation");
  add_case_options(run, arguments);
  run.add_option("--out", arguments.output, "The output folder (default: <case>-out)")
      ->type_name("DIR");
  run.add_flag("--resume", arguments.resume, "Go on from the checkpoint in the folder");
  run.add_flag("--overwrite", arguments.overwrite, "Replace earlier results in the folder");
  run.add_flag("--quiet", arguments.quiet, "Print nothing but errors");
  run.callback([&] { status = run_command(arguments); });

  CLI::App& check = *app.add_subcommand("check", "Validate and describe a case without solving");
  add_case_options(check, arguments);
  check.callback([&arguments] { check_command(arguments); });

  CLI::App& mesh = *app.add_subcommand("mesh", "List the regions and boundaries of a mesh");
  mesh.add_option("FILE", arguments.file, "A mesh file, a .geo script, or a mesh-complete folder")
      ->required();
  mesh.add_option("--set", arguments.settings,
                  "Set a script's parameter, as in h=0.1, or mesh.scale")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
  mesh.callback([&arguments] { mesh_command(arguments); });

  CLI::App& verify = *app.add_subcommand("verify", "Rerun the paper's studies and our own");
  verify.add_option("STUDY", arguments.study, study_help());
  verify.add_option("--out", arguments.output, "The output folder (default: verify-out)")
      ->type_name("DIR");
  verify.callback([&arguments] { verify_command(arguments); });

  app.add_subcommand("info", "Show the backend, the device and library versions")
      ->callback(info_command);
}

int dispatch(int argc, char** argv) {
  CLI::App app("ThetaFSI simulates a fluid against a thick elastic wall.", "thetafsi");
  app.set_version_flag("--version", "thetafsi " + versions().at("thetafsi"));
  app.require_subcommand(0, 1);
  Arguments arguments;
  int status = 0;
  VesselOptions vessel_options;
  add_vessel_command(app, vessel_options);
  add_commands(app, arguments, status);
  app.parse_complete_callback([&] {
    choose_host_threads(threads_for(launched_ranks(), arguments.threads));
    // Each rank would write the same files.
    if (launched_ranks().are_several() &&
        (app.got_subcommand("vessel") || app.got_subcommand("verify")))
      throw input_error("this command runs as one process; start it without mpirun");
  });
  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw input_error("{}; see thetafsi --help", error.what());
  }
  if (app.get_subcommands().empty()) {
    throw input_error("name a command, as in `thetafsi run CASE`; see thetafsi --help");
  }
  return status;
}

int dispatch_on_ranks(int argc, char** argv) {
  const Ranks& ranks = launched_ranks();
  if (!ranks.is_first()) std::cout.setstate(std::ios::badbit);
  try {
    return dispatch(argc, argv);
  } catch (const std::exception& error) {
    ranks.abort_unless_all_fail(error);
    if (ranks.is_first()) throw;
    return static_cast<int>(as_error(error).kind());
  }
}

}  // namespace
}  // namespace thetafsi

int main(int argc, char** argv) {
  // A reader of the progress lines that goes away must not end the run.
  std::signal(SIGPIPE, SIG_IGN);
  // A limit on file sizes then fails a write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  thetafsi::exit_on_signals();
  int status = 0;
  try {
    status = thetafsi::dispatch_on_ranks(argc, argv);
  } catch (const std::exception& caught) {
    const thetafsi::Error error = thetafsi::as_error(caught);
    std::cout.flush();
    std::cerr << "thetafsi: " << error.what() << "\n";
    status = static_cast<int>(error.kind());
  }
  // A launcher ends all ranks once one has failed, so none may leave before the first has spoken.
  std::cout.flush();
  thetafsi::leave_launched_ranks();
  return status;
}
