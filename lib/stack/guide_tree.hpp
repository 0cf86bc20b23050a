#pragma once

#include <span>

#include "lib/core/tree.hpp"
#include "lib/stack/distances.hpp"

// The tree along which genomes are aligned. In what these functions give, the leaves are just the named
// species, every other node has two children, and every branch but the root's has a length.

namespace orthoweave {

/// By neighbour joining, with the root in the middle of the longest path.
Tree estimate_tree(std::span<const std::string> species, const Distances& distances);

/// The same tree with its root there. The most distant clades are then aligned last, to the best-known
/// ancestor.
Tree rerooted_in_the_middle(const Tree& tree, std::span<const std::string> species);

struct FittedTree {
    Tree tree;
    std::vector<std::string> added;  // the species that the given tree lacked
};

/// Drops the other leaves from a tree, and places the species that it lacks by their distances. Branches with
/// no length get one from the distances too. Names match in any case. Throws an `Error` if none matches, or
/// one twice.
FittedTree fit_tree(const Tree& given, std::span<const std::string> species, const Distances& distances);

}  // namespace orthoweave
