#include "support/command.hpp"

#include <fcntl.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include <fstream>

namespace thetafsi::test {

std::string source(const std::string& path) {
  return THETAFSI_SOURCE "/" + path;
}

void Command::use_ranks(int count) {
  launcher_ = {"mpirun", "--allow-run-as-root", "--oversubscribe", "--bind-to", "none", "--quiet",
               "-np",    std::to_string(count)};
  if (count == 0) launcher_.clear();
}

std::vector<pid_t> Command::ranks_of(pid_t launcher) {
  std::map<int, pid_t> by_rank;
  const std::string key = "OMPI_COMM_WORLD_RANK=";
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    std::ifstream status(entry.path() / "status");
    std::string word;
    while (status >> word && word != "PPid:") continue;
    if (pid_t parent = 0; !(status >> parent) || parent != launcher) continue;
    std::ifstream environment(entry.path() / "environ");
    while (std::getline(environment, word, '\0')) {
      if (word.rfind(key, 0) == 0)
        by_rank[std::stoi(word.substr(key.size()))] = std::stoi(entry.path().filename());
    }
  }
  std::vector<pid_t> processes;
  processes.reserve(by_rank.size());
  for (const auto& [rank, process] : by_rank) processes.push_back(process);
  return processes;
}

pid_t Command::start(const Words& arguments, const Words& environment) const {
  Words words{"env", "--chdir", folder_.path().string()};
  words.insert(words.end(), environment.begin(), environment.end());
  words.insert(words.end(), launcher_.begin(), launcher_.end());
  words.push_back(std::filesystem::read_symlink("/proc/self/exe").replace_filename("thetafsi"));
  words.insert(words.end(), arguments.begin(), arguments.end());
  std::vector<char*> argv;
  for (std::string& word : words) argv.push_back(word.data());
  argv.push_back(nullptr);

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (const int stream : {STDOUT_FILENO, STDERR_FILENO}) {
    posix_spawn_file_actions_addopen(&actions, stream,
                                     (streams_.path() / std::to_string(stream)).c_str(),
                                     O_WRONLY | O_CREAT | O_TRUNC, S_IRUSR | S_IWUSR);
  }
  pid_t process = 0;
  const int failure = posix_spawnp(&process, "env", &actions, nullptr, argv.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (failure != 0) throw std::runtime_error("cannot start thetafsi");
  return process;
}

Outcome Command::finish(pid_t process) const {
  int status = 0;
  waitpid(process, &status, 0);
  return {WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
          read_text_file(streams_.path() / "1"), read_text_file(streams_.path() / "2")};
}

Outcome Command::call(const Words& arguments, const Words& environment) const {
  return finish(start(arguments, environment));
}

void Command::expect_refusal(const Words& arguments, const Words& parts) const {
  const Outcome outcome = call(arguments);
  EXPECT_EQ(outcome.status, 2) << outcome.error;
  for (const std::string& part : parts) EXPECT_THAT(outcome.error, ::testing::HasSubstr(part));
  EXPECT_EQ(std::count(outcome.error.begin(), outcome.error.end(), '\n'), 1) << outcome.error;
  EXPECT_EQ(outcome.out, "");
  EXPECT_FALSE(exists(path("case-out")));
}

void Command::run_example(const std::string& name, const Words& settings,
                          const Words& environment) const {
  Words arguments{
      "run",           source("examples/" + name + ".toml"), "--out", "out", "--overwrite", "--set",
      "output.every=0"};
  for (const std::string& setting : settings) arguments.insert(arguments.end(), {"--set", setting});
  const Outcome outcome = call(arguments, environment);
  ASSERT_EQ(outcome.status, 0) << outcome.error;
  EXPECT_EQ(outcome.error, "");
}

void Command::write_channel(const std::string& old_text, const std::string& new_text) const {
  std::string text = read_text_file(source("examples/channel.toml"));
  text.replace(text.find("../"), 3, source(""));
  ASSERT_NE(text.find(old_text), std::string::npos);
  replace_file(path("case.toml"), text.replace(text.find(old_text), old_text.size(), new_text));
}

nlohmann::json Command::summary() const {
  return nlohmann::json::parse(text("out/summary.json"));
}

double Command::summary_number(const std::string& pointer) const {
  return summary().at(nlohmann::json::json_pointer(pointer));
}

}  // namespace thetafsi::test
