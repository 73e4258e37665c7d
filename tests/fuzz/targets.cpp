#include "tests/fuzz/targets.hpp"

#include <zip.h>

#include <fstream>

#include "engine/parameters/check.hpp"
#include "scenarios/src/data/cell.hpp"
#include "scenarios/src/data/csv.hpp"
#include "scenarios/src/data/dataset.hpp"
#include "scenarios/src/data/file_set.hpp"
#include "scenarios/src/data/ladder_file.hpp"
#include "scenarios/src/data/ladder_history.hpp"
#include "scenarios/src/data/layout_keys.hpp"
#include "scenarios/src/data/record_tree.hpp"
#include "scenarios/src/data/stamp.hpp"
#include "scenarios/src/data/text_file.hpp"
#include "scenarios/src/data/units.hpp"
#include "scenarios/src/data/xls.hpp"
#include "scenarios/src/data/xlsx.hpp"
#include "scenarios/src/schema/key_path.hpp"
#include "scenarios/src/schema/yaml.hpp"

namespace brpsim {
namespace {

using namespace std::string_literals;
using Text = const std::string&;

constexpr const char* xml =
    R"(<export from="01-02-2023"><Record id="1"><DATE>2023-02-01 00:00</DATE><MW>1.5</MW><X/></Record>
<Record id="2"><DATE>2023-02-01 00:15</DATE><MW unit="MW">-2</MW></Record></export>)";
constexpr const char* json =
    R"({"unit": "MW", "Points": [{"span": {"start": "2023-02-01T00:00"}, "Steps": [{"mw": 1.125, "p": null}]},
{"span": {"start": "2023-02-01T00:15"}, "tags": [1, "a"], "Steps": [{"mw": "2", "p": true}]}]})";
constexpr const char* scenario =
    "rounds: 200\nperiod: 15min\nlevel: Agents\nbrps:\n  - {name: a, on: true, error: &a {type: normal, sd: 0.1}}\n  - "
    "name: 'b'\n    error: *a\nsweep: {k: [1, 2.5e0]}\n";

// A workbook's parts, one a line, so that edits reach the XML that a checksum would otherwise shield.
constexpr const char* workbook_parts =
    R"(<R><L Id="a" Type="/worksheet" Target="s.xml"/><L Type="/sharedStrings" Target="t.xml"/><L Type="/styles" Target="/xl/f.xml"/></R>
<workbook><workbookPr date1904="0"/><sheets><sheet name="One" r:id="a"/></sheets></workbook>
<sst><si><t>time</t></si><si><r><t>M</t></r><r><t>W_x000D_</t></r></si></sst>
<s><numFmts><f numFmtId="164" formatCode="[$-409]d\.m\.yy&quot;x&quot; h:mm"/></numFmts><cellXfs><xf numFmtId="20"/><xf numFmtId="164"/></cellXfs></s>
<w><sheetData><row r="1"><c r="A1" t="s"><v>0</v></c><c t="s"><v>1</v></c></row><row><c s="1"><v>44957.25</v></c>)"
    R"(<c r="C2"><v>0.5</v></c><c t="inlineStr"><is><t>x</t></is></c><c><f>A1</f></c></row></sheetData></w>)";

std::string zipped(std::string_view parts, const std::filesystem::path& path) {
  std::filesystem::remove(path);
  zip_t* archive = zip_open(path.c_str(), ZIP_CREATE, nullptr);
  for (const char* name : {"xl/_rels/workbook.xml.rels", "xl/workbook.xml", "xl/t.xml", "xl/f.xml", "xl/s.xml"}) {
    const std::string_view part = parts.substr(0, parts.find('\n'));
    const auto index = zip_file_add(archive, name, zip_source_buffer(archive, part.data(), part.size(), 0), 0);
    zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    parts.remove_prefix(std::min(parts.size(), part.size() + 1));
  }
  zip_close(archive);
  return read_bytes(path, {});
}

