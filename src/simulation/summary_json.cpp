#include <nlohmann/json.hpp>

#include "simulation/report.hpp"
#include "simulation/versions.hpp"

namespace thetafsi {

std::string summary_json(const Outcome& outcome) {
  using Json = nlohmann::ordered_json;
  const Summary& summary = outcome.summary;
  const auto block = [](const Summary::Iterations& iterations, const char* key, Json value) {
    return Json{{key, std::move(value)},
                {"mean_iterations", iterations.mean},
                {"max_iterations", iterations.max}};
  };
  Json json{
      {"format", 1},
      {"status", outcome.status},
      {"steps", summary.steps},
      {"rejected_steps", summary.rejected_steps},
      {"unknowns", summary.unknowns},
      {"backend", summary.backend},
      {"threads", summary.threads},
      {"ranks", summary.ranks},
      {"wall_seconds", summary.wall_seconds},
      {"peak_memory_mb", summary.peak_memory_mb},
      {"coupling", block(summary.coupling, "alpha", summary.alpha)},
      {"fluid", block(summary.fluid, "preconditioner", summary.fluid_preconditioner)},
      {"solid", block(summary.solid, "preconditioner", summary.solid_preconditioner)},
      {"wall_shear_stress",
       {{"estimated_error", summary.shear_error}, {"disagreement", summary.shear_disagreement}}},
      {"seconds_by_phase", summary.seconds_by_phase},
      {"versions", versions()},
      {"notes", outcome.notes}};
  if (const auto& heartbeat = outcome.heartbeat) {
    const std::vector<BeatRecord>& beats = heartbeat->beats;
    json["heartbeat"] = {{"beats", beats.size()},
                         {"periodic", heartbeat->periodic},
                         {"systolic", beats.empty() ? Json() : Json(beats.back().systolic)},
                         {"diastolic", beats.empty() ? Json() : Json(beats.back().diastolic)}};
  }
  if (!summary.fluid_preconditioner.empty()) json["boundaries"] = Json::object();
  for (const OpeningHistory& opening : outcome.openings) {
    json["boundaries"][opening.name] = {{"mean_flow", opening.mean_flow},
                                        {"min_pressure", opening.min_pressure},
                                        {"mean_pressure", opening.mean_pressure},
                                        {"max_pressure", opening.max_pressure}};
  }
  if (const Traffic& traffic = outcome.traffic; summary.ranks > 1) {
    json["communication"] = {{"exchanges", traffic.exchanges},
                             {"messages", traffic.messages},
                             {"bytes", traffic.bytes},
                             {"reductions", traffic.reductions},
                             {"reduced_bytes", traffic.reduced_bytes}};
  }
  if (!outcome.error.empty()) json["error"] = outcome.error;
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace thetafsi
