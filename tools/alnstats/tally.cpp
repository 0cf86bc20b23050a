#include "tools/alnstats/tally.hpp"

#include <numeric>

#include "lib/core/columns.hpp"

namespace orthoweave {
namespace {

constexpr Position identity_step = 5;

}  // namespace

void Tally::add(const Alignment& alignment, const GenomePair& genomes) {
    const Position pairs = alignment.aligned_pairs();
    const auto count = [&](Count& total) { total = {total.alignments + 1, total.pairs + pairs}; };
    count(all_);
    if (alignment.inner) count(inner_);
    pairs_by_records_[alignment.pairing.target][alignment.pairing.query] += pairs;

    Position length_class = 1;
    while (10 * length_class <= alignment.target_span().length()) length_class *= 10;
    count(by_length_[length_class]);
    spans_.push_back(alignment.target_span().length());

    const std::optional<Position> known = known_matches(alignment, genomes);
    if (!known) return;
    const Position matches = *known;
    matches_ += matches;
    compared_ += pairs;
    count(by_identity_[std::min<Position>(100 * matches / pairs, 99) / identity_step * identity_step]);
}

Tally::Partner Tally::main_partner(RecordId target, const Genome* names) const {
    Partner partner{0, 0, 0};
    for (const auto& [query, pairs] : pairs_by_records_.at(target)) {
        const bool wins_tie =
            pairs == partner.pairs && names != nullptr && (*names)[query].name < (*names)[partner.query].name;
        partner.pairs_elsewhere += std::min(pairs, partner.pairs);
        if (pairs > partner.pairs || wins_tie) partner = {query, pairs, partner.pairs_elsewhere};
    }
    return partner;
}

Table Tally::summary(Position target_length, Position covered, Position covered_again) {
    std::sort(spans_.begin(), spans_.end(), std::greater());
    const Position total_span = std::accumulate(spans_.begin(), spans_.end(), Position{0});
    Cell n50;
    for (Position i = 0, sum = 0; 2 * sum < total_span; sum += spans_[i++]) n50 = spans_[i];
    const auto span_at = [&](std::size_t rank) { return spans_.empty() ? Cell{} : Cell{spans_[rank]}; };
    Position elsewhere = 0;
    for (const auto& [target, pairs] : pairs_by_records_)
        elsewhere += main_partner(target, nullptr).pairs_elsewhere;
    return {"summary",
            "Summary",
            {"alignments", "inner_alignments", "aligned_pairs", "inner_pairs", "identity", "target_length",
             "covered", "covered_share", "covered_more_than_once", "off_main_partner_share", "median_length",
             "n50_length", "longest"},
            {{all_.alignments, inner_.alignments, all_.pairs, inner_.pairs, share_of(matches_, compared_),
              target_length > 0 ? Cell{target_length} : Cell{}, covered, share_of(covered, target_length),
              covered_again, share_of(elsewhere, all_.pairs), span_at(spans_.size() / 2), n50, span_at(0)}},
            true};
}

Table Tally::identities() const {
    Table table{"identity",
                "Alignments by percent identity",
                {"from", "to", "alignments", "pairs", "share_of_pairs"}};
    for (const auto& [from, count] : by_identity_)
        table.rows.push_back(
            {from, from + identity_step, count.alignments, count.pairs, share_of(count.pairs, compared_)});
    return table;
}

Table Tally::lengths() const {
    Table table{"lengths",
                "Alignments by length in the target",
                {"from", "to", "alignments", "pairs", "share_of_pairs"}};
    for (const auto& [from, count] : by_length_)
        table.rows.push_back(
            {from, 10 * from - 1, count.alignments, count.pairs, share_of(count.pairs, all_.pairs)});
    return table;
}

Table Tally::partners(const GenomePair& genomes) const {
    Table table{"partners",
                "Aligned pairs off each target's main partner",
                {"target", "partner", "pairs", "off_partner", "off_partner_share"}};
    for (const auto& [target, by_query] : pairs_by_records_) {
        const Partner partner = main_partner(target, genomes.query.get());
        const Position pairs = partner.pairs + partner.pairs_elsewhere;
        table.rows.push_back({(*genomes.target)[target].name, (*genomes.query)[partner.query].name, pairs,
                              partner.pairs_elsewhere, share_of(partner.pairs_elsewhere, pairs)});
    }
    std::stable_sort(table.rows.begin(), table.rows.end(), [](const auto& a, const auto& b) {
        return std::get<Position>(a[2]) > std::get<Position>(b[2]);
    });
    return table;
}

}  // namespace orthoweave
