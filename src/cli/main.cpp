#include <CLI/CLI.hpp>
#include <csignal>
#include <filesystem>
#include <iostream>

#include "cli/commands.hpp"
#include "cli/signals.hpp"
#include "core/errors.hpp"
#include "simulation/versions.hpp"
#include "verify/studies.hpp"

namespace thetafsi {
namespace {

constexpr int most_threads = 1024;

void add_case_options(CLI::App& command, Arguments& arguments) {
  command.add_option("CASE", arguments.file, "The case file (TOML)")->required();
  command.add_option("--set", arguments.settings, "Override a key, as in time.step=5e-5")
      ->type_name("KEY=VALUE")
      ->allow_extra_args(false);
}

std::string study_help() {
  std::string help = "all (the default)";
  for (const Study& study : studies()) help += std::string(", ") + study.name;
  return help;
}

void add_commands(CLI::App& app, Arguments& arguments, int& status) {
  CLI::App& run = *app.add_subcommand("run", "Run a simulation");
  add_case_options(run, arguments);
  run.add_option("--out", arguments.output, "The output folder (default: <case>-out)")
      ->type_name("DIR");
  run.add_option("--threads", arguments.threads, "CPU threads (default: all)")
      ->check(CLI::Range(1, most_threads));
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
  add_commands(app, arguments, status);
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

int report(Error::Kind kind, const char* message) {
  std::cout.flush();
  std::cerr << "thetafsi: " << message << "\n";
  return static_cast<int>(kind);
}

}  // namespace
}  // namespace thetafsi

int main(int argc, char** argv) {
  using thetafsi::Error;
  // A reader of the progress lines that goes away must not end the run.
  std::signal(SIGPIPE, SIG_IGN);
  // A limit on file sizes then fails a write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  thetafsi::exit_on_signals();
  try {
    return thetafsi::dispatch(argc, argv);
  } catch (const Error& error) {
    return thetafsi::report(error.kind(), error.what());
  } catch (const std::bad_alloc&) {
    return thetafsi::report(Error::Kind::resource,
                            "out of memory; `thetafsi check` prints what the case needs");
  } catch (const std::filesystem::filesystem_error& error) {
    return thetafsi::report(Error::Kind::resource, error.what());
  } catch (const std::exception& error) {
    return thetafsi::report(Error::Kind::solve, error.what());
  }
}
