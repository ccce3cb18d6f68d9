#include "simulation/report.hpp"

#include "simulation/report/sections.hpp"
#include "simulation/report/vessel_scene.hpp"

namespace thetafsi {
namespace {

/// A case that is just called "case" goes by the folder of its mesh.
std::string title_of(const CaseSpec& spec) {
  const std::string folder = spec.mesh.file.parent_path().filename();
  return spec.name == "case" && folder.size() > 2 ? folder : spec.name;
}

}  // namespace

std::string report_html(const CheckedCase& checked, const Outcome& outcome,
                        const std::vector<Sample>& samples) {
  const Problem& problem = checked.problem;
  const ReportedRun run{checked, outcome, samples, {problem.spec.units, problem.domain.dim()}};
  const Scene scene = vessel_scene(run);
  HtmlPage page("ThetaFSI: " + title_of(problem.spec));
  page.paragraph(
      "ThetaFSI is a research tool. It is not a medical device, and its results must not be used "
      "for clinical decisions.");
  add_verdict(run, page);
  add_headlines(run, scene, page);
  if (problem.spec.units == Units::unknown) {
    page.remark(
        "The case does not name its units, so numbers are shown as they were computed. With "
        "units = \"cgs\" or \"si\", they are shown in mmHg, mL/s and Pa.");
  }
  if (!scene.surfaces.empty()) page.scene(scene);
  add_openings(run, page);
  add_beats(run, page);
  add_probes(run, page);
  add_solver_figures(run, page);
  return page.text();
}

}  // namespace thetafsi
