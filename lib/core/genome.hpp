#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "lib/core/huge_pages.hpp"
#include "lib/core/sequence.hpp"

namespace orthoweave {

inline constexpr Position unknown_length = -1;

/// Named sequences, packed end to end with a word of masked padding between them. A genome may also
/// be a bare list of names, for records that were stored without their sequences.
class Genome {
public:
    static constexpr Position guard_words = 2;  // at each end, so that windows can overhang

    struct Record {
        std::string name;
        Position length = 0;
        Position offset = 0;  // in `joined()`
        std::vector<LetterRun> ambiguous;
        std::uint32_t declared_checksum = 0;  // of bases that are not held
    };

    /// An empty list that `declare_record` adds to as alignments name their sequences.
    static Genome of_names();
    /// Over words that are held elsewhere, as `all_words` gave them. It cannot be changed.
    static Genome borrowing(std::vector<Record> records, std::span<const Planes> words,
                            std::shared_ptr<const void> owner);

    /// A stretch of a sequence as the only record.
    static Genome excerpt(const SequenceView& sequence, Interval span);

    /// Starts the record that the `append` functions add to. The name must be new.
    RecordId add_record(std::string name);
    /// Adds the longest prefix made of sequence letters, and returns its length.
    std::size_t append(std::string_view letters);
    void append(const SequenceView& sequence, Interval span);
    /// Adds packed bases after a whole number of words. `ambiguous` is in the record's coordinates.
    void append_packed(std::span<const Planes> words, Position count, std::span<const LetterRun> ambiguous);
    /// Adds a record without bases. The name must be new.
    RecordId declare_record(std::string name, Position length, std::uint32_t checksum = 0);
    /// Turns lower-case bases into upper case.
    void unmask();
    /// Each record backwards, and not complemented.
    Genome reversed() const;

    bool has_bases() const { return has_bases_; }
    /// False if it may gain names.
    bool is_complete() const { return is_complete_; }
    RecordId size() const { return static_cast<RecordId>(records_.size()); }
    const Record& operator[](RecordId id) const { return records_[id]; }
    auto begin() const { return records_.begin(); }
    auto end() const { return records_.end(); }
    std::optional<RecordId> find(std::string_view name) const;

    /// For each record, its place in the order of the names.
    std::vector<RecordId> name_ranks() const;

    Position total_length() const;
    Position unmasked_length() const;
    std::size_t packed_bytes() const { return all_words().size_bytes(); }
    std::span<const Planes> all_words() const { return owner_ ? borrowed_ : std::span(words_); }

    SequenceView view(RecordId id, Strand strand = Strand::forward) const;
    std::span<const Planes> words(RecordId id) const;

    /// All records and their padding as one sequence, for its bit planes only.
    SequenceView joined(Strand strand) const;
    /// The last record that starts at or before a forward position of `joined()`.
    RecordId record_at(Position joined_position) const;

private:
    struct NameHash {
        using is_transparent = void;
        std::size_t operator()(std::string_view name) const { return std::hash<std::string_view>{}(name); }
    };

    Position joined_length() const;
    Planes* words_of_last_record(Position new_length);
    void add_ambiguous(LetterRun run);

    std::vector<Record> records_;
    std::unordered_map<std::string, RecordId, NameHash, std::equal_to<>> ids_;
    LargeVector<Planes> words_ = LargeVector<Planes>(2 * guard_words);
    std::span<const Planes> borrowed_;
    std::shared_ptr<const void> owner_;
    bool has_bases_ = true;
    bool is_complete_ = true;
};

/// Which record and strand of each genome a hit, HSP or alignment lies on. The target is always forward.
struct Pairing {
    RecordId target = 0;
    RecordId query = 0;
    Strand strand = Strand::forward;

    constexpr auto operator<=>(const Pairing&) const = default;
};

/// Both may be one genome.
struct GenomePair {
    std::shared_ptr<const Genome> target;
    std::shared_ptr<const Genome> query;

    bool has_bases() const { return target->has_bases() && query->has_bases(); }
    /// Throws a `UsageError` that names the purpose if the input did not give them.
    Point known_lengths(Pairing pairing, std::string_view purpose) const;
    /// From the pairing's strand of the query to its forward one, or back. Only the minus strand needs the
    /// lengths.
    Interval on_query_strand(Interval span, Pairing pairing, std::string_view purpose) const {
        return pairing.strand == Strand::forward
                   ? span
                   : on_other_strand(span, known_lengths(pairing, purpose).query);
    }
    SequencePair views(Pairing pairing) const {
        return {target->view(pairing.target), query->view(pairing.query, pairing.strand)};
    }
};

}  // namespace orthoweave
