#include "formats/annotation/genes.hpp"

#include <map>

#include "formats/annotation/bed.hpp"
#include "formats/annotation/gff.hpp"

namespace orthoweave {
namespace {

std::vector<Gene> read_bed_genes(LineReader& lines) {
    std::vector<Gene> genes;
    BedReader reader(lines);
    while (const auto row = reader.next()) {
        genes.push_back({std::string(row->sequence()), std::string(row->name()), row->strand(),
                         reader.blocks(*row), reader.thick_part(*row)});
    }
    return genes;
}

/// A transcript is whatever has exons, coding parts or UTRs as its children.
std::vector<Gene> read_gff_genes(LineReader& lines) {
    std::vector<Gene> genes;
    std::map<std::pair<std::string, std::string>, std::size_t> indexes;  // by sequence and ID
    std::map<std::string, std::string> names;                            // by ID
    while (const auto row = read_gff_row(lines)) {
        const bool coding = row->type() == "CDS" || row->type() == "stop_codon";
        if (!coding && row->type() != "exon" && !row->type().ends_with("UTR") &&
            !row->type().ends_with("utr")) {
            const auto id = row->values("ID");
            if (const auto name = row->values("Name"); !id.empty() && !name.empty())
                names[id.front()] = name.front();
            continue;
        }
        std::vector<std::string> parents;
        for (const std::string_view attribute : {"Parent", "transcript_id", "ID"}) {
            if (parents.empty()) parents = row->values(attribute);
        }
        if (parents.empty())
            lines.fail("the feature has no Parent, transcript_id or ID, so its transcript is unknown");
        for (const std::string& parent : parents) {
            const auto [index, is_new] = indexes.try_emplace({row->sequence(), parent}, genes.size());
            if (is_new) genes.push_back({row->sequence(), parent, row->strand()});
            Gene& gene = genes[index->second];
            gene.exons.push_back(row->span);
            if (coding) gene.coding = gene.coding.empty() ? row->span : hull(gene.coding, row->span);
        }
    }
    for (Gene& gene : genes) {
        if (const auto name = names.find(gene.name); name != names.end()) gene.name = name->second;
    }
    return genes;
}

}  // namespace

std::vector<Gene> read_genes(const std::string& path) {
    InputFile file(path);
    LineReader lines(file);
    std::vector<Gene> genes = looks_like_gff(lines) ? read_gff_genes(lines) : read_bed_genes(lines);
    for (Gene& gene : genes) gene.exons = united(std::move(gene.exons));
    std::erase_if(genes, [](const Gene& gene) { return gene.exons.empty(); });
    if (genes.empty())
        file.fail("there is no gene in it; BED12, or GFF3 or GTF with exon or CDS rows, was expected");
    return genes;
}

}  // namespace orthoweave
