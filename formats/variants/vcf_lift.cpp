#include "formats/variants/vcf_lift.hpp"

#include <fmt/format.h>

#include "formats/variants/lifted_record.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

struct FaultText {
    std::string_view filter;
    std::string_view description;
};

/// In the order of `LiftFault`.
constexpr std::array<FaultText, 12> fault_texts{{
    {"NoChain", "No chain starts from this sequence"},
    {"Deleted", "No chain aligns the place"},
    {"Split", "A gap or an end of the chain runs through the variant"},
    {"Duplicated", "Several chains align the place"},
    {"WrongRef", "REF is not what the old genome has"},
    {"UnknownBase", "The new genome has N or another ambiguous letter there"},
    {"NeedsOldGenome", "The indel touches bases that only the old genome has; give it with --target"},
    {"Irreversible", "The genomes differ so much round the indel that it would not lift back the same"},
    {"Breakend", "Breakends are not lifted"},
    {"ReferenceBlock", "A block of a gVCF says nothing about the new genome's bases"},
    {"BadAllele", "An allele is neither bases nor a name, or the record mixes the two"},
    {"BadField", "A field or a genotype does not fit the alleles, or a named variant has no END"},
}};

/// The input's header, with definitions added. They replace those of the same names, and any line that starts
/// with one of the `outdated` texts.
std::string header_with(const VcfReader& reader, const std::string& added,
                        std::vector<std::string> outdated) {
    for (const std::string_view line : split_items(added, '\n')) {
        if (!line.empty() && !line.starts_with("##contig="))
            outdated.emplace_back(line.substr(0, line.find(',') + 1));
    }
    std::string header;
    for (const std::string& line : reader.definitions()) {
        if (std::ranges::none_of(outdated, [&](const std::string& start) { return line.starts_with(start); }))
            header.append(line).append("\n");
    }
    return header + added + reader.titles() + '\n';
}

std::string lifted_header(const VcfReader& reader, const std::string& contigs) {
    const std::string keys = fmt::format(
        "##INFO=<ID={},Number=0,Type=Flag,Description=\"The alleles were taken to the other strand\">\n"
        "##INFO=<ID={},Number=1,Type=Integer,Description=\"The ALT of this number became REF\">\n"
        "##INFO=<ID={},Number=0,Type=Flag,Description=\"REF was none of the old alleles\">\n",
        flipped_key, swapped_key, new_reference_key);
    return header_with(reader, contigs + keys, {"##contig=", "##reference=", "##assembly="});
}

std::string rejected_header(const VcfReader& reader) {
    std::string filters;
    for (const FaultText& fault : fault_texts)
        filters += fmt::format("##FILTER=<ID={},Description=\"{}\">\n", fault.filter, fault.description);
    return header_with(reader, filters, {});
}

std::string rejected_line(VcfRecord record, LiftFault fault) {
    std::string_view& old = record.columns[VcfRecord::filter];
    std::string filter(fault_texts[static_cast<std::size_t>(fault)].filter);
    if (old != "." && old != "PASS") filter.append(";").append(old);
    old = filter;
    return fmt::format("{}\n", fmt::join(record.columns, "\t"));
}

class VcfLifter {
public:
    VcfLifter(LineReader& lines, const VcfLift& lift)
        : reader_(lines),
          lift_(lift),
          new_names_(contig_names(*lift.genomes.query, lift.warn)),
          sorter_(lift.make_sorter([](const Alignment& a, const Alignment& b) {
              return std::tie(a.pairing.query, a.blocks[0].query, a.score) <
                     std::tie(b.pairing.query, b.blocks[0].query, b.score);
          })) {}

