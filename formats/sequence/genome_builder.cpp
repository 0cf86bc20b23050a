#include "formats/sequence/genome_builder.hpp"

#include <fmt/core.h>

#include <filesystem>
#include <utility>

#include "formats/io/compress.hpp"
#include "formats/io/fields.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

std::string GenomeBuilder::try_start(std::string_view title) {
    constexpr Position record_overhead = 128;
    batch_length_ += record_length_ + record_overhead;
    if (request_.take_batch && batch_length_ > request_.batch_bases && genome.size() > 0) {
        request_.take_batch(std::exchange(genome, {}));
        batch_length_ = 0;
    }
    record_length_ = 0;
    wanted_ = !request_.wants || request_.wants(title, records_seen_);
    ++records_seen_;
    if (!wanted_) return {};

    std::string_view rest = title;
    std::string name(take_word(rest));
    if (request_.keeps_sources) {
        sources.push_back({std::string(title), records_seen_ - 1});
        if (!request_.needs_names && (name.empty() || genome.find(name)))
            name += fmt::format(" {}", records_seen_);
    }
    if (std::string fault = name_fault(name); !fault.empty()) return fault;
    if (genome.find(name))
        return fmt::format("a second record is named {}; the first word of each header must be unique",
                           excerpt(name));
    genome.add_record(std::move(name));
    return {};
}

std::size_t GenomeBuilder::append(std::string_view letters) {
    std::size_t count = 0;
    if (wanted_ && request_.range.contains(shifted({0, std::ssize(letters)}, record_length_))) {
        count = genome.append(letters);
    } else {
        count = std::ranges::find_if_not(letters, is_sequence_letter) - letters.begin();
        const Interval kept =
            intersection(shifted(request_.range, -record_length_), {0, static_cast<Position>(count)});
        if (wanted_ && !kept.empty()) genome.append(letters.substr(kept.begin, kept.length()));
    }
    skip(static_cast<Position>(count));
    return count;
}

void GenomeBuilder::skip(Position count) {
    record_length_ += count;
    if (wanted_ && request_.keeps_sources) sources.back().length = record_length_;
}

void GenomeBuilder::add_qualities(std::string_view qualities) {
    if (wanted_ && request_.keeps_sources) sources.back().qualities += qualities;
}

std::string name_from_path(std::string_view path) {
    std::string name = std::filesystem::path(without_compression_suffix(path)).stem();
    std::ranges::replace_if(
        name, [](char letter) { return static_cast<unsigned char>(letter) <= ' '; }, '_');
    return name;
}

}  // namespace orthoweave
