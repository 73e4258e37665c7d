// The web page of a command that reads data files.
#pragma once

#include "scenarios/src/data/data_file.hpp"
#include "tools/cli/command.hpp"
#include "tools/report/page.hpp"

namespace brpsim {

Option report_option();

// Adds the methods: `assumptions`, the files with their periods and checksums, the version and the command.
void write_file_report(const Arguments& arguments, const std::string& path, const std::string& title,
                       std::vector<Section> sections, const std::vector<DataFile>& files,
                       const std::vector<std::string>& assumptions);

}  // namespace brpsim
