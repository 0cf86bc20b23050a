#include "formats/annotation/gene_writer.hpp"

#include <fmt/format.h>

#include <unordered_set>

#include "formats/annotation/bed.hpp"
#include "formats/annotation/gff_attributes.hpp"

namespace orthoweave {
namespace {

/// The first bases of a coding part, or its last, which an intron may split.
std::vector<Interval> end_of_coding(const TranscriptModel& model, bool is_five_prime, Position bases) {
    std::vector<Interval> pieces = model.coding;
    const bool from_left = is_five_prime == (model.strand == Strand::forward);
    if (!from_left) std::ranges::reverse(pieces);
    for (Interval& piece : pieces) {
        const Position taken = std::min(bases, piece.length());
        piece =
            from_left ? Interval{piece.begin, piece.begin + taken} : Interval{piece.end - taken, piece.end};
        bases -= taken;
    }
    if (!from_left) std::ranges::reverse(pieces);
    return pieces;
}

std::vector<std::uint8_t> phases_of(std::span<const Interval> pieces, Strand strand, std::uint8_t phase) {
    std::vector<std::uint8_t> phases(pieces.size());
    for (std::size_t i = 0; i < pieces.size(); ++i) {
        const std::size_t piece = strand == Strand::forward ? i : pieces.size() - 1 - i;
        phases[piece] = std::exchange(phase, phase_after(phase, pieces[piece].length()));
    }
    return phases;
}

/// Columns that the source's row has, and that do not move, stay as they were written.
std::string bed_line_of(const std::string& sequence, const TranscriptModel& model, std::string_view name,
                        std::string_view source_line) {
    const std::vector<std::string_view> source = split_at_tabs(source_line);
    const bool is_bed12 = source.size() >= 12;
    const Interval span = model.span();
    const Position mark = is_bed12 && source[6] == source[2] ? span.end : span.begin;
    const Interval thick =
        model.coding.empty() ? Interval{mark, mark} : hull(model.coding.front(), model.coding.back());
    std::vector<Position> sizes;
    std::vector<Position> starts;
    for (const Interval exon : model.exons) {
        sizes.push_back(exon.length());
        starts.push_back(exon.begin - span.begin);
    }
    const std::string_view comma = is_bed12 && !source[10].ends_with(',') ? "" : ",";
    std::string line =
        fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}{}\t{}{}", sequence, span.begin, span.end,
                    name, source.size() > 4 ? source[4] : "0", strand_sign(model.strand), thick.begin,
                    thick.end, is_bed12 ? source[8] : "0", sizes.size(), fmt::join(sizes, ","), comma,
                    fmt::join(starts, ","), comma);
    for (std::size_t column = 12; column < source.size(); ++column)
        line += fmt::format("\t{}", source[column]);
    return line + '\n';
}

class ProjectedGeneWriter {
public:
    ProjectedGeneWriter(const GeneAnnotation& source, const Genome& query, const GeneOutput& output)
        : source_(source), query_(query), output_(output), is_gtf_(output.format == GeneFormat::gtf) {
        if (output.format == GeneFormat::gff3) output.models.write("##gff-version 3\n");
    }

    void write(std::size_t index, const ProjectedGene& gene) {
        for (int copy = 0; copy < (output_.all_copies ? std::ssize(gene.copies) : 1); ++copy)
            write_copy(source_.text(index), gene, copy);
    }

private:
    using RowId = GeneAnnotation::RowId;
    using TranscriptText = GeneAnnotation::TranscriptText;

    struct Row {
        RowId source;
        std::string_view type;  // unless the source's row gives it
        Interval span;
        std::string id;
        std::optional<std::uint8_t> phase;
        std::vector<std::pair<std::string_view, std::string>> additions;
    };

    static std::string unique(const std::string& id, std::unordered_map<std::string, int>& uses) {
        std::string result = id;
        for (int& count = uses[id]; ++count > 1;) {
            result = fmt::format("{}_{}", id, count);
            if (uses.try_emplace(result, 1).second) break;
        }
        return result;
    }

    void write_copy(const GeneAnnotation::GeneText& text, const ProjectedGene& gene, int number) {
        const GeneCopy& copy = gene.copies[number];
        std::optional<Interval> span;
        for (const ProjectedTranscript& transcript : copy.transcripts) {
            if (!transcript.model) continue;
            span = hull(transcript.model->span(), span.value_or(transcript.model->span()));
            strand_ = transcript.model->strand;
        }
        if (!span) return;
        sequence_ = encoded_sequence_name(copy.sequence);
        suffix_ = copy_suffix(number);
        orthology_ = name_of(gene.orthology);
        if (output_.format != GeneFormat::bed) write_gene(text, copy, *span, gene.circular);
        for (std::size_t i = 0; i < copy.transcripts.size(); ++i) {
            const ProjectedTranscript& transcript = copy.transcripts[i];
            if (!transcript.model) continue;
            const TranscriptText& own = text.transcripts[i];
            if (output_.format == GeneFormat::bed) {
                transcript_id_ = own.id + suffix_;
                output_.models.write(
                    bed_line_of(copy.sequence, *transcript.model, transcript_id_, own.bed_line));
            } else {
                write_transcript(own, transcript, *transcript.model,
                                 own.row && own.row == text.row && has_gene_row_);
            }
            write_protein(transcript);
        }
    }

