#include "formats/io/bam.hpp"
#include "formats/io/temporary_file.hpp"
#include "formats/text/cigar.hpp"
#include "formats/text/text_writer.hpp"
#include "formats/text/writers.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

constexpr int reversed_flag = 16;
constexpr int secondary_flag = 256;
constexpr int supplementary_flag = 2048;

/// SAM holds no longer operation.
std::string in_short_operations(std::span<const Operation> operations) {
    constexpr Position longest = (1 << 28) - 1;
    std::vector<Operation> parts;
    for (const Operation& run : operations) {
        for (Position left = run.length; left > 0; left -= longest)
            parts.push_back({run.code, {}, std::min(left, longest)});
    }
    return cigar_text(parts);
}

class SamWriter final : public TextWriter {
public:
    SamWriter(OutputFile& file, const WriteRequest& request, bool soft_clips,
              std::unique_ptr<ByteSink> encoder = nullptr)
        : TextWriter(file, request), soft_clips_(soft_clips), encoder_(std::move(encoder)) {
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
        if (encoder_) encoder_->finish();
    }

private:
    void emit(std::string_view text) { encoder_ ? encoder_->write(text) : file().write(text); }

    void write_sam_header() {
        std::string text = fmt::format("@HD\tVN:{}\tSO:unsorted\n", lastz() != nullptr ? "1.0" : "1.6");
        for (RecordId id = 0; id < genomes().target->size(); ++id) {
            if (const Position length = (*genomes().target)[id].length; length > 0)
                text += fmt::format("@SQ\tSN:{}\tLN:{}\n", target_name(id), length);
        }
        emit(text);
    }

    /// A query's first alignment is its primary one.
    int flags_of(const Alignment& alignment) {
        const int strand = alignment.pairing.strand == Strand::reverse ? reversed_flag : 0;
        has_primary_.resize(genomes().query->size());
        if (lastz() != nullptr || !has_primary_[alignment.pairing.query]) {
            has_primary_[alignment.pairing.query] = true;
            return strand;
        }
        return strand | (alignment.remarks.is_transcript() ? secondary_flag : supplementary_flag);
    }

    std::string qualities(Pairing pairing, Interval span) const {
        const std::string_view all =
            lastz() != nullptr ? std::string_view(lastz()->query.records[pairing.query].source.qualities)
                               : "";
        if (all.empty()) return "*";
        std::string text(all.substr(on_strand(span, pairing.strand, std::ssize(all)).begin, span.length()));
        if (pairing.strand == Strand::reverse) std::ranges::reverse(text);
        return text;
    }

    void write_one(const Alignment& alignment) override {
        const Pairing pairing = alignment.pairing;
        const Position length = genomes().known_lengths(pairing, "SAM").query;
        const Interval aligned = alignment.query_span();
        std::string bases(letters_of(alignment, genomes())->query_at(aligned));
        std::ranges::transform(bases, bases.begin(), to_upper);
        const bool soft = (soft_clips_ || alignment.remarks.is_transcript()) && genomes().query->has_bases();
        if (soft) {
            std::string whole = genomes().query->view(pairing.query, pairing.strand).letters();
            std::ranges::transform(whole, whole.begin(), lastz() != nullptr ? to_lower : to_upper);
            bases = std::move(whole.replace(aligned.begin, aligned.length(), bases));
        }
        std::vector<Operation> operations = operations_of(alignment);
        operations.insert(operations.begin(), {soft ? 'S' : 'H', {}, aligned.begin});
        operations.push_back({soft ? 'S' : 'H', {}, length - aligned.end});

        std::string line = fmt::format("{}\t{}\t{}\t{}\t255\t{}\t*\t0\t0\t{}\t{}", query_name(pairing.query),
                                       flags_of(alignment), target_name(pairing.target),
                                       alignment.begin().target + 1, in_short_operations(operations), bases,
                                       qualities(pairing, soft ? Interval{0, length} : aligned));
        if (lastz() == nullptr) line += sam_tags(alignment);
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

    bool soft_clips_;
    std::unique_ptr<ByteSink> encoder_;
    std::vector<bool> has_primary_;
    std::optional<TemporaryFile> held_;  // the lines, until all the targets of the header are known
    std::uint64_t held_count_ = 0;
};

}  // namespace

std::unique_ptr<RecordWriter> open_sam_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, false);
}

std::unique_ptr<RecordWriter> open_softsam_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, true);
}

std::unique_ptr<RecordWriter> open_bam_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, false, encode_sam(SamEncoding::bam, file));
}

std::unique_ptr<RecordWriter> open_cram_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<SamWriter>(file, request, false, encode_sam(SamEncoding::cram, file));
}

}  // namespace orthoweave
