#include "lib/evolve/rearrange.hpp"

#include <fmt/core.h>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

enum class Event { inversion, departure, duplication, arrival };

std::vector<Event> shuffled_events(const EvolveOptions& options, Random& random) {
    std::vector<Event> events(options.inversions, Event::inversion);
    events.insert(events.end(), options.translocations, Event::departure);
    events.insert(events.end(), options.duplications, Event::duplication);
    events.insert(events.end(), options.translocations + options.duplications, Event::arrival);
    for (Position i = std::ssize(events); i > 1; --i) std::swap(events[i - 1], events[random.below(i)]);
    return events;
}

}  // namespace

Rearrangement plan_rearrangement(const EvolveOptions& options, Random& random) {
    // Each event has a slot of its own, with untouched sequence at both ends.
    constexpr Position min_slot = 4;
    const Position slots_per_record =
        round_up(options.inversions + 2 * (options.translocations + options.duplications), options.records) /
        options.records;
    if (options.length / options.records < std::max<Position>(1, min_slot * slots_per_record)) {
        throw UsageError(
            fmt::format("{} bases are too few for that many records and rearrangements", options.length));
    }
    const std::vector<Event> events = shuffled_events(options, random);

    Rearrangement plan;
    plan.query_records.resize(options.records);
    std::vector<Rearrangement::Use> departed;
    std::vector<std::pair<RecordId, std::size_t>> arrivals;
    for (RecordId record = 0; record < options.records; ++record) {
        std::vector<Rearrangement::Use>& order = plan.query_records[record];
        const auto add_piece = [&](Position length, std::vector<Rearrangement::Use>& list,
                                   Strand strand = Strand::forward) {
            list.push_back({plan.pieces.size()});
            plan.pieces.push_back({record, length, strand});
        };
        const Position length =
            options.length / options.records + (record < options.length % options.records ? 1 : 0);
        Position done = 0;
        for (Position index = record; index < std::ssize(events); index += options.records) {
            const Position slot = length / slots_per_record;
            const Position wanted =
                (options.rearrangement_length + 1) / 2 + random.below(options.rearrangement_length);
            const Position size = events[index] == Event::arrival ? 0 : std::min(wanted, slot / 2);
            const Position begin = index / options.records * slot + 1 + random.below(slot - size - 1);
            add_piece(begin - done, order);
            done = begin + size;
            if (events[index] == Event::inversion) add_piece(size, order, Strand::reverse);
            if (events[index] == Event::departure) {
                add_piece(size, departed);
                plan.pieces.back().translocated = true;
            }
            if (events[index] == Event::duplication) {
                departed.push_back({plan.pieces.size(), true});
                add_piece(size, order);
                plan.pieces.back().duplicated = true;
            }
            if (events[index] == Event::arrival) {
                arrivals.emplace_back(record, order.size());
                order.emplace_back();
            }
        }
        add_piece(length - done, order);
    }
    for (std::size_t i = 0; i < arrivals.size(); ++i)
        plan.query_records[arrivals[i].first][arrivals[i].second] = departed[i];
    return plan;
}

}  // namespace orthoweave
