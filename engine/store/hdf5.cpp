#include "engine/store/hdf5.hpp"

#include <hdf5.h>
#include <hdf5_hl.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

namespace brpsim::hdf5 {
namespace {

using Extent = std::vector<hsize_t>;

// Closing a dataset writes its data. A destructor cannot report that this failed, so closing the file does.
bool lost_a_write = false;

Extent extent(const Shape& shape) { return {shape.begin(), shape.end()}; }
std::size_t size_of(const Shape& shape) {
  return std::reduce(shape.begin(), shape.end(), std::size_t{1}, std::multiplies());
}

[[noreturn]] void fail(const std::string& doing) {
  std::string cause;
  const auto innermost = [](unsigned depth, const H5E_error2_t* error, void* text) -> herr_t {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(text) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, innermost, &cause);
  if (cause.starts_with("memory allocation failed")) throw std::bad_alloc();  // no fault of the file
  // A failed read or write buries the system's reason in a dump of its arguments.
  const std::string marker = "error message = '";
  if (const std::size_t at = cause.find(marker); at != std::string::npos) {
    cause = cause.substr(at + marker.size(), cause.find('\'', at + marker.size()) - at - marker.size());
  }
  throw Error("cannot " + doing + (cause.empty() ? "" : ": " + cause));
}

void require(std::int64_t status, const std::string& doing) {
  if (status < 0) fail(doing);
}

void start_library() {
  // After a failed write, HDF5 1.10 crashes in its own exit handler while trying to close the file again.
  H5dont_atexit();
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Handle space_of(const Shape& shape) {
  const Extent sizes = extent(shape);
  return {
      shape.empty() ? H5Screate(H5S_SCALAR) : H5Screate_simple(static_cast<int>(sizes.size()), sizes.data(), nullptr),
      "describe a shape"};
}

Handle text_type() {
  Handle type(H5Tcopy(H5T_C_S1), "make a text type");
  require(H5Tset_size(type.id(), H5T_VARIABLE) | H5Tset_cset(type.id(), H5T_CSET_UTF8), "make a text type");
  return type;
}

// Without time stamps, equal runs give equal files.
Handle creation_properties(hid_t kind) {
  Handle properties(H5Pcreate(kind), "make properties");
  require(H5Pset_obj_track_times(properties.id(), false), "make properties");
  if (kind != H5P_DATASET_CREATE) {
    require(H5Pset_link_creation_order(properties.id(), H5P_CRT_ORDER_TRACKED | H5P_CRT_ORDER_INDEXED), "order links");
  }
  return properties;
}

std::vector<const char*> pointers_to(const std::vector<std::string>& texts) {
  std::vector<const char*> pointers(texts.size());
  std::ranges::transform(texts, pointers.begin(), &std::string::c_str);
  return pointers;
}

template <class Read>
std::vector<std::string> read_variable_texts(const Handle& space, const std::string& doing, Read read) {
  const Handle type = text_type();
  std::vector<char*> pointers(std::max<hssize_t>(H5Sget_simple_extent_npoints(space.id()), 0));
  if (pointers.empty()) return {};
  require(read(type.id(), pointers.data()), doing);
  std::vector<std::string> texts;
  for (char* pointer : pointers) {
    texts.emplace_back(pointer ? pointer : "");
    H5free_memory(pointer);
  }
  return texts;
}

void write_attribute(hid_t owner, const std::string& name, hid_t type, const Shape& shape, const void* data) {
  const Handle attribute(H5Acreate2(owner, name.c_str(), type, space_of(shape).id(), H5P_DEFAULT, H5P_DEFAULT),
                         "create the attribute " + name);
  if (size_of(shape) > 0) require(H5Awrite(attribute.id(), type, data), "write the attribute " + name);
}

Dataset create(const Group& group, const std::string& name, hid_t type, const Shape& shape, const std::string& units,
               const Shape& chunk = {}) {
  const Handle properties = creation_properties(H5P_DATASET_CREATE);
  if (!chunk.empty() && size_of(shape) > 0) {
    require(H5Pset_chunk(properties.id(), static_cast<int>(chunk.size()), extent(chunk).data()) |
                H5Pset_shuffle(properties.id()) | H5Pset_deflate(properties.id(), 1),
            "compress " + name);
  }
  const double unwritten = std::nan("");
  if (type == H5T_NATIVE_DOUBLE) require(H5Pset_fill_value(properties.id(), type, &unwritten), "fill " + name);
  Dataset dataset(
      H5Dcreate2(group.id(), name.c_str(), type, space_of(shape).id(), H5P_DEFAULT, properties.id(), H5P_DEFAULT),
      "create " + name);
  dataset.set_attribute("units", units);
  return dataset;
}

void write_whole(const Dataset& dataset, hid_t type, const void* data) {
  if (data != nullptr) require(H5Dwrite(dataset.id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, data), "write data");
}

Handle selection(const Dataset& dataset, const Shape& first, const Shape& count) {
  Handle space(H5Dget_space(dataset.id()), "read a shape");
  if (H5Sget_simple_extent_ndims(space.id()) != static_cast<int>(first.size())) {
    throw Error("a dataset has the wrong number of dimensions");
  }
  require(H5Sselect_hyperslab(space.id(), H5S_SELECT_SET, extent(first).data(), nullptr, extent(count).data(), nullptr),
          "select data");
  return space;
}

Dataset as_scale(Dataset dataset, const std::string& name) {
  require(H5DSset_scale(dataset.id(), name.c_str()), "make the scale " + name);
  return dataset;
}

void attach_scale(const Dataset& dataset, const std::string& name, const Dataset& scale, unsigned axis) {
  require(H5DSattach_scale(dataset.id(), scale.id(), axis), "attach a scale to " + name);
}

Handle access_properties() {
  Handle access(H5Pcreate(H5P_FILE_ACCESS), "make properties");
  // A log never changes once it has its name, and HDF5's own locks fail on many network file systems.
  require(H5Pset_file_locking(access.id(), false, true), "make properties");
  // By default the cache of metadata grows with the file, to hundreds of megabytes in memory.
  H5AC_cache_config_t cache{};
  cache.version = H5AC__CURR_CACHE_CONFIG_VERSION;
  require(H5Pget_mdc_config(access.id(), &cache), "size the cache");
  cache.initial_size = cache.min_size = cache.max_size = 256U << 10U;
  require(H5Pset_mdc_config(access.id(), &cache), "size the cache");
  return access;
}

}  // namespace

Handle::Handle(std::int64_t id, const std::string& doing) : id_(id) { require(id, doing); }
Handle::Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, -1)) {}
Handle& Handle::operator=(Handle&& other) noexcept {
  std::swap(id_, other.id_);
  return *this;
}
Handle::~Handle() {
  if (id_ >= 0 && H5Idec_ref(id_) < 0) lost_a_write = true;
}
void Handle::close() {
  require(H5Fflush(id_, H5F_SCOPE_LOCAL), "write the file");
  require(H5Idec_ref(std::exchange(id_, -1)), "close the file");
  if (std::exchange(lost_a_write, false)) throw Error("cannot write the file");
}

