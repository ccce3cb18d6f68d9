#include <gmock/gmock.h>

#include <sstream>

#include "io/files.hpp"
#include "io/results/csv_writer.hpp"
#include "io/results/escaping.hpp"
#include "support/resource_limit.hpp"
#include "support/table.hpp"
#include "thetafsi/error.hpp"
#include "verify/findings.hpp"

namespace thetafsi::test {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

TEST(Escaping, LeavesPlainNamesAndDisarmsOthers) {
  EXPECT_EQ(escape_csv("wall-mid_x"), "wall-mid_x");
  EXPECT_EQ(escape_csv("=1+1"), "'=1+1");
  EXPECT_EQ(escape_csv(" @a"), " '@a");
  EXPECT_EQ(escape_csv("a;-b,\"c\""), "\"a;'-b,\"\"c\"\"\"");
  EXPECT_EQ(escape_xml("<a b='&'>"), "&#60;a b=&#39;&#38;&#39;&#62;");
  EXPECT_EQ(escape_file_name("axis-0.5_é"), "axis-0.5_é");
  EXPECT_EQ(escape_file_name("../a\\%"), "%2E.%2Fa%5C%25");
}

TEST(CsvWriter, NumbersReadBackToTheSameBits) {
  const TemporaryFolder folder;
  std::vector<double> values = random_values(200, 1);
  CsvWriter writer(folder.path() / "a.csv", {"t"});
  for (double& value : values) {
    value *= std::pow(10, 200 * value);
    writer.add({value});
  }
  EXPECT_EQ(Table::read(folder.path() / "a.csv")["t"], values);
}

TEST(CsvWriter, LeavesNoHalfRowOnAFullDisk) {
  const TemporaryFolder folder;
  CsvWriter writer(folder.path() / "a.csv", {"t"});
  writer.add({1.5});
  {
    const ResourceLimit limit(RLIMIT_FSIZE, 9);
    EXPECT_THROW(writer.add({123456}), Error);
  }
  EXPECT_EQ(read_text_file(folder.path() / "a.csv"), "t\n1.5\n");
}

TEST(Files, AFailedReplacementKeepsTheOldFile) {
  const TemporaryFolder folder;
  const auto file = folder.path() / "a";
  replace_file(file, "old");
  EXPECT_THROW(replace_file(file, [](const std::filesystem::path&) { return false; }), Error);
  EXPECT_EQ(read_text_file(file), "old");
}

TEST(Files, TextReadsAlikeInEveryUnicodeEncoding) {
  using namespace std::string_literals;
  const TemporaryFolder folder;
  for (const std::string& bytes : {"aµ"s,
                                   "\xEF\xBB\xBF"
                                   "aµ"s,
                                   "\xFF\xFE"
                                   "a\0\xB5\0"s,
                                   "\xFE\xFF\0a\0\xB5"s, "a\0\xB5\0"s}) {
    replace_file(folder.path() / "a", bytes);
    EXPECT_EQ(read_text_file(folder.path() / "a"), "aµ");
  }
}

TEST(Plot, SurvivesFlatEmptyAndBrokenCurves) {
  for (const Plot::Axes axes : {Plot::Axes::linear, Plot::Axes::log_log}) {
    for (const std::vector<double>& y :
         std::vector<std::vector<double>>{{}, {0, 0}, {5, 5}, {1e-320, 0}, {std::nan(""), -1}}) {
      const std::string svg = to_svg({"title", "x", {{"curve", y, y}}, axes});
      EXPECT_THAT(
          svg, ::testing::AllOf(HasSubstr("</svg>"), Not(HasSubstr("nan")), Not(HasSubstr("inf"))));
    }
  }
}

TEST(Findings, FailsWhatIsOffOrNotANumber) {
  const TemporaryFolder folder;
  std::ostringstream printed;
  Findings findings(folder.path(), printed);
  findings.check("inside", 2, 1, 3);
  findings.check("below", 0, 1, 3);
  findings.check_at_most("broken", worse(worse(1, std::nan("")), 2), 3);
  EXPECT_THAT(findings.conclude(), ::testing::ElementsAre("below", "broken"));
  EXPECT_THAT(read_text_file(folder.path() / "checks.csv"), HasSubstr("FAILED,below,0,1 to 3"));
}

}  // namespace
}  // namespace thetafsi::test
