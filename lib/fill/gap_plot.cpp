#include "lib/fill/gap_plot.hpp"

#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

std::shared_ptr<const Genome> packed(std::string_view letters) {
    auto genome = std::make_shared<Genome>();
    genome->add_record("gap");
    genome->append(letters);
    return genome;
}

}  // namespace

GapPlot::GapPlot(std::string target, std::string query)
    : letters{{}, std::move(target), std::move(query)},
      genomes{packed(letters.target), packed(letters.query)} {}

IntervalSet masked_runs(std::string_view letters) {
    constexpr Position min_cut = 50;
    const auto is_masked = [](char letter) { return is_lower(letter) || base_code(letter) == not_a_base; };
    IntervalSet cuts;
    for (auto at = letters.begin(); at != letters.end();) {
        const auto begin = std::find_if(at, letters.end(), is_masked);
        at = std::find_if_not(begin, letters.end(), is_masked);
        if (at - begin >= min_cut) cuts.push_back({begin - letters.begin(), at - letters.begin()});
    }
    return cuts;
}

Remainder::Remainder(std::string_view letters, Interval part, std::span<const Interval> cuts)
    : kept_(complement(intersection(overlapping(cuts, part), std::array{part}), part)) {
    for (const Interval span : kept_) {
        starts_.push_back(std::ssize(letters_));
        letters_.append(letters.substr(span.begin, span.length()));
    }
}

Position Remainder::from_whole(Position position) const {
    const auto next = std::ranges::upper_bound(kept_, position, {}, &Interval::end);
    if (next == kept_.end()) return std::ssize(letters_);
    return starts_[next - kept_.begin()] + std::max<Position>(position - next->begin, 0);
}

Interval Remainder::to_whole(Position position) const {
    const auto index = std::ranges::upper_bound(starts_, position) - starts_.begin() - 1;
    return {kept_[index].begin + position - starts_[index], kept_[index].end};
}

std::vector<Block> to_whole(std::span<const Block> blocks, const Remainder& target, const Remainder& query) {
    std::vector<Block> whole;
    for (const Block& block : blocks) {
        for (Position done = 0; done < block.length;) {
            const Interval in_target = target.to_whole(block.target + done);
            const Interval in_query = query.to_whole(block.query + done);
            const Position length = std::min({block.length - done, in_target.length(), in_query.length()});
            append_block(whole, {in_target.begin, in_query.begin, length});
            done += length;
        }
    }
    return whole;
}

}  // namespace orthoweave