    void write_protein(const ProjectedTranscript& transcript) const {
        constexpr std::size_t line_length = 60;
        if (output_.proteins == nullptr || transcript.protein.empty()) return;
        std::string record = fmt::format(">{} verdict={}\n", encoded_sequence_name(transcript_id_),
                                         name_of(transcript.verdict));
        for (std::size_t at = 0; at < transcript.protein.size(); at += line_length)
            record += transcript.protein.substr(at, line_length) + '\n';
        output_.proteins->write(record);
    }

    void write_gene(const GeneAnnotation::GeneText& text, const GeneCopy& copy, Interval span,
                    bool is_circular) {
        const Position length = query_[query_.find(copy.sequence).value_or(0)].length;
        if (is_circular && span.end > length && !is_gtf_ && circular_.insert(sequence_).second)
            output_.models.write(
                fmt::format("{}\tliftgenes\tregion\t1\t{}\t.\t+\t.\tIs_circular=true\n", sequence_, length));
        const auto own = std::ranges::find(text.transcripts, text.row, &TranscriptText::row);
        const bool is_its_transcript = text.row && own != text.transcripts.end();
        const bool is_alone =
            source_.format() == GeneFormat::bed || (is_its_transcript && text.transcripts.size() == 1);
        const bool shares_id =
            !is_its_transcript && std::ranges::count(text.transcripts, text.id, &TranscriptText::id) > 0;
        parent_id_.clear();
        transcript_id_.clear();
        has_gene_row_ = !is_alone && !is_gtf_;
        if (is_alone && !is_gtf_) return;
        gene_id_ = is_gtf_ ? unique(text.id + suffix_, gene_ids_)
                           : unique((shares_id ? "gene-" : "") + text.id + suffix_, ids_);
        const bool is_gene_row =
            text.row && (!is_its_transcript || !is_gtf_ || source_.row(*text.row).type() == "gene");
        write_row({is_gene_row ? text.row : std::nullopt,
                   "gene",
                   span,
                   gene_id_,
                   std::nullopt,
                   {{"orthology", std::string(orthology_)}}},
                  is_gtf_);
    }

    /// `is_the_gene` is for the exons that hang directly from a gene whose row is written already.
    void write_transcript(const TranscriptText& text, const ProjectedTranscript& projected,
                          const TranscriptModel& model, bool is_the_gene) {
        strand_ = model.strand;
        parent_id_ = has_gene_row_ ? gene_id_ : "";
        transcript_id_ = is_the_gene ? gene_id_ : unique(text.id + suffix_, ids_);
        Row row{text.row, model.coding.empty() || is_gtf_ ? "transcript" : "mRNA", model.span(),
                transcript_id_};
        row.additions = {{"verdict", std::string(name_of(projected.verdict))},
                         {"coverage", fmt::format("{:.3f}", projected.coverage)},
                         {"identity", fmt::format("{:.3f}", projected.identity)}};
        if (!has_gene_row_ && !is_gtf_) row.additions.emplace_back("orthology", orthology_);
        if (text.is_bare && !is_gtf_) return write_bare(row, model);
        if (!is_the_gene) write_row(row, is_gtf_);
        parent_id_ = transcript_id_;

        const auto has_row = [](const RowId& id) { return id.has_value(); };
        if (is_gtf_ || source_.format() != GeneFormat::gff3 || std::ranges::any_of(text.exon_rows, has_row)) {
            for (std::size_t i = 0; i < model.exons.size(); ++i) {
                const RowId from = text.exon_rows[projected.exon_sources[i]];
                write_row({from, "exon", model.exons[i], new_id_for(from)}, is_gtf_);
            }
        }
        if (model.coding.empty()) return;
        write_coding(text, projected, model);
        if (is_gtf_ || text.has_codon_rows) {
            if (projected.has_start) write_codon("start_codon", end_of_coding(model, true, 3));
            if (projected.has_stop) write_codon("stop_codon", end_of_coding(model, false, 3));
        }
        if (text.has_utr_rows) write_untranslated(model);
    }

    void write_bare(Row row, const TranscriptModel& model) {
        const std::vector<Interval>& spans = model.coding.empty() ? model.exons : model.coding;
        const std::vector<std::uint8_t> phases = phases_of(spans, strand_, model.phase);
        for (std::size_t i = 0; i < spans.size(); ++i) {
            row.span = spans[i];
            if (!model.coding.empty()) row.phase = phases[i];
            write_row(row, false);
        }
    }

