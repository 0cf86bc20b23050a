#include "tests/unit/support/support.hpp"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"
#include "lib/core/simd.hpp"

namespace orthoweave::test {

Random choose_random() { return Random(choose(0, 1'000'000'000)); }

Matrix choose_matrix() {
    Matrix matrix = choose_from(
        {hoxd70, symmetric_matrix(90, 100, -236, -330, -356, -318), symmetric_matrix(1, 1, -1, -1, -1, -1)});
    if (choose(0, 3) == 0) matrix[choose(0, 1)][choose(2, 3)] -= choose(1, 40);  // no longer symmetric
    return matrix;
}

std::string random_bases(Position length, Random& random) {
    std::string bases(length, 'A');
    for (char& base : bases) base = plain_bases[random.below(4)];
    return bases;
}

std::string mutated(const std::string& bases, double substitutions, double indels, Random& random) {
    std::string result;
    for (std::size_t i = 0; i < bases.size(); ++i) {
        const int change = random.chance(0.5) ? 2 : 1 + 2 * static_cast<int>(random.below(2));
        result += random.chance(substitutions) ? plain_bases[(base_code(bases[i]) ^ change) & 3] : bases[i];
        if (random.chance(indels / 2)) result += random_bases(1 + random.below(12), random);
        if (random.chance(indels / 2)) i += 1 + random.below(12);
    }
    return result;
}

std::string blemished(std::string bases, int runs, Random& random) {
    for (int run = 0; run < runs && !bases.empty(); ++run) {
        const Position begin = random.below(std::ssize(bases));
        const bool ambiguous = random.chance(0.4);
        const char letter = ambiguous_letters[random.below(std::ssize(ambiguous_letters))];
        const Position end = std::min(std::ssize(bases), begin + 1 + random.below(ambiguous ? 6 : 90));
        for (Position i = begin; i < end; ++i) bases[i] = ambiguous ? letter : to_lower(bases[i]);
    }
    return bases;
}

std::shared_ptr<Genome> genome_of(const Records& records, const std::string& prefix) {
    auto genome = std::make_shared<Genome>();
    for (const std::string& letters : records) {
        genome->add_record(prefix + std::to_string(genome->size()));
        REQUIRE(genome->append(letters) == letters.size());
    }
    return genome;
}

GenomePair pair_of(const Records& targets, const Records& queries) {
    return {genome_of(targets, "t"), genome_of(queries, "q")};
}

Records letters_in(const Genome& genome) {
    Records records;
    for (RecordId id = 0; id < genome.size(); ++id) records.push_back(genome.view(id).letters());
    return records;
}

Alignment random_alignment(const GenomePair& genomes, Random& random) {
    Alignment alignment;
    alignment.pairing = {static_cast<RecordId>(random.below(genomes.target->size())),
                         static_cast<RecordId>(random.below(genomes.query->size())),
                         random.chance(0.5) ? Strand::forward : Strand::reverse};
    alignment.score = random.below(2'000'000) - 1000;
    const Rectangle whole = genomes.views(alignment.pairing).whole();
    Point at{random.below(whole.target.end), random.below(whole.query.end)};
    do {
        const Position room = std::min(whole.target.end - at.target, whole.query.end - at.query);
        append_block(alignment.blocks, {at.target, at.query, std::min(room, 1 + random.below(30))});
        at = {alignment.end().target + random.below(3) * random.below(5),
              alignment.end().query + random.below(3) * random.below(5)};
    } while (random.chance(0.85));
    return alignment;
}

void at_each_simd_level(const std::function<void()>& body) {
    for (const std::string_view level : available_simd_caps()) {
        cap_simd_level(level);
        body();
    }
}

std::string error_of(const std::function<void()>& body) {
    try {
        body();
    } catch (const Error& error) {
        return error.what();
    }
    return "";
}

ScratchFolder::ScratchFolder() {
    std::string pattern = std::filesystem::temp_directory_path() / "orthoweave-test-XXXXXX";
    REQUIRE(mkdtemp(pattern.data()) != nullptr);
    folder_ = pattern;
}

ScratchFolder::~ScratchFolder() {
    std::error_code ignored;
    std::filesystem::remove_all(folder_, ignored);
}

std::string ScratchFolder::write(const std::string& name, const std::string& bytes) const {
    std::filesystem::create_directories((folder_ / name).parent_path());
    std::filesystem::remove(path(name));
    std::ofstream(path(name), std::ios::binary) << bytes;
    return path(name);
}

std::string ScratchFolder::read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path(name), std::ios::binary).rdbuf();
    return bytes.str();
}

}  // namespace orthoweave::test