void Object::set_attribute(const std::string& name, const std::string& text) const {
  const char* pointer = text.c_str();
  write_attribute(id(), name, text_type().id(), {}, &pointer);
}

void Object::set_attribute(const std::string& name, std::int64_t number) const {
  write_attribute(id(), name, H5T_NATIVE_INT64, {}, &number);
}

void Object::set_attribute(const std::string& name, const std::vector<std::string>& texts) const {
  write_attribute(id(), name, text_type().id(), {texts.size()}, pointers_to(texts).data());
}

std::vector<std::string> Object::attributes() const {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5A_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  require(H5Aiterate2(id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names), "list attributes");
  return names;
}

bool Object::has_attribute(const std::string& name) const { return H5Aexists(id(), name.c_str()) > 0; }

std::vector<std::string> Object::texts_attribute(const std::string& name) const {
  const std::string doing = "read the attribute " + name;
  const Handle attribute(H5Aopen(id(), name.c_str(), H5P_DEFAULT), doing);
  return read_variable_texts({H5Aget_space(attribute.id()), doing}, doing,
                             [&](hid_t type, void* to) { return H5Aread(attribute.id(), type, to); });
}

std::string Object::text_attribute(const std::string& name) const {
  const std::vector<std::string> texts = texts_attribute(name);
  if (texts.size() != 1) throw Error("the attribute " + name + " is not one text");
  return texts.front();
}

std::int64_t Object::integer_attribute(const std::string& name) const {
  const std::string doing = "read the attribute " + name;
  const Handle attribute(H5Aopen(id(), name.c_str(), H5P_DEFAULT), doing);
  const Handle space(H5Aget_space(attribute.id()), doing);
  if (H5Sget_simple_extent_npoints(space.id()) != 1) throw Error("the attribute " + name + " is not one number");
  std::int64_t number = 0;
  require(H5Aread(attribute.id(), H5T_NATIVE_INT64, &number), doing);
  return number;
}

