#include "lib/genes/transcript.hpp"

namespace orthoweave {

namespace {

constexpr double least_remnant = 0.2;  // of a transcript; with less, it is lost
constexpr double least_of_intact_protein = 0.6;
constexpr double least_of_intact_rna = 0.8;

double share_of(Position part, Position whole) {
    return whole > 0 ? std::min(static_cast<double>(part) / static_cast<double>(whole), 1.0) : 0;
}

Finding finding_of(const CodingEvent& event, std::size_t exon, Position codon, const GeneStrand& query) {
    Finding finding{event.kind, static_cast<int>(exon + 1), codon, event.bases};
    if (event.query) {
        const Position at = std::clamp(*event.query, query.bounds().begin, query.bounds().end - 1);
        finding.at = query.flipped({at, at + 1}).begin;
    }
    return finding;
}

/// Turns pieces that count along the gene into spans and source indexes that count along the forward strands.
void set_forward(std::span<const Piece> pieces, std::size_t source_count, const Locus& locus,
                 std::vector<Interval>& spans, std::vector<std::size_t>& sources) {
    for (const Piece& piece : pieces) {
        spans.push_back(locus.query.flipped(piece.span));
        sources.push_back(locus.source.strand() == Strand::forward ? piece.source
                                                                   : source_count - 1 - piece.source);
    }
    if (locus.query.strand() == Strand::forward) return;
    std::ranges::reverse(spans);
    std::ranges::reverse(sources);
}

TranscriptModel& start_model(std::span<const Piece> exons, const SourceTranscript& source, const Locus& locus,
                             ProjectedTranscript& result) {
    TranscriptModel& model = result.model.emplace(TranscriptModel{locus.query.strand()});
    set_forward(exons, source.exons.size(), locus, model.exons, result.exon_sources);
    return model;
}

/// For a transcript of which too little is left for a model. A list of all its exons would say no more than
/// one finding does.
ProjectedTranscript vanished(ProjectedTranscript result, double in_gap) {
    using Kind = Finding::Kind;
    result.verdict = in_gap >= 0.5 ? Verdict::missing : Verdict::lost;
    const auto first = [&](Kind kind) { return std::ranges::find(result.evidence, kind, &Finding::kind); };
    Finding reason{result.verdict == Verdict::missing                ? Kind::assembly_gap
                   : first(Kind::lost_exon) != result.evidence.end() ? Kind::deleted
                                                                     : Kind::unaligned_exon};
    const auto example = first(reason.kind == Kind::deleted ? Kind::lost_exon : reason.kind);
    if (example != result.evidence.end()) reason.at = example->at;
    result.evidence = {reason};
    return result;
}

ProjectedTranscript project_rna(const SourceTranscript& source, const Locus& locus) {
    const RnaDraft draft = place_rna_exons(source, locus);
    const Position length = total_length(source.exons);
    ProjectedTranscript result{.coverage = share_of(draft.aligned, length),
                               .identity = share_of(draft.identical, draft.aligned)};
    for (const CodingEvent& event : draft.events)
        result.evidence.push_back(finding_of(event, event.offset, 0, locus.query));
    const double in_gap = share_of(draft.in_gap, length);
    if (draft.exons.empty() || result.coverage + in_gap < least_remnant)
        return vanished(std::move(result), in_gap);
    start_model(draft.exons, source, locus, result);
    result.verdict = in_gap >= 0.5                                                    ? Verdict::missing
                     : result.coverage < least_of_intact_rna || !draft.events.empty() ? Verdict::partial
                                                                                      : Verdict::intact;
    return result;
}

/// Each coding piece takes after the draft's piece that it overlaps, or else the nearest one.
std::vector<Piece> with_sources(std::span<const Interval> coding, std::span<const Piece> draft) {
    std::vector<Piece> pieces;
    for (const Interval span : coding) {
        const auto like = std::partition_point(draft.begin(), draft.end() - 1, [&](const Piece& p) {
            return p.span.end <= span.begin + span.length() / 2;
        });
        pieces.push_back({span, like->source});
    }
    return pieces;
}

ProjectedTranscript project_coding(const SourceTranscript& source, const Locus& locus, bool may_search,
                                   double spared_ends, const GeneticCode& code) {
    CodingDraft draft = place_coding_exons(source, locus, may_search, code);
    const Position length = source.bases.size();
    const Position codons = (length - source.phase) / 3;
    ProjectedTranscript result{.coverage = share_of(std::ssize(draft.pairs), codons),
                               .identity = share_of(draft.identical, std::ssize(draft.pairs))};
    const auto tell_events = [&] {
        for (const CodingEvent& event : draft.events) {
            const Position codon = std::clamp<Position>((event.offset - source.phase) / 3, 0, codons - 1) + 1;
            result.evidence.push_back(
                finding_of(event, source.exon_of(source.piece_at(event.offset)), codon, locus.query));
        }
    };
    const double in_gap = share_of(draft.in_gap, length);
    if (draft.pairs.empty() || draft.pieces.empty() || result.coverage + in_gap < least_remnant) {
        tell_events();
        return vanished(std::move(result), in_gap);
    }

    std::vector<Piece> exons = add_untranslated(source, draft, locus);
    ReadingFrame frame = settle_reading_frame(source, draft, exons, locus.query, spared_ends, code);
    tell_events();
    TranscriptModel& model = start_model(exons, source, locus, result);
    set_forward(with_sources(frame.coding, draft.pieces), source.coding.size(), locus, model.coding,
                result.coding_sources);
    model.phase = frame.phase;
    result.has_start = frame.has_start;
    result.has_stop = frame.has_stop;
    result.protein = std::move(frame.protein);
    if (!source.has_start || !source.has_stop) result.evidence.push_back({Finding::Kind::incomplete_source});

    if (std::ranges::any_of(result.evidence, &Finding::breaks_gene)) {
        result.verdict = Verdict::disrupted;
    } else if (in_gap >= 0.5) {
        result.verdict = Verdict::missing;
    } else {
        const bool is_whole = result.coverage >= least_of_intact_protein && !frame.is_truncated &&
                              std::ranges::none_of(result.evidence, &Finding::leaves_part_unknown);
        result.verdict = is_whole ? Verdict::intact : Verdict::partial;
    }
    return result;
}

}  // namespace

ProjectedTranscript project_transcript(const TranscriptModel& model, const Locus& locus, bool may_search,
                                       double spared_ends, const GeneticCode& code) {
    const SourceTranscript source(model, locus.source, code);
    ProjectedTranscript result = source.bases.size() < source.phase + 3
                                     ? project_rna(source, locus)
                                     : project_coding(source, locus, may_search, spared_ends, code);
    if (model.trans_spliced) {
        result.evidence.push_back({Finding::Kind::trans_spliced});
        result.verdict = std::max(result.verdict, Verdict::partial);
    }
    return result;
}

}  // namespace orthoweave
