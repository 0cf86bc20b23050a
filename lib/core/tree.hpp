#pragma once

#include <optional>
#include <string>
#include <vector>

namespace orthoweave {

/// A rooted tree of species. Each node comes after its children, so the root is the last.
struct Tree {
    struct Node {
        std::string name;                   // of a leaf
        std::optional<double> length;       // of the branch above it, in substitutions a site
        std::vector<std::size_t> children;  // none for a leaf
    };

    std::vector<Node> nodes;

    std::size_t root() const { return nodes.size() - 1; }
    std::size_t add(Node node) {
        nodes.push_back(std::move(node));
        return root();
    }
};

}  // namespace orthoweave
