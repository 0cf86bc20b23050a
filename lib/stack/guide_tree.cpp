#include "lib/stack/guide_tree.hpp"

#include <fmt/format.h>

#include <numeric>

#include "lib/core/error.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

constexpr double shortest_branch = 1e-4;

/// A binary tree that can be changed. Its first nodes are the species.
class Clades {
public:
    struct Clade {
        std::optional<double> length{};
        std::vector<std::size_t> children{};
    };

    Clades(std::span<const std::string> species, const Distances& distances)
        : species_(species), distances_(distances), clades_(species.size()) {}

    Clade& operator[](std::size_t clade) { return clades_[clade]; }

    std::size_t join(std::size_t a, std::size_t b) {
        clades_.push_back({std::nullopt, {a, b}});
        return clades_.size() - 1;
    }

    /// From the top of a clade to its leaves, halving the weight at each fork.
    double height(std::size_t clade) const {
        double sum = 0;
        for (const std::size_t child : clades_[clade].children)
            sum += height(child) + clades_[child].length.value_or(0);
        return sum / 2;
    }

    /// Between the leaves of two clades, weighed likewise.
    double distance(std::size_t a, std::size_t b) const {
        if (clades_[a].children.empty()) std::swap(a, b);
        const std::vector<std::size_t>& children = clades_[a].children;
        return children.empty() ? distances_[a][b]
                                : (distance(children[0], b) + distance(children[1], b)) / 2;
    }

    /// Gives lengths to the branches below a clade that have none, as if all leaves were equally far from it.
    void fill_in_lengths(std::size_t clade) {
        const std::vector<std::size_t> children = clades_[clade].children;
        for (const std::size_t child : children) fill_in_lengths(child);
        for (const std::size_t child : children) {
            if (!clades_[child].length)
                clades_[child].length = std::max(distance(children[0], children[1]) / 2 - height(child), 0.0);
        }
    }

    /// Puts a species above the first clade whose halves are closer to each other than either is to it. Gives
    /// the clade's new top.
    std::size_t graft(std::size_t clade, std::size_t species) {
        if (const std::vector<std::size_t> halves = clades_[clade].children; !halves.empty()) {
            const std::size_t nearer = distance(halves[0], species) <= distance(halves[1], species) ? 0 : 1;
            if (distance(halves[nearer], species) < distance(halves[0], halves[1])) {
                const std::size_t top = graft(halves[nearer], species);
                clades_[clade].children[nearer] = top;
                return clade;
            }
        }
        const std::optional<double> above = clades_[clade].length;
        const double apart = std::max(distance(clade, species) - height(clade), 0.0);
        const double lower =
            std::min(std::max(distance(clade, species) / 2 - height(clade), 0.0), above.value_or(apart));
        const std::size_t top = join(clade, species);
        clades_[clade].length = lower;
        clades_[species].length = apart - lower;
        if (above) clades_[top].length = *above - lower;
        return top;
    }

    Tree tree_from(std::size_t root) const {
        Tree tree;
        copy_into(tree, root);
        tree.nodes.back().length.reset();
        return tree;
    }

private:
    std::size_t copy_into(Tree& tree, std::size_t clade) const {
        Tree::Node node{clade < species_.size() ? species_[clade] : "",
                        std::max(clades_[clade].length.value_or(0), shortest_branch)};
        for (const std::size_t child : clades_[clade].children)
            node.children.push_back(copy_into(tree, child));
        return tree.add(std::move(node));
    }

    std::span<const std::string> species_;
    const Distances& distances_;
    std::vector<Clade> clades_;
};

struct Branch {
    std::size_t to;
    double length;
};
/// The branches at each node of a tree with no root. Its first nodes are the species.
using Unrooted = std::vector<std::vector<Branch>>;

void link(Unrooted& tree, std::size_t a, std::size_t b, double length) {
    tree[a].push_back({b, std::max(length, 0.0)});
    tree[b].push_back({a, std::max(length, 0.0)});
}

Unrooted join_neighbours(Distances distances) {
    Unrooted tree(distances.size());
    std::vector<std::size_t> rows(distances.size());  // those still to be joined
    std::iota(rows.begin(), rows.end(), 0);
    std::vector<std::size_t> node_of = rows;
    while (rows.size() > 2) {
        std::vector<double> apartness(distances.size());
        for (const std::size_t a : rows) {
            for (const std::size_t b : rows)
                apartness[a] += distances[a][b] / static_cast<double>(rows.size() - 2);
        }
        const auto merit = [&](std::size_t a, std::size_t b) {
            return apartness[a] + apartness[b] - distances[a][b];
        };
        std::size_t first = rows[0];
        std::size_t second = rows[1];
        for (const std::size_t a : rows) {
            for (const std::size_t b : rows) {
                if (a < b && merit(a, b) > merit(first, second)) std::tie(first, second) = std::pair(a, b);
            }
        }
        const double between = distances[first][second];
        const double to_first =
            std::clamp((between + apartness[first] - apartness[second]) / 2, 0.0, std::max(between, 0.0));
        tree.emplace_back();
        link(tree, node_of[first], tree.size() - 1, to_first);
        link(tree, node_of[second], tree.size() - 1, between - to_first);
        node_of[first] = tree.size() - 1;
        std::erase(rows, second);
        for (const std::size_t other : rows) {
            if (other != first)
                distances[first][other] = distances[other][first] =
                    (distances[first][other] + distances[second][other] - between) / 2;
        }
    }
    link(tree, node_of[rows[0]], node_of[rows[1]], distances[rows[0]][rows[1]]);
    return tree;
}

