#include "tests/support/read_series.hpp"

#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "tests/support/temp_folder.hpp"

namespace brpsim {
namespace {

using Catch::Contains;

DataFile in_zone(const std::string& timezone) {
  DataFile file;
  file.timezone = timezone;
  return file;
}

// Each observation as "month-day hour:minute+length=value" in UTC, or else the error.
std::string read(const std::string& bytes, DataFile file = in_zone("Europe/Brussels"), const std::string& column = "") {
  const TempFolder folder;
  file.path = folder.write("a.csv", bytes);
  std::vector<std::string> rows;
  try {
    for (const Observation& row : read_series(file, column).observations) {
      rows.push_back(fmt::format("{}+{}={}", format_instant(row.start).substr(5, 11),
                                 format_duration(row.end - row.start), row.value));
    }
  } catch (const InputError& error) {
    return error.what();
  }
  return fmt::format("{}", fmt::join(rows, " "));
}

// A file with a row for each time of that day, and the values 1, 2, 3...
std::string day_of(const std::string& date, const std::vector<std::string>& clocks,
                   const std::string& header = "time") {
  std::string text = header + ",value\n";
  for (std::size_t i = 0; i < clocks.size(); ++i) text += fmt::format("{} {},{}\n", date, clocks[i], i + 1);
  return text;
}

TEST_CASE("A series reads the same however it was saved") {
  for (const char* bytes : {
           "time,price\n2023-01-13T12:00:00+01:00,1234.5\n2023-01-13T12:00:00Z,-2\n",
           "\xEF\xBB\xBFZeit;Preis;;\r\n13.01.2023 13:00;-2;;\r\n;;;\r\n13.01.2023 12:00;1.234,5;;\r\n",
           "sep=|\ntime|price\n13/01/23 12:00|1\u202F234,50\n13/01/23 13:00|\u22122",
           "time\tprice\r1/13/2023 12:00 PM\t\"1,234.5\"\r1/13/2023 1:00 PM\t(2)\r",
           "\"time\",\"day-ahead\nprice\"\n\"Jan 13, 2023 12:00\",\"1234,5\"\n\"Fri, 13 January 2023 13:00\",\"-2\"\n",
           ("Prices\nCreated,2023-02-01\n\ntime,price\nUTC,EUR/MWh\n2023-01-13 11:00,1234.5\ntime,price\n"
            "2023-01-13 12:00,-2\nTotal,1232.5\nSource: the operator\n"),
           "time,price,cap,note\nlocal time,EUR,EUR\n2023-01-13 12:00,1234.5\n2023-01-13 13:00,-2\n",
           "All times in UTC\ntime,price\n20230113T1100,1.2345e3\n202301131200,-2\n",
           "MTU (CET),price\n13.01.2023 12:00 - 13.01.2023 13:00,1234.5\n13.01.2023 13:00 - 13.01.2023 14:00,-2\n",
           "time,price\n2023-01-13 12:00-13:00,1234.5\n2023-01-13 13:00-14:00,-2\n",
           "time,price\n2023-01-13 06:00-05:00,1234.5\n2023-01-13 07:00-05:00,-2\n",
           "Datum;von;bis;Preis\n13.01.2023;12:00;12:59;1234,5\n13.01.2023;13:00;13:59;-2\n",
           "period end,price\n2023-01-13 13:00,1234.5\n2023-01-13 14:00,-2\n",
           (",HourFI,HourUTC,area,price\n0,2023-01-13 13:00,2023-01-13 11:00,BZN|FI,1234.5\n"
            "1,2023-01-13 14:00,2023-01-13 12:00,BZN|FI,-2\n"),
           "2023-01-13 12:00,1234.5\n2023-01-13 13:00,-2\n2023-01-13 13:00,-2\n",
       }) {
    INFO(bytes);
    CHECK(read(bytes) == "01-13T11:00+1h=1234.5 01-13T12:00+1h=-2");
  }
}

TEST_CASE("Missing cells are kept as missing, and missing rows are gaps") {
  CHECK(read("t;v\n2023-01-13 01:00;-\n2023-01-13 02:00;N/A\n2023-01-13 03:00;\n2023-01-13 04:00;1\n") ==
        "01-13T00:00+1h=nan 01-13T01:00+1h=nan 01-13T02:00+1h=nan 01-13T03:00+1h=1");
  CHECK(read(day_of("2023-01-13", {"01:00", "03:00", "04:00", "07:00"})) ==
        "01-13T00:00+1h=1 01-13T02:00+1h=2 01-13T03:00+1h=3 01-13T06:00+1h=4");
}

TEST_CASE("The resolution may change within a file") {
  CHECK(
      read(day_of("2023-01-13", {"01:00", "02:00", "03:00", "04:00", "04:15", "04:45"})) ==
      "01-13T00:00+1h=1 01-13T01:00+1h=2 01-13T02:00+1h=3 01-13T03:00+15min=4 01-13T03:15+15min=5 01-13T03:45+15min=6");
}

TEST_CASE("One wrong end among regular intervals is overruled by the starts") {
  CHECK(read(day_of("2023-01-13", {"01:00 - 01:15", "01:15 - 03:00", "01:30 - 01:45"})) ==
        "01-13T00:00+15min=1 01-13T00:15+15min=2 01-13T00:30+15min=3");
}

TEST_CASE("The doubled hour of autumn is told apart by the order of the rows") {
  const std::string hourly = "10-28T23:00+1h=1 10-29T00:00+1h=2 10-29T01:00+1h=3 10-29T02:00+1h=4";
  CHECK(read(day_of("2023-10-29", {"01:00", "02:00", "02:00", "03:00"})) == hourly);
  CHECK(read(day_of("2023-10-29", {"01:00 CEST", "02:00 CEST", "02:00 CET", "03:00 CET"})) == hourly);
  CHECK(read(day_of("2023-10-29", {"02:00", "03:00", "03:00", "04:00"}, "end")) == hourly);
  CHECK(read(day_of("2023-10-29", {"03:00", "02:00", "02:00", "01:00"})) ==
        "10-28T23:00+1h=4 10-29T00:00+1h=3 10-29T01:00+1h=2 10-29T02:00+1h=1");
  CHECK(read(day_of("2023-10-29", {"02:00 - 02:30", "02:30 - 02:00", "02:00 - 02:30", "02:30 - 03:00"})) ==
        "10-29T00:00+30min=1 10-29T00:30+30min=2 10-29T01:00+30min=3 10-29T01:30+30min=4");
  CHECK(read(day_of("2023-10-29", {"01:00", "02:00", "03:00"})) ==
        "10-28T23:00+1h=1 10-29T00:00+1h=2 10-29T02:00+1h=3");
  CHECK_THAT(read(day_of("2023-10-29", {"02:00", "04:00", "01:00", "02:00"})),
             Contains("a.csv:2") && Contains("twice"));
}

TEST_CASE("The skipped hour of spring may be left out or empty") {
  const std::string expected = "03-26T00:00+1h=1 03-26T01:00+1h=2";
  CHECK(read("t,v\n2023-03-26 01:00,1\n2023-03-26 02:00,\n2023-03-26 03:00,2\n") == expected);
  CHECK(read("von;bis;v\n26.03.2023 01:00;25.03.2023 02:00;1\n26.03.2023 03:00;26.03.2023 04:00;2\n") == expected);
  CHECK(read(day_of("2023-03-26", {"01:00 - 03:00", "03:00 - 04:00"})) == expected);
  const std::string no_change = day_of("2023-03-26", {"01:00", "02:00", "03:00"}, "time (CET)");
  CHECK_THAT(read(no_change), Contains("a.csv:3") && Contains("`timezone`"));
  CHECK(read(no_change, in_zone("UTC+1")) == expected + " 03-26T02:00+1h=3");
  CHECK(read("day,v\n2023-03-25,1\n2023-03-26,2\n2023-03-27,3\n") ==
        "03-24T23:00+1d=1 03-25T23:00+23h=2 03-26T22:00+1d=3");
}

TEST_CASE("What is ambiguous is refused with the setting that resolves it") {
  DataFile file = in_zone("UTC");
  const std::string dates = day_of("03/04/2022", {"00:00", "01:00"});
  const std::string numbers = "t;v\n2023-01-13 00:00;7\n2023-01-13 01:00;1.234\n";
  const std::string ends = day_of("2023-01-13", {"08:00", "16:00", "24:00"});
  CHECK_THAT(read(dates, file), Contains("a.csv:2") && Contains("date_order: day_first"));
  CHECK_THAT(read(numbers, file), Contains("a.csv:3") && Contains("decimal: comma"));
  CHECK_THAT(read(ends, file), Contains("a.csv:4") && Contains("stamps: end"));
  CHECK_THAT(read(day_of("2023-01-13", {"00:00", "01:00"}), in_zone("")),
             Contains("a.csv:2") && Contains("`timezone`"));
  CHECK_THAT(read(day_of("2023-07-13", {"00:00 CET", "01:00 CET"}), in_zone("")), Contains("timezone: UTC+1"));

  file.date_order = DateOrder::month_first;
  file.decimal = DecimalMark::comma;
  CHECK(read(dates, file) == "03-04T00:00+1h=1 03-04T01:00+1h=2");
  CHECK(read(numbers, file) == "01-13T00:00+1h=7 01-13T01:00+1h=1234");
  file.stamps = Stamps::end;
  CHECK(read(ends, file) == "01-13T00:00+8h=1 01-13T08:00+8h=2 01-13T16:00+8h=3");
}

TEST_CASE("Other cells settle what one cell leaves open") {
  CHECK(read("t,v\n03/04/2022 23:00,1\n03/05/2022 00:00,2\n", in_zone("UTC")) == "03-04T23:00+1h=1 03-05T00:00+1h=2");
  CHECK(read("t;v;w\n2023-01-13 00:00;1.234;0,5\n2023-01-13 01:00;2;1\n", in_zone("UTC"), "v") ==
        "01-13T00:00+1h=1234 01-13T01:00+1h=2");
}

TEST_CASE("A damaged row is refused with its line") {
  for (const auto& [row, cause] :
       std::initializer_list<std::pair<const char*, const char*>>{{"2023-01-13 01:00,2", "two values"},
                                                                  {"2023-01-13 02:00,12x", "not a number"},
                                                                  {"2023-01-13 02:00,inf", "not a number"},
                                                                  {"2023-01-13 02:00,1,5", "3 cells"},
                                                                  {"2023-01-13 02:00,\"1", "not closed"},
                                                                  {"2023-02-30 02:00,1", "not a valid date"},
                                                                  {"2023-01-13 25:00,1", "not a date"},
                                                                  {",1", "not a date"},
                                                                  {"t,another", "not a date"},
                                                                  {"2023-01-13 02:00 - 04:00,1", "overlaps"}}) {
    CHECK_THAT(read(fmt::format("t,v\n2023-01-13 01:00,1\n{}\n2023-01-13 03:00,3\n", row)),
               Contains("a.csv:3") && Contains(cause));
  }
  CHECK_THAT(read("\n\n"), Contains("empty"));
  CHECK_THAT(read("t,v\n"), Contains("no rows of data"));
}

TEST_CASE("A column is named by its header or a part of it") {
  const auto column = [](const std::string& name) {
    return read("t,Price,Price cap,Dänemark [€]\n2023-01-13 01:00 - 02:00,1,2,3\n", in_zone("UTC"), name);
  };
  CHECK(column("price") == "01-13T01:00+1h=1");
  CHECK(column("CAP") == "01-13T01:00+1h=2");
  CHECK(column("DÄNEMARK") == "01-13T01:00+1h=3");
  CHECK_THAT(column("pri"), Contains("fits 2 columns"));
  CHECK_THAT(column("Danemark"), Contains("did you mean 'Dänemark'"));
  CHECK_THAT(column(""), Contains("set `column`"));
}

}  // namespace
}  // namespace brpsim
