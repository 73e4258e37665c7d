// The part of HDF5 that logs use, with handles that close themselves and errors as exceptions. The library is not
// thread-safe: one thread at a time may use these classes.
#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace brpsim::hdf5 {

using Shape = std::vector<std::size_t>;

class Error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

class Handle {
 public:
  Handle() = default;
  // Takes over what an HDF5 call returned, or throws with what it was `doing`.
  Handle(std::int64_t id, const std::string& doing);
  Handle(Handle&& other) noexcept;
  Handle& operator=(Handle&& other) noexcept;
  ~Handle();

  [[nodiscard]] std::int64_t id() const { return id_; }
  // Unlike the destructor, reports any failure to write the file.
  void close();

 private:
  std::int64_t id_ = -1;
};

// Anything with attributes.
class Object : public Handle {
 public:
  using Handle::Handle;

  void set_attribute(const std::string& name, const std::string& text) const;
  void set_attribute(const std::string& name, std::int64_t number) const;
  void set_attribute(const std::string& name, const std::vector<std::string>& texts) const;
  [[nodiscard]] std::vector<std::string> attributes() const;
  [[nodiscard]] bool has_attribute(const std::string& name) const;
  [[nodiscard]] std::string text_attribute(const std::string& name) const;
  [[nodiscard]] std::vector<std::string> texts_attribute(const std::string& name) const;
  [[nodiscard]] std::int64_t integer_attribute(const std::string& name) const;
};

class Dataset : public Object {
 public:
  using Object::Object;

  [[nodiscard]] Shape shape() const;
  [[nodiscard]] std::vector<double> read() const;
  [[nodiscard]] std::vector<double> read(const Shape& first, const Shape& count) const;
  [[nodiscard]] std::vector<std::string> read_texts() const;
  [[nodiscard]] std::string read_bytes() const;
  void write(std::span<const double> values) const;
  void write(const Shape& first, const Shape& count, std::span<const double> values) const;
  // Stores what compress_chunk made, as it is.
  void write_chunk(const Shape& first, std::string_view compressed) const;
};

class Group : public Object {
 public:
  using Object::Object;

  [[nodiscard]] bool has(const std::string& name) const;
  // In order of creation.
  [[nodiscard]] std::vector<std::string> children() const;
  [[nodiscard]] Group group(const std::string& path) const;
  [[nodiscard]] Dataset dataset(const std::string& path) const;
  [[nodiscard]] Group create_group(const std::string& name) const;

  // A dimension scale, with the coordinates of its entries.
  [[nodiscard]] Dataset create_scale(const std::string& name, std::span<const std::int64_t> values) const;
  [[nodiscard]] Dataset create_scale(const std::string& name, std::span<const double> values,
                                     const std::string& units) const;
  [[nodiscard]] Dataset create_scale(const std::string& name, const std::vector<std::string>& labels) const;
  // The coordinates first, first + step, ..., written in pieces so that any length fits in memory.
  [[nodiscard]] Dataset create_counting_scale(const std::string& name, std::size_t count, std::int64_t first = 0,
                                              std::int64_t step = 1) const;

  // Doubles along the given scales; NaN until written. Compressed if it has a chunk shape.
  [[nodiscard]] Dataset create_dataset(const std::string& name, const std::vector<const Dataset*>& scales,
                                       const std::string& units, const Shape& chunk = {}) const;
  void create_texts(const std::string& name, const Dataset& scale, const std::vector<std::string>& texts) const;
  // With a scale of its own, named "byte".
  void create_bytes(const std::string& name, std::string_view bytes) const;
};

// All give the root group. The file closes with the last object in it.
Group create_file(const std::filesystem::path& path);
Group open_file(const std::filesystem::path& path);
// To add to a file that create_file made.
Group amend_file(const std::filesystem::path& path);

}  // namespace brpsim::hdf5
