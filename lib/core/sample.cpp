#include "lib/core/sample.hpp"

#include <fmt/core.h>

namespace orthoweave {

std::vector<Region> even_sample(const Genome& genome, Position bases, Position stretch_length) {
    const Position total = genome.total_length();
    const Position period =
        total <= bases ? max_position : total / std::max<Position>(bases / stretch_length, 1);
    const Position length = total <= bases ? max_position : stretch_length;
    std::vector<Region> sample;
    Position before = 0;  // the bases of the earlier records
    for (RecordId id = 0; id < genome.size(); before += genome[id++].length) {
        for (Position at = -(before % period); at < genome[id].length; at += period) {
            if (const Interval span = intersection(shifted({0, length}, at), {0, genome[id].length});
                !span.empty())
                sample.push_back({id, span});
        }
    }
    return sample;
}

Genome excerpts(const Genome& genome, std::span<const Region> regions) {
    Genome result;
    for (const auto& [record, span] : regions) {
        result.add_record(fmt::format("{}:{}-{}", genome[record].name, span.begin, span.end));
        result.append(genome.view(record), span);
    }
    return result;
}

}  // namespace orthoweave
