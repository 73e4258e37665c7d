// What operators' files leave unsaid, declared once for each layout.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/time/instant.hpp"
#include "scenarios/src/data/column_info.hpp"
#include "scenarios/src/data/table.hpp"

namespace brpsim {

// Headers are patterns, where * stands for any text and ? for any letter. Letter case, spaces and _ do not count.
struct ColumnRule {
  std::string header;
  std::string unit;  // where the file states none
  Role role = Role::none;
  bool positive_is_short = false;
};

struct FileLayout {
  std::string name;                  // opens with the publisher
  std::vector<std::string> headers;  // a file has the layout if it has them all
  std::string market_zone;
  bool in_utc = false;   // else times with no zone are in market_zone
  bool assumed = false;  // not the publisher's own layout, so its zone and stamps are a guess
  Stamps stamps = Stamps::detect;
  DateOrder date_order = DateOrder::detect;  // where the dates do not settle it
  std::optional<Duration> period = {};       // of a period number, or of a lone row
  std::vector<ColumnRule> columns = {};      // the first that fits counts
  std::string first_row_holds = {};          // a cell that tells it from others with the same headers
  std::string caution = {};                  // for whoever reads such a file
};

const std::vector<FileLayout>& known_layouts();

// Null if none fits.
const FileLayout* recognise_layout(const Table& table, const DataFile& file);
const ColumnRule* find_column_rule(const FileLayout& layout, std::string_view header);

}  // namespace brpsim
