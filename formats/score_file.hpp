#pragma once

#include <functional>
#include <string>

#include "formats/header.hpp"
#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/scoring.hpp"

namespace orthoweave {

/// Throws an `Error` if a value does not suit its setting.
using SettingCheck = std::function<void(const std::string& name, const std::string& value)>;

/// Reads a score file of lastz, BLASTZ or UCSC: the matrix, and the other parameters that it sets.
Settings read_score_file(const std::string& path, const SettingCheck& check, const Warn& warn);

struct SearchLimits {
    Score x_drop;
    Score y_drop;
    Score hsp_threshold;
    Score gapped_threshold;
};

/// The refinements, and any `further` settings, go into lines that lastz takes for comments.
void write_score_file(const Scoring& scoring, const SearchLimits& limits,
                      std::span<const std::string> comments, OutputFile& file, const Settings& further = {});

}  // namespace orthoweave
