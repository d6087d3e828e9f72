#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/report/report.hpp"
#include "model/geometry.hpp"
#include "rcsa/frf.hpp"

namespace holdfast::io::report {

struct LabelledFrf {
  std::string label;
  rcsa::Frf frf;
  Style style = Style::line;
};

/// Magnitudes on a logarithmic axis, over `band` (Hz) or all lines.
[[nodiscard]] Plot magnitude_plot(const std::vector<LabelledFrf>& curves,
                                  const std::optional<Interval>& band = {});

/// Magnitude, real part and imaginary part. The modes are marked on the first curve.
[[nodiscard]] std::vector<Plot> frf_plots(const std::vector<LabelledFrf>& curves,
                                          const std::vector<rcsa::Mode>& modes = {});

[[nodiscard]] Table mode_table(const std::vector<rcsa::Mode>& modes);

}  // namespace holdfast::io::report
