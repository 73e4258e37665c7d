#include <fmt/format.h>

#include <catch2/catch.hpp>

#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/ladder_file.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/data/text_file.hpp"
#include "tests/support/temp_folder.hpp"

namespace brpsim {
namespace {

using namespace std::string_literals;
using Catch::Contains;

std::string text_of(const std::vector<Bid>& bids) {
  std::string text;
  for (const Bid& bid : bids) text += fmt::format("{}@{} ", bid.mw, bid.price);
  return text;
}

DataFile saved(const TempFolder& folder, const std::string& bytes) {
  DataFile file;
  file.path = folder.write("ladder.csv", bytes);
  return file;
}

TEST_CASE("Text is decoded to UTF-8 with plain line ends") {
  for (const std::string& bytes :
       {"aé\nb"s, "\xEF\xBB\xBF"s + "aé\r\nb", "a\xE9\rb"s, "\xFF\xFE"s + "a\0\xE9\0\n\0b\0"s, "a\0\xE9\0\n\0b\0"s,
        "\0a\0\xE9\0\n\0b"s, "\xFF\xFE\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b\0\0\0"s, "\0\0\0a\0\0\0\xE9\0\0\0\n\0\0\0b"s}) {
    CHECK(decode_text(bytes, "f") == "aé\nb");
  }
  CHECK(decode_text("\x80", "f") == "€");
  CHECK(decode_text("\xB3", "f", "windows-1250") == "ł");
  CHECK_THROWS_WITH(decode_text("a\n\xE9z", "f", "utf-8"), Contains("f:2") && Contains("encoding"));
  CHECK_THROWS_WITH(decode_text("a", "f", "klingon"), Contains("unknown encoding"));
  CHECK_THROWS_WITH(decode_text("PK\x03\x04", "f"), Contains("xlsx"));
}

TEST_CASE("A file that cannot be read is refused where it was named") {
  const TempFolder folder;
  folder.write("other.txt", "");
  const auto prices = folder.write("prices.csv", "");
  CHECK_THROWS_WITH(read_bytes(folder.path() / "Price.csv", {"s.yaml", 4}),
                    Contains("s.yaml:4") && Contains("prices.csv'?"));
  CHECK_THROWS_WITH(read_bytes(folder.path() / "wind.csv", {}),
                    Contains("holds other.txt, prices.csv") && !Contains("did you mean"));
  CHECK_THROWS_WITH(read_bytes(folder.path(), {}), Contains("is a folder"));
  std::filesystem::resize_file(prices, largest_file_bytes + 1);
  CHECK_THROWS_WITH(read_bytes(prices, {}), Contains("512 MB"));
}

TEST_CASE("Thousands marks must group three digits") {
  CHECK(parse_number("-1'234'567.5", '.') == -1234567.5);
  CHECK(parse_number("€ 1.234,5", ',') == 1234.5);
  for (const char* bad : {"1,23", "0,123", "1234,567", "1,234 567", "1.2.3", "1e999", "nan", "0x10", "--1", "."}) {
    CHECK(!parse_number(bad, '.'));
  }
}

TEST_CASE("A scenario's start is an ISO time with an offset or a zone") {
  CHECK(format_instant(parse_instant("2023-01-01T00:00:00+01:00", "", {})) == "2022-12-31T23:00:00Z");
  CHECK(format_instant(parse_instant("2023-01-01T00:00-05:00", "UTC", {})) == "2023-01-01T05:00:00Z");
  CHECK(format_instant(parse_instant("2023-07-01", "Europe/Brussels", {})) == "2023-06-30T22:00:00Z");
  CHECK_THROWS_WITH(parse_instant("2023-07-01", "", {}), Contains("`timezone`"));
  CHECK_THROWS_WITH(parse_instant("2023-10-29 02:30", "CET", {}), Contains("occurs twice"));
  CHECK_THROWS_WITH(parse_instant("2023-03-26 02:30", "CET", {}), Contains("is skipped"));
  for (const char* bad : {"03/04/2022", "2023-02-29", "12:00", "soon", ""}) {
    CHECK_THROWS_WITH(parse_instant(bad, "UTC", {}), Contains("not a valid ISO"));
  }
}

TEST_CASE("A ladder reads the same however it was saved") {
  const TempFolder folder;
  for (const char* bytes : {
           "direction,mw,price\nup,40,55.5\ndown,60,-10\nup,1200,90\n",
           "Bids\n\nPrice [EUR/MWh];Volume "
           "(MW);Direction\n55,5;40;Upward\n90;1.200;UPWARD\n-10;60;Downward\n;;\nSource: us\n",
           "side\tvolume\tprice\n\tMW\tEUR/MWh\n+\t40\t55.5\n+\t1200\t90\n-\t60\t-10\nTotal\t1300\t\n",
           "id,type,mw,price\nA,POS,40,55.5\nB,POS,1200,90\nid,type,mw,price\nC,NEG,60,-10\n",
       }) {
    INFO(bytes);
    const DataFile file = saved(folder, bytes);
    CHECK(text_of(read_ladder(file).up) == "40@55.5 1200@90 ");
    CHECK(text_of(read_ladder(file).down) == "60@-10 ");
    CHECK(text_of(read_ladder_side(file, false)) == "60@-10 ");
  }
}

TEST_CASE("A file without directions is one side of a ladder") {
  const TempFolder folder;
  const DataFile file = saved(folder, "provider,MW,Price\nTotal,40,55\nTotalEnergies,60,90\nTotal,100,145\n");
  CHECK(text_of(read_ladder_side(file, true)) == "40@55 60@90 ");
  CHECK(text_of(read_ladder_side(file, false)) == "40@55 60@90 ");
  CHECK_THROWS_WITH(read_ladder(file), Contains("no direction column"));
  CHECK_THROWS_WITH(read_ladder_side(saved(folder, "direction,mw,price\nup,1,2\n"), false), Contains("no down bids"));
}

TEST_CASE("A bad ladder is refused with its line") {
  const TempFolder folder;
  for (const char* row : {"up,-5,50", "up,NaN,50", "up,5,", "up,,", "up,5", "upp,5,50", ",5,50", "up,5,50,5"}) {
    CHECK_THROWS_WITH(read_ladder(saved(folder, "direction,mw,price\nup,1,2\n"s + row)), Contains("ladder.csv:3"));
  }
  for (const char* bytes : {"direction,volume (kW),price\nup,1,2\n", "direction,mw,price ct/kWh\nup,1,2\n",
                            "direction,mw,energy price,capacity price\nup,1,2,3\n", "direction,mw\nup,1\n"}) {
    CHECK_THROWS_WITH(read_ladder(saved(folder, bytes)), Contains("ladder.csv:1"));
  }
  CHECK_THROWS_WITH(read_ladder_side(saved(folder, "day,mw,price\n2023-01-01,1,2\n2023-01-02,1,2\n"), true),
                    Contains("different times"));
}

}  // namespace
}  // namespace brpsim
