#pragma once

#include <string>
#include <vector>

namespace thetafsi {

struct Arguments {
  /// The case, or the mesh.
  std::string file;
  std::vector<std::string> settings;
  std::string study = "all";
  std::string output;
  int threads = 0;
  bool overwrite = false;
  bool resume = false;
  bool quiet = false;
};

/// Returns the exit status.
int run_command(const Arguments& arguments);
void mesh_command(const Arguments& arguments);
void check_command(const Arguments& arguments);
void verify_command(const Arguments& arguments);
void info_command();

}  // namespace thetafsi
