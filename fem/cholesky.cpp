#include "fem/cholesky.hpp"

#include <mutex>
#include <numeric>
#include <span>
#include <stdexcept>

#include <cholmod.h>

#include "fem/condensation.hpp"
#include "holdfast/errors.hpp"

namespace holdfast::fem {

/// CHOLMOD's workspace, which serves one thread, and a factor that was made in it.
struct Cholmod {
  Cholmod() {
    cholmod_l_start(&common);
    common.print = 0;
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;
  ~Cholmod() {
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_finish(&common);
  }

  void check() const {
    if (common.status == CHOLMOD_OUT_OF_MEMORY || common.status == CHOLMOD_TOO_LARGE) throw std::bad_alloc();
    if (common.status < 0)
      throw std::runtime_error("CHOLMOD failed with error " + std::to_string(common.status));
  }

  cholmod_common common{};
  cholmod_factor* factor = nullptr;
};

namespace {

using LowerTriangle = Eigen::SparseMatrix<double, Eigen::ColMajor, SuiteSparse_long>;

cholmod_sparse cholmod_view(LowerTriangle& matrix) {
  return {.nrow = static_cast<std::size_t>(matrix.rows()),
          .ncol = static_cast<std::size_t>(matrix.cols()),
          .nzmax = static_cast<std::size_t>(matrix.nonZeros()),
          .p = matrix.outerIndexPtr(),
          .i = matrix.innerIndexPtr(),
          .x = matrix.valuePtr(),
          .stype = -1,
          .itype = CHOLMOD_LONG,
          .xtype = CHOLMOD_REAL,
          .dtype = CHOLMOD_DOUBLE,
          .sorted = 0,
          .packed = 1};
}

/// The lower triangle of the free unknowns, each of which goes to its place; a fixed one has none.
LowerTriangle permuted(const Eigen::Ref<const SparseMatrix>& upper, const std::vector<Eigen::Index>& places,
                       Eigen::Index size) {
  const auto for_each_entry = [&](const auto& visit) {
    for (Eigen::Index row = 0; row < upper.rows(); ++row) {
      for (Eigen::Ref<const SparseMatrix>::InnerIterator entry(upper, row); entry; ++entry) {
        const auto [column, below] = std::minmax(places[row], places[entry.col()]);
        if (column >= 0 && entry.col() >= row) visit(below, column, entry.value());
      }
    }
  };
  LowerTriangle lower(size, size);
  SuiteSparse_long* const starts = lower.outerIndexPtr();
  for_each_entry([&](Eigen::Index, Eigen::Index column, double) { ++starts[column + 1]; });
  std::partial_sum(starts, starts + size + 1, starts);
  lower.resizeNonZeros(starts[size]);
  std::vector<SuiteSparse_long> ends(starts, starts + size);
  for_each_entry([&](Eigen::Index row, Eigen::Index column, double value) {
    lower.innerIndexPtr()[ends[column]] = row;
    lower.valuePtr()[ends[column]++] = value;
  });
  return lower;
}

/// Orders the nodes, whose graph has a ninth of the unknowns' edges.
std::vector<Eigen::Index> elimination_order(const Eigen::Ref<const SparseMatrix>& upper,
                                            const std::vector<bool>& fixed) {
  const Eigen::Index nodes = upper.rows() / 3;
  const auto is_held = [&](Eigen::Index node) {
    return fixed[3 * node] && fixed[3 * node + 1] && fixed[3 * node + 2];
  };
  LowerTriangle graph(nodes, nodes);
  for (Eigen::Index node = 0; node < nodes; ++node) {
    graph.startVec(node);
    Eigen::Index last = node;
    graph.insertBack(node, node) = 1;
    for (Eigen::Ref<const SparseMatrix>::InnerIterator entry(upper, 3 * node); entry; ++entry) {
      if (entry.col() / 3 <= last || is_held(node) || is_held(entry.col() / 3)) continue;
      last = entry.col() / 3;
      graph.insertBack(last, node) = 1;
    }
  }
  graph.finalize();

  Cholmod analysis;
  // Nested dissection pays for itself in a solid, whose nodes have twice as many neighbours as a meridian's.
  analysis.common.nmethods = 1;
  analysis.common.method[0].ordering = graph.nonZeros() > 16 * nodes ? CHOLMOD_METIS : CHOLMOD_AMD;
  analysis.common.supernodal = CHOLMOD_SIMPLICIAL;
  {
    static std::mutex metis_mutex;  // It draws on one random generator for all threads.
    const std::scoped_lock lock(metis_mutex);
    cholmod_sparse view = cholmod_view(graph);
    analysis.factor = cholmod_l_analyze(&view, &analysis.common);
  }
  analysis.check();
  std::vector<Eigen::Index> order;
  for (const Eigen::Index node :
       std::span(static_cast<const SuiteSparse_long*>(analysis.factor->Perm), nodes)) {
    for (const Eigen::Index unknown : {3 * node, 3 * node + 1, 3 * node + 2}) {
      if (!fixed[unknown]) order.push_back(unknown);
    }
  }
  return order;
}

std::vector<Eigen::Index> places_in(const std::vector<Eigen::Index>& order, Eigen::Index unknowns) {
  std::vector<Eigen::Index> places(unknowns, -1);
  for (Eigen::Index place = 0; place < std::ssize(order); ++place) places[order[place]] = place;
  return places;
}

}  // namespace

SparseCholesky::SparseCholesky(const Eigen::Ref<const SparseMatrix>& stiffness,
                               const std::vector<bool>& fixed)
    : order_(elimination_order(stiffness, fixed)), factor_(std::make_unique<Cholmod>()) {
  // A lower triangle that is in order already is the one form that CHOLMOD does not copy.
  LowerTriangle lower = permuted(stiffness, places_in(order_, stiffness.rows()), std::ssize(order_));
  cholmod_sparse view = cholmod_view(lower);
  cholmod_common& common = factor_->common;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_NATURAL;
  common.postorder = 0;
  common.supernodal = CHOLMOD_SUPERNODAL;
  factor_->factor = cholmod_l_analyze(&view, &common);
  factor_->check();
  cholmod_l_factorize(&view, factor_->factor, &common);
  factor_->check();
  if (common.status == CHOLMOD_NOT_POSDEF) {
    throw ConvergenceError(
        "the stiffness matrix could not be factorised: part of the model is held by nothing, or the "
        "moduli differ too much");
  }
  cholmod_l_free_work(&common);
}

SparseCholesky::~SparseCholesky() = default;

Eigen::MatrixXd SparseCholesky::solve(const Eigen::MatrixXd& loads) const {
  Eigen::MatrixXd values = loads(order_, Eigen::all);
  Eigen::VectorXd scratch(loads.cols() * static_cast<Eigen::Index>(factor_->factor->maxesize));
  const auto dense_view = [](auto& matrix) {
    const auto rows = static_cast<std::size_t>(matrix.rows());
    return cholmod_dense{rows,
                         static_cast<std::size_t>(matrix.cols()),
                         static_cast<std::size_t>(matrix.size()),
                         rows,
                         matrix.data(),
                         nullptr,
                         CHOLMOD_REAL,
                         CHOLMOD_DOUBLE};
  };
  cholmod_dense right = dense_view(values);
  cholmod_dense work = dense_view(scratch);
  Cholmod own;
  cholmod_l_super_lsolve(factor_->factor, &right, &work, &own.common);
  own.check();
  cholmod_l_super_ltsolve(factor_->factor, &right, &work, &own.common);
  if (!values.allFinite())
    throw ConvergenceError("the elastic solution is not finite; check the sizes and the moduli");
  Eigen::MatrixXd solutions = Eigen::MatrixXd::Zero(loads.rows(), loads.cols());
  solutions(order_, Eigen::all) = values;
  return solutions;
}

Eigen::MatrixXd SparseCholesky::flexibility(const Eigen::SparseMatrix<double>& patterns) const {
  const cholmod_factor& factor = *factor_->factor;
  const auto integers = [](const void* array) { return static_cast<const SuiteSparse_long*>(array); };
  std::vector<Supernode> supernodes;
  for (std::size_t index = 0; index < factor.nsuper; ++index) {
    supernodes.push_back({integers(factor.super)[index + 1] - integers(factor.super)[index],
                          {integers(factor.s) + integers(factor.pi)[index],
                           integers(factor.s) + integers(factor.pi)[index + 1]},
                          static_cast<const double*>(factor.x) + integers(factor.px)[index]});
  }
  const std::vector<Eigen::Index> places = places_in(order_, patterns.rows());
  std::vector<PatternEntry> entries;
  for (Eigen::Index pattern = 0; pattern < patterns.cols(); ++pattern) {
    for (Eigen::SparseMatrix<double>::InnerIterator entry(patterns, pattern); entry; ++entry) {
      if (places[entry.row()] >= 0) entries.push_back({places[entry.row()], pattern, entry.value()});
    }
  }
  return condensed(supernodes, std::move(entries), patterns.cols());
}

}  // namespace holdfast::fem
