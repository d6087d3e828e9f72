#include "meshes/step_names.hpp"

#include <algorithm>
#include <charconv>
#include <unordered_map>
#include <utility>

#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "model/words.hpp"

namespace holdfast::meshes {
namespace {

struct StepRecord {
  std::size_t line = 0;
  std::string type;  ///< In lower case; of a compound record, all its types run together.
  std::string first_text;
  std::vector<long> numbers;  ///< Its own, and then those that it refers to.
};

std::vector<StepRecord> step_records(std::string_view text) {
  std::vector<StepRecord> records(1);
  std::size_t line = 1;
  bool had_text = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char letter = text[at];
    const std::size_t start = at;
    if (text.substr(at, 2) == "/*") {
      at = std::min(text.find("*/", at + 2), text.size()) + 1;
    } else if (letter == '\'') {
      // Two quotes in a row are one quote within the text.
      do {
        at = std::min(text.find('\'', at + (at == start ? 1 : 2)), text.size());
      } while (at + 1 < text.size() && text[at + 1] == '\'');
      if (!std::exchange(had_text, true)) records.back().first_text = text.substr(start + 1, at - start - 1);
    } else if (letter == '#') {
      std::from_chars(text.data() + at + 1, text.data() + text.size(), records.back().numbers.emplace_back());
      if (records.back().numbers.size() == 1) records.back().line = line;
    } else if (letter == ';') {
      records.back().type = lower_case(records.back().type);
      if (records.back().type == "endiso") return records;
      records.emplace_back();
      had_text = false;
    } else if (std::isalpha(static_cast<unsigned char>(letter)) != 0 || letter == '_') {
      records.back().type += letter;
    }
    line += static_cast<std::size_t>(std::ranges::count(text.substr(start, at - start + 1), '\n'));
  }
  throw InputError(fmt::format("is cut off at line {}: a STEP file ends with END-ISO-10303-21;", line));
}

}  // namespace

std::vector<StepBody> survey_step(std::string_view text) {
  const std::vector<StepRecord> records = step_records(text);
  std::unordered_map<long, const StepRecord*> by_number;
  for (const StepRecord& record : records) {
    if (!record.numbers.empty()) by_number[record.numbers[0]] = &record;
  }
  std::vector<StepBody> bodies;
  for (const StepRecord& record : records) {
    for (const long number : record.numbers) {
      if (number != 0 && !by_number.contains(number))
        throw InputError(fmt::format("line {}: refers to #{}, which the file lacks", record.line, number));
    }
    const std::string text_given = lower_case(record.first_text);
    if ((text_given.ends_with(".stp") || text_given.ends_with(".step")) &&
        (record.type.starts_with("document_file") || record.type.starts_with("applied_external"))) {
      throw InputError(
          fmt::format("line {}: refers to another file; export the assembly as one file", record.line));
    }
    if (record.type != "manifold_solid_brep" && record.type != "brep_with_voids") continue;
    StepBody& body = bodies.emplace_back();
    body.name = trimmed(replace_all(replace_all(record.first_text, "\n", ""), "''", "'"));
    if (lower_case(body.name) == "none") body.name.clear();
    for (std::size_t index = 1; index < record.numbers.size(); ++index) {
      const StepRecord* shell = by_number[record.numbers[index]];
      if (shell != nullptr && shell->type.starts_with("oriented")) shell = by_number[shell->numbers.back()];
      if (shell != nullptr) body.faces += shell->numbers.size() - 1;
    }
  }
  return bodies;
}

}  // namespace holdfast::meshes
