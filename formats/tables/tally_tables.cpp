#include "formats/tables/tally_tables.hpp"

#include "formats/io/fields.hpp"

namespace orthoweave {

Position stated_length(const Genome& genome, std::string_view digest) {
    if (genome.is_complete()) return genome.total_length();
    const auto words = split_words(digest);
    return words.size() > 1 ? parse_integer(words[1]).value_or(0) : 0;
}

Table summary_table(const Tally& tally, const Genome& query, Position target_length, CoveredBases covered) {
    const std::optional<Tally::Lengths> lengths = tally.lengths();
    const auto length = [&](Position Tally::Lengths::*which) {
        return lengths ? Cell{*lengths.*which} : Cell{};
    };
    Position elsewhere = 0;
    for (const Tally::Partner& partner : tally.partners(query)) elsewhere += partner.pairs_elsewhere;
    return {"summary",
            "Summary",
            {"alignments", "inner_alignments", "aligned_pairs", "inner_pairs", "identity", "target_length",
             "covered", "covered_share", "covered_more_than_once", "off_main_partner_share", "median_length",
             "n50_length", "longest"},
            {{tally.all.alignments, tally.inner.alignments, tally.all.pairs, tally.inner.pairs,
              share_of(tally.matches, tally.compared), target_length > 0 ? Cell{target_length} : Cell{},
              covered.at_all, share_of(covered.at_all, target_length), covered.more_than_once,
              share_of(elsewhere, tally.all.pairs), length(&Tally::Lengths::median),
              length(&Tally::Lengths::n50), length(&Tally::Lengths::longest)}},
            true};
}

std::vector<Table> class_tables(const Tally& tally, const GenomePair& genomes) {
    const std::vector<std::string> columns{"from", "to", "alignments", "pairs", "share_of_pairs"};
    Table identities{"identity", "Alignments by percent identity", columns};
    for (const auto& [from, count] : tally.by_identity)
        identities.rows.push_back({from, from + Tally::identity_step, count.alignments, count.pairs,
                                   share_of(count.pairs, tally.compared)});

    Table lengths{"lengths", "Alignments by length in the target", columns};
    for (const auto& [from, count] : tally.by_length)
        lengths.rows.push_back(
            {from, 10 * from - 1, count.alignments, count.pairs, share_of(count.pairs, tally.all.pairs)});

    Table partners{"partners",
                   "Aligned pairs off each target's main partner",
                   {"target", "partner", "pairs", "off_partner", "off_partner_share"}};
    for (const Tally::Partner& partner : tally.partners(*genomes.query)) {
        const Position pairs = partner.pairs + partner.pairs_elsewhere;
        partners.rows.push_back({(*genomes.target)[partner.target].name, (*genomes.query)[partner.query].name,
                                 pairs, partner.pairs_elsewhere, share_of(partner.pairs_elsewhere, pairs)});
    }
    std::ranges::stable_sort(partners.rows, std::greater(),
                             [](const std::vector<Cell>& row) { return std::get<Position>(row[2]); });
    return {identities, lengths, partners};
}

}  // namespace orthoweave
