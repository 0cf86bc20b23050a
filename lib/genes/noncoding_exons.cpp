#include "lib/core/letters.hpp"
#include "lib/core/reshape.hpp"
#include "lib/genes/draft.hpp"

namespace orthoweave {

namespace {

constexpr Position longest_insertion = 2000;  // within an exon; past it, the chain has strayed elsewhere

/// From the first to the last aligned base of a source span, leaving out what lies beyond a long insertion.
std::optional<Interval> compact_image(const Locus& locus, Interval span) {
    std::optional<Interval> best;
    Position most = 0;
    Position aligned = 0;
    Interval run;
    for (const Block& block : clip_to_target(locus.guide, span)) {
        if (aligned == 0 || block.query - run.end > longest_insertion) {
            aligned = 0;
            run.begin = block.query;
        }
        run.end = block.end().query;
        if ((aligned += block.length) <= most) continue;
        most = aligned;
        best = run;
    }
    return best;
}

/// The query's splice site for one of the source's: where the chain puts it, or a strong one very near.
std::optional<Position> find_splice_site(const Locus& locus, Site site, Position position) {
    constexpr Position reach = 9;
    constexpr Bits strong_site = 8 * one_bit;
    const auto expected = locus.boundary(position, site == Site::donor ? Direction::left : Direction::right);
    if (!expected) return std::nullopt;
    const Stretch source = locus.source.stretch(widened({position, position}, 2));
    const Stretch query = locus.query.stretch(widened({*expected, *expected}, reach + site_context + 1));
    if (is_usual_site(site, query.at(*expected)) || !is_usual_site(site, source.at(position)))
        return expected;
    std::optional<Position> best;
    Bits best_score = strong_site - 1;
    for (Position at = *expected - reach; at <= *expected + reach; ++at) {
        if (!is_usual_site(site, query.at(at)) || site_score(site, query.at(at)) <= best_score) continue;
        best_score = site_score(site, query.at(at));
        best = at;
    }
    return best;
}

/// Goes outwards from the coding part on one side. `exons` has the outermost exon last.
void extend_outwards(const SourceTranscript& source, const Locus& locus, Direction side, Interval coding,
                     std::vector<Piece>& exons) {
    const bool is_left = side == Direction::left;
    const Site outer_site = is_left ? Site::acceptor : Site::donor;
    const Site inner_site = is_left ? Site::donor : Site::acceptor;
    const auto outer = [&](auto& span) -> auto& { return is_left ? span.begin : span.end; };
    const auto inner = [&](auto& span) -> auto& { return is_left ? span.end : span.begin; };
    const auto beyond = [&](Position a, Position b) { return is_left ? b - a : a - b; };
    const std::size_t last = is_left ? 0 : source.exons.size() - 1;

    std::size_t index = source.exon_of(is_left ? 0 : source.coding.size() - 1);
    Interval untranslated = source.exons[index];
    inner(untranslated) = outer(coding);
    for (;;) {
        Interval& span = exons.back().span;
        const auto site =
            index == last ? std::nullopt : find_splice_site(locus, outer_site, outer(source.exons[index]));
        const Position longest = untranslated.length() + 2 * longest_insertion;
        if (!site || beyond(*site, outer(span)) < 0 || beyond(*site, outer(span)) > longest) {
            const auto image = untranslated.empty() ? std::nullopt : compact_image(locus, untranslated);
            if (image && beyond(outer(*image), outer(span)) > 0 &&
                beyond(inner(*image), outer(span)) <= longest)
                outer(span) = outer(*image);
            return;
        }
        outer(span) = *site;
        index = is_left ? index - 1 : index + 1;
        untranslated = source.exons[index];
        const auto next = find_splice_site(locus, inner_site, inner(untranslated));
        if (!next || beyond(*next, *site) <= 0) return;
        exons.push_back({{*next, *next}, index});
    }
}

}  // namespace

std::vector<Piece> add_untranslated(const SourceTranscript& source, const CodingDraft& draft,
                                    const Locus& locus) {
    std::vector<Piece> exons;
    for (const Piece& piece : draft.pieces) {
        if (!exons.empty() && piece.span.begin <= exons.back().span.end) {
            exons.back().span = hull(exons.back().span, piece.span);
        } else {
            exons.push_back({piece.span, source.exon_of(piece.source)});
        }
    }
    const Interval coding = hull(source.coding.front(), source.coding.back());
    if (draft.has_last) extend_outwards(source, locus, Direction::right, coding, exons);
    std::ranges::reverse(exons);
    if (draft.has_first) extend_outwards(source, locus, Direction::left, coding, exons);
    std::ranges::reverse(exons);
    std::erase_if(exons, [](const Piece& exon) { return exon.span.empty(); });
    return exons;
}

RnaDraft place_rna_exons(const SourceTranscript& source, const Locus& locus) {
    using Kind = Finding::Kind;
    RnaDraft draft;
    for (std::size_t index = 0; index < source.exons.size(); ++index) {
        const Interval exon = source.exons[index];
        const auto add_event = [&](Kind kind, Position at, Position bases = 0) {
            draft.events.push_back({kind, static_cast<Position>(index), at, bases});
        };
        const auto image = compact_image(locus, exon);
        Position aligned = 0;
        const Stretch bases = locus.source.stretch(exon);
        const Stretch query = locus.query.stretch(image.value_or(Interval{}));
        for (const Block& block : clip_to_target(locus.guide, exon)) {
            for (Position i = 0; image && image->contains(block.query_span()) && i < block.length; ++i) {
                const bool is_same = *query.at(block.query + i) == *bases.at(block.target + i);
                if (is_same) ++draft.identical;
                if (is_same || *query.at(block.query + i) != not_a_base) ++aligned;
            }
        }
        draft.aligned += aligned;
        const Locus::Hole hole = locus.hole_round(exon);
        const Interval where = hull(hole.between.query, image.value_or(hole.between.query));
        const auto gap = aligned + 10 < exon.length() || aligned == 0
                             ? locus.query.find_gap(widened(where, 10))
                             : std::nullopt;
        if (gap) {
            draft.in_gap += exon.length() - aligned;
            add_event(Kind::assembly_gap, *gap, aligned - exon.length());
        } else if (aligned == 0) {
            add_event(Kind::unaligned_exon, where.begin, -exon.length());
        }
        if (!image || aligned == 0) continue;

        Interval span = *image;
        const auto settle = [&](Site site, Position from, Position& end) {
            const auto found = find_splice_site(locus, site, from);
            if (found && std::abs(*found - end) <= longest_insertion) end = *found;
            if (!found && !gap)
                add_event(site == Site::donor ? Kind::broken_donor : Kind::broken_acceptor, end);
        };
        if (index > 0) settle(Site::acceptor, exon.begin, span.begin);
        if (index + 1 < source.exons.size()) settle(Site::donor, exon.end, span.end);
        if (span.empty()) span = *image;
        if (!draft.exons.empty() && span.begin <= draft.exons.back().span.end) {
            draft.exons.back().span.end = std::max(draft.exons.back().span.end, span.end);
        } else {
            draft.exons.push_back({span, index});
        }
    }
    return draft;
}

}  // namespace orthoweave
