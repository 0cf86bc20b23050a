#include "lib/stack/adjacency.hpp"

namespace orthoweave {
namespace {

constexpr Position longest_join = 50'000;

}  // namespace

void AdjacencyMarker::pass_on_first() {
    sink_({&held_.front(), 1});
    held_.pop_front();
    ++passed_;
}

void AdjacencyMarker::add(MultipleBlock block) {
    const SourceSpan& reference = block.rows.front().source;
    while (!held_.empty() &&
           (held_.front().rows.front().source.name != reference.name ||
            reference.span.begin - held_.front().rows.front().source.span.end > longest_join))
        pass_on_first();

    for (std::size_t index = 1; index < block.rows.size(); ++index) {
        MultipleRow& row = block.rows[index];
        row.before = row.after = Adjacency{};
        const RowPlace here{passed_ + held_.size(), index};
        const auto [entry, is_new] = last_rows_.try_emplace(std::string(row.source.species()), here);
        const RowPlace last = std::exchange(entry->second, here);
        if (is_new || last.block < passed_) continue;

        MultipleRow& earlier = held_[last.block - passed_].rows[last.row];
        SourceSpan between = earlier.source;
        between.span = {earlier.source.span.end, row.source.span.begin};
        const Position bases = between.span.length();
        if (between.name != row.source.name || between.strand != row.source.strand || bases < 0 ||
            bases > longest_join)
            continue;
        const char status = bases == 0 ? 'C' : 'I';
        earlier.after = row.before = Adjacency{status, bases};
        for (std::size_t skipped = last.block + 1; skipped < here.block; ++skipped)
            held_[skipped - passed_].absent.push_back({between, status});
    }
    held_.push_back(std::move(block));
}

void AdjacencyMarker::finish() {
    while (!held_.empty()) pass_on_first();
}

}  // namespace orthoweave
