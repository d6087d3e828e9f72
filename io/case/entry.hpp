#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "io/case/schema.hpp"

namespace holdfast::io {

/// A place in a case, given or not. Reading it applies its declaration: unit, range, choices and default.
/// Every failure is an InputError with file, line, key, value and rule. It must not outlive its Case.
class Entry {
 public:
  Entry(const Node& root, std::filesystem::path folder);

  /// A member of this table. "a.b" goes down two levels.
  [[nodiscard]] Entry operator[](std::string_view name) const;
  /// The same value, read by the declaration of another key, for values that stand in for that key.
  [[nodiscard]] Entry declared_as(std::string path) const;

  [[nodiscard]] bool present() const { return node_ != nullptr; }
  [[nodiscard]] bool is(Node::Kind kind) const { return present() && node_->kind == kind; }
  [[nodiscard]] const Node& node() const;
  /// Its path as users write it: "holder.segments[2].bore".
  [[nodiscard]] const std::string& name() const { return shown_path_; }

  /// In SI units.
  [[nodiscard]] double number() const;
  [[nodiscard]] std::optional<double> optional_number() const;
  [[nodiscard]] int integer() const;
  [[nodiscard]] bool flag() const;
  [[nodiscard]] std::string text() const;
  /// One of the declared choices, in lower case.
  [[nodiscard]] std::string choice() const;
  /// Relative to the case file; one given by --set may also be relative to the working directory.
  [[nodiscard]] std::filesystem::path path() const;

  /// The items of a list. A single value is a list of one, and an absent one is its default or empty.
  [[nodiscard]] std::vector<Entry> items(std::size_t most) const;
  /// The members of a table.
  [[nodiscard]] std::vector<Entry> members() const;
  /// One value, a list, or a range { from, to, count } or { from, to, step }. Declare the key `open`.
  [[nodiscard]] std::vector<double> numbers(std::size_t most) const;

  /// Throws "file:line: key = value <rule>".
  [[noreturn]] void fail(const std::string& rule) const;

 private:
  [[nodiscard]] const Key& key() const;
  /// The given value, or else the default.
  [[nodiscard]] Node value() const;
  [[nodiscard]] Entry child(const Node* node, std::string declared_path, std::string shown_path) const;
  [[nodiscard]] std::vector<double> range(std::size_t most) const;

  const Node* node_;
  std::string declared_path_;
  std::string shown_path_;
  std::string origin_;  ///< Of the value or, if it is absent, of the nearest table that is there.
  std::filesystem::path folder_;
};

/// Of two keys that say the same thing, the one that counts: the only one given, or the one set over the
/// file. Throws if both or neither are given.
[[nodiscard]] Entry either(const Entry& first, const Entry& second);

}  // namespace holdfast::io
