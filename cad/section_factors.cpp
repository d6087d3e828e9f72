#include "cad/section_factors.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>
#include <Eigen/LU>

namespace holdfast::cad {
namespace {

constexpr int ritz_degree = 11;
constexpr std::size_t ritz_lines = 160;
constexpr double helix_poisson_ratio = 0.25;

/// Entry (a, b) is the integral of x^a y^b over the material, in units of `radius` from `centre`.
Eigen::MatrixXd power_integrals(const Slice& slice, Point centre, double radius) {
  constexpr int size = 2 * ritz_degree + 1;
  Eigen::MatrixXd integrals = Eigen::MatrixXd::Zero(size, size);
  Eigen::VectorXd along(size);
  Eigen::VectorXd across(size);
  scan(slice, ritz_lines, [&](const Strip& strip, const std::vector<std::size_t>& around) {
    if (slice.contours[around.back()].hole) return;
    const Eigen::Array3d base((strip.from - centre.real()) / radius, (strip.to - centre.real()) / radius,
                              (strip.y - centre.imag()) / radius);
    Eigen::Array3d power(base[0], base[1], strip.height / radius);
    for (int exponent = 0; exponent < size; ++exponent, power *= base) {
      along[exponent] = (power[1] - power[0]) / (exponent + 1);
      across[exponent] = power[2];
    }
    integrals.noalias() += along * across.transpose();
  });
  return integrals;
}

/// factor x^a y^b
struct Term {
  Point factor;
  int a = 0;
  int b = 0;
};
using Polynomial = std::vector<Term>;
/// Strains whose squares add up to twice the energy.
using Strains = std::vector<Polynomial>;

Polynomial scaled_sum(std::initializer_list<std::pair<Point, Polynomial>> summands) {
  Polynomial sum;
  for (const auto& [weight, polynomial] : summands) {
    for (const Term& term : polynomial) {
      if (term.factor != 0.0) sum.push_back({weight * term.factor, term.a, term.b});
    }
  }
  return sum;
}

/// The products of all pairs of strain fields, in the lower triangle.
Eigen::MatrixXcd energy_products(const std::vector<Strains>& fields, const Eigen::MatrixXd& integrals) {
  const auto count = static_cast<Eigen::Index>(fields.size());
  Eigen::MatrixXcd products = Eigen::MatrixXcd::Zero(count, count);
  for (Eigen::Index column = 0; column < count; ++column) {
    for (std::size_t strain = 0; strain < fields[column].size(); ++strain) {
      for (const Term& right : fields[column][strain]) {
        for (Eigen::Index row = column; row < count; ++row) {
          for (const Term& left : fields[row][strain])
            products(row, column) +=
                std::conj(left.factor) * right.factor * integrals(left.a + right.a, left.b + right.b);
        }
      }
    }
  }
  return products;
}

/// The least energy of the last field plus any mix of the others: the last pivot of the factorisation.
double least_energy(Eigen::MatrixXcd products) {
  // A little more on the diagonal holds rigid motions, and polynomials that are nearly equal on this shape.
  products.diagonal() =
      products.diagonal() * (1 + 1e-11) + Eigen::VectorXcd::Constant(products.rows(), 1e-15);
  const Eigen::LLT<Eigen::MatrixXcd> factors(products);
  return factors.info() == Eigen::Success
             ? std::norm(factors.matrixLLT()(products.rows() - 1, products.rows() - 1))
             : NAN;
}

Strains elastic_strains(const Polynomial& xx, const Polynomial& yy, const Polynomial& zz,
                        const Strains& shears) {
  const double shear_modulus = 1 / (2 * (1 + helix_poisson_ratio));
  const double lame = std::sqrt(2 * shear_modulus * helix_poisson_ratio / (1 - 2 * helix_poisson_ratio));
  Strains strains = {scaled_sum({{lame, xx}, {lame, yy}, {lame, zz}})};
  for (const Polynomial& normal : {xx, yy, zz})
    strains.push_back(scaled_sum({{std::sqrt(2 * shear_modulus), normal}}));
  for (const Polynomial& shear : shears) strains.push_back(scaled_sum({{std::sqrt(shear_modulus), shear}}));
  return strains;
}

}  // namespace

double shear_coefficient(const Slice& slice) {
  const Point centre = slice.material().centroid();
  double radius = 0;
  for (const Contour& contour : slice.contours) radius = std::max(radius, contour.reach(centre));
  const Eigen::MatrixXd integrals = power_integrals(slice, centre, radius);
  std::vector<std::array<int, 2>> powers;
  for (int a = 0; a <= ritz_degree; ++a) {
    for (int b = a == 0 ? 1 : 0; a + b <= ritz_degree; ++b) powers.push_back({a, b});
  }
  const auto count = static_cast<Eigen::Index>(powers.size());
  Eigen::MatrixXd stiffness(count, count);
  Eigen::MatrixXd loads(count, 2);
  const double area = integrals(0, 0);
  for (Eigen::Index row = 0; row < count; ++row) {
    const auto [a, b] = powers[row];
    loads(row, 0) = integrals(a + 1, b) - integrals(a, b) * integrals(1, 0) / area;
    loads(row, 1) = integrals(a, b + 1) - integrals(a, b) * integrals(0, 1) / area;
    for (Eigen::Index column = 0; column < count; ++column) {
      const auto [c, d] = powers[column];
      stiffness(row, column) = (a * c > 0 ? a * c * integrals(a + c - 2, b + d) : 0) +
                               (b * d > 0 ? b * d * integrals(a + c, b + d - 2) : 0);
    }
  }
  // The rows of x and y hold the second moments, which scale the loads to unit shear forces.
  Eigen::Matrix2d second_moments;
  second_moments << loads.row(ritz_degree), loads.row(0);
  loads = (loads * second_moments.inverse()).eval();
  stiffness.diagonal() *= 1 + 1e-11;
  const double coefficient = 2 / (area * loads.cwiseProduct(stiffness.llt().solve(loads)).sum());
  // Pieces that do not touch in this slice have no coefficient of their own; their neighbours carry them.
  return std::isfinite(coefficient) ? std::clamp(coefficient, 0.2, 1.0) : 0.2;
}

double helix_factor(const Slice& slice, double twist) {
  const double radius = slice.width() / 2;
  const double rate = twist * radius;
  if (std::abs(rate) < 0.02) return 1;
  // In axes that turn with the section, uniform bending and the warping it causes vary as exp(i rate z).
  std::vector<Strains> fields;
  for (int a = 0; a <= ritz_degree; ++a) {
    for (int b = 0; a + b <= ritz_degree; ++b) {
      const Polynomial value = {{1, a, b}};
      const Polynomial by_x = {{a, a - 1, b}};
      const Polynomial by_y = {{b, a, b - 1}};
      const Polynomial by_z = {{Point(0, rate), a, b}, {rate * a, a - 1, b + 1}, {-rate * b, a + 1, b - 1}};
      fields.push_back(elastic_strains(by_x, {}, {}, {by_y, by_z, scaled_sum({{rate, value}})}));
      fields.push_back(elastic_strains({}, by_y, {}, {by_x, scaled_sum({{-rate, value}}), by_z}));
      fields.push_back(elastic_strains({}, {}, by_z, {{}, by_x, by_y}));
    }
  }
  fields.push_back(elastic_strains({}, {}, {{1, 1, 0}, {Point(0, 1), 0, 1}}, Strains(3)));
  const Eigen::MatrixXd integrals = power_integrals(slice, 0, radius);
  const Moments scanned{integrals(0, 0), integrals(1, 0), integrals(0, 1),
                        integrals(2, 0), integrals(0, 2), integrals(1, 1)};
  const double factor = least_energy(energy_products(fields, integrals)) / (2 * scanned.mean_second_moment());
  return factor > 0 ? std::min(factor, 1.0) : 1;
}

}  // namespace holdfast::cad
