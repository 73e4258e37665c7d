// From what the user names to the files that hold data: folders, patterns and archives.
#pragma once

#include "scenarios/src/data/data_file.hpp"

namespace brpsim {

// The file of that name, the data files in the folder of that name, or the files that its wildcards match, in order.
std::vector<std::filesystem::path> files_named(const std::filesystem::path& path, const Location& named_at);

// The file itself, or the data files in it if it is a zip archive. Throws InputError, before it unpacks anything, for
// an archive beyond the limit.
std::vector<DataFile> files_inside(const DataFile& file);

// Both steps, with the settings of `named` for all.
std::vector<DataFile> expand(const DataFile& named);

// A file's content, unpacked if it is compressed with gzip.
std::string content_of(const DataFile& file);

}  // namespace brpsim
