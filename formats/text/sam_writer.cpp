#include "formats/io/temporary_file.hpp"
#include "formats/text/cigar.hpp"
#include "formats/text/sam_lines.hpp"
#include "formats/text/writers.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

class SamWriter final : public SamLineWriter {
public:
    SamWriter(OutputFile& file, const WriteRequest& request, SamForm form)
        : SamLineWriter(file, request, form) {
        if (is_bare()) return;
        if (genomes().target->is_complete()) {
            write_sam_header();
        } else {
            held_.emplace(request.temporary_folder.empty() ? default_temporary_folder()
                                                           : request.temporary_folder);
        }
    }

    void forget_queries() override { has_primary_.clear(); }

    void finish() override {
        if (held_) {
            write_sam_header();
            held_->rewind();
            for (std::string line; held_count_ > 0; --held_count_) {
                std::size_t size = 0;
                held_->read({reinterpret_cast<char*>(&size), sizeof size});
                line.resize(size);
                held_->read(line);
                emit(line);
            }
        }
        SamLineWriter::finish();
    }

private:
    void write_sam_header() { emit(header_lines("1.6")); }

    /// A query's first alignment is its primary one.
    int flags_of(const Alignment& alignment) {
        const int strand = strand_flag(alignment.pairing.strand);
        has_primary_.resize(genomes().query->size());
        if (!has_primary_[alignment.pairing.query]) {
            has_primary_[alignment.pairing.query] = true;
            return strand;
        }
        return strand | (alignment.remarks.is_transcript() ? sam_flags::secondary : sam_flags::supplementary);
    }

    void write_one(const Alignment& alignment) override {
        const Pairing pairing = alignment.pairing;
        const QueryFields query = query_fields(alignment, to_upper);
        std::string line =
            fmt::format("{}\t{}\t{}\t{}\t255\t{}\t*\t0\t0\t{}\t*{}", query_name(pairing.query),
                        flags_of(alignment), target_name(pairing.target), alignment.begin().target + 1,
                        query.cigar, query.bases, sam_tags(alignment));
        line += '\n';
        if (!held_) return emit(line);
        const std::size_t size = line.size();
        held_->write({reinterpret_cast<const char*>(&size), sizeof size});
        held_->write(line);
        ++held_count_;
    }

    std::string sam_tags(Alignment alignment) const {
        alignment.score = std::clamp<Score>(alignment.score, INT32_MIN, UINT32_MAX);  // the range of a tag
        const auto gene = alignment.remarks.gene_strand;
        return common_tags(alignment, count_columns(alignment, genomes())) +
               (gene ? fmt::format("\tXS:A:{}", strand_sign(*gene)) : "");
    }

    std::vector<bool> has_primary_;
    std::optional<TemporaryFile> held_;  // the lines, until all the targets of the header are known
    std::uint64_t held_count_ = 0;
};

}  // namespace

std::unique_ptr<RecordWriter> open_sam_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, SamForm::hard_clipped);
}

std::unique_ptr<RecordWriter> open_softsam_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, SamForm::soft_clipped);
}

std::unique_ptr<RecordWriter> open_bam_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, SamForm::bam);
}

std::unique_ptr<RecordWriter> open_cram_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, SamForm::cram);
}

}  // namespace orthoweave
