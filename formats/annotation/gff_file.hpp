#pragma once

#include "formats/annotation/gff.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/feature.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

/// A whole file of GFF3 or GTF in memory, with its rows tied to their parents. In GFF3 the ties are `ID` and
/// `Parent`, and in GTF `transcript_id` and `gene_id`. The rows may come in any order.
class GffFile {
public:
    /// `earlier_comments` are those that were read from `lines` already. The lines stop before any FASTA.
    GffFile(LineReader& lines, std::vector<std::string> earlier_comments, const Warn& warn);

    /// The first nodes are the rows, in their order. The parents that have no row follow.
    const FeatureTree& tree() const { return tree_; }
    std::size_t row_count() const { return rows_.size(); }
    GffRow row(std::size_t node) const { return {gff_fields(rows_[node].text), tree_.nodes[node].span}; }
    /// Empty if the node has none.
    const std::string& id(std::size_t node) const { return ids_[node]; }
    std::string location(std::size_t node) const;
    bool is_gtf() const { return is_gtf_ && !is_gff3_; }

    /// Writes the rows in their new places, in the old order and with all other text as it stood. Comments on
    /// the old sequences are left out unless `same_sequences`. Further copies get IDs of their own.
    void write_moved(const PlacedTree& places, const Genome& genome, bool same_sequences,
                     OutputFile& file) const;
    /// Writes each row that has no place, after a comment with the reason.
    void write_unmapped(const PlacedTree& places, OutputFile& file) const;
    /// Counts the rows that moved with an attribute that spells out old positions, such as `transl_except`.
    std::size_t count_stale_attributes(const PlacedTree& places) const;

private:
    class Linker;
    struct Row {
        std::string text;
        std::uint64_t line_number = 0;
    };

    std::string moved_row(const PlacedNode& place, const Genome& genome) const;
    std::string renamed_attributes(std::string_view text, const PlacedNode& place) const;

    std::string name_;
    std::vector<Row> rows_;
    std::vector<std::pair<std::size_t, std::string>> comments_;  // each with the number of rows before it
    std::vector<std::string> ids_;
    FeatureTree tree_;
    bool is_gtf_ = false;
    bool is_gff3_ = false;  // neither is known of a file whose rows have no ties
};

/// What is added to the IDs of a further copy of a gene, counted from 1. The first copy, 0, keeps its IDs.
std::string copy_suffix(int copy);

}  // namespace orthoweave