/// To the furthest leaf from a node, without going back through its neighbour.
double furthest_leaf(const Unrooted& tree, std::size_t node, std::size_t neighbour) {
    double furthest = 0;
    for (const Branch& branch : tree[node]) {
        if (branch.to != neighbour)
            furthest = std::max(furthest, branch.length + furthest_leaf(tree, branch.to, node));
    }
    return furthest;
}

std::size_t hang(const Unrooted& tree, std::size_t node, std::size_t parent, double length, Clades& clades) {
    std::vector<std::size_t> children;
    for (const Branch& branch : tree[node]) {
        if (branch.to != parent) children.push_back(hang(tree, branch.to, node, branch.length, clades));
    }
    const std::size_t clade = children.empty() ? node : clades.join(children[0], children[1]);
    clades[clade].length = length;
    return clade;
}

Tree rooted_in_the_middle(const Unrooted& tree, std::span<const std::string> species) {
    struct Root {
        std::size_t node;
        Branch branch;
        double along;
        double height;
    };
    std::optional<Root> best;
    for (std::size_t node = 0; node < tree.size(); ++node) {
        for (const Branch& branch : tree[node]) {
            const double here = furthest_leaf(tree, node, branch.to);
            const double there = furthest_leaf(tree, branch.to, node);
            const double along = std::clamp((branch.length + there - here) / 2, 0.0, branch.length);
            const double height = std::max(here + along, there + branch.length - along);
            if (!best || height < best->height) best = Root{node, branch, along, height};
        }
    }
    const Distances unneeded;
    Clades clades(species, unneeded);
    const std::size_t near = hang(tree, best->node, best->branch.to, best->along, clades);
    const std::size_t far =
        hang(tree, best->branch.to, best->node, best->branch.length - best->along, clades);
    return clades.tree_from(clades.join(near, far));
}

}  // namespace

Tree estimate_tree(std::span<const std::string> species, const Distances& distances) {
    return rooted_in_the_middle(join_neighbours(distances), species);
}

Tree rerooted_in_the_middle(const Tree& tree, std::span<const std::string> species) {
    Unrooted unrooted(species.size());
    std::vector<std::size_t> node_of;
    for (const Tree::Node& node : tree.nodes) {
        if (node.children.empty()) {
            node_of.push_back(std::ranges::find(species, node.name) - species.begin());
        } else if (&node == &tree.nodes.back()) {
            const std::size_t a = node.children[0];
            const std::size_t b = node.children[1];
            link(unrooted, node_of[a], node_of[b], *tree.nodes[a].length + *tree.nodes[b].length);
        } else {
            node_of.push_back(unrooted.size());
            unrooted.emplace_back();
            for (const std::size_t child : node.children)
                link(unrooted, node_of.back(), node_of[child], *tree.nodes[child].length);
        }
    }
    return rooted_in_the_middle(unrooted, species);
}

FittedTree fit_tree(const Tree& given, std::span<const std::string> species, const Distances& distances) {
    Clades clades(species, distances);
    std::vector<bool> placed(species.size());
    std::vector<std::optional<std::size_t>> clade_of;  // for each node, what is left of it
    for (const Tree::Node& node : given.nodes) {
        std::optional<std::size_t> clade;
        auto named = std::ranges::find(species, node.name);
        if (named == species.end())
            named = std::ranges::find_if(
                species, [&](const std::string& name) { return same_but_for_case(name, node.name); });
        if (node.children.empty() && named != species.end()) {
            clade = named - species.begin();
            if (placed[*clade]) throw Error(fmt::format("the tree has {} twice", excerpt(node.name)));
            placed[*clade] = true;
        }
        std::size_t kept_children = 0;
        for (const std::size_t child : node.children) {
            if (!clade_of[child]) continue;
            if (++kept_children > 2) clades[*clade].length = 0;
            clade = clade ? clades.join(*clade, *clade_of[child]) : *clade_of[child];
        }
        if (clade && kept_children != 1) {
            clades[*clade].length = node.length;
        } else if (clade && clades[*clade].length) {
            *clades[*clade].length += node.length.value_or(0);
        }
        clade_of.push_back(clade);
    }
    if (!clade_of.back())
        throw Error(
            fmt::format("no leaf of the tree is one of the species, which are {}", fmt::join(species, ", ")));

    std::size_t root = *clade_of.back();
    clades[root].length.reset();
    clades.fill_in_lengths(root);
    FittedTree fitted;
    for (std::size_t missing = 0; missing < species.size(); ++missing) {
        if (placed[missing]) continue;
        root = clades.graft(root, missing);
        fitted.added.push_back(species[missing]);
    }
    fitted.tree = clades.tree_from(root);
    return fitted;
}

}  // namespace orthoweave
