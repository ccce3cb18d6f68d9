// [mesh], [fluid] and [solid]. What chooses the cells is not recorded: a checksum of those is.

#include "schema/tables.hpp"

namespace thetafsi {
namespace {

Key<MeshSpec> mesh_file_key(Need need) {
  const auto read = [need](KeyReader& table, MeshSpec& mesh) {
    mesh.origin = table.origin("file");
    if (need == Need::required) {
      mesh.file = table.path("file");
    } else if (table.has("file")) {
      table.note(mesh.origin + ": this is not used, since each side has its own `mesh`");
    }
  };
  return {{"file"}, read, nullptr};
}

void read_cells(KeyReader& table, BodySpec& body) {
  if (table.has("mesh")) {
    const MeshSpec& shared = table.spec().mesh;
    body.mesh = {table.path("mesh"), shared.scale, shared.parameters, table.origin("mesh")};
    body.region.origin = body.mesh.origin;
  }
  if (table.has("region") || !table.has("mesh")) body.region = table.groups("region");
}

void check_moving_domain(KeyReader& table, FluidSpec& fluid) {
  if (!fluid.moving_domain || table.spec().solid.present) return;
  throw table.error("moving_domain", "the domain moves with a [solid], and the case has none");
}

void read_viscosity(KeyReader& table, FluidSpec& fluid) {
  std::optional<KeyReader> law = table.inline_table("viscosity");
  if (!law) {
    fluid.viscosity = table.number("viscosity", positive);
    return;
  }
  law->allow(
      {"model", "zero_shear", "infinite_shear", "time_constant", "power_index", "yasuda_exponent"});
  law->choice<int>("model", {"carreau-yasuda"});
  fluid.viscosity = law->number("infinite_shear", positive);
  const double at_rest = law->number("zero_shear", positive);
  if (at_rest < fluid.viscosity)
    throw law->error("zero_shear", "must be at least infinite_shear, since blood thins with shear");
  fluid.thinning = {at_rest - fluid.viscosity, law->number("time_constant", positive),
                    law->number("power_index", Range::closed(0, 1)),
                    law->number("yasuda_exponent", positive, fluid.thinning.exponent)};
}

std::string viscosity_text(const FluidSpec& fluid, double /*t*/) {
  if (!fluid.thinning.thins()) return fmt::format("{}", fluid.viscosity);
  const auto& [at_rest, time_constant, power_index, exponent] = fluid.thinning;
  return fmt::format("{} + {} (1 + ({} rate)^{})^(({} - 1) / {})", fluid.viscosity, at_rest,
                     time_constant, exponent, power_index, exponent);
}

void read_moduli(KeyReader& table, Moduli& moduli) {
  double& shear = moduli.shear;
  double& lame_lambda = moduli.lame_lambda;
  if (!table.has("shear_modulus") && !table.has("lame_lambda") && !table.has("bulk_modulus")) {
    const double young = table.number("young_modulus", positive);
    const double poisson = table.number("poisson_ratio", {-1, 0.5});
    shear = young / (2 * (1 + poisson));
    lame_lambda = 2 * shear * poisson / (1 - 2 * poisson);
    return;
  }
  for (const char* key : {"young_modulus", "poisson_ratio"}) {
    if (table.has(key)) {
      throw table.error(key,
                        "give either young_modulus and poisson_ratio, or shear_modulus with "
                        "lame_lambda or bulk_modulus, not keys of both pairs");
    }
  }
  shear = table.number("shear_modulus", positive);
  if (!table.has("bulk_modulus")) {
    lame_lambda = table.number("lame_lambda", {-2 * shear / 3});
    return;
  }
  if (table.has("lame_lambda"))
    throw table.error("bulk_modulus", "give either lame_lambda or bulk_modulus, not both");
  lame_lambda = table.number("bulk_modulus", positive) - 2 * shear / 3;
}

/// Whichever pair is given, Lamé's constants are recorded. The first key reads for both.
Keys<Moduli> moduli_keys() {
  const auto read_nothing = [](KeyReader& /*table*/, Moduli& /*moduli*/) {};
  return {
      Key<Moduli>({"young_modulus", "poisson_ratio", "shear_modulus"}, read_moduli,
                  declare::text_of_member(&Moduli::shear))
          .recorded_at_default()
          .recorded_as(
              "the solid's shear modulus (solid.young_modulus, poisson_ratio or shear_modulus)"),
      Key<Moduli>({"lame_lambda", "bulk_modulus"}, read_nothing,
                  declare::text_of_member(&Moduli::lame_lambda))
          .recorded_at_default()};
}

}  // namespace

Keys<MeshSpec> mesh_keys(Need file) {
  const auto read_parameters = [](KeyReader& table, MeshSpec& mesh) {
    mesh.parameters = table.named_numbers("parameters");
  };
  return {mesh_file_key(file),
          declare::number("scale", &MeshSpec::scale, positive, Need::optional).unrecorded(),
          {{"parameters"}, read_parameters, nullptr}};
}

Keys<BodySpec> body_keys() {
  return {
      {{"mesh", "region"}, read_cells, nullptr},
      declare::number("density", &BodySpec::density, positive, Need::required),
      declare::vector("body_force", &BodySpec::body_force, Need::optional).recorded_at_default(),
      declare::vector("initial_velocity", &BodySpec::initial_velocity, Need::optional)
          .recorded_at_default()};
}

Keys<FluidSpec> fluid_keys() {
  return {
      Key<FluidSpec>({"viscosity"}, read_viscosity, viscosity_text).recorded_at_default(),
      declare::choice("model", &FluidSpec::model, fluid_model_names),
      declare::flag("moving_domain", &FluidSpec::moving_domain).checked_by(check_moving_domain)};
}

Keys<SolidSpec> solid_keys() {
  Keys<SolidSpec> keys{
      declare::vector("initial_displacement", &SolidSpec::initial_displacement, Need::optional)
          .recorded_at_default(),
      declare::number("spring", &SolidSpec::spring, not_negative, Need::optional)
          .recorded_at_default(),
      declare::within(&SolidSpec::material,
                      declare::choice("model", &Material::law, wall_law_names()))};
  for (const Key<Moduli>& key : moduli_keys())
    keys.push_back(declare::within(&SolidSpec::material, declare::within(&Material::moduli, key)));
  return keys;
}

}  // namespace thetafsi