// Has every kind of setting.
Spec declaration() {
  const Spec normal = spec::record("normal", "", {spec::number("sd").at_least(0)});
  const Spec error = spec::one_of("error", "", {spec::number(), spec::typed("", "", {normal})});
  return spec::record(
      "", "",
      {spec::integer("rounds").at_least(1), spec::duration("period"), spec::choice("level", "", {"summary", "agents"}),
       spec::list("brps", "", spec::record("", "", {spec::text("name"), spec::flag("on", ""), error})),
       spec::map("sweep", "", spec::one_or_many("", "", spec::number()))});
}

DataFile saved(Text text, const std::filesystem::path& path) {
  std::filesystem::remove(path);
  std::ofstream(path, std::ios::binary) << text;
  DataFile file;
  file.path = path;
  file.timezone = "Europe/Brussels";
  return file;
}

void read_every_column(const DataFile& file) {
  const Dataset dataset(file);
  for (const ColumnInfo& column : dataset.columns()) {
    const Dimension dimension = column.unit.find('/') == std::string::npos ? Dimension::power : Dimension::price;
    in_model_units(join_series({dataset.series(column), dataset.series(column)}), column, dimension, {});
  }
}

std::vector<std::string> fault_files(std::initializer_list<const char*> names) {
  std::vector<std::string> contents;
  for (const char* name : names)
    contents.push_back(read_bytes(std::filesystem::path(FUZZ_SEEDS) / "../faults/files" / name, {}));
  return contents;
}

constexpr const char* layout =
    "name: desk\ntimezone: Europe/Warsaw\nstamps: end\nresolution: 15min\nheaders: ['czas*']\ncolumns:\n"
    "  saldo: {unit: kWh, role: system_imbalance, positive: short}\n  '*cena': {unit: PLN/kWh}\n";

// The parsers of the shapes and bundles that publishers offer for download.
std::vector<FuzzTarget> download_targets(const std::filesystem::path& scratch) {
  const auto read = [=](Text text) {
    for (const DataFile& file : files_inside(saved(text, scratch))) read_every_column(file);
  };
  return {
      {"market documents",
       fault_files({"entsoe_a44_a03.xml", "entsoe_a44_60_then_15.xml", "entsoe_a44_two_sequences.xml", "entsoe_a85.xml",
                    "entsoe_a86.xml"}),
       read},
      {"archives", fault_files({"entsoe_a86.zip", "prices.csv.gz"}), read},
      {"reshaped",
       fault_files({"hours_across.txt", "date_in_title.csv", "hour_numbers_czech.csv", "autumn_a_b_hours.csv",
                    "entsoe_file_library.tsv"}),
       read},
      {"nested",
       fault_files({"energy_charts_arrays.json", "nordpool_two_lists.json", "python_nan.json",
                    "esios_three_stamps.json", "tennet_settlement_prices.json"}),
       read},
      {"where", fault_files({"energinet_two_areas.json"}),
       [=](Text text) {
         DataFile file = saved(text, scratch);
         file.where = {{.column = "PriceArea", .values = {"DK1"}}};
         read_every_column(file);
       }},
      {"xls",
       {read_bytes(std::filesystem::path(FUZZ_SEEDS) / "seed.xls", {})},
       [](Text text) { split_xls(text, "f", ""); }},
      {"layouts",
       {layout},
       [declared = layout_declaration()](Text text) { layout_from(check_value(parse_yaml(text, "f"), declared)); }},
  };
}

}  // namespace

