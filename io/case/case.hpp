#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include "io/case/entry.hpp"
#include "model/diagnostics.hpp"

namespace holdfast::io {

/// A case file whose keys are all known. Its values are checked as the section readers take them.
class Case {
 public:
  /// `overrides` are the "key=value" arguments of --set.
  [[nodiscard]] static Case load(const std::filesystem::path& file,
                                 const std::vector<std::string>& overrides = {});
  /// `file` names the text in messages, and its folder anchors relative paths.
  [[nodiscard]] static Case parse(std::string text, const std::filesystem::path& file = "case.toml",
                                  const std::vector<std::string>& overrides = {});

  /// A copy with one key replaced. The path may index lists, from 0: "holder.segments[2].bore".
  [[nodiscard]] Case with(const std::string& path, Node value) const;

  [[nodiscard]] Entry operator[](std::string_view path) const { return Entry(root_, folder_)[path]; }
  [[nodiscard]] std::string title() const;
  /// TOML that reproduces this case: the file's own text or, once a key is replaced, all keys written anew.
  [[nodiscard]] std::string text() const;
  /// Warns if the file was not Unicode and has a value whose letters depend on the code page.
  void warn_of_code_page(Diagnostics& diagnostics) const;
  /// The existing files that the text values of a table name, or those of the whole case.
  [[nodiscard]] std::vector<std::filesystem::path> named_files(std::string_view table = {}) const;
  /// Each given key with its value in TOML syntax.
  [[nodiscard]] std::vector<std::pair<std::string, std::string>> inputs() const;

 private:
  Node root_;
  std::string text_;
  std::filesystem::path folder_;
  std::string file_name_;
  bool changed_ = false;
  bool code_page_guessed_ = false;
};

/// "holder.segments[2].bore" as it is declared: "holder.segments.bore".
[[nodiscard]] std::string declared_path(std::string_view path);

}  // namespace holdfast::io
