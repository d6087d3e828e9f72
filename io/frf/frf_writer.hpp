#pragma once

#include <filesystem>
#include <string>

#include "io/frf/frf_file.hpp"

// Every format is written as a receptance in m/N, and says so.
namespace holdfast::io {

/// frequency_hz,real_m_per_n,imag_m_per_n and, if there is one, coherence.
[[nodiscard]] std::string frf_csv(const rcsa::Frf& frf, const std::vector<double>& coherence = {});

/// Datasets 164 and 58 in double precision, and a second 58 for the coherence if there is one.
[[nodiscard]] std::string frf_uff(const MeasuredFrf& measured);

/// The format that the ending of `path` names: .csv, .uff, .unv, .frf or .mat. Throws InputError for another.
[[nodiscard]] std::string frf_bytes(const MeasuredFrf& measured, const std::filesystem::path& path);

}  // namespace holdfast::io
