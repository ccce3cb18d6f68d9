#include <fmt/format.h>
#include <gmock/gmock.h>

#include <random>

#include "io/case/waveform_reader.hpp"
#include "support/table.hpp"
#include "thetafsi/error.hpp"

namespace thetafsi::test {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

TEST(Waveform, InterpolatesAndRepeats) {
  Waveform table{{0.1, 0.3, 0.7}, {1, 5, 3}};
  EXPECT_DOUBLE_EQ(table.at(0.2), 3);
  EXPECT_DOUBLE_EQ(table.at(0.6), 3.5);
  EXPECT_DOUBLE_EQ(table.mean(), (0.2 * 3 + 0.4 * 4) / 0.6);
  table.period = 0.8;
  EXPECT_NEAR(table.at(0.2 + 8), 3, 1e-12);
  // From the last row to the first row of the next beat.
  EXPECT_NEAR(table.at(0.8), 2, 1e-12);
  EXPECT_NEAR(table.at(0), 2, 1e-12);
}

TEST(WaveformReader, ReadsEveryFormAlike) {
  for (const char* text : {
           "0,1.5\n0.25,-2\n1,1e3\n",
           "Patient 7, left carotid\r\ntime (s),flow (mL/s)\r\n0,1.5\r\n,\r\n0.25,-2\r\n\r\n1,1000",
           "sep=;\nZeit;Fluss\n0;1,5\n0,25;-2;;\n1;1,0E+03\n;\n",
           "0\t1,5\r0,25\t\u22122\r1\t1000\r",
           "# Time (sec)   Flow (cc/sec)\n   0.0   1.5\n  0.25  -2.0 # peak\n  1.0  +1.0D3\n",
           "3 16\n0 1.5\n.25 -2.\n1 1000\n",
           "\"t\",\"q\"\n\"0\",\"1,5\"\n\"0,25\",\"-2\"\n\"1\",\"1000\"\n",
           "2024 inflow of the left carotid\n,0, 1.5\n,0.25, -2\n,1, 1000\n",
           "0 1,5\n0,25 -2\n1 1000\n",
       }) {
    const Waveform table = parse_waveform(text, "table");
    EXPECT_THAT(table.times, ElementsAre(0, 0.25, 1)) << text;
    EXPECT_THAT(table.values, ElementsAre(1.5, -2, 1000)) << text;
  }
}

TEST(WaveformReader, NamesWhatItWillNotGuess) {
  for (const auto& [text, message] : std::vector<std::pair<const char*, const char*>>{
           {"0,0,1,5\n0,25,2,0\n", "4 columns, so it is ambiguous"},
           {"t,a,b\n0,1,2\n1,2,3\n", "table:2: cannot read the row \"0,1,2\": it has 3 columns"},
           {"0;1,500\n1;2,250\n", "table:1: the comma here is ambiguous"},
           {"0;1,5\n1;1.234\n2;3,5\n", "table:2"},
           {"0,1\n1,#N/A\n2,3\n", "table:2"},
           {"0,1\n1,nan\n", "table:2"},
           {"0,n/a\n1,2\n2,3\n", "table:1"},
           {"0,9,start of the diastole\n1,2\n2,3\n", "table:1"},
           {"t,q\nNaN,1\n1,2\n2,3\n", "table:2"},
           {"0,1\n#DIV/0!,2\n2,3\n", "table:2"},
           {"#N/A 1.5\n1 2\n2 3\n", "table:1"},
           {"0,1\n1,\n2,3\n", "table:2"},
           {"0,1\n1,2\nmean,1.5\n", "table:3"},
           {"0,1\n1,2\n1,3\n", "table:3: the time 1 follows 1"},
           {"5 16\n0 1\n1 2\n", "its count is wrong"},
           {"t,q\n0,1\n", "at least two rows"},
           {"", "at least two rows"}}) {
    EXPECT_THAT([text = text] { parse_waveform(text, "table"); },
                ::testing::ThrowsMessage<Error>(HasSubstr(message)))
        << text;
  }
  std::string long_table;
  for (int k = 0; k < 1'000'002; ++k) long_table += "1\n";
  EXPECT_THAT([&] { parse_waveform(long_table, "table"); },
              ::testing::ThrowsMessage<Error>(HasSubstr("limit of 1000000 rows")));
}

TEST(WaveformReader, GivesBackAnyTableInAnyDialect) {
  for (unsigned seed = 0; seed < 500; ++seed) {
    std::mt19937 random(seed);
    const auto one_of = [&random](const std::vector<std::string>& choices) {
      return choices[random() % choices.size()];
    };
    const std::string separator = one_of({",", ", ", ";", "\t", "   "});
    const std::string quote = separator == ", " ? "" : one_of({"", "\""});
    const bool has_commas = (separator[0] != ',' || !quote.empty()) && random() % 2 == 0;
    const std::string end = one_of({"\n", "\r\n", "\r", separator + "\n"});
    const auto cell = [&](double number) {
      std::string digits = fmt::format("{}", number);
      if (has_commas) std::replace(digits.begin(), digits.end(), '.', ',');
      return fmt::format("{0}{1}{0}", quote, digits);
    };
    Waveform table{{}, random_values(2 + static_cast<int>(random() % 40), seed)};
    std::string text = one_of({"", "A title" + end, fmt::format("time{}flow{}", separator, end)});
    for (double& value : table.values) {
      table.times.push_back(static_cast<double>(table.times.size()) / 7);
      value *= std::pow(10.0, static_cast<double>(random() % 20) - 10);
      text += fmt::format("{}{}{}{}{}", cell(table.times.back()), separator, cell(value), end,
                          one_of({"", "", end}));
    }
    const Waveform read = parse_waveform(text, "table");
    ASSERT_EQ(read.times, table.times) << text;
    ASSERT_EQ(read.values, table.values) << text;
  }
}

}  // namespace
}  // namespace thetafsi::test
