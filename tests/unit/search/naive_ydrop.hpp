#pragma once

#include <set>

#include "lib/gapped/ydrop.hpp"

namespace orthoweave::test {

std::set<Point> vertices_of(std::span<const Block> blocks);

/// What `YDropExtender` must give, from three whole matrices of 64-bit scores. With no drop it is plain
/// dynamic programming. It takes its walls as vertices, and ignores those of the task.
GappedExtension naive_extension(const ExtensionTask& task, const std::set<Point>& walls,
                                const Scoring& scoring, std::optional<Score> y_drop);

}  // namespace orthoweave::test
