#include "lib/measure/simplify.hpp"

namespace orthoweave {

std::vector<Stroke> strokes_of(std::span<const Block> blocks, const Rectangle& window, Position tolerance) {
    std::vector<Stroke> strokes;
    for (const Block& block : blocks) {
        const Position diagonal = block.begin().diagonal();
        const Interval shown =
            intersection(intersection(block.target_span(), window.target), shifted(window.query, diagonal));
        if (shown.empty()) continue;
        const bool continues = !strokes.empty() &&
                               std::abs(diagonal - strokes.back().from.diagonal()) <= tolerance &&
                               shown.begin - strokes.back().to.target <= tolerance;
        if (!continues) strokes.push_back({{shown.begin, shown.begin - diagonal}});
        strokes.back().to = {shown.end, shown.end - diagonal};
    }
    return strokes;
}

std::vector<Dash> dashes_of(std::span<const Block> blocks, Strand strand, const SpanLetters& letters,
                            Position resolution) {
    std::vector<Dash> dashes;
    for (const Block& block : blocks) {
        if (dashes.empty() || block.end().target - dashes.back().span.begin > resolution)
            dashes.push_back({.span = block.target_span(), .strand = strand});
        Dash& dash = dashes.back();
        dash.span.end = block.end().target;
        dash.pairs += block.length;
        dash.matches += count_matches({&block, 1}, letters);
    }
    return dashes;
}

}  // namespace orthoweave
