#include "lib/genes/genes.hpp"

#include <mutex>

#include "lib/core/parallel.hpp"
#include "lib/genes/orthologs.hpp"
#include "lib/genes/transcript.hpp"

namespace orthoweave {

namespace {

constexpr std::size_t most_copies = 20;  // of one gene that are projected

bool has_model(const GeneCopy& copy) {
    return std::ranges::any_of(copy.transcripts,
                               [](const ProjectedTranscript& t) { return t.model.has_value(); });
}

/// On a circular sequence the whole gene moves by whole turns, so that it starts on the sequence.
void bring_onto_sequence(GeneCopy& copy, Position length) {
    Position start = max_position;
    for (const ProjectedTranscript& transcript : copy.transcripts) {
        if (transcript.model) start = std::min(start, transcript.model->span().begin);
    }
    for (ProjectedTranscript& transcript : copy.transcripts) {
        for (Finding& finding : transcript.evidence) {
            if (finding.at) *finding.at += first_turn(*finding.at, length);
        }
        if (!transcript.model) continue;
        for (Interval& exon : transcript.model->exons) exon = shifted(exon, first_turn(start, length));
        for (Interval& piece : transcript.model->coding) piece = shifted(piece, first_turn(start, length));
    }
}

class GeneProjector {
public:
    GeneProjector(std::span<const GeneModel> genes, const Liftover& chains, const GeneOptions& options)
        : chains_(chains),
          genomes_(chains.genomes()),
          options_(options),
          code_(options.genetic_code),
          finder_(chains) {
        for (const GeneModel& gene : genes) {
            const auto record = genomes_.target->find(gene.sequence);
            if (gene.circular && record && !circles_.contains(*record))
                circles_.emplace(*record, chains.unrolled(*record));
        }
    }

    ProjectedGene project(const GeneModel& gene) const {
        ProjectedGene result{.circular = gene.circular};
        const auto record = genomes_.target->find(gene.sequence);
        const Orthologs orthologs =
            record ? finder_.find(gene, *record, gene.circular ? circles_.at(*record) : chains_)
                   : Orthologs{};
        for (const GeneChain& chain : orthologs.chains) {
            // A search in the gap would only find again the copy that was turned down.
            const bool may_search = !orthologs.look_alike || orthologs.holds_gene;
            GeneCopy copy = project_copy(gene, chain, may_search);
            if (result.copies.empty() || has_model(copy)) result.copies.push_back(std::move(copy));
            if (result.copies.size() == most_copies) break;
        }
        if (result.copies.empty()) {
            ProjectedTranscript unplaced;
            if (!orthologs.look_alike) unplaced.evidence.push_back({Finding::Kind::no_chain});
            result.copies.push_back({"", "", std::vector(gene.transcripts.size(), unplaced)});
        }
        if (result.copies.size() > 1 && !has_model(result.copies.front()))
            result.copies.erase(result.copies.begin());
        if (has_model(result.copies.front())) {
            const bool has_many = result.copies.size() > 1;
            result.orthology = orthologs.is_shared
                                   ? (has_many ? Orthology::many_to_many : Orthology::many_to_one)
                                   : (has_many ? Orthology::one_to_many : Orthology::one_to_one);
        } else if (orthologs.look_alike) {
            for (ProjectedTranscript& transcript : result.copies.front().transcripts)
                transcript.evidence.push_back(*orthologs.look_alike);
        }
        return result;
    }

    void check_fit(const GeneModel& gene, SourceFit& fit) const {
        const auto record = genomes_.target->find(gene.sequence);
        if (!record) {
            ++fit.on_unknown_sequences;
            return;
        }
        bool is_past_the_end = false;
        for (const TranscriptModel& transcript : gene.transcripts) {
            is_past_the_end = is_past_the_end || transcript.span().end > (*genomes_.target)[*record].length;
            if (transcript.coding.empty()) continue;
            ++fit.coding;
            const GeneStrand strand(*genomes_.target, *record, transcript.strand, gene.circular);
            if (SourceTranscript(transcript, strand, code_).inner_stops > 0) ++fit.with_inner_stops;
        }
        if (is_past_the_end && !gene.circular) ++fit.past_the_end;
    }

private:
    GeneCopy project_copy(const GeneModel& gene, const GeneChain& chain, bool may_search) const {
        const Genome::Record& query = (*genomes_.query)[chain.pairing.query];
        GeneCopy copy{query.name, chain.id};
        for (const TranscriptModel& transcript : gene.transcripts) {
            const Locus locus =
                make_locus(genomes_, chain.pairing, chain.blocks, transcript.strand, gene.circular);
            copy.transcripts.push_back(
                project_transcript(transcript, locus, may_search, options_.spared_ends, code_));
            for (Finding& finding : copy.transcripts.back().evidence) {
                if (finding.at) finding.sequence = query.name;
            }
        }
        if (gene.circular) bring_onto_sequence(copy, query.length);
        return copy;
    }

    const Liftover& chains_;
    const GenomePair& genomes_;
    GeneOptions options_;
    GeneticCode code_;
    OrthologFinder finder_;
    std::map<RecordId, Liftover> circles_;
};

}  // namespace

GeneProjection project_genes(std::span<const GeneModel> genes, const Liftover& chains,
                             const GeneOptions& options, const Context& context) {
    const GeneProjector projector(genes, chains, options);
    GeneProjection projection{std::vector<ProjectedGene>(genes.size())};
    for (const GeneModel& gene : genes) projector.check_fit(gene, projection.fit);
    std::mutex progress_mutex;
    double done = 0;
    parallel_for(context.threads, genes.size(), [&](std::size_t index) {
        projection.genes[index] = projector.project(genes[index]);
        const std::lock_guard lock(progress_mutex);
        context.progress(++done / static_cast<double>(genes.size()));
    });
    return projection;
}

}  // namespace orthoweave
