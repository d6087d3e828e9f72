#include "cad/training.hpp"

#include <algorithm>
#include <cmath>
#include <set>

#include <boost/math/special_functions/gamma.hpp>
#include <fmt/format.h>

#include "holdfast/errors.hpp"
#include "model/parallel.hpp"

namespace holdfast::cad {
namespace {

constexpr std::size_t label_count = 4;
constexpr std::size_t examples_per_label = 500;
constexpr std::size_t folds = 5;

template <class Test>
std::vector<Example> examples_where(std::vector<Example> examples, const Test& test) {
  std::erase_if(examples, [&](const Example& example) { return !test(example); });
  return examples;
}

/// As many of each label, evenly spread over its examples; a rare label's are repeated.
std::vector<Example> balanced(const std::vector<Example>& examples) {
  std::vector<Example> result;
  for (std::size_t label = 0; label < label_count; ++label) {
    const auto own =
        examples_where(examples, [=](const Example& one) { return one.label == static_cast<Label>(label); });
    for (std::size_t index = 0; index < examples_per_label && !own.empty(); ++index)
      result.push_back(own[index * own.size() / examples_per_label]);
  }
  return result;
}

ScaledFeature scaling_of(const std::vector<Example>& examples, std::size_t feature) {
  const auto count = static_cast<double>(examples.size());
  double mean = 0;
  double variance = 0;
  for (const Example& example : examples) mean += example.features[feature] / count;
  for (const Example& example : examples) variance += std::pow(example.features[feature] - mean, 2) / count;
  return {feature, mean, variance > 0 ? std::sqrt(variance) : 1};
}

bool has_two_labels(const std::vector<Example>& examples) {
  return std::ranges::any_of(examples,
                             [&](const Example& example) { return example.label != examples[0].label; });
}

/// The sum of the labels' recalls, when each tool is judged by a classifier that never saw it.
double validated_score(const std::vector<Example>& examples, const std::vector<ScaledFeature>& features,
                       double cost, double gamma) {
  Confusion confusion;
  for (std::size_t fold = 0; fold < folds; ++fold) {
    const auto in_fold = [=](const Example& example) {
      return (example.tool + example.tool / folds) % folds == fold;
    };
    const std::vector<Example> rest = examples_where(examples, std::not_fn(in_fold));
    if (has_two_labels(rest))
      confusion.add(fit_classifier(rest, features, cost, gamma), examples_where(examples, in_fold));
  }
  double score = 0;
  for (std::size_t label = 0; label < label_count; ++label) score += confusion.recall(label).value_or(0);
  return score;
}

std::size_t tools_in(const std::vector<Example>& examples) {
  std::set<std::size_t> tools;
  for (const Example& example : examples) tools.insert(example.tool);
  return tools.size();
}

}  // namespace

std::vector<Example> examples_of(const Stack& stack, std::size_t tool) {
  constexpr int heights = 40;
  const FeatureMeter meter(stack);
  std::vector<Example> examples;
  for (int height = 0; height < heights; ++height) {
    const Slice& slice = stack.at((height + 0.5) / heights * stack.length());
    for (const Contour& contour : slice.contours) {
      const std::string& solid = stack.solid_names[stack.solid_of_shell[contour.shell]];
      const std::optional<Label> label = label_in(solid);
      if (!label) {
        throw InputError(fmt::format("has a solid named \"{}\"; for training, each name must hold one of: {}",
                                     solid, fmt::join(label_names(), ", ")));
      }
      examples.push_back({meter.measure(slice, contour), contour.hole ? Label::channel : *label, tool});
    }
  }
  return examples;
}

FeatureTest test_feature(const std::vector<Example>& examples, std::size_t feature) {
  constexpr std::size_t bins = 10;
  std::vector<double> sorted;
  sorted.reserve(examples.size());
  for (const Example& example : examples) sorted.push_back(example.features[feature]);
  std::ranges::sort(sorted);
  std::array<std::array<double, label_count>, bins> observed{};
  std::array<double, bins> in_bin{};
  std::array<double, label_count> in_label{};
  for (const Example& example : examples) {
    const auto rank = static_cast<std::size_t>(std::ranges::lower_bound(sorted, example.features[feature]) -
                                               sorted.begin());
    const std::size_t bin = rank * bins / sorted.size();
    const auto label = static_cast<std::size_t>(example.label);
    ++observed[bin][label];
    ++in_bin[bin];
    ++in_label[label];
  }
  FeatureTest test;
  for (std::size_t bin = 0; bin < bins; ++bin) {
    for (std::size_t label = 0; label < label_count; ++label) {
      const double expected = in_bin[bin] * in_label[label] / static_cast<double>(sorted.size());
      if (expected > 0) test.chi_square += std::pow(observed[bin][label] - expected, 2) / expected;
    }
  }
  const auto filled = [](const auto& totals) {
    return std::ranges::count_if(totals, [](double total) { return total > 0; });
  };
  const auto freedom = static_cast<double>((filled(in_bin) - 1) * (filled(in_label) - 1));
  if (freedom > 0) test.p_value = boost::math::gamma_q(freedom / 2, test.chi_square / 2);
  return test;
}

void Confusion::add(const Classifier& classifier, const std::vector<Example>& examples) {
  for (const Example& example : examples)
    ++counts[static_cast<std::size_t>(example.label)]
            [static_cast<std::size_t>(classifier.classify(example.features).label)];
}

std::optional<double> Confusion::recall(std::size_t label) const {
  std::size_t total = 0;
  for (const std::size_t count : counts[label]) total += count;
  if (total == 0) return std::nullopt;
  return static_cast<double>(counts[label][label]) / static_cast<double>(total);
}

std::optional<double> Confusion::precision(std::size_t label) const {
  Confusion transposed;
  for (std::size_t other = 0; other < label_count; ++other)
    transposed.counts[label][other] = counts[other][label];
  return transposed.recall(label);
}

Training train(const std::vector<Example>& examples) {
  const auto is_held_out = [](const Example& example) { return example.tool % 5 == 4; };
  const std::vector<Example> held_out = examples_where(examples, is_held_out);
  const std::vector<Example> kept = examples_where(examples, std::not_fn(is_held_out));
  if (!has_two_labels(kept)) throw InputError("the tools to train on must show at least two labels");
  const std::vector<Example> even = balanced(kept);
  Training training{.trained_tools = tools_in(kept), .held_out_tools = tools_in(held_out)};
  std::vector<ScaledFeature> features;
  for (std::size_t feature = 0; feature < feature_names().size(); ++feature) {
    // Repeated examples would overstate the evidence, so the test sees each once.
    training.tests.push_back(test_feature(kept, feature));
    if (training.tests.back().selected()) features.push_back(scaling_of(even, feature));
  }
  if (features.empty()) throw InputError("no feature tells the labels of these tools apart");
  std::vector<std::array<double, 2>> grid;  // Smoothest first, which wins a tie.
  for (const double gamma : {0.03, 0.1, 0.3}) {
    for (const double cost : {3.0, 30.0, 300.0}) grid.push_back({cost, gamma});
  }
  std::vector<double> scores(grid.size());
  parallel_for(grid.size(), [&](std::size_t index) {
    scores[index] = validated_score(even, features, grid[index][0], grid[index][1]);
  });
  const auto [cost, gamma] = grid[std::ranges::max_element(scores) - scores.begin()];
  training.cost = cost;
  training.classifier = fit_classifier(even, features, cost, gamma);
  training.held_out.add(training.classifier, held_out);
  return training;
}

}  // namespace holdfast::cad
