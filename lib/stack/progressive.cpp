#include "lib/stack/progressive.hpp"

#include "lib/stack/sisters.hpp"

namespace orthoweave {

TrackColumns align_tracks(std::span<const Track> tracks, std::span<const std::string> species,
                          const Tree& tree, const StackOptions& options) {
    const auto species_of = [&](const Tree::Node& leaf) -> std::size_t {
        return std::ranges::find(species, leaf.name) - species.begin();
    };
    std::vector<Ancestor> ancestors(tree.nodes.size());
    std::vector<std::vector<Place>> column_of(
        tree.nodes.size());  // in the parent, and in the end in the root
    for (std::size_t node = 0; node < tree.nodes.size(); ++node) {
        const std::vector<std::size_t>& children = tree.nodes[node].children;
        if (children.empty()) {
            const std::size_t leaf = species_of(tree.nodes[node]);
            ancestors[node] = Ancestor::of_leaf(tracks[leaf], leaf == 0);
            continue;
        }
        const Ancestor first = std::move(ancestors[children[0]]);
        const Ancestor second = std::move(ancestors[children[1]]);
        MergedAncestor merged = merge_ancestors(
            {&first, &second}, {*tree.nodes[children[0]].length, *tree.nodes[children[1]].length},
            options.refines ? align_sisters(first, second, options.min_confidence)
                            : pairs_by_guide(first, second));
        ancestors[node] = std::move(merged.ancestor);
        for (const int side : {0, 1}) column_of[children[side]] = std::move(merged.column_of[side]);
    }

    TrackColumns aligned{static_cast<Place>(ancestors.back().columns.size()),
                         std::vector<std::vector<Place>>(tracks.size())};
    for (std::size_t node = tree.root(); node-- > 0;) {
        for (const std::size_t child : tree.nodes[node].children) {
            for (Place& column : column_of[child]) column = column_of[node][column];
        }
        if (tree.nodes[node].children.empty())
            aligned.of_letters[species_of(tree.nodes[node])] = std::move(column_of[node]);
    }
    return aligned;
}

}  // namespace orthoweave
