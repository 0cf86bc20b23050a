#include "lib/stack/stack.hpp"

#include "lib/core/parallel.hpp"
#include "lib/stack/adjacency.hpp"
#include "lib/stack/blocks.hpp"
#include "lib/stack/guide_tree.hpp"

namespace orthoweave {
namespace {

struct StackedWindow {
    Position length;
    Position covered_twice;
    std::vector<MultipleBlock> blocks;
};

}  // namespace

Position stack_alignments(const GenomeSet& genomes, const Tree& tree, const StackOptions& options,
                          const Context& context, Source<Alignment> alignments,
                          const Sink<MultipleBlock>& sink) {
    using Pipeline = OrderedPipeline<StackWindow, StackedWindow>;
    const std::vector<std::string> species = genomes.names();
    const Tree guide = rerooted_in_the_middle(tree, species);
    WindowCutter cutter(genomes, std::move(alignments));
    AdjacencyMarker marker(sink);
    Position total = 1;
    for (const GenomeSet::Record& record : genomes.reference_records) total += record.length;
    Position done = 0;
    Position covered_twice = 0;

    const auto align = [&](const StackWindow& window, int /*worker*/, const Pipeline::Emit& emit) {
        const WindowTracks found = tracks_of(window, genomes);
        emit({window.span.length(), found.covered_twice,
              blocks_of(found.tracks, align_tracks(found.tracks, species, guide, options))});
    };
    const auto write = [&](StackedWindow& window, int /*worker*/) {
        for (MultipleBlock& block : window.blocks) marker.add(std::move(block));
        covered_twice += window.covered_twice;
        context.progress(static_cast<double>(done += window.length) / static_cast<double>(total));
    };
    Pipeline::run(context.threads, std::size_t{2} * context.threads,
                  {[&] { return cutter.next(); }, align, write});
    marker.finish();
    return covered_twice;
}

}  // namespace orthoweave
