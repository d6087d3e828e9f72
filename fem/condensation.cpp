#include "fem/condensation.hpp"

#include <algorithm>
#include <limits>
#include <utility>

#include <cblas.h>

namespace holdfast::fem {
namespace {

/// Part of the forward solve: a supernode's rows, for a run of patterns.
struct Front {
  const Supernode* supernode = nullptr;
  Eigen::Index first = 0;
  Eigen::MatrixXd values;  ///< A row for each pattern, and a column for each of the supernode's rows.
};

/// Numbers the patterns by their first rows, which makes those below any supernode one run. Returns each
/// pattern's new number.
Eigen::VectorXi renumber(std::vector<PatternEntry>& entries, Eigen::Index count) {
  std::stable_sort(entries.begin(), entries.end(), [](const PatternEntry& first, const PatternEntry& second) {
    return first.row < second.row;
  });
  Eigen::VectorXi numbers = Eigen::VectorXi::Constant(count, -1);
  int next = 0;
  for (PatternEntry& entry : entries) {
    if (numbers(entry.pattern) < 0) numbers(entry.pattern) = next++;
    entry.pattern = numbers(entry.pattern);
  }
  for (int& number : numbers) {
    if (number < 0) number = next++;
  }
  return numbers;
}

/// Adds up the entries in a supernode's own rows, and what its children pass on.
Front gathered(const Supernode& supernode, std::span<const PatternEntry> entries,
               const std::vector<Front>& children) {
  Eigen::Index first = std::numeric_limits<Eigen::Index>::max();
  Eigen::Index end = 0;
  const auto cover = [&](Eigen::Index from, Eigen::Index count) {
    first = std::min(first, from);
    end = std::max(end, from + count);
  };
  for (const PatternEntry& entry : entries) cover(entry.pattern, 1);
  for (const Front& child : children) cover(child.first, child.values.rows());
  Front front{&supernode, first, Eigen::MatrixXd::Zero(end - first, std::ssize(supernode.rows))};
  for (const PatternEntry& entry : entries)
    front.values(entry.pattern - first, entry.row - supernode.rows[0]) += entry.value;
  for (const Front& child : children) {
    Eigen::Index place = 0;
    for (Eigen::Index row = child.supernode->width; row < child.values.cols(); ++row) {
      while (supernode.rows[place] != child.supernode->rows[row]) ++place;
      front.values.col(place).segment(child.first - first, child.values.rows()) += child.values.col(row);
    }
  }
  return front;
}

/// Solves for the supernode's own rows of Y, and adds their products to the lower triangle of `sum`.
void eliminate(Front& front, Eigen::MatrixXd& sum) {
  const double* const factor = front.supernode->values;
  const auto width = static_cast<int>(front.supernode->width);
  const auto height = static_cast<int>(front.values.cols());
  const auto patterns = static_cast<int>(front.values.rows());
  double* const own = front.values.data();
  cblas_dtrsm(CblasColMajor, CblasRight, CblasLower, CblasTrans, CblasNonUnit, patterns, width, 1, factor,
              height, own, patterns);
  if (height > width) {
    cblas_dgemm(CblasColMajor, CblasNoTrans, CblasTrans, patterns, height - width, width, -1, own, patterns,
                factor + width, height, 1, &front.values(0, width), patterns);
  }
  cblas_dsyrk(CblasColMajor, CblasLower, CblasNoTrans, patterns, width, 1, own, patterns, 1,
              &sum(front.first, front.first), static_cast<int>(sum.rows()));
}

}  // namespace

Eigen::MatrixXd condensed(const std::vector<Supernode>& factor, std::vector<PatternEntry> entries,
                          Eigen::Index count) {
  const Eigen::PermutationMatrix<Eigen::Dynamic> numbers(renumber(entries, count));
  std::vector<std::size_t> owners;  // The supernode of each column.
  for (std::size_t index = 0; index < factor.size(); ++index)
    owners.insert(owners.end(), factor[index].width, index);

  Eigen::MatrixXd sum = Eigen::MatrixXd::Zero(count, count);
  std::vector<std::vector<Front>> children(factor.size());
  auto next = entries.begin();
  for (std::size_t index = 0; index < factor.size(); ++index) {
    const auto own = next;
    while (next != entries.end() && owners[next->row] == index) ++next;
    if (own == next && children[index].empty()) continue;
    const Supernode& supernode = factor[index];
    Front front = gathered(supernode, {own, next}, std::exchange(children[index], {}));
    eliminate(front, sum);
    if (std::ssize(supernode.rows) > supernode.width)
      children[owners[supernode.rows[supernode.width]]].push_back(std::move(front));
  }
  for (Eigen::Index row = 0; row < count; ++row)
    sum.row(row).tail(count - row) = sum.col(row).tail(count - row);
  // A product with a permutation is made in place.
  sum = numbers.transpose() * sum;
  sum = sum * numbers;
  return sum;
}

}  // namespace holdfast::fem
