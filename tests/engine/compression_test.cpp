#include "engine/store/compression.hpp"

#include <catch2/catch.hpp>
#include <random>

#include "engine/store/hdf5.hpp"
#include "tests/support/temp_folder.hpp"

namespace brpsim {

TEST_CASE("compressed chunks expand to the same bits, here and in HDF5's own filters") {
  const std::size_t count = GENERATE(1, 15, 16, 255, 256, 4096, 70001, 200000);
  std::mt19937_64 bits(count);
  const auto noise = [&](std::size_t) { return std::normal_distribution<double>()(bits); };
  const auto constant = [](std::size_t) { return 50.25; };
  const auto few = [&](std::size_t) { return static_cast<double>(bits() % 3); };
  const auto calm_then_noisy = [&](std::size_t i) { return i < count / 2 ? 0 : noise(i); };
  for (const auto& value : std::vector<std::function<double(std::size_t)>>{noise, constant, few, calm_then_noisy}) {
    std::vector<double> values(count);
    for (std::size_t i = 0; i < count; ++i) values[i] = value(i);
    const std::string chunk = compress_chunk(values);
    REQUIRE((expand_chunk(chunk, count) == values));
    REQUIRE_THROWS(expand_chunk(chunk.substr(0, chunk.size() / 2), count));

    const TempFolder folder;
    hdf5::Group root = hdf5::create_file(folder.path() / "chunk.h5");
    {
      const hdf5::Dataset index = root.create_counting_scale("index", count);
      root.create_dataset("values", {&index}, "1", {count}).write_chunk({0}, chunk);
    }
    root.close();
    REQUIRE((hdf5::open_file(folder.path() / "chunk.h5").dataset("values").read() == values));
  }
}

TEST_CASE("the checksum is CRC-32") { REQUIRE(checksum("6789", checksum("12345")) == 0xCBF43926); }

}  // namespace brpsim