std::vector<FuzzTarget> fuzz_targets(const std::filesystem::path& scratch) {
  const std::vector<std::string> tables{
      "Title\nTime (CET);Price\n;EUR/MWh\n29.10.2023 01:00;1,5\n29.10.2023 02:00;-\n29.10.2023 "
      "02:00;1.234,5\n29.10.2023 03:00;4\n",
      "date,PTE,\"a\nb\"\n26-03-2023,8,\"1,5\"\n26-03-2023,9,2\n26-03-2023,92,3\n",
      "MTU (UTC),Total Imbalance [MWh],Situation\n01/13/2023 00:00 - 00:30,4,Surplus\n01/13/2023 00:30 - "
      "01:00,5,Deficit\n",
      "time;x\n44957;1\n44957,25;2\n44957.5,3\n",
      "sep=;\nDatum;Zeitzone;von;bis;Einheit;x\n01.10.2024;CEST;00:00;00:15;MW;1\n01.10.2024;CEST;00:15;00:30;MW;2\n",
      "end;a,b\n2023-01-01T00:15+01:00;1,2\n2023-01-01T00:30+01:00;3,4\n2023-01-01T01:30+01:00;5,6\n",
      xml,
      json};
  const std::vector<std::string> ladder_histories = {
      "DATE_FROM;PRODUCT;ENERGY_PRICE;ENERGY_PRICE_PAYMENT_DIRECTION;ALLOCATED_CAPACITY;COUNTRY\n"
      "2021-10-31;POS_00_04;80,5;GRID_TO_PROVIDER;10;DE\n2021-03-28;NEG_009;3;PROVIDER_TO_GRID;5;AT\n",
      "Quarter;-Max;-100MW;100MW;Max\n25/01/2023 00:00 -> 00:15;-99;20;70;999\n25/01/2023 00:15 -> 00:30;-99;21;;999\n",
      "start,end,capacity_threshold,price_down,price_up\n2025-02-28T00:00,2025-02-28T00:15,10,40,60\n",
      "time,direction,mw,price\n2023-01-01T00:00Z,up,10,60\n2023-01-01T01:00Z,down,10,40\n"};
  const std::vector<std::string> ladders{"direction,mw,price\nup,40,55\ndown,60,-10\n",
                                         "Price [EUR/MWh];Direction;Volume (MW)\n1,5;pos;4\n-2;neg;5\n"};
  std::vector<FuzzTarget> targets = {
      {"text",
       {"\xFF\xFE"
        "a\0,\0\r\0\n\0"s,
        "\xEF\xBB\xBFpr\xC3\xAFs\r\n1", "pr\xEFs \x80\r1"},
       [](Text text) { decode_text(text, "f"); }},
      {"csv", {tables.begin(), tables.end() - 2}, [](Text text) { split_csv(text, "f"); }},
      {"numbers", {"-1.234,5", "1'234.5e-3", "(5)", "€ 5-"}, [](Text text) { is_missing(text) || is_number(text); }},
      {"units", {"Price [ct/kWh]", "MWh/h", "eur_per_mwh"}, [](Text text) { unit_in(text); }},
      {"stamps",
       {"2023-01-31T00:15:00.5+01:00[Europe/Paris]", "Tue, 31 Jan 2023 1:15 PM (CET)", "202301310015Z",
        "2023-10-29 01:00 - 02:00"},
       [](Text text) {
         parse_zone(text);
         if (const auto time = parse_time(text); !time || !time->end) parse_instant(text, "Europe/Brussels", {});
       }},
      {"durations",
       {"15min", "0.5 hours", "2w", "+01:00"},
       [](Text text) {
         parse_duration(text);
         parse_utc_offset(text);
       }},
      {"zip", {zipped(workbook_parts, scratch)}, [](Text text) { split_xlsx(text, "f", ""); }},
      {"xlsx", {workbook_parts}, [=](Text text) { split_xlsx(zipped(text, scratch), "f", ""); }},
      {"xml", {xml}, [](Text text) { split_xml(text, DataFile()); }},
      {"json", {json, "[[\"2023-01-01\", 1], [\"2023-01-02\", 2]]"}, [](Text text) { split_json(text, DataFile()); }},
      {"yaml", {scenario}, [declared = declaration()](Text text) { check_value(parse_yaml(text, "f"), declared); }},
      {"key_paths",
       {"brps.a.error.sd=2", "brps[1].name=c", "brps.*.error={type: normal}", "sweep.k=null"},
       [parsed = parse_yaml(scenario, "f")](Text text) {
         Value root = parsed;
         apply_override(root, text);
       }},
      {"series", tables, [=](Text text) { read_every_column(saved(text, scratch)); }},
      {"ladders", ladders, [=](Text text) { read_ladder(saved(text, scratch)); }},
      {"ladder histories", ladder_histories,
       [=](Text text) { join_by_product(read_ladder_histories(saved(text, scratch))); }},
  };
  std::ranges::move(download_targets(scratch), std::back_inserter(targets));
  return targets;
}

}  // namespace brpsim
