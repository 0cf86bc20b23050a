#pragma once

#include "lib/train/fit.hpp"
#include "tools/common/runner.hpp"

namespace orthoweave {

/// The score file of the result. Its comments open with `source`, and then give the evidence and the
/// comparison.
void write_fitted(const FittedScores& fitted, std::vector<std::string> source, OutputFile& file);

/// One sentence for the user: which scores were written, and why.
std::string verdict_of(const FittedScores& fitted);

}  // namespace orthoweave
