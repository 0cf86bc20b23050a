#pragma once

#include <functional>

#include "lib/core/genome.hpp"

namespace orthoweave {

/// What a file says of a record besides its bases.
struct RecordSource {
    std::string title;      // the whole header line, without its marker
    std::uint64_t number;   // among the file's records, from 0
    Position length = 0;    // of the whole record
    std::string qualities;  // of the whole record, from FASTQ
};

/// Which records of a file to take, and what of them.
struct SequenceRequest {
    std::function<bool(std::string_view title, std::uint64_t number)> wants;  // empty for all
    Interval range{0, max_position};
    bool keeps_sources = false;  // then names may repeat or be empty, and the genome's are made unique
    bool needs_names = false;    // that are unique, even so

    /// If set, it gets the records a batch at a time, and only the last batch is left at the end.
    std::function<void(Genome&&)> take_batch;
    Position batch_bases = 1 << 22;
};

/// What every sequence format is read into.
class GenomeBuilder {
public:
    explicit GenomeBuilder(const SequenceRequest& request) : request_(request) {}

    /// Gives whether the record is wanted. A bad name goes to `place.fail`.
    template <class Place>
    bool start_record(std::string_view title, const Place& place) {
        if (const std::string fault = try_start(title); !fault.empty()) place.fail(fault);
        return wanted_;
    }
    /// Takes the longest prefix made of sequence letters, and gives its length.
    std::size_t append(std::string_view letters);
    /// For letters that lie outside `range`.
    void skip(Position count);
    void add_qualities(std::string_view qualities);

    bool takes_all_at_once() const {
        return !request_.wants && request_.range == Interval{0, max_position} && !request_.keeps_sources &&
               !request_.take_batch;
    }
    Interval range() const { return request_.range; }
    Position record_length() const { return record_length_; }
    std::uint64_t records_seen() const { return records_seen_; }

    Genome genome;
    std::vector<RecordSource> sources;

private:
    std::string try_start(std::string_view title);

    const SequenceRequest& request_;
    std::uint64_t records_seen_ = 0;
    Position record_length_ = 0;
    Position batch_length_ = 0;
    bool wanted_ = false;
};

/// For a sequence with no name of its own: the file's, without its folder and suffixes.
std::string name_from_path(std::string_view path);

}  // namespace orthoweave
