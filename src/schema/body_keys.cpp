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
  if (table.has("region") || !(table.has("mesh") || table.has("material")))
    body.region = table.groups("region");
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

Key<SolidSpec> imaged_pressure_key() {
  const auto read = [](KeyReader& table, SolidSpec& solid) {
    if (!table.has("imaged_pressure")) return;
    solid.imaged_pressure = table.number("imaged_pressure", {});
    solid.imaged_pressure_origin = table.origin("imaged_pressure");
  };
  const auto text = [](const SolidSpec& solid, double /*t*/) {
    return solid.imaged_pressure ? fmt::format("{}", *solid.imaged_pressure) : "";
  };
  return {{"imaged_pressure"}, read, text};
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
      declare::vector("body_force", &BodySpec::body_force, Need::optional).recorded_at_default(),
      declare::vector("initial_velocity", &BodySpec::initial_velocity, Need::optional)
          .recorded_at_default()};
}

Keys<FluidSpec> fluid_keys() {
  // A case without a fluid has no line for it.
  Key<FluidSpec> density =
      declare::number<FluidSpec>("density", &FluidSpec::density, positive, Need::required);
  density.is_recorded_at_default = false;
  return {
      density, Key<FluidSpec>({"viscosity"}, read_viscosity, viscosity_text).recorded_at_default(),
      declare::choice("model", &FluidSpec::model, fluid_model_names),
      declare::flag("moving_domain", &FluidSpec::moving_domain).checked_by(check_moving_domain)};
}

Keys<SolidSpec> solid_keys() {
  return {declare::vector("initial_displacement", &SolidSpec::initial_displacement, Need::optional)
              .recorded_at_default(),
          imaged_pressure_key(), materials_key()};
}

}  // namespace thetafsi
