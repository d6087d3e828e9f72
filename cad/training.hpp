#pragma once

#include "cad/classifier.hpp"

namespace holdfast::cad {

/// Contours at 40 even heights of a tool that runs towards its tip. Holes are channels, and all else has the
/// label in its solid's name. Throws InputError if a name holds none.
[[nodiscard]] std::vector<Example> examples_of(const Stack& stack, std::size_t tool);

/// Pearson's test of whether a feature, in ten equally filled bins, is independent of the label.
struct FeatureTest {
  double chi_square = 0;
  double p_value = 1;

  [[nodiscard]] bool selected() const { return p_value <= 0.05; }
};

[[nodiscard]] FeatureTest test_feature(const std::vector<Example>& examples, std::size_t feature);

/// counts[true label][given label]
struct Confusion {
  std::array<std::array<std::size_t, 4>, 4> counts{};

  void add(const Classifier& classifier, const std::vector<Example>& examples);
  /// The share of a label's contours that got it; nothing if there were none.
  [[nodiscard]] std::optional<double> recall(std::size_t label) const;
  /// The share of those that got a label that deserved it.
  [[nodiscard]] std::optional<double> precision(std::size_t label) const;
};

struct Training {
  Classifier classifier;
  std::vector<FeatureTest> tests;  ///< Per feature.
  double cost = 0;
  std::size_t trained_tools = 0;
  std::size_t held_out_tools = 0;
  Confusion held_out;
};

inline constexpr std::size_t fewest_training_tools = 5;
inline constexpr std::size_t most_training_tools = 1000;

/// Every fifth tool is kept out of all training and only judges the result. The rest are balanced, their
/// features selected and scaled, and the kernel tuned by five-fold validation over whole tools. The same
/// examples always give the same classifier.
[[nodiscard]] Training train(const std::vector<Example>& examples);

}  // namespace holdfast::cad
