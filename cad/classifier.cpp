#include "cad/classifier.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <numeric>

#include <libsvm/svm.h>

namespace holdfast::cad {
namespace {

constexpr double clear_margin = 0.3;  ///< The support vectors lie at 1.
constexpr double strange_z_score = 6;

}  // namespace

std::vector<double> Classifier::z_scores(const Features& given) const {
  std::vector<double> scores;
  scores.reserve(features.size());
  for (const ScaledFeature& feature : features)
    scores.push_back((given[feature.index] - feature.mean) / feature.deviation);
  return scores;
}

Verdict Classifier::classify(const Features& given) const {
  const std::vector<double> scores = z_scores(given);
  const std::size_t count = labels.size();
  // sums[i][j] is what the vectors of label i add to its duel with label j.
  std::array<std::array<double, 4>, 4> sums{};
  std::size_t vector = 0;
  for (std::size_t own = 0; own < count; ++own) {
    for (int taken = 0; taken < vector_counts[own]; ++taken, ++vector) {
      const double distance =
          std::transform_reduce(scores.begin(), scores.end(), vectors[vector].begin(), 0.0, std::plus(),
                                [](double a, double b) { return (a - b) * (a - b); });
      const double kernel = std::exp(-gamma * distance);
      for (std::size_t row = 0; row + 1 < count; ++row)
        sums[own][row < own ? row : row + 1] += coefficients[row][vector] * kernel;
    }
  }
  std::vector<double> worst_margin(count, HUGE_VAL);
  for (std::size_t first = 0, pair = 0; first < count; ++first) {
    for (std::size_t second = first + 1; second < count; ++second, ++pair) {
      const double decision = sums[first][second] + sums[second][first] - offsets[pair];
      worst_margin[first] = std::min(worst_margin[first], decision);
      worst_margin[second] = std::min(worst_margin[second], -decision);
    }
  }
  const auto winner = std::ranges::max_element(worst_margin);
  const bool familiar =
      std::ranges::all_of(scores, [](double score) { return std::abs(score) < strange_z_score; });
  return {labels[winner - worst_margin.begin()], *winner > clear_margin && familiar};
}

bool Classifier::consistent() const {
  const std::size_t count = labels.size();
  const auto sized = [](const auto& rows, std::size_t size) {
    return std::ranges::all_of(rows, [=](const auto& row) { return row.size() == size; });
  };
  const auto usable = [](const ScaledFeature& feature) {
    return feature.index < feature_names().size() && feature.deviation > 0;
  };
  return count >= 2 && count <= label_names().size() && gamma > 0 && std::ranges::all_of(features, usable) &&
         vector_counts.size() == count && std::ranges::min(vector_counts) >= 0 &&
         std::accumulate(vector_counts.begin(), vector_counts.end(), std::size_t{0}) == vectors.size() &&
         sized(vectors, features.size()) && coefficients.size() == count - 1 &&
         sized(coefficients, vectors.size()) && offsets.size() == count * (count - 1) / 2;
}

Classifier fit_classifier(const std::vector<Example>& examples, std::vector<ScaledFeature> features,
                          double cost, double gamma) {
  Classifier result{.features = std::move(features), .gamma = gamma};
  std::vector<std::vector<svm_node>> nodes(examples.size());
  std::vector<svm_node*> rows;
  std::vector<double> targets;
  for (const Example& example : examples) {
    std::vector<svm_node>& row = nodes[rows.size()];
    for (const double score : result.z_scores(example.features))
      row.push_back({static_cast<int>(row.size()) + 1, score});
    row.push_back({-1, 0});
    rows.push_back(row.data());
    targets.push_back(static_cast<int>(example.label));
  }
  [[maybe_unused]] static const bool silenced = (svm_set_print_string_function([](const char*) {}), true);
  const svm_problem problem{static_cast<int>(examples.size()), targets.data(), rows.data()};
  const svm_parameter parameters{.svm_type = C_SVC,
                                 .kernel_type = RBF,
                                 .gamma = gamma,
                                 .cache_size = 50,
                                 .eps = 1e-3,
                                 .C = cost,
                                 .shrinking = 1};
  const std::unique_ptr<svm_model, void (*)(svm_model*)> model(
      svm_train(&problem, &parameters), [](svm_model* owned) { svm_free_and_destroy_model(&owned); });
  const int count = model->nr_class;
  for (int index = 0; index < count; ++index) {
    result.labels.push_back(static_cast<Label>(model->label[index]));
    result.vector_counts.push_back(model->nSV[index]);
    if (index > 0)
      result.coefficients.emplace_back(model->sv_coef[index - 1], model->sv_coef[index - 1] + model->l);
  }
  result.offsets.assign(model->rho, model->rho + count * (count - 1) / 2);
  for (int index = 0; index < model->l; ++index)
    result.vectors.push_back(result.z_scores(examples[model->sv_indices[index] - 1].features));
  return result;
}

}  // namespace holdfast::cad
