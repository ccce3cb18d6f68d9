#pragma once

#include <cstdint>

#include "case/spec.hpp"

namespace thetafsi {

/// An HDF5 file, open for reading. Like Gmsh, the library is loaded at its first use, since it
/// brings dozens of others. Whatever cannot be read is an input error.
class Hdf5File {
 public:
  explicit Hdf5File(MeshSpec spec);

  /// The sorted names in a group. None if there is no such group.
  [[nodiscard]] std::vector<std::string> names_in(const std::string& group) const;
  [[nodiscard]] bool has(const std::string& group, const std::string& name) const;

  [[nodiscard]] std::vector<double> reals(const std::string& dataset) const;
  [[nodiscard]] std::vector<int> integers(const std::string& dataset) const;
  [[nodiscard]] std::string bytes(const std::string& dataset) const;
  [[nodiscard]] int attribute(const std::string& object, const char* name) const;

 private:
  /// One of the library's identifiers, released on destruction. Negative after a failure.
  struct Handle {
    explicit Handle(std::int64_t opened) : id(opened) {}
    ~Handle();
    Handle(const Handle&) = delete;
    Handle& operator=(const Handle&) = delete;

    std::int64_t id;
  };

  /// In memory as `type`, or as in the file for 0.
  template <class List>
  List read(const std::string& dataset, std::int64_t type) const;
  void require(bool has_worked, const std::string& object) const;

  MeshSpec spec_;
  Handle file_;
};

}  // namespace thetafsi
