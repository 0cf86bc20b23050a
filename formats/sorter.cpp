#include "formats/sorter.hpp"

#include "formats/spool.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t runs_per_tier = 64;
constexpr std::uint64_t batch_bytes = 1 << 18;

std::uint64_t bytes_held(const Alignment& alignment) {
    const auto& letters = alignment.carried;
    // The vector that holds alignments may be half empty, and each allocation has its overhead.
    return 2 * sizeof alignment + 16 + alignment.remarks.id.capacity() +
           alignment.blocks.capacity() * sizeof(Block) +
           (letters ? sizeof *letters + 64 + letters->target.capacity() + letters->query.capacity() : 0);
}

}  // namespace

class AlignmentSorter::Run : public AlignmentSpool {
public:
    using AlignmentSpool::AlignmentSpool;
};

AlignmentSorter::AlignmentSorter(AlignmentOrder order, std::uint64_t memory, std::string temporary_folder)
    : order_(std::move(order)), memory_(memory), folder_(std::move(temporary_folder)) {}

void AlignmentSorter::add(Alignment alignment) {
    held_bytes_ += bytes_held(alignment);
    held_.push_back(std::move(alignment));
    if (held_bytes_ > memory_) spill();
}

Sink<Alignment> AlignmentSorter::sink() {
    return [this](std::span<const Alignment> batch) {
        for (const Alignment& alignment : batch) add(alignment);
    };
}

void AlignmentSorter::sort_held() {
    std::sort(held_.begin(), held_.end(),
              [&](const Alignment& a, const Alignment& b) { return order_(a, b); });
}

void AlignmentSorter::spill() {
    sort_held();
    Source<Alignment> source = source_of(std::exchange(held_, {}));
    held_bytes_ = 0;
    for (std::size_t tier = 0;; ++tier) {
        if (tier == tiers_.size()) tiers_.emplace_back();
        Run& run = *tiers_[tier].emplace_back(std::make_shared<Run>(folder_));
        for_each_record(source, [&](const Alignment& alignment) { run.write(alignment); });
        run.rewind();
        if (tiers_[tier].size() < runs_per_tier) return;
        source = merged(std::exchange(tiers_[tier], {}));
    }
}

Source<Alignment> AlignmentSorter::merged(Runs runs) const {
    const auto later = [order = order_](const auto& a, const auto& b) { return order(b->front, a->front); };
    std::erase_if(runs, [](const auto& run) { return !run->advance(); });
    std::make_heap(runs.begin(), runs.end(), later);
    return [runs = std::move(runs), later]() mutable {
        const auto by_reference = [&](const auto& a, const auto& b) { return later(a, b); };
        std::vector<Alignment> batch;
        for (std::uint64_t bytes = 0; bytes < batch_bytes && !runs.empty();
             bytes += bytes_held(batch.back())) {
            std::pop_heap(runs.begin(), runs.end(), by_reference);
            batch.push_back(std::move(runs.back()->front));
            runs.back()->advance() ? std::push_heap(runs.begin(), runs.end(), by_reference) : runs.pop_back();
        }
        return batch;
    };
}

Source<Alignment> AlignmentSorter::sorted() {
    if (tiers_.empty()) {
        sort_held();
        return source_of(std::move(held_));
    }
    spill();
    return merged(joined(std::move(tiers_)));
}

}  // namespace orthoweave
