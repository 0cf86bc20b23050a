#include "formats/text/text_writer.hpp"

#include "formats/sequence/checksum.hpp"
#include "formats/text/record_lines.hpp"

namespace orthoweave {

void TextWriter::finish() {
    if (has_header_) print("{}\n", text_closing);
}

std::string TextWriter::target_name(RecordId id) const {
    return request_.target_prefix +
           (lastz() != nullptr ? lastz()->target.records[id].name : (*genomes().target)[id].name);
}

std::string TextWriter::query_name(RecordId id) const {
    return request_.query_prefix +
           (lastz() != nullptr ? lastz()->query.records[id].name : (*genomes().query)[id].name);
}

Interval TextWriter::forward_query_span(const Alignment& alignment, std::string_view format) const {
    return genomes().on_query_strand(alignment.query_span(), alignment.pairing, format);
}

void TextWriter::write_header(RecordKind kind) {
    Header header = request_.header;
    header.kind = kind;
    header.settings.erase("memory");  // it does not change the records, so it must not change the bytes
    if (genomes().has_bases()) {
        header.target_digest = genome_digest(*genomes().target);
        header.query_digest = genome_digest(*genomes().query);
    }
    print("{} {}\n", text_opening, text_version);
    for (const std::string& line : header.to_lines()) print("# {}\n", line);
    has_header_ = true;
}

void TextWriter::write_inner_mark(const Alignment& alignment) {
    if (alignment.inner && has_header_) file_.write("# inner\n");
}

}  // namespace orthoweave