Shape Dataset::shape() const {
  const Handle space(H5Dget_space(id()), "read a shape");
  Extent sizes(std::max(H5Sget_simple_extent_ndims(space.id()), 0));
  require(H5Sget_simple_extent_dims(space.id(), sizes.data(), nullptr), "read a shape");
  return {sizes.begin(), sizes.end()};
}

std::vector<double> Dataset::read() const {
  const Shape whole = shape();
  return read(Shape(whole.size(), 0), whole);
}

std::vector<double> Dataset::read(const Shape& first, const Shape& count) const {
  std::vector<double> values(size_of(count));
  if (values.empty()) return values;
  const auto read_slab = [&](const Shape& from, const Shape& sizes, double* to) {
    require(H5Dread(id(), H5T_NATIVE_DOUBLE, space_of(sizes).id(), selection(*this, from, sizes).id(), H5P_DEFAULT, to),
            "read data");
  };
  if (count.size() < 2) {
    read_slab(first, count, values.data());
    return values;
  }
  // HDF5 holds several kB for each chunk that one read touches, and a row is often a chunk.
  constexpr std::size_t most_rows = 256;
  Shape from = first;
  Shape sizes = count;
  for (std::size_t row = 0; row < count[0]; row += most_rows) {
    from[0] = first[0] + row;
    sizes[0] = std::min(most_rows, count[0] - row);
    read_slab(from, sizes, &values[row * (values.size() / count[0])]);
  }
  return values;
}

std::vector<std::string> Dataset::read_texts() const {
  return read_variable_texts({H5Dget_space(id()), "read a shape"}, "read labels", [&](hid_t type, void* to) {
    return H5Dread(id(), type, H5S_ALL, H5S_ALL, H5P_DEFAULT, to);
  });
}

std::string Dataset::read_bytes() const {
  std::string bytes(size_of(shape()), '\0');
  if (!bytes.empty())
    require(H5Dread(id(), H5T_NATIVE_UINT8, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes.data()), "read data");
  return bytes;
}

void Dataset::write(std::span<const double> values) const {
  const Shape whole = shape();
  write(Shape(whole.size(), 0), whole, values);
}

void Dataset::write(const Shape& first, const Shape& count, std::span<const double> values) const {
  if (values.size() != size_of(count)) throw std::logic_error("the values do not fill their place in the dataset");
  if (values.empty()) return;
  require(H5Dwrite(id(), H5T_NATIVE_DOUBLE, space_of(count).id(), selection(*this, first, count).id(), H5P_DEFAULT,
                   values.data()),
          "write data");
}

void Dataset::write_chunk(const Shape& first, std::string_view compressed) const {
  require(H5Dwrite_chunk(id(), H5P_DEFAULT, 0, extent(first).data(), compressed.size(), compressed.data()),
          "write data");
}

bool Group::has(const std::string& name) const { return H5Lexists(id(), name.c_str(), H5P_DEFAULT) > 0; }

std::vector<std::string> Group::children() const {
  std::vector<std::string> names;
  const auto collect = [](hid_t, const char* name, const H5L_info_t*, void* list) -> herr_t {
    static_cast<std::vector<std::string>*>(list)->emplace_back(name);
    return 0;
  };
  // A tool that rewrote the file may have dropped the order of creation.
  if (H5Literate(id(), H5_INDEX_CRT_ORDER, H5_ITER_INC, nullptr, collect, &names) < 0) {
    names.clear();
    require(H5Literate(id(), H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names), "list a group");
  }
  return names;
}

Group Group::group(const std::string& path) const {
  return {H5Gopen2(id(), path.c_str(), H5P_DEFAULT), "open " + path};
}

Dataset Group::dataset(const std::string& path) const {
  return {H5Dopen2(id(), path.c_str(), H5P_DEFAULT), "open " + path};
}

Group Group::create_group(const std::string& name) const {
  const Handle link(H5Pcreate(H5P_LINK_CREATE), "make properties");
  require(H5Pset_char_encoding(link.id(), H5T_CSET_UTF8), "make properties");
  return {H5Gcreate2(id(), name.c_str(), link.id(), creation_properties(H5P_GROUP_CREATE).id(), H5P_DEFAULT),
          "create " + name};
}

Dataset Group::create_scale(const std::string& name, std::span<const std::int64_t> values) const {
  Dataset scale = create(*this, name, H5T_NATIVE_INT64, {values.size()}, "1");
  write_whole(scale, H5T_NATIVE_INT64, values.data());
  return as_scale(std::move(scale), name);
}

