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
           "% Model: a\n% t q\n0 1.5 % start\n% peak\n0.25 \u20132\n1 1d3 ! end\n",
           "/* banner */\n3\n(\n  (0 1.5) // start\n  (0.25 -2)\n  (1 1e3)\n);\n// ***** //\n",
           "uniformValue table ((0 1.5) (0.25 -2) (1 1000));",
           "[[0, 1.5], [0.25, -2],\n [1, 1000]]",
           "| t | q |\n|---|---|\n| 0 | 1.5 |\n| 0.25 | -2 |\n| 1 | 1000 |\n+---+---+\n",
           "'t','q'\n'0','1.5'\n\u201C0.25\u201D,=\"-2\"\n'1','1000'\n",
           "q = [\n0 1.5;\n0.25 -2;\n1 1000;\n];\n",
           "0,1.5\n0,1.5\n0.25,-2\n0.25,-2\n1,1000\n",
           "1,1000\n0.25,-2\n0,1.5\n",
           "2024-03-01\nt,q\n0,1.5\n0.25,-2\n1,1000\n",
           "01-Mar-2024 12:30:05\n0,1.5\n0.25,-2\n1,1000\n",
           "# acquisition time\n0 1.5\n0.25 -2\n1 1000\n",
           "1.3.2024 10:30\n3\n0 1.5\n0.25 -2\n1 1000\n",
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
           {"0,1\n0.5,2\n1,1\n0.1,1\n", "table:4: the time 0.1 follows 1"},
           {"0,0\n2,0.1\n1,0.5\n", "too far back"},
           {"0,1\n0,1\n", "two rows with different times"},
           {"0,1\n1,(2)\n", "table:2"},
           {"0,1\n1,2 %\n", "table:2"},
           {"id,t,q\na,0,1\nb,1,2\n", "its headings are \"id\", \"t\", \"q\""},
           {"id,t,q\nstart,0,1\n,1,2\n,2,3\n", "table:2"},
           {"flow,Time (s)\n1,0\n2,1\n", "columns = [2, 1]"},
           {"(\"q\" \"flow-time\")\n1 0\n2 1\n", "columns = [2, 1]"},
           {"0.5\n1 2\n2 3\n", "table:1"},
           {"3\n1 2\n2 3\n", "table:1"},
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

TEST(WaveformReader, TakesNoTitleForTheHeadingOfATime) {
  for (const char* header :
       {"Elapsed time (s)\nt,q\n", "Date,Time\nt,q\n", "seconds,time_averaged_flow\n"}) {
    EXPECT_THAT(parse_waveform(header + std::string("0,1\n1,2\n"), "table").times,
                ElementsAre(0, 1));
  }
  EXPECT_THAT(parse_waveform("(\"Time Step\" \"q\")\n0 1\n1 2\n", "table").notes,
              ElementsAre(HasSubstr("\"Time Step\" is read as the time")));
}

TEST(WaveformReader, SortsJitterAndSaysSo) {
  const TableFile table = parse_waveform("0,1\n0.51,3\n0.5,2\n0.51,3\n1,4\n", "table");
  EXPECT_THAT(table.times, ElementsAre(0, 0.5, 0.51, 1));
  EXPECT_THAT(table.values, ElementsAre(1, 2, 3, 4));
  EXPECT_THAT(table.notes, ElementsAre(HasSubstr("table:3")));
}

