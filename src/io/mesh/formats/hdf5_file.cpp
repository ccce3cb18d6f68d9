#include "io/mesh/formats/hdf5_file.hpp"

#include <dlfcn.h>

#include "io/mesh/elements/mesh_checks.hpp"

namespace thetafsi {
namespace {

/// The library's hid_t since version 1.10. Zero stands for default properties, and for all data.
using Hdf5Id = std::int64_t;
constexpr Hdf5Id hdf5_default = 0;

void* load_hdf5() {
  for (const char* flavour : {"_serial", "", "_openmpi"}) {
    for (const char* version : {".103", ".200", ".310", ".320", ""}) {
      const std::string name = fmt::format("libhdf5{}.so{}", flavour, version);
      if (void* library = dlopen(name.c_str(), RTLD_LAZY)) return library;
    }
  }
  throw resource_error(
      "this mesh needs the HDF5 library, 1.10 or later; install it (in Debian, libhdf5-dev)");
}

void* hdf5_symbol(const char* name) {
  static void* const library = load_hdf5();
  if (void* symbol = dlsym(library, name)) return symbol;
  throw resource_error("the HDF5 library has no {}", name);
}

/// The arguments must have the very types that the function declares.
template <class Result, class... Arguments>
Result call_hdf5(const char* name, Arguments... arguments) {
  return reinterpret_cast<Result (*)(Arguments...)>(hdf5_symbol(name))(arguments...);
}

Hdf5Id hdf5_type(const char* name) {
  return *static_cast<const Hdf5Id*>(hdf5_symbol(name));
}

Hdf5Id open_hdf5(const std::filesystem::path& file) {
  call_hdf5<int>("H5open");
  call_hdf5<int, Hdf5Id, void*, void*>("H5Eset_auto2", hdf5_default, nullptr, nullptr);
  constexpr unsigned read_only = 0;
  return call_hdf5<Hdf5Id>("H5Fopen", file.c_str(), read_only, hdf5_default);
}

}  // namespace

Hdf5File::Handle::~Handle() {
  try {
    if (id >= 0) call_hdf5<int>("H5Idec_ref", id);
  } catch (const Error&) {
    // Without that function, the object stays open until the process ends.
  }
}

Hdf5File::Hdf5File(MeshSpec spec) : spec_(std::move(spec)), file_(open_hdf5(spec_.file)) {
  if (file_.id < 0)
    throw damaged_mesh(spec_, "it is cut short, or is no HDF5 file, as this format is");
}

void Hdf5File::require(bool has_worked, const std::string& object) const {
  if (!has_worked) throw damaged_mesh(spec_, "HDF5 cannot read its part " + object);
}

std::vector<std::string> Hdf5File::names_in(const std::string& group) const {
  constexpr int by_name = 0;
  constexpr int increasing = 0;
  std::vector<std::string> names;
  for (std::array<char, 512> name{};
       call_hdf5<ssize_t>("H5Lget_name_by_idx", file_.id, group.c_str(), by_name, increasing,
                          std::uint64_t{names.size()}, name.data(), name.size(),
                          hdf5_default) > 0;) {
    names.emplace_back(name.data());
  }
  return names;
}

bool Hdf5File::has(const std::string& group, const std::string& name) const {
  return call_hdf5<int>("H5Lexists", file_.id, (group + "/" + name).c_str(), hdf5_default) > 0;
}

template <class List>
List Hdf5File::read(const std::string& dataset, Hdf5Id type) const {
  const Handle data(call_hdf5<Hdf5Id>("H5Dopen2", file_.id, dataset.c_str(), hdf5_default));
  const Handle space(call_hdf5<Hdf5Id>("H5Dget_space", data.id));
  const Handle own_type(call_hdf5<Hdf5Id>("H5Dget_type", data.id));
  if (type == 0) type = own_type.id;
  const auto count = call_hdf5<std::int64_t>("H5Sget_simple_extent_npoints", space.id);
  const auto size = call_hdf5<std::size_t>("H5Tget_size", type);
  require(data.id >= 0 && count >= 0 && static_cast<double>(count) * size <= 256 * most_cells,
          dataset);
  List list(count * size / sizeof(typename List::value_type), 0);
  require(list.empty() || call_hdf5<int>("H5Dread", data.id, type, hdf5_default, hdf5_default,
                                         hdf5_default, static_cast<void*>(list.data())) >= 0,
          dataset);
  return list;
}

std::vector<double> Hdf5File::reals(const std::string& dataset) const {
  return read<std::vector<double>>(dataset, hdf5_type("H5T_NATIVE_DOUBLE_g"));
}

std::vector<int> Hdf5File::integers(const std::string& dataset) const {
  return read<std::vector<int>>(dataset, hdf5_type("H5T_NATIVE_INT_g"));
}

std::string Hdf5File::bytes(const std::string& dataset) const {
  return read<std::string>(dataset, 0);
}

int Hdf5File::attribute(const std::string& object, const char* name) const {
  const Handle found(call_hdf5<Hdf5Id>("H5Aopen_by_name", file_.id, object.c_str(), name,
                                       hdf5_default, hdf5_default));
  const Handle space(call_hdf5<Hdf5Id>("H5Aget_space", found.id));
  int value = 0;
  require(call_hdf5<std::int64_t>("H5Sget_simple_extent_npoints", space.id) == 1 &&
              call_hdf5<int>("H5Aread", found.id, hdf5_type("H5T_NATIVE_INT_g"),
                             static_cast<void*>(&value)) >= 0,
          object + "/" + name);
  return value;
}

}  // namespace thetafsi
