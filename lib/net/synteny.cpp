#include "lib/net/synteny.hpp"

#include "lib/core/depth.hpp"

namespace orthoweave {

namespace {

/// The bases of one sequence that several spans cover.
class DuplicatedBases {
public:
    explicit DuplicatedBases(std::vector<Interval> spans) : set_(covered_at_least(std::move(spans), 2)) {
        for (const Interval span : set_) totals_.push_back(totals_.back() + span.length());
    }

    Position within(Interval span) const { return before(span.end) - before(span.begin); }

private:
    Position before(Position base) const {
        const auto next = std::ranges::partition_point(set_, [&](Interval span) { return span.end <= base; });
        return totals_[next - set_.begin()] +
               (next == set_.end() ? 0 : std::max<Position>(base - next->begin, 0));
    }

    IntervalSet set_;
    std::vector<Position> totals_{0};
};

void relate_to_gap(const NetItem& item, const NetItem& gap) {
    FillFacts& fill = *item.fill;
    fill.type = item.other != gap.other     ? SyntenyType::non_syntenic
                : item.strand == gap.strand ? SyntenyType::syntenic
                                            : SyntenyType::inverted;
    if (item.other != gap.other) return;
    const Position shared = intersection(item.other_span, gap.other_span).length();
    fill.overlap = std::max<Position>(shared, 0);
    fill.distance = std::max<Position>(-shared, 0);
}

}  // namespace

Net kept_fills(Net net, const std::function<bool(const NetItem&)>& keeps) {
    for (auto& [record, items] : net) {
        std::vector<NetItem> kept;
        std::size_t dropped_level = SIZE_MAX;
        for (NetItem& item : items) {
            if (item.level > dropped_level) continue;
            dropped_level = item.fill && !keeps(item) ? item.level : SIZE_MAX;
            if (dropped_level == SIZE_MAX) kept.push_back(std::move(item));
        }
        items = std::move(kept);
    }
    std::erase_if(net, [](const auto& entry) { return entry.second.empty(); });
    return net;
}

void add_synteny(Net& net) {
    std::map<RecordId, std::vector<Interval>> used;
    for (const auto& [record, items] : net) {
        for (const NetItem& part : filled_parts(items)) used[part.other].push_back(part.other_span);
    }
    std::map<RecordId, DuplicatedBases> duplicated;
    for (auto& [other, spans] : used) duplicated.emplace(other, std::move(spans));

    for (auto& [record, items] : net) {
        std::vector<const NetItem*> around;
        for (const NetItem& item : items) {
            around.resize(item.level);
            if (item.fill) {
                item.fill->duplicated = duplicated.at(item.other).within(item.other_span);
                item.fill->type = SyntenyType::top;
                if (!around.empty()) relate_to_gap(item, *around.back());
            }
            around.push_back(&item);
        }
    }
}

bool is_syntenic(const NetItem& fill) {
    const FillFacts& facts = *fill.fill;
    if (facts.score >= 200'000 && fill.span.length() >= 20'000 && facts.aligned >= 10'000) return true;
    if (facts.type == SyntenyType::top) return facts.score >= 300'000;
    return facts.type != SyntenyType::non_syntenic && facts.distance <= 200'000;
}

}  // namespace orthoweave
