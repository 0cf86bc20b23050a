#include "formats/page/annotation.hpp"

#include <fmt/core.h>

#include <map>

#include "formats/annotation/genes.hpp"
#include "formats/annotation/repeats.hpp"
#include "formats/io/fields.hpp"
#include "formats/plot/tracks.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {
namespace {

std::string searchable_name(const TranscriptStatus& status) {
    std::string name = status.name;
    if (status.gene != status.name) name += '\t' + status.gene;
    if (status.transcript != status.name && status.transcript != status.gene)
        name += '\t' + status.transcript;
    return name;
}

}  // namespace

std::vector<Gene> genes_for_page(const std::string& path, std::span<const TranscriptStatus> verdicts) {
    std::vector<Gene> genes;
    if (path.empty()) {
        for (const TranscriptStatus& status : verdicts)
            genes.push_back({status.target.sequence,
                             searchable_name(status),
                             status.target.strand,
                             {status.target.span}});
        return genes;
    }
    // The two files may call a transcript by its ID and by its name, so it is known by its place.
    std::multimap<std::tuple<std::string_view, Interval, Strand>, const TranscriptStatus*> by_place;
    for (const TranscriptStatus& status : verdicts)
        by_place.insert({{status.target.sequence, status.target.span, status.target.strand}, &status});
    genes = read_genes(path);
    for (Gene& gene : genes) {
        const auto [first, last] = by_place.equal_range({gene.sequence, gene.span(), gene.strand});
        if (first == last) continue;
        const auto same = std::find_if(
            first, last, [&](const auto& entry) { return entry.second->transcript == gene.name; });
        gene.name = same != last ? searchable_name(*same->second)
                                 : searchable_name(*first->second) + '\t' + gene.name;
    }
    return genes;
}

void check_genes_lie_on(const Genome& target, std::span<const Gene> genes, const std::string& path,
                        const Warn& warn) {
    const auto is_placed = [&](const Gene& gene) { return target.find(gene.sequence).has_value(); };
    if (path.empty() || target.size() == 0 || std::ranges::any_of(genes, is_placed)) return;
    warn(fmt::format("{}: no gene lies on the target; the file has {} where the target has {}", path,
                     excerpt(genes.front().sequence), excerpt(target[0].name)));
}

std::vector<RepeatClass> repeats_for_page(const std::string& path, std::span<const Region> lower_case,
                                          const Genome& target, const Genome& sketched, const Warn& warn) {
    std::vector<std::optional<RecordId>> sketched_ids;
    for (const Genome::Record& record : target) sketched_ids.push_back(sketched.find(record.name));
    const auto add = [&](RepeatClass& repeats, const Region& region) {
        if (const auto id = sketched_ids[region.record]) repeats.regions.push_back({*id, region.span});
    };

    std::vector<RepeatClass> classes;
    if (path.empty()) {
        classes.push_back({"masked", RepeatTrack::classes.back().colour});
        for (const Region& region : lower_case) add(classes.back(), region);
    } else {
        for (const auto& [label, colour] : RepeatTrack::classes)
            classes.push_back({std::string(label), colour});
        // A target that is only the names of the alignments lacks many a sequence with repeats.
        RepeatReader reader(
            path, target, target.is_complete() ? warn : [](const std::string&) {});
        while (const auto repeat = reader.next())
            add(classes[RepeatTrack::class_of(repeat->classification)], {repeat->record, repeat->span});
    }
    classes.push_back({"gap in the assembly (N)", 0x000000});
    for (RecordId id = 0; id < target.size(); ++id) {
        for (const auto& [span, letter] : target[id].ambiguous) {
            if (to_upper(letter) == 'N') add(classes.back(), {id, span});
        }
    }
    return classes;
}

}  // namespace orthoweave
