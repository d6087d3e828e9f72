#include "io/files.hpp"

#include <csignal>
#include <thread>

#include <sys/resource.h>

#include "tests/support/expect.hpp"
#include "tests/support/program.hpp"

namespace holdfast::testing {
namespace {

/// The limit's signal kills the process in the middle of the second file.
void write_until_killed(const std::string& folder) {
  const rlimit small{1000, 1000};
  const rlimit none{0, 0};
  setrlimit(RLIMIT_FSIZE, &small);
  setrlimit(RLIMIT_CORE, &none);
  io::write_files(folder, {{"first", "new"}, {"second", std::string(5000, 'x')}});
}

TEST(WriteFiles, AKillLeavesEarlierFilesWholeAndTheNextRunClearsUp) {
  const Scratch out;
  io::write_files(out.path(), {{"first", "old"}, {"second", "older"}});
  EXPECT_EXIT(write_until_killed(out.path()), ::testing::KilledBySignal(SIGXFSZ), "");
  EXPECT_EQ(out.read("first"), "old");
  EXPECT_EQ(out.read("second"), "older");

  io::write_files(out.path(), {{"first", "new"}, {"second", "newer"}});
  EXPECT_EQ(out.read("second"), "newer");
  EXPECT_EQ(std::distance(std::filesystem::directory_iterator(out.path()), {}), 2);
}

TEST(WriteFiles, WritersIntoOneFolderDoNotMixTheirFiles) {
  const Scratch out;
  for (int round = 0; round < 10; ++round) {
    const auto write = [&](char letter) {
      io::write_files(out.path(),
                      {{"first", std::string(100000, letter)}, {"second", std::string(100000, letter)}});
    };
    std::thread other(write, 'a');
    write('b');
    other.join();
    ASSERT_TRUE(out.read("first") == out.read("second"));
  }
}

}  // namespace
}  // namespace holdfast::testing
