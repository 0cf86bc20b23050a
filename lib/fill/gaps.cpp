#include "lib/fill/gaps.hpp"

#include "lib/net/breakers.hpp"

namespace orthoweave {
namespace {

// How far into its flanks the filling of a gap may change a chain.
constexpr Position max_leeway = 300;

/// Walks through the net of one target record.
class GapChooser {
public:
    GapChooser(std::span<const Alignment> chains, const GenomePair& genomes, const FillOptions& options,
               std::vector<ChainGap>& gaps)
        : chains_(chains), genomes_(genomes), options_(options), gaps_(gaps) {}

    void choose(std::span<const NetItem> items, Position length) {
        spaces_ = {{.span = {0, length}}};
        std::vector<const NetItem*> fills;  // round the item, by depth
        for (const NetItem& item : items) {
            const std::size_t depth = item.level / 2;
            spaces_.resize(depth + 1);
            if (item.fill) {
                fills.resize(depth);
                fills.push_back(&item);
                enter_fill(item, spaces_.back());
            } else {
                enter_gap(item, *fills[depth]);
            }
        }
    }

private:
    /// A whole record, or a gap of the net, as far as its fills have been seen.
    struct Space {
        Interval span;                          // from the end of the last strong fill
        std::optional<std::size_t> gap{};       // in `gaps_`, if it is filled
        std::optional<std::size_t> last_end{};  // likewise, the space after the last strong fill
    };

    bool is_strong(const NetItem& fill) const { return *fill.fill->score >= options_.min_score; }

    std::optional<std::size_t> add(const NetItem& fill, const Opening& opening) {
        if (shorter_side(opening.area) < options_.min_gap) return std::nullopt;
        gaps_.push_back(
            {place_of(fill), opening,
             intersection(widened(opening.area.target, max_leeway), hull(fill.span, opening.area.target))});
        return gaps_.size() - 1;
    }

    void enter_gap(const NetItem& gap, const NetItem& fill) {
        Space& space = spaces_.emplace_back(Space{gap.span});
        const Pairing pairing = chains_[place_of(fill)].pairing;
        if (is_strong(fill))
            space.gap = add(fill, {{gap.span, genomes_.on_query_strand(gap.other_span, pairing, "filling")}});
    }

    void enter_fill(const NetItem& fill, Space& space) {
        const Alignment& chain = chains_[place_of(fill)];
        // Breaking into it would make a chain-breaker, or hide an inversion.
        if (space.gap && (chain.score >= options_.breakers.min_broken_score || fill.fill->overlap > 0)) {
            const double needed = static_cast<double>(*fill.fill->score) / options_.breakers.min_ratio;
            gaps_[*space.gap].claims.push_back({fill.span, static_cast<Score>(needed)});
        }
        if (!is_strong(fill)) return;
        if (space.last_end) {
            ChainGap& end = gaps_[*space.last_end];
            end.opening.area.target.end = end.leeway.end = fill.span.begin;
        }
        if (fill.span.begin == chain.begin().target)
            add(fill, {.area = area_between({space.span.begin, 0}, chain.begin()), .open_start = true});
        space.span.begin = fill.span.end;
        const Point limit{space.span.end, (*genomes_.query)[chain.pairing.query].length};
        space.last_end = fill.span.end == chain.end().target
                             ? add(fill, {.area = area_between(chain.end(), limit), .open_end = true})
                             : std::nullopt;
    }

    std::span<const Alignment> chains_;
    const GenomePair& genomes_;
    const FillOptions& options_;
    std::vector<ChainGap>& gaps_;
    std::vector<Space> spaces_;  // round the item, by depth
};

}  // namespace

bool meets_itself(const Rectangle& area, Pairing pairing, const GenomePair& genomes) {
    return pairing.target == pairing.query &&
           area.target.overlaps(genomes.on_query_strand(area.query, pairing, "filling"));
}

std::vector<ChainGap> gaps_to_fill(const Net& net, std::span<const Alignment> chains,
                                   const GenomePair& genomes, const FillOptions& options) {
    std::vector<ChainGap> gaps;
    GapChooser chooser(chains, genomes, options, gaps);
    for (const auto& [record, items] : net) chooser.choose(items, (*genomes.target)[record].length);
    std::erase_if(gaps,
                  [&](const ChainGap& gap) { return shorter_side(gap.opening.area) < options.min_gap; });
    std::ranges::sort(gaps, {},
                      [](const ChainGap& gap) { return std::pair(gap.chain, gap.opening.area.target); });
    for (std::size_t i = 1; i < gaps.size(); ++i) {
        if (gaps[i - 1].chain != gaps[i].chain) continue;
        const Position middle = (gaps[i - 1].opening.area.target.end + gaps[i].opening.area.target.begin) / 2;
        gaps[i - 1].leeway.end = std::min(gaps[i - 1].leeway.end, middle);
        gaps[i].leeway.begin = std::max(gaps[i].leeway.begin, middle);
    }
    return gaps;
}

}  // namespace orthoweave
