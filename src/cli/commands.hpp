#pragma once

#include <string>
#include <vector>

namespace thetafsi {

struct Arguments {
  std::string case_file;
  std::vector<std::string> settings;
  std::string study = "all";
  std::string output;
  int threads = 0;
  bool overwrite = false;
  bool quiet = false;
};

void run_command(const Arguments& arguments);
void check_command(const Arguments& arguments);
void verify_command(const Arguments& arguments);
void info_command();

}  // namespace thetafsi