    std::string old_id(RowId row) const {
        const auto ids = row && !is_gtf_ ? source_.row(*row).values("ID") : std::vector<std::string>{};
        return ids.empty() || source_.format() != GeneFormat::gff3 ? "" : ids.front();
    }
    std::string new_id_for(RowId row) {
        const std::string id = old_id(row);
        return id.empty() ? id : unique(id + suffix_, ids_);
    }

    void write_coding(const TranscriptText& text, const ProjectedTranscript& projected,
                      const TranscriptModel& model) {
        // GTF leaves the stop codon out of the coding rows.
        const std::vector<Interval> pieces =
            end_of_coding(model, true, total_length(model.coding) - (is_gtf_ && projected.has_stop ? 3 : 0));
        const std::vector<std::uint8_t> phases = phases_of(pieces, strand_, model.phase);
        const auto rows = std::span(text.coding_rows);
        const RowId any_row = rows.front() ? rows.front() : rows.back();
        const bool is_one_feature =
            rows.size() == 1 || old_id(rows[0]) == old_id(rows[1]) || !rows.front() || !rows.back();
        const std::string shared_id = is_one_feature ? new_id_for(any_row) : "";
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            const RowId from =
                rows[projected.coding_sources[i]] ? rows[projected.coding_sources[i]] : any_row;
            if (!pieces[i].empty())
                write_row({from, "CDS", pieces[i], is_one_feature ? shared_id : new_id_for(from), phases[i]},
                          true);
        }
    }

    void write_codon(std::string_view type, std::span<const Interval> pieces) {
        const std::vector<std::uint8_t> phases = phases_of(pieces, strand_, 0);
        for (std::size_t i = 0; i < pieces.size(); ++i) {
            if (!pieces[i].empty()) write_row({std::nullopt, type, pieces[i], "", phases[i]}, true);
        }
    }

    void write_untranslated(const TranscriptModel& model) {
        const Interval coding = hull(model.coding.front(), model.coding.back());
        for (const Interval part : intersection(model.exons, complement({&coding, 1}, model.span()))) {
            const bool is_five_prime = (part.begin < coding.begin) == (strand_ == Strand::forward);
            write_row(
                {std::nullopt,
                 fmt::format("{}_prime_{}", is_five_prime ? "five" : "three", is_gtf_ ? "utr" : "UTR"), part},
                true);
        }
    }

    /// A row with no source of its own names the same program in column 2 as the row before it.
    void write_row(const Row& row, bool keeps_given_type) {
        GffAttributeList attributes(is_gtf_);
        if (is_gtf_) {
            attributes.add("gene_id", gene_id_);
            attributes.add("transcript_id", transcript_id_);
        } else {
            attributes.add("ID", row.id);
            attributes.add("Parent", parent_id_);
        }
        std::string_view type = row.type;
        std::string_view score = ".";
        std::vector<std::string_view> replaced{"ID",        "Parent",      "Derives_from", "transl_except",
                                               "anticodon", "start_range", "end_range"};
        if (is_gtf_) replaced.insert(replaced.end(), {"gene_id", "transcript_id"});
        for (const auto& addition : row.additions) replaced.push_back(addition.first);
        if (row.source) {
            const GffRow from = source_.row(*row.source);
            program_ = from.fields[1];
            score = from.fields[5];
            if (!keeps_given_type && (source_.format() == GeneFormat::gff3 || from.type() != "transcript"))
                type = from.type();
            attributes.add_all(from.attributes(), replaced);
        }
        for (const auto& [key, value] : row.additions) attributes.add(key, value);
        output_.models.write(fmt::format("{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\t{}\n", sequence_, program_, type,
                                         row.span.begin + 1, row.span.end, score, strand_sign(strand_),
                                         row.phase ? static_cast<char>('0' + *row.phase) : '.',
                                         attributes.text()));
    }

    const GeneAnnotation& source_;
    const Genome& query_;
    const GeneOutput& output_;
    bool is_gtf_;
    std::unordered_map<std::string, int> ids_;       // how often each was asked for
    std::unordered_map<std::string, int> gene_ids_;  // GTF counts these apart
    std::unordered_set<std::string> circular_;       // the sequences that are declared so

    // Of the gene and the transcript in hand.
    std::string sequence_;
    std::string_view program_ = "liftgenes";
    std::string_view orthology_;
    Strand strand_ = Strand::forward;
    std::string suffix_;
    std::string gene_id_;
    std::string transcript_id_;
    std::string parent_id_;
    bool has_gene_row_ = false;  // in GFF3, apart from the rows of its transcripts
};

}  // namespace

void write_projected_genes(const GeneAnnotation& source, std::span<const ProjectedGene> genes,
                           const Genome& query, const GeneOutput& output) {
    ProjectedGeneWriter writer(source, query, output);
    for (std::size_t index = 0; index < genes.size(); ++index) writer.write(index, genes[index]);
}

}  // namespace orthoweave