    void run() {
        if (lift_.rejected != nullptr) lift_.rejected->write(rejected_header(reader_));
        for (; const auto record = reader_.next(); ++records_) {
            const auto fault = add(*record);
            if (!fault) continue;
            ++faults_[static_cast<std::size_t>(*fault)];
            if (lift_.rejected != nullptr) lift_.rejected->write(rejected_line(*record, *fault));
        }
        lift_.lifted.write(lifted_header(reader_, contig_lines(*lift_.genomes.query, new_names_)));
        for_each_record(sorter_.sorted(),
                        [&](const Alignment& moved) { lift_.lifted.write(moved.remarks.id); });
        lift_.lifted.finish();
        if (lift_.rejected != nullptr) lift_.rejected->finish();
        report();
    }

private:
    std::optional<LiftFault> add(const VcfRecord& record) {
        const auto sequence = lift_.genomes.target->find(record.columns[VcfRecord::chrom]);
        if (!sequence) return LiftFault::unknown_sequence;
        const LiftableRecord liftable(reader_, record, *sequence);
        if (liftable.fault()) return liftable.fault();
        const SiteImages images = lift_.lift_site(liftable.site());
        if (images.sites.empty()) return images.fault;
        std::vector<LiftableRecord::Line> lines;
        for (const LiftedSite& lifted : images.sites) {
            auto line = liftable.moved_to(lifted, new_names_[lifted.site.record]);
            if (!line) return LiftFault::bad_field;
            lines.push_back(std::move(*line));
        }
        for (std::size_t i = 0; i < lines.size(); ++i) {
            const LiftedSite& lifted = images.sites[i];
            changed_references_ += lifted.sources[0] != 0 ? 1 : 0;
            lost_values_ += lines[i].has_lost_values ? 1 : 0;
            // The sorter takes alignments: here that of the old place with the new, named by the line.
            sorter_.add({.pairing = {*sequence, lifted.site.record},
                         .score = written_++,
                         .blocks = {{liftable.site().begin, lifted.site.begin, 1}},
                         .remarks = {.id = std::move(lines[i].text)}});
        }
        return std::nullopt;
    }

    void report() const {
        const auto count = [&](LiftFault fault) { return faults_[static_cast<std::size_t>(fault)]; };
        if (records_ == 0) return lift_.warn(reader_.lines().file().name() + ": there is no variant in it");
        if (count(LiftFault::unknown_sequence) == records_)
            return lift_.warn(
                "no variant lies on a target of the chains; check the names, and which way the chains go");
        if (count(LiftFault::wrong_reference) > 0)
            lift_.warn(fmt::format(
                "in {} of {} variants REF does not fit the old genome; are they of another assembly?",
                count(LiftFault::wrong_reference), records_));
        std::vector<std::string> reasons;
        std::int64_t rejected = 0;
        for (std::size_t i = 0; i < faults_.size(); ++i) {
            if (faults_[i] > 0) reasons.push_back(fmt::format("{} {}", fault_texts[i].filter, faults_[i]));
            rejected += faults_[i];
        }
        if (rejected > 0)
            lift_.note(fmt::format("{} of {} variants did not lift ({}){}", rejected, records_,
                                   fmt::join(reasons, ", "),
                                   lift_.rejected != nullptr ? "" : "; --unmapped lists them"));
        if (changed_references_ > 0)
            lift_.note(fmt::format("in {} variants the new genome has another allele, which is now REF",
                                   changed_references_));
        if (lost_values_ > 0)
            lift_.note(fmt::format("in {} of them a field has no value for the old REF, and shows '.' for it",
                                   lost_values_));
    }

    VcfReader reader_;
    const VcfLift& lift_;
    std::vector<std::string> new_names_;
    AlignmentSorter sorter_;
    std::int64_t records_ = 0;
    std::int64_t written_ = 0;
    std::int64_t changed_references_ = 0;
    std::int64_t lost_values_ = 0;
    std::array<std::int64_t, fault_texts.size()> faults_{};
};

}  // namespace

void lift_vcf(LineReader& lines, const VcfLift& lift) {
    if (!lift.genomes.query->has_bases())
        throw UsageError(
            fmt::format("{} is VCF, whose alleles must be checked against the new genome; give that with "
                        "--query, and the old one with --target",
                        lines.file().name()));
    VcfLifter(lines, lift).run();
}

}  // namespace orthoweave
