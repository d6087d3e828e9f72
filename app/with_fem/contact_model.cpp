#include "app/contact_model.hpp"

#include <fmt/format.h>

#include "app/with_fem/analysis_summary.hpp"
#include "app/with_fem/contact_pictures.hpp"
#include "io/case/extraction_section.hpp"
#include "io/case/fit_section.hpp"
#include "io/case/geometry_section.hpp"
#include "io/joint_file.hpp"
#include "io/report/joint_plots.hpp"
#include "model/errors.hpp"
#include "model/units.hpp"

namespace holdfast::app {
namespace {

/// One fit of the case's geometry, solved.
struct SolvedFit {
  std::string name;
  Fit fit;
  extract::JointAnalysis analysis;
  io::Json summary;
};

SolvedFit solve_fit(const std::string& name, const fem::ElasticModel& model, const Geometry& geometry,
                    const Fit& fit, const ExtractionOptions& options, Diagnostics& diagnostics) {
  SolvedFit solved{name, fit, extract::analyse_joint(model, geometry, fit, options, diagnostics)};
  solved.summary = analysis_summary(solved.analysis, geometry, diagnostics);
  return solved;
}

/// An end of the tolerance band. Its errors and warnings say which.
SolvedFit solve_limit_fit(const std::string& name, double interference, const fem::ElasticModel& model,
                          const Geometry& geometry, Fit fit, const ExtractionOptions& options,
                          Diagnostics& diagnostics) {
  fit.radial_interference = interference;
  const std::string prefix = fmt::format("{} fit ({} radial): ", name, format_quantity(interference, "um"));
  diagnostics.progress(prefix + "solving");
  Diagnostics own;
  try {
    SolvedFit solved = solve_fit(name, model, geometry, fit, options, own);
    for (const std::string& warning : own.warnings()) diagnostics.warn(prefix + warning);
    return solved;
  } catch (const InputError& error) {
    throw InputError(prefix + error.what());
  } catch (const ConvergenceError& error) {
    throw ConvergenceError(prefix + error.what());
  }
}

void add_sections(io::report::Report& report, const SolvedFit& nominal, const io::report::Table& strength) {
  const extract::JointAnalysis& analysis = nominal.analysis;
  report.sections.push_back(
      {.title = "Contact and strength",
       .note = "Pressure and stress are singular at the ends of the contact, so stresses are averaged "
               "over a quarter of the shank's diameter. A node at its friction limit counts as slipping.",
       .tables = {strength},
       .plots = contact_plots(analysis)});
  if (!analysis.cycles.empty()) {
    report.sections.push_back(
        {.title = "Load cycles",
         .note = "Quasi-static cycles of a tip force in the 3D model, once the loop repeats itself. "
                 "The loss factor is friction's alone, for the whole clamped assembly.",
         .tables = {cycle_table(nominal.summary)},
         .plots = loop_plots(analysis)});
  }
  report.sections.push_back(
      io::report::joint_section(analysis.joint, analysis.reference.frequencies.front()));
  if (analysis.published) report.sections.back().plots = published_plots(*analysis.published);
  report.sections.push_back(
      {.title = "Beam model against 3D model",
       .note =
           "Both clamped at the base and stuck: the error of reducing the joint to springs between beams.",
       .tables = {reference_table(nominal.summary)}});
}

void add_joint_files(io::FileSet& files, const std::vector<SolvedFit>& fits, const Geometry& geometry,
                     const io::Case& input) {
  rcsa::JointTable table;
  if (fits.size() > 1) table.axes.push_back({"fit.radial_interference", "um"});
  for (const SolvedFit& solved : fits) {
    if (fits.size() > 1) table.axes.front().values.push_back(solved.fit.radial_interference);
    table.entries.push_back({rcsa::joint_conditions(geometry, solved.fit), solved.analysis.joint});
  }
  files["joint.h5"] = io::joint_table_hdf5(table, input.text());
  files["joint.csv"] = io::joint_table_csv(table);
}

}  // namespace

rcsa::Joint solve_contact_model(const io::Case& input, Outcome& outcome, Diagnostics& diagnostics) {
  const Geometry geometry = io::read_geometry(input);
  const Fit fit = io::read_fit(input, geometry);
  const std::optional<Interval> band = io::read_interference_band(input, geometry);
  const ExtractionOptions options = io::read_extraction_options(input, geometry);
  diagnostics.progress("Meshing and factorising");
  const auto model = extract::elastic_model(geometry, options);
  diagnostics.progress(fmt::format("Reduced {} unknowns to {} contact nodes", model->unknowns(),
                                   model->response().interface.size()));

  std::vector<SolvedFit> fits{solve_fit("Nominal", *model, geometry, fit, options, diagnostics)};
  if (band) {
    fits.insert(fits.begin(),
                solve_limit_fit("Loosest", band->from, *model, geometry, fit, options, diagnostics));
    fits.push_back(solve_limit_fit("Tightest", band->to, *model, geometry, fit, options, diagnostics));
  }
  const SolvedFit& nominal = fits[fits.size() / 2];
  outcome.summary.update(nominal.summary);
  std::vector<std::pair<std::string, io::Json>> columns;
  for (const SolvedFit& solved : fits) {
    columns.emplace_back(solved.name, io::Json{{"radial_interference", solved.fit.radial_interference}});
    columns.back().second.update(solved.summary);
  }
  if (band)
    outcome.summary["tolerance"] = {{"loosest", columns.front().second}, {"tightest", columns.back().second}};
  add_sections(outcome.report, nominal, strength_table(columns));
  add_joint_files(outcome.files, fits, geometry, input);
  outcome.files["contact.vtu"] = contact_vtu(nominal.analysis);
  return nominal.analysis.joint;
}

}  // namespace holdfast::app
