#pragma once

#include <span>
#include <string>
#include <vector>

#include "formats/io/output_file.hpp"
#include "lib/core/variant.hpp"

// The table of rearrangements, which has the twelve columns of SyRI's syri.out so that plotsr can draw it.

namespace orthoweave {

/// SYN, INV, TRANS, INVTR, DUP, INVDP, INS, DEL or HDR.
std::string_view class_name(LargeKind kind);

/// The name of a variant in the table and in the VCF: its class and its row, such as INV12.
std::string variant_id(std::span<const LargeVariant> variants, std::size_t index);

void write_rearrangements(std::span<const LargeVariant> variants, const GenomePair& genomes,
                          OutputFile& file);

struct RearrangementRow {
    std::string id;
    LargeKind kind = LargeKind::syntenic;
    std::string target_name;
    Interval target;  // empty for an insertion that replaces nothing
    std::string query_name;
    Interval query;  // on the forward strand; empty for a deletion that leaves nothing
    Strand strand = Strand::forward;

    bool operator==(const RearrangementRow&) const = default;
};

/// Also reads SyRI's own table, and skips its rows of other classes.
std::vector<RearrangementRow> read_rearrangements(const std::string& path);

}  // namespace orthoweave
