#include "vessel/case_folder.hpp"

#include <chrono>

#include "core/errors.hpp"
#include "io/files.hpp"
#include "simulation/checked_case.hpp"
#include "simulation/memory.hpp"
#include "vessel/case_text.hpp"
#include "vessel/inflow.hpp"
#include "vessel/preview.hpp"
#include "vessel/volume/msh_writer.hpp"

namespace thetafsi {
namespace {

constexpr const char* defect_page = "defect.html";
constexpr int most_pulse_halvings = 2;

void require_free_folder(const VesselOptions& options) {
  namespace fs = std::filesystem;
  if (fs::exists(options.folder) && !fs::is_directory(options.folder))
    throw input_error("{} is a file; choose another --out", options.folder.string());
  for (const char* name : {"case.toml", "mesh.msh", "inflow.csv", "preview.html"}) {
    const fs::path file = options.folder / name;
    if (options.overwrite || !fs::exists(fs::symlink_status(file))) continue;
    throw input_error("{} exists; add --overwrite to replace it, or choose another --out",
                      file.string());
  }
}

VesselModel model_or_picture(const VesselOptions& options, const Announce& announce) {
  try {
    return model_vessel(options, announce);
  } catch (const SurfaceDefect& defect) {
    create_folder(options.folder);
    replace_file(options.folder / defect_page, defect_html(options, defect));
    throw input_error("{}: {}. {} shows the place", options.surface.string(), defect.what(),
                      (options.folder / defect_page).string());
  }
}

void write_mesh(const VesselOptions& options, const VesselModel& model) {
  std::vector<std::string> names;
  for (const NamedEnd& opening : model.openings) names.push_back(opening.name);
  replace_file(options.folder / "mesh.msh", msh_text_of(model.mesh, names, options.centimetres()));
}

void write_inflow(const VesselOptions& options, const Waveform& inflow) {
  const char* source =
      options.inflow.empty()
          ? "Made up, and scaled to the inlet's size. Replace it with a measured beat."
          : "The beat that --inflow gave.";
  replace_file(options.folder / "inflow.csv", inflow_table(inflow, source));
}

std::shared_ptr<const CheckedCase> write_checked_case(const VesselOptions& options,
                                                      VesselModel& model) {
  const std::filesystem::path file = options.folder / "case.toml";
  create_folder(options.folder);
  write_mesh(options, model);
  write_inflow(options, model.inflow);
  replace_file(file, case_text(options, model));
  std::filesystem::remove(options.folder / defect_page);
  auto checked = load_case(file, {});
  // A long vessel's own inertia may need more than the pulse pressure for the made-up flow.
  int halvings = 0;
  while (options.inflow.empty() && halvings < most_pulse_halvings &&
         checked->heartbeat->first.limit == Tuning::Limit::pulse_too_large) {
    ++halvings;
    model.inflow = calmer(model.inflow);
    write_inflow(options, model.inflow);
    checked.reset();  // So that two meshes never need memory at once.
    checked = load_case(file, {});
  }
  if (halvings > 0) {
    model.notes.push_back(
        fmt::format("lowered the made-up inflow's pulse to {}%, since the vessel's own inertia "
                    "and resistance would give too large a pulse pressure",
                    100 >> halvings));
  }
  return checked;
}

TextRows facts_of(const VesselOptions& options, const VesselModel& model, const Problem& problem) {
  const Waveform& inflow = model.inflow;
  return {
      {"blood", fmt::format("{:.3g} mL in {} cells of {:.2g} radii, with {} boundary layer(s)",
                            problem.domain.regions.fluid.volume(), model.mesh.blood.size(),
                            model.size.at(median_of(model.lumen.radii)), model.boundary_layers)},
      {"wall", options.rigid ? "rigid"
                             : fmt::format("{} layer(s); its thickness is {}{}",
                                           options.wall_layers, model.wall_thickness,
                                           options.thickness.empty() ? " (made up)" : "")},
      {"inflow",
       fmt::format("{:.3g} mL/s in the mean and {:.3g} at the peak, with a period of {:g} s{}",
                   inflow.mean(), *std::max_element(inflow.values.begin(), inflow.values.end()),
                   inflow.period, options.inflow.empty() ? " (made up)" : "")},
      {"pressure", "120 / 80 mmHg (made up)"},
      {"unknowns",
       fmt::format("{}, which need {}", problem.domain.unknowns(), describe_memory(problem))}};
}

}  // namespace

void write_case_folder(VesselOptions options, std::ostream& out) {
  if (options.folder.empty()) options.folder = options.surface.stem().string() + "-case";
  require_free_folder(options);
  const auto start = std::chrono::steady_clock::now();
  const auto announce = [&](const std::string& stage) {
    const std::chrono::duration<double> time = std::chrono::steady_clock::now() - start;
    out << fmt::format("{:4.0f} s  {}", time.count(), stage) << std::endl;
  };
  VesselModel model = model_or_picture(options, announce);
  announce("writing and checking the case");
  const auto checked = write_checked_case(options, model);
  for (const std::string& note : notes_on_case(checked->problem)) model.notes.push_back(note);
  const TextRows facts = facts_of(options, model, checked->problem);
  replace_file(options.folder / "preview.html", preview_html(options, model, facts));
  announce("done");

  out << "\n";
  for (const auto& row : table_of_openings(options, model))
    out << fmt::format("{:<8}{:<12}{:<15}{}\n", row[0], row[1], row[2], row[3]);
  out << "\n";
  for (const auto& row : facts) out << fmt::format("{:<10}{}\n", row[0], row[1]);
  for (const std::string& note : model.notes) out << "note: " << note << "\n";
  out << fmt::format(
      "\nLook at {}, put what you know into the case, and then:\n  thetafsi run {} --out {}\n",
      (options.folder / "preview.html").string(), (options.folder / "case.toml").string(),
      (options.folder / "out").string());
}

}  // namespace thetafsi
