#include "lib/genes/exon_aligner.hpp"

#include "lib/genes/codon_table.hpp"

namespace orthoweave {

namespace {

constexpr Position inner_margin = 36;  // how far the alignment may stray from the chain, in bases
constexpr Position end_margin = 120;   // the same near an exon's ends, where a splice site may have moved
constexpr Position most_cells = 50'000'000;
constexpr Position most_cells_of_search = 300'000;  // a larger window is first scanned without gaps
constexpr Position longest_window = 300'000;

/// The query position of a source offset. Where the guide has a gap, it is that of the block on the given
/// side, and beyond the guide's ends it follows the diagonal.
Position along_guide(std::span<const Block> guide, Position offset, Direction side) {
    const auto next = std::partition_point(guide.begin(), guide.end(),
                                           [&](const Block& b) { return b.end().target <= offset; });
    if (next == guide.end()) return offset - guide.back().begin().diagonal();
    if (next == guide.begin() || next->target <= offset) return offset - next->begin().diagonal();
    return side == Direction::left ? std::prev(next)->end().query : next->query;
}

Interval within(Interval row, Interval limits) {
    return {std::clamp(row.begin, limits.begin, limits.end),
            std::clamp(row.end - 1, limits.begin, limits.end) + 1};
}

CodonBand band_round(const CodingExon& exon, std::span<const Block> guide, Interval limits) {
    constexpr Position most_slack = 600;
    const Interval guided{guide.front().target, guide.back().end().target};
    CodonBand band;
    for (Position offset = exon.head; offset <= exon.bases.size(); offset += 3) {
        // An end that the chain does not align may hold indels as long as itself.
        const Position unguided =
            std::max<Position>(offset < guided.begin + end_margin ? guided.begin : 0,
                               offset > guided.end - end_margin ? exon.bases.size() - guided.end : 0);
        const bool is_near_end = offset < guided.begin + end_margin || offset > guided.end - end_margin;
        const Position margin = (is_near_end ? end_margin : inner_margin) + std::min(unguided, most_slack);
        band.push_back(within({along_guide(guide, offset - margin, Direction::left),
                               along_guide(guide, offset + margin, Direction::right) + 1},
                              limits));
    }
    return band;
}

/// Most exons lie in one block of the chain and have kept their signals, and need no search.
std::optional<ExonAlignment> align_unchanged(const CodingExon& exon, const GeneStrand& query, Interval limits,
                                             const GeneticCode& code) {
    const Block& block = exon.guide.front();
    if (block.length != exon.bases.size() || !limits.contains(block.query_span())) return std::nullopt;
    CodonBand band;
    for (Position offset = exon.head; offset <= exon.bases.size(); offset += 3)
        band.push_back(shifted({0, 1}, block.query + offset));
    auto found = align_in_band(exon, query, band, false, code);
    return found && found->events.empty() && found->kept.length() == block.length ? found : std::nullopt;
}

/// A real new intron fits between two bases of the exon. One that needs an indel beside it is more likely a
/// way round an insertion that breaks the gene.
bool has_forced_intron(const ExonAlignment& found) {
    constexpr Position codons_each_side = 4;
    return std::ranges::any_of(found.events, [&](const CodingEvent& event) {
        if (event.kind != Finding::Kind::new_intron) return false;
        const Position at =
            std::ranges::lower_bound(found.pairs, event.offset, {}, &CodonPair::offset) - found.pairs.begin();
        if (at == std::ssize(found.pairs)) return true;
        const CodonPair first = found.pairs[std::max<Position>(at - codons_each_side, 0)];
        const CodonPair last = found.pairs[std::min(at + codons_each_side, std::ssize(found.pairs) - 1)];
        return last.query - first.query != last.offset - first.offset + event.bases;
    });
}

/// The best run of codons without gaps anywhere in the window.
Block best_ungapped(const CodingExon& exon, const GeneStrand& query, Interval window,
                    const GeneticCode& code) {
    constexpr Position most_codons = 100;
    const Stretch bases = query.stretch({window.begin, window.end + 2});
    std::vector<Codon> codons(window.length());
    for (Position at = 0; at < window.length(); ++at) codons[at] = codon_at(bases.codes.at(at));
    const Position rows = std::min(exon.codons(), most_codons);
    const Position first_offset = exon.head + (exon.codons() - rows) / 2 * 3;
    std::vector<std::int16_t> runs(window.length() + 3 * rows);  // by diagonal
    Block best{0, window.begin, 3};
    int best_score = 0;
    for (Position row = 0; row < rows; ++row) {
        const auto& scores = code.scores_against(codon_at(exon.bases.at(first_offset + 3 * row)));
        std::int16_t* run = runs.data() + 3 * (rows - row);
        for (Position at = 0; at < window.length(); ++at) {
            const int score = std::max(run[at] + scores[codons[at]], 0);
            run[at] = static_cast<std::int16_t>(score);
            if (score <= best_score) continue;
            best_score = score;
            best = {first_offset + 3 * row, window.begin + at, 3};
        }
    }
    return best;
}

}  // namespace

bool ExonAlignment::is_broken() const {
    return std::ranges::any_of(events,
                               [](const CodingEvent& event) { return Finding{event.kind}.breaks_gene(); });
}

std::optional<ExonAlignment> align_exon(const CodingExon& exon, const GeneStrand& query, Interval limits,
                                        const GeneticCode& code) {
    if (limits.empty()) return std::nullopt;
    if (auto unchanged = align_unchanged(exon, query, limits, code)) return unchanged;
    const CodonBand band = band_round(exon, exon.guide, limits);
    if (total_length(band) > most_cells) return std::nullopt;
    const auto inserts_intron = [](const Block& a, const Block& b) {
        return a.begin().diagonal() - b.begin().diagonal() >= shortest_new_intron;
    };
    const bool allow_introns = std::ranges::adjacent_find(exon.guide, inserts_intron) != exon.guide.end();
    auto found = align_in_band(exon, query, band, allow_introns, code);
    return found && has_forced_intron(*found) ? align_in_band(exon, query, band, false, code) : found;
}

std::optional<ExonAlignment> search_exon(const CodingExon& exon, const GeneStrand& query, Interval window,
                                         const GeneticCode& code) {
    constexpr Bits margin_over_chance = 10 * one_bit;
    if (window.empty() || window.length() > longest_window) return std::nullopt;
    CodonBand band(exon.codons() + 1, {window.begin, window.end + 1});
    if (total_length(band) > most_cells_of_search && exon.codons() > 0) {
        const Block seed = best_ungapped(exon, query, window, code);
        band = band_round(exon, {&seed, 1}, window);
    }
    if (total_length(band) > most_cells) return std::nullopt;
    auto found = align_in_band(exon, query, band, false, code);
    // An end that may be clipped gives chance more places to start from.
    const bool may_clip =
        exon.begin.kind != ExonEnd::Kind::splice_site || exon.end.kind != ExonEnd::Kind::splice_site;
    const Bits chance = bits_of(window.length()) + (may_clip ? bits_of(exon.codons() + 1) : 0);
    return found && found->score >= chance + margin_over_chance ? found : std::nullopt;
}

}  // namespace orthoweave
