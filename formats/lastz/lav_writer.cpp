#include "formats/lastz/dialect.hpp"
#include "formats/lastz/writers.hpp"
#include "formats/text/text_writer.hpp"
#include "lib/core/depth.hpp"

namespace orthoweave {

namespace {

class LavWriter final : public TextWriter {
public:
    LavWriter(OutputFile& file, const WriteRequest& request) : TextWriter(file, request) {
        const Header& header = request.header;
        std::string text = dialect().credits(request).with_arguments;
        std::ranges::replace(text, '"', '\'');
        if (const std::string matrix = lastz_matrix_lines(header, " ", false); !matrix.empty()) {
            text +=
                fmt::format("\n{}  O = {}, E = {}, K = {}, L = {}, M = {}", matrix, header.value("gap-open"),
                            header.value("gap-extend"), header.value("hsp-threshold"),
                            header.value("gapped-threshold"), header.value("max-depth"));
        }
        print("#:lav\nd {{\n  \"{}\"\n}}\n", text);
        masking_ = dialect().lav_masking_depth(request);
    }

    void finish() override {
        end_section();
        print("m {{\n");
        const IntervalSet masked =
            masking_ > 0 && depths_.size() == 1 ? depths_.begin()->second.at_least(masking_) : IntervalSet{};
        for (const Interval span : masked) print("  x {} {}\n", span.begin + 1, span.end);
        print("  n {}\n}}\n#:eof\n", masked.size());
    }

private:
    void start_section(Pairing pairing) {
        end_section();
        section_ = pairing;
        const Point lengths = genomes().known_lengths(pairing, "LAV");
        const RecordLabel target = label(Dialect::target, pairing.target);
        const RecordLabel query = label(Dialect::query, pairing.query);
        const bool reversed = pairing.strand == Strand::reverse;
        print("#:lav\ns {{\n  \"{}\" {} {} 0 {}\n", target.file, target.range.begin + 1, target.range.end,
              target.number + 1);
        print("  \"{}{}\" {} {} {:d} {}\n}}\n", query.file, reversed ? "-" : "", query.range.begin + 1,
              query.range.end, reversed, query.number + 1);
        print("h {{\n   \"{}\"\n   \"{}{}\"\n}}\n", target.title, query.title,
              reversed ? " (reverse complement)" : "");
        origin_ = {target.range.begin, on_strand(query.range, pairing.strand, lengths.query).begin};
    }

    void end_section() {
        if (section_ && masking_ > 0) print("x {{\n  n {}\n}}\n", std::exchange(newly_masked_, 0));
    }

    void write_one(const Alignment& alignment) override {
        if (section_ != alignment.pairing) start_section(alignment.pairing);
        const auto letters = letters_of(alignment, genomes());
        const auto first = [&](Point at) {
            return fmt::format("{} {}", at.target - origin_.target + 1, at.query - origin_.query + 1);
        };
        const auto last = [&](Point at) { return first({at.target - 1, at.query - 1}); };
        print("a {{\n  s {}\n  b {}\n  e {}\n", alignment.score, first(alignment.begin()),
              last(alignment.end()));
        for (const Block& block : alignment.blocks) {
            print("  l {} {} {}\n", first(block.begin()), last(block.end()),
                  (200 * count_matches({&block, 1}, *letters) + block.length) / (2 * block.length));
        }
        print("}}\n");
        if (masking_ > 0)
            newly_masked_ += depths_[alignment.pairing.target].add(
                shifted(alignment.target_span(), -origin_.target), masking_);
    }

    std::optional<Pairing> section_;
    Point origin_;
    Position masking_ = 0;
    Position newly_masked_ = 0;
    std::map<RecordId, DepthProfile> depths_;
};

}  // namespace

std::unique_ptr<RecordWriter> open_lav_writer(OutputFile& file, const WriteRequest& request) {
    return std::make_unique<LavWriter>(file, request);
}

}  // namespace orthoweave
