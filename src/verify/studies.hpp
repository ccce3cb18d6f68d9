#pragma once

#include <functional>

#include "simulation/run.hpp"
#include "verify/findings.hpp"

namespace thetafsi {

struct Study {
  const char* name;
  void (*run)(Findings& findings);
};

const std::vector<Study>& studies();

/// Runs the named study, or all for "all". Throws a solve error if a check fails.
void verify(const std::string& name, const std::filesystem::path& folder, std::ostream& stream);

void study_example_one(Findings& findings);
void study_sweeps(Findings& findings);
void study_schemes(Findings& findings);
void study_example_two(Findings& findings);
void study_time_order(Findings& findings);
void study_space_order(Findings& findings);
void study_moving_order(Findings& findings);
void study_adaptive(Findings& findings);
void study_energy(Findings& findings);
void study_start(Findings& findings);
void study_vessels(Findings& findings);
void study_shear(Findings& findings);
void study_blood(Findings& findings);
void study_walls(Findings& findings);
void study_wave(Findings& findings);
void study_carotid(Findings& findings);

/// That the error of an outlet's pressure is of second order in the steps of a beat.
void check_outlet_order(Findings& findings, const std::string& table, const std::string& outlet,
                        double (*error_for)(int steps), int fewest_steps);

/// Changes a method before its first step; see given_start.hpp.
using Preparation = std::function<void(ThetaMethod&)>;

/// Runs a case to its end as `thetafsi run` does, without writing.
std::unique_ptr<Run> run_to_end(CaseSpec spec, Mesh mesh,
                                const std::function<void(const Run&)>& after_step = {},
                                const Preparation& prepare = {});

/// For each column of the case's probes, its value after each step.
std::vector<std::vector<double>> probe_histories(const CaseSpec& spec, const Mesh& mesh,
                                                 const Preparation& prepare = {});

}  // namespace thetafsi
