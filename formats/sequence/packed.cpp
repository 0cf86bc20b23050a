#include "formats/sequence/packed.hpp"

#include <fmt/core.h>

#include <cstring>
#include <unordered_set>
#include <utility>

#include "formats/io/whole_file.hpp"
#include "formats/sequence/checksum.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

constexpr std::string_view signature = "\x89OWG\r\n\x1a\n";
constexpr std::uint64_t packed_version = 1;

/// The fields after the signature.
struct Head {
    std::uint64_t version;
    std::uint64_t checksum;
    std::uint64_t records;
    std::uint64_t words;
};

template <class Item>
std::string_view bytes_of(std::span<const Item> items) {
    return {reinterpret_cast<const char*>(items.data()), items.size_bytes()};
}

class PackedParser {
public:
    explicit PackedParser(InputFile& file)
        : file_(file), whole_(whole_file(file)), rest_(whole_.bytes.substr(signature.size())) {}

    Genome parse() {
        const Head head{number(), number(), number(), number()};
        if (head.version != packed_version)
            file_.fail(fmt::format(
                "the packed genome has version {}, and this program reads version {}; use a newer Orthoweave",
                head.version, packed_version));
        require(head.checksum == checksum(rest_) && head.words <= rest_.size() / sizeof(Planes));
        words_ = {reinterpret_cast<const Planes*>(take(head.words * sizeof(Planes)).data()), head.words};
        std::vector<Genome::Record> records;
        std::unordered_set<std::string> names;
        for (Position offset = 0; records.size() < head.records;
             offset += round_up(records.back().length, bases_per_word) + bases_per_word) {
            records.push_back(parse_record(offset));
            require(!records.back().name.empty() && names.insert(records.back().name).second);
        }
        require(!records.empty() && rest_.empty());
        require_masked({-Genome::guard_words * bases_per_word, 0});
        require_masked({records.back().offset + records.back().length,
                        (std::ssize(words_) - Genome::guard_words) * bases_per_word});
        return Genome::borrowing(std::move(records), words_, whole_.owner);
    }

private:
    void require(bool holds) const {
        if (!holds)
            file_.fail("the packed genome is cut short or damaged; make it again with partition --pack");
    }

    std::string_view take(std::uint64_t count) {
        require(count <= rest_.size());
        return std::exchange(rest_, rest_.substr(count)).substr(0, count);
    }

    std::uint64_t number() {
        std::uint64_t value = 0;
        std::memcpy(&value, take(sizeof value).data(), sizeof value);
        return value;
    }

    Position position(Position max) {
        const std::uint64_t value = number();
        require(max >= 0 && value <= static_cast<std::uint64_t>(max));
        return static_cast<Position>(value);
    }

    /// Seeds and extensions rely on the padding to end them.
    void require_masked(Interval span) const {
        for (Position at = span.begin; at < span.end; at = (at | 63) + 1)
            require((~words_[Genome::guard_words + (at >> 6)].masked & low_bits(span.end - at)
                                                                           << (at & 63)) == 0);
    }

    Genome::Record parse_record(Position offset) {
        Genome::Record record{std::string(take(number()))};
        record.offset = offset;
        record.length = position((std::ssize(words_) - 2 * Genome::guard_words) * bases_per_word - offset);
        require_masked(
            {offset + record.length, offset + round_up(record.length, bases_per_word) + bases_per_word});
        for (std::uint64_t runs = number(); runs > 0; --runs) {
            const Position done = record.ambiguous.empty() ? 0 : record.ambiguous.back().span.end;
            const LetterRun run{{position(record.length), position(record.length)}, take(1)[0]};
            require(done <= run.span.begin && !run.span.empty() && is_sequence_letter(run.letter) &&
                    base_code(run.letter) == not_a_base);
            record.ambiguous.push_back(run);
        }
        return record;
    }

    const InputFile& file_;
    WholeFile whole_;
    std::string_view rest_;
    std::span<const Planes> words_;
};

}  // namespace

bool looks_like_packed(InputFile& file) { return file.peek(signature.size()).starts_with(signature); }

void read_packed(InputFile& file, GenomeBuilder& builder) {
    Genome genome = PackedParser(file).parse();
    if (builder.takes_all_at_once()) {
        builder.genome = std::move(genome);
        return;
    }
    for (RecordId id = 0; id < genome.size(); ++id) {
        if (!builder.start_record(genome[id].name, file)) continue;
        const Position length = genome[id].length;
        builder.skip(std::min(builder.range().begin, length));
        builder.append(
            genome.view(id).letters({builder.record_length(), std::min(builder.range().end, length)}));
        builder.skip(length - builder.record_length());
    }
}

void write_packed(const Genome& genome, OutputFile& file) {
    std::string table;
    const auto put = [&](const std::uint64_t value) { table += bytes_of(std::span(&value, 1)); };
    for (const Genome::Record& record : genome) {
        put(record.name.size());
        table += record.name;
        put(record.length);
        put(record.ambiguous.size());
        for (const auto& [span, letter] : record.ambiguous) {
            put(span.begin);
            put(span.end);
            table += letter;
        }
    }
    const std::string_view words = bytes_of(genome.all_words());
    const Head head{packed_version, checksum(table, checksum(words)), genome.size(),
                    genome.all_words().size()};
    file.write(signature);
    file.write(bytes_of(std::span(&head, 1)));
    constexpr std::size_t piece = 1 << 20;
    for (std::size_t at = 0; at < words.size(); at += piece) file.write(words.substr(at, piece));
    file.write(table);
}

}  // namespace orthoweave