Dataset Group::create_scale(const std::string& name, std::span<const double> values, const std::string& units) const {
  Dataset scale = create(*this, name, H5T_NATIVE_DOUBLE, {values.size()}, units);
  scale.write(values);
  return as_scale(std::move(scale), name);
}

Dataset Group::create_scale(const std::string& name, const std::vector<std::string>& labels) const {
  const Handle type = text_type();
  Dataset scale = create(*this, name, type.id(), {labels.size()}, "1");
  write_whole(scale, type.id(), pointers_to(labels).data());
  return as_scale(std::move(scale), name);
}

Dataset Group::create_counting_scale(const std::string& name, std::size_t count, std::int64_t first,
                                     std::int64_t step) const {
  constexpr std::size_t piece = 1U << 15U;
  Dataset scale = create(*this, name, H5T_NATIVE_INT64, {count}, "1", count > piece ? Shape{piece} : Shape{});
  std::vector<std::int64_t> values;
  for (std::size_t done = 0; done < count; done += piece) {
    values.resize(std::min(piece, count - done));
    for (std::size_t i = 0; i < values.size(); ++i) values[i] = first + static_cast<std::int64_t>(done + i) * step;
    require(H5Dwrite(scale.id(), H5T_NATIVE_INT64, space_of({values.size()}).id(),
                     selection(scale, {done}, {values.size()}).id(), H5P_DEFAULT, values.data()),
            "write " + name);
  }
  return as_scale(std::move(scale), name);
}

Dataset Group::create_dataset(const std::string& name, const std::vector<const Dataset*>& scales,
                              const std::string& units, const Shape& chunk) const {
  Shape shape;
  for (const Dataset* scale : scales) shape.push_back(scale->shape().front());
  Dataset dataset = create(*this, name, H5T_NATIVE_DOUBLE, shape, units, chunk);
  for (unsigned axis = 0; axis < scales.size(); ++axis) attach_scale(dataset, name, *scales[axis], axis);
  return dataset;
}

void Group::create_bytes(const std::string& name, std::string_view bytes) const {
  // netCDF's mark for a dimension without coordinates, which then need no storage.
  const Dataset scale = as_scale(create(*this, "byte", H5T_NATIVE_UINT8, {bytes.size()}, "1"),
                                 "This is a netCDF dimension but not a netCDF variable.");
  const Dataset dataset =
      create(*this, name, H5T_NATIVE_UINT8, {bytes.size()}, "1", {std::min<std::size_t>(bytes.size(), 1U << 20U)});
  write_whole(dataset, H5T_NATIVE_UINT8, bytes.data());
  attach_scale(dataset, name, scale, 0);
}

void Group::create_texts(const std::string& name, const Dataset& scale, const std::vector<std::string>& texts) const {
  const Handle type = text_type();
  const Dataset dataset = create(*this, name, type.id(), {texts.size()}, "1");
  write_whole(dataset, type.id(), pointers_to(texts).data());
  attach_scale(dataset, name, scale, 0);
}

Group create_file(const std::filesystem::path& path) {
  start_library();
  lost_a_write = false;
  const Handle access = access_properties();
  // The 1.8 format checksums its metadata and allows large attributes, and every current reader opens it.
  require(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V18, H5F_LIBVER_V18), "choose the file format");
  const Handle file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, creation_properties(H5P_FILE_CREATE).id(), access.id()),
                    "create " + path.string());
  return {H5Gopen2(file.id(), "/", H5P_DEFAULT), "open the root group"};
}

Group amend_file(const std::filesystem::path& path) {
  start_library();
  lost_a_write = false;
  const Handle access = access_properties();
  require(H5Pset_libver_bounds(access.id(), H5F_LIBVER_V18, H5F_LIBVER_V18), "choose the file format");
  const Handle file(H5Fopen(path.c_str(), H5F_ACC_RDWR, access.id()), "write to " + path.string());
  return {H5Gopen2(file.id(), "/", H5P_DEFAULT), "open the root group"};
}

Group open_file(const std::filesystem::path& path) {
  start_library();
  const Handle access = access_properties();
  hid_t opened = H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id());
  // A file that this process has open already, as through h5py, opens again only with the same locking.
  if (opened < 0) opened = H5Fopen(path.c_str(), H5F_ACC_RDONLY, H5P_DEFAULT);
  const Handle file(opened, "open it as HDF5");
  return {H5Gopen2(file.id(), "/", H5P_DEFAULT), "open the root group"};
}

}  // namespace brpsim::hdf5
