#pragma once

#include "cad/features.hpp"
#include "cad/sliced_model.hpp"

namespace holdfast::cad {

struct Verdict {
  Label label = Label::body;
  bool sure = false;  ///< It wins every duel clearly, and the contour is like those of the training.
};

/// A feature that the classifier uses, and what turns it into a z-score.
struct ScaledFeature {
  std::size_t index = 0;  ///< Into Features.
  double mean = 0;
  double deviation = 1;
};

/// A support-vector machine with a Gaussian kernel, in libsvm's one-against-one layout.
struct Classifier {
  std::vector<ScaledFeature> features;
  double gamma = 0;
  std::vector<Label> labels;
  std::vector<int> vector_counts;                 ///< Per label; the vectors are in that order.
  std::vector<std::vector<double>> vectors;       ///< As z-scores.
  std::vector<std::vector<double>> coefficients;  ///< One row fewer than labels, one column per vector.
  std::vector<double> offsets;                    ///< Per pair of labels.

  [[nodiscard]] std::vector<double> z_scores(const Features& given) const;
  [[nodiscard]] Verdict classify(const Features& given) const;
  /// Whether the sizes of the members fit each other, which classify relies on.
  [[nodiscard]] bool consistent() const;
};

struct Example {
  Features features;
  Label label = Label::body;
  std::size_t tool = 0;
};

/// Trains with libsvm. `cost` is its C. The examples need at least two labels.
[[nodiscard]] Classifier fit_classifier(const std::vector<Example>& examples,
                                        std::vector<ScaledFeature> features, double cost, double gamma);

}  // namespace holdfast::cad
