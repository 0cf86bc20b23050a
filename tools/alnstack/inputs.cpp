#include "tools/alnstack/inputs.hpp"

#include <fmt/core.h>

#include <filesystem>

#include "formats/sequence/sequence_file.hpp"
#include "lib/core/error.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

constexpr std::uint64_t most_sorted_bytes = 256 << 20;

/// As Newick and PHAST can take it.
std::string plain_name(std::string_view text) {
    std::string name(text);
    std::ranges::replace_if(
        name, [](unsigned char letter) { return std::isalnum(letter) == 0 && letter != '-'; }, '_');
    return name;
}

std::string before_first_dot(const std::string& text) { return text.substr(0, text.find('.')); }

/// That of the file, or of its folder if the file has a name of the pipelines.
std::string name_in_path(const std::string& path) {
    const std::filesystem::path whole = std::filesystem::absolute(path).lexically_normal();
    const std::string stem = before_first_dot(whole.filename());
    const bool is_generic = stem == "net" || stem == "best" || stem == "syntenic" || stem == "liftover" ||
                            stem == "reciprocal-best";
    return is_generic ? whole.parent_path().filename().string() : stem;
}

}  // namespace

/// The target or the query of one file.
struct StackInputs::Side {
    std::shared_ptr<const Genome> genome;
    std::string prefix;  // the species that its first name begins with, if any

    Side(std::shared_ptr<const Genome> of_file, RecordId first) : genome(std::move(of_file)) {
        const std::string& name = (*genome)[first].name;
        // The dot of NC_000913.3 starts a version.
        const std::size_t dot = name.find('.');
        if (dot != std::string::npos && name.find_first_not_of("0123456789", dot + 1) != std::string::npos)
            prefix = name.substr(0, dot);
    }

    /// Under the name of its species, which it then has just once.
    GenomeSet::Record record(RecordId id, const GenomeSet& genomes, std::size_t species,
                             const std::string& path) const {
        const Genome::Record& record = (*genome)[id];
        if (record.length == unknown_length) {
            throw UsageError(
                fmt::format("{}: MAF needs the lengths of the sequences, which this file lacks; give their "
                            "sequences or sizes with --target and a --query for each input",
                            path));
        }
        const std::string& name = genomes.species[species].name;
        const bool has_prefix = !prefix.empty() && record.name.starts_with(prefix + '.') &&
                                (!genome->is_complete() || prefix == name);
        return {species, name + '.' + record.name.substr(has_prefix ? prefix.size() + 1 : 0), record.length,
                id};
    }
};

StackInputs::StackInputs(Tool& tool, const StackFiles& files)
    : tool_(tool),
      files_(files),
      reference_(read_sequences(files.target)),
      sorter_(target_order, std::min(tool.context().memory / 4, most_sorted_bytes),
              tool.input().temporary_folder()) {
    genomes_.species.push_back({files.names.empty() ? "" : plain_name(files.names.front()),
                                reference_ && reference_->has_bases() ? reference_ : nullptr});
    for (std::size_t index = 0; index < files.alignments.size(); ++index) read(index);
    if (genomes_.records.empty()) throw Error("no input has an alignment, so there is nothing to stack");
}

std::shared_ptr<const Genome> StackInputs::read_sequences(const std::string& path) const {
    return path.empty() ? nullptr : std::make_shared<Genome>(read_genome_or_sizes(path, tool_.warner()));
}

void StackInputs::name_species(std::size_t index, const Side& target, const Side& query) {
    const std::string& path = files_.alignments[index];
    // The pipelines write these two where the files have the same name.
    const auto stated = [](const Side& side) {
        return side.prefix == "target" || side.prefix == "query" ? "" : plain_name(side.prefix);
    };
    std::string& reference = genomes_.species.front().name;
    if (reference.empty()) {
        reference = !stated(target).empty() ? stated(target)
                    : files_.target.empty() ? "reference"
                                            : plain_name(name_in_path(files_.target));
    } else if (files_.names.empty() && !stated(target).empty() && stated(target) != reference &&
               reference != "reference") {
        throw Error(
            fmt::format("{}: its first sequence is of {}, but the reference is {}; all inputs must have one "
                        "reference as their target, and alnview --swap turns a file round",
                        path, stated(target), reference));
    }
    if (files_.names.empty() && !stated(query).empty()) genomes_.species.back().name = stated(query);
}

RecordId StackInputs::reference_id(const Side& target, RecordId id, const std::string& path) {
    GenomeSet::Record record = target.record(id, genomes_, 0, path);
    const auto [known, is_new] = reference_ids_.try_emplace(record.name, genomes_.reference_records.size());
    if (is_new) {
        genomes_.reference_records.push_back(std::move(record));
    } else if (const Position length = genomes_.reference_records[known->second].length;
               length != record.length) {
        throw Error(
            fmt::format("{}: {} has {} bases here but {} in an earlier input; all must have one reference",
                        path, excerpt(record.name), record.length, length));
    }
    return known->second;
}

void StackInputs::read(std::size_t index) {
    const std::string& path = files_.alignments[index];
    refuse_terminal_input(path);
    GenomePair supplied{reference_, read_sequences(files_.queries.empty() ? "" : files_.queries[index])};
    const auto reader = open_records(path, {.allow_empty = files_.allow_empty,
                                            .supply = [&](const Header&) { return supplied; },
                                            .warn = tool_.warner()});
    const GenomePair pair = reader->genomes();
    const std::size_t species = genomes_.species.size();
    genomes_.species.push_back(
        {plain_name(!files_.names.empty() ? files_.names[species]
                                          : name_in_path(supplied.query ? files_.queries[index] : path)),
         pair.query->has_bases() ? pair.query : nullptr});

    std::optional<std::array<Side, 2>> sides;
    std::map<RecordId, RecordId> target_ids;
    std::map<RecordId, RecordId> query_ids;
    for_each_record(reader->alignments(), [&](Alignment& alignment) {
        const Pairing own = alignment.pairing;
        if (!sides) {
            sides = {Side(pair.target, own.target), Side(pair.query, own.query)};
            name_species(index, (*sides)[0], (*sides)[1]);
        }
        alignment.carried = genomes_.species.front().bases && genomes_.species.back().bases
                                ? nullptr
                                : letters_of(alignment, pair);
        if (!target_ids.contains(own.target))
            target_ids[own.target] = reference_id((*sides)[0], own.target, path);
        if (query_ids.try_emplace(own.query, genomes_.records.size()).second)
            genomes_.records.push_back((*sides)[1].record(own.query, genomes_, species, path));
        alignment.pairing = {target_ids[own.target], query_ids[own.query], own.strand};
        sample_.add(alignment);
        sorter_.add(std::move(alignment));
    });

    const std::vector<std::string> names = genomes_.names();
    if (std::ranges::count(names, names.back()) > 1)
        throw UsageError(fmt::format("{}: a second genome is called {}; name them all with --names", path,
                                     excerpt(names.back())));
    if (!sides) tool_.warn(fmt::format("{}: it has no alignment, so {} has no row", path, names.back()));
}

}  // namespace orthoweave
