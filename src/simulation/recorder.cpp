#include "simulation/recorder.hpp"

#include "io/escaping.hpp"
#include "io/files.hpp"

namespace thetafsi {
namespace {

template <class T>
std::vector<T> joined(std::vector<T> front, const std::vector<T>& back) {
  front.insert(front.end(), back.begin(), back.end());
  return front;
}

}  // namespace

Recorder::Recorder(const CheckedCase& checked, std::filesystem::path folder)
    : checked_(checked),
      folder_(std::move(folder)),
      probes_(folder_ / "probes.csv", joined({"t"}, checked.probes.columns)),
      history_(folder_ / "history.csv",
               {"step", "t", "size", "theta", "sub_iterations", "fluid_iterations",
                "solid_iterations", "residual", "energy", "dissipation", "work", "energy_defect"}),
      fields_(folder_) {
  replace_file(folder_ / "case.toml", checked.problem.spec.text);
  std::vector<std::string> place{"t", "distance", "x", "y", "z"};
  place.resize(2 + checked.problem.domain.dim());
  for (const LinePlan& plan : checked.probes.lines) {
    create_folder(folder_ / "lines");
    lines_.push_back({plan,
                      ProbeReader(plan.functionals),
                      {folder_ / "lines" / (escape_file_name(plan.name) + ".csv"),
                       joined(place, plan.columns)}});
  }
}

void Recorder::record(const ThetaMethod& method, const std::vector<double>& probes) {
  const StepRecord& record = method.last();
  const auto& [number, step, effort, balance, defect] = record;
  samples_.push_back({record, probes});
  probes_.add(joined({step.end}, probes));
  if (number > 0) {
    history_.add({1.0 * number, step.end, step.size, step.theta, 1.0 * effort.sub_iterations,
                  static_cast<double>(effort.fluid.total), static_cast<double>(effort.solid.total),
                  effort.residual, balance.energy, balance.dissipation, balance.work, defect});
  }
  const int every = checked_.problem.spec.output.every;
  if (!method.finished() && (every == 0 || number % every != 0)) return;
  if (every > 0) write_fields(method);
  for (Line& line : lines_) write_line(method, line);
}

void Recorder::write_fields(const ThetaMethod& method) {
  const auto& [fluid, solid] = checked_.problem.domain.regions;
  fields_.write(method.last().number, method.last().step.end,
                {{"fluid",
                  fluid,
                  {{"velocity", download(method.fluid().velocity())},
                   {"pressure", fluid.at_nodes(download(method.fluid().pressure()))}}},
                 {"solid",
                  solid,
                  {{"velocity", download(method.solid().velocity())},
                   {"displacement", download(method.solid().displacement())}}}});
}

void Recorder::write_line(const ThetaMethod& method, Line& line) const {
  const std::vector<double> values = line.reader.read(method.fluid(), method.solid());
  auto next = values.begin();
  for (const Point& point : line.plan.points) {
    std::vector<double> row{method.last().step.end, norm(point - line.plan.points.front())};
    row.insert(row.end(), point.begin(), point.begin() + checked_.problem.domain.dim());
    row.insert(row.end(), next, next + length(line.plan.columns));
    next += length(line.plan.columns);
    line.file.add(row);
  }
}

void Recorder::conclude(const Outcome& outcome) const {
  replace_file(folder_ / "summary.json", summary_json(outcome));
  replace_file(folder_ / "report.html", report_html(checked_, outcome, samples_));
}

}  // namespace thetafsi
