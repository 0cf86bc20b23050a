#pragma once

#include "formats/io/input_file.hpp"
#include "lib/core/tree.hpp"

namespace orthoweave {

/// Reads one tree. Names may be quoted, and comments in square brackets and the labels of inner nodes are
/// skipped.
Tree read_newick(InputFile& file);

/// On one line. The names must need no quotes.
std::string newick_text(const Tree& tree);

}  // namespace orthoweave
