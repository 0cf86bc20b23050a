#pragma once

#include <optional>

#include "formats/io/input_file.hpp"
#include "lib/strip/lift.hpp"

namespace orthoweave {

/// What the flags say of the target or of the query.
struct LiftSide {
    std::string role;
    std::string map_path;
    bool chunk_names = false;
    std::string original_path;

    bool is_lifted() const { return !map_path.empty() || chunk_names; }
};

/// `first_base` is what the names of chunks count from, if the user has said.
Lift plan_lift(const LiftSide& side, const std::shared_ptr<const Genome>& genome,
               std::optional<Position> first_base, const Warn& warn);

}  // namespace orthoweave