TEST(WaveformReader, FindsTheChosenColumnsInEveryForm) {
  for (const char* text : {
           "n,q,t (s),remark\n1,1.5,0,beat 1 of 2\n2,-2,0.25\n3,1000,1,\"a, b\"\n",
           "Rate,100\nGain,2\n,q,t (s)\n,mL/s,s\n,1.5,0\n1,-2,0.25\n,1000,1\n",
           "site;q;t (s);p\nleft arm;1,5;0;n/a\n;-2;0,25;\nleg;1000;1;3,5\n",
           "# Probe 0 (1 2 3)\n# p\tq\tt (s)\n7\t1.5\t0\n\t-2\t0.25\n7\t1000\t1\n",
           "% mean p   q    t (s)\n7  1.5  0\n7 -2 0.25\n7 1000 1\n",
           "p q t (s)\n7 1.5 0\nNaN -2 0.25\n7 1000 1\n",
           "# p q t (s)\n7,1.5,0\n7,-2,0.25\n7,1000,1\n",
           "| \xB5 | q | t (s) |\n|--|---|--|\n| | 1.5 | 0 |\n| 7 | -2 | 0.25 |\n| 7 | 1e3 | 1 |\n",
           "N,Q,T (S),Remark\n1,1.5,0,\"two\n5,6,7\"\n2,-2,0.25,5\" pipe\n3,1000,1,\"\"\n",
           "x,q,t (s),y\n1,1.5,0,1\n2,-2,0.25,1\n3,1000,1,1\n4,,,1\n",
           "\"q-rfile\"\n(\"Time Step\" \"q\" \"t (s)\")\n1 1.5 0\n2 -2 0.25\n3 1000 1\n",
           "\"q\" \"t (s)\"\n\"1\" 1.5 0\n\"2\" -2 0.25\n\"3\" 1000 1\n",
           "\"q\" \"t (s)\" \"at\"\n\"1\" 1.5 0 \"a\"\n\"2\" -2 0.25 \"a\"\n\"3\" 1000 1 \"a\"\n",
           "\"id\",\"q\",\"t (s)\"\n\"a\",1.5,0\n\"a\",-2,0.25,peak\n\"a\",1000,1\n",
       }) {
    for (const ColumnNames& columns : {ColumnNames{"t (s)", "q"}, ColumnNames{3, 2}}) {
      const Waveform table = parse_waveform(text, "table", columns);
      EXPECT_THAT(table.times, ElementsAre(0, 0.25, 1)) << text;
      EXPECT_THAT(table.values, ElementsAre(1.5, -2, 1000)) << text;
    }
  }
}

TEST(WaveformReader, NeverGuessesAColumn) {
  for (const auto& [text, columns, message] :
       std::vector<std::tuple<const char*, ColumnNames, const char*>>{
           {"t,a,b\ns,m,m\n0,1,2\n1,2,3\n", {"t", "c"}, "headings are \"t\", \"a\", \"b\""},
           {"t,a,a\n0,1,2\n1,2,3\n", {"t", "a"}, "several columns"},
           {"t,a,b\n0,1,2\n1,2,3\n", {"t", 1}, "column 1 twice"},
           {"t,a,b\n0,1,2\n1,2,3\n", {1, 4}, "has 3 columns"},
           {"t,a\n1,0,5\n2,1,6\n", {"t", "a"}, "no line with a heading for each column"},
           {"blood flow t p\n1 0 5\n2 1 6\n", {"t", "flow"}, "no column has the heading"},
           {"t a b\n0 1 2\n1 3\n2 3 4\n", {"t", "a"}, "table:3"},
           {"t,a,b\n0,1,2\n1,1,234.5,3\n2,3,4\n", {"t", "a"}, "table:3"},
           {"t,a,b\n0,n/a,2\n1,2,3\n2,3,4\n", {"t", "a"}, "table:2"},
           {"t,a,b\n0,1,2\n1,,3\n2,3,4\n", {"t", "a"}, "table:3"},
           {"0;1,500;2\n1;2,250;2\n", {1, 2}, "comma here is ambiguous"},
           {"gain,1,2\nn,t,a\n1,0,5\n2,1,6\n", {2, 3}, "name its headings"},
           {"t a up\n1 0 5 TRUE\n2 1 6 TRUE\n",
            {"t", "a"},
            "no line with a heading for each column"},
           {"t,a\n", {1, 2}, "no line holds two numbers"}}) {
    const auto read = [text = text, columns = columns] { parse_waveform(text, "table", columns); };
    EXPECT_THAT(read, ::testing::ThrowsMessage<Error>(HasSubstr(message))) << text;
  }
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
