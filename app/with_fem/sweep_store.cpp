#include "app/with_fem/sweep_store.hpp"

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "io/files.hpp"
#include "io/joint_file.hpp"

namespace holdfast::app {
namespace {

std::string file_stem(const std::string& key) {
  return fmt::format("{:016x}", std::hash<std::string>{}(key));
}

}  // namespace

SweepStore::SweepStore(const std::filesystem::path& output) : folder_(output / ".points") {}

void SweepStore::save(const std::string& key, const SweepPoint& point) const {
  // The files are renamed in this order, so a .json is never there without its .h5.
  io::write_files(folder_,
                  {{file_stem(key) + ".h5", io::joint_table_hdf5({{}, {point.entry}}, key)},
                   {file_stem(key) + ".json", io::json_text({{"key", key}, {"summary", point.summary}})}});
}

std::optional<SweepPoint> SweepStore::load(const std::string& key) const {
  try {
    const io::Json record = io::Json::parse(io::read_file(folder_ / (file_stem(key) + ".json")));
    if (record.at("key") != key) return std::nullopt;
    return SweepPoint{record.at("summary"),
                      io::read_joint_table(folder_ / (file_stem(key) + ".h5")).entries.at(0)};
  } catch (const InputError&) {
    return std::nullopt;
  } catch (const io::Json::exception&) {
    return std::nullopt;
  }
}

}  // namespace holdfast::app
