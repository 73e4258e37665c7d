// A data file's settings as options, for every command that names data files.
#pragma once

#include "scenarios/src/data/data_file.hpp"
#include "tools/cli/command.hpp"

namespace brpsim {

// `options`, then those of the settings.
std::vector<Option> with_data_options(std::vector<Option> options);

DataFile data_file_from(const Arguments& arguments, const std::string& path);
// Those of the argument FILE, with the files in each folder, pattern and archive.
std::vector<DataFile> data_files(const Arguments& arguments);

}  // namespace brpsim
