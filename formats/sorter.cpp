#include "formats/sorter.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <cstdio>
#include <cstring>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

constexpr std::size_t runs_per_tier = 64;
constexpr std::uint64_t batch_bytes = 1 << 18;

std::uint64_t bytes_held(const Alignment& alignment) {
    const auto& letters = alignment.carried;
    // The vector that holds alignments may be half empty, and each allocation has its overhead.
    return 2 * sizeof alignment + 16 + alignment.blocks.capacity() * sizeof(Block) +
           (letters ? sizeof *letters + 64 + letters->target.capacity() + letters->query.capacity() : 0);
}

}  // namespace

/// Alignments in order, written and then read once, in this process's own layout.
class AlignmentSorter::Run {
public:
    explicit Run(std::string folder) : folder_(std::move(folder)) {
        std::string path = folder_ + "/orthoweave-sort-XXXXXX";
        const int descriptor = mkstemp(path.data());
        if (descriptor >= 0 && unlink(path.c_str()) == 0) file_.reset(fdopen(descriptor, "w+"));
        if (!file_) fail("create");
    }

    void write(const Alignment& alignment) {
        const Head head{alignment.pairing.target,
                        alignment.pairing.query,
                        alignment.score,
                        alignment.blocks.size(),
                        static_cast<std::uint16_t>(alignment.pairing.strand),
                        alignment.inner,
                        alignment.carried != nullptr};
        put(std::span(&head, 1));
        put(std::span(alignment.blocks));
        if (alignment.carried) {
            put(std::span(alignment.carried->target_at(alignment.target_span())));
            put(std::span(alignment.carried->query_at(alignment.query_span())));
        }
        ++count_;
    }

    void rewind() {
        if (std::fflush(file_.get()) != 0 || std::fseek(file_.get(), 0, SEEK_SET) != 0) fail("write");
    }

    /// Reads the next alignment into `front`, if there is one.
    bool advance() {
        if (count_ == 0) return false;
        --count_;
        Head head{};
        get(std::span(&head, 1));
        front = {{head.target, head.query, static_cast<Strand>(head.strand)},
                 head.score,
                 std::vector<Block>(head.blocks),
                 head.inner != 0};
        get(std::span(front.blocks));
        if (head.carries != 0) {
            SpanLetters letters{front.begin(), std::string(front.target_span().length(), 0),
                                std::string(front.query_span().length(), 0)};
            get(std::span(letters.target));
            get(std::span(letters.query));
            front.carried = std::make_shared<SpanLetters>(std::move(letters));
        }
        return true;
    }

    Alignment front;

private:
    struct Head {
        RecordId target;
        RecordId query;
        Score score;
        std::uint64_t blocks;
        std::uint16_t strand;
        std::uint16_t inner;
        std::uint32_t carries;
    };

    struct Closer {
        void operator()(std::FILE* file) const { std::fclose(file); }
    };

    template <class Item>
    void put(std::span<Item> items) {
        if (std::fwrite(items.data(), sizeof(Item), items.size(), file_.get()) != items.size()) fail("write");
    }

    template <class Item>
    void get(std::span<Item> items) {
        if (std::fread(items.data(), sizeof(Item), items.size(), file_.get()) != items.size()) fail("read");
    }

    [[noreturn]] void fail(std::string_view action) const {
        throw Error(
            fmt::format("{}: cannot {} a temporary file: {}; choose another --tmp-dir, or raise --memory",
                        folder_, action, std::strerror(errno)));
    }

    std::string folder_;
    std::unique_ptr<std::FILE, Closer> file_;
    std::uint64_t count_ = 0;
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

void AlignmentSorter::spill() {
    std::sort(held_.begin(), held_.end(), std::cref(order_));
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
        std::vector<Alignment> batch;
        for (std::uint64_t bytes = 0; bytes < batch_bytes && !runs.empty();
             bytes += bytes_held(batch.back())) {
            std::pop_heap(runs.begin(), runs.end(), std::cref(later));
            batch.push_back(std::move(runs.back()->front));
            runs.back()->advance() ? std::push_heap(runs.begin(), runs.end(), std::cref(later))
                                   : runs.pop_back();
        }
        return batch;
    };
}

Source<Alignment> AlignmentSorter::sorted() {
    if (tiers_.empty()) {
        std::sort(held_.begin(), held_.end(), std::cref(order_));
        return source_of(std::move(held_));
    }
    spill();
    return merged(joined(std::move(tiers_)));
}

}  // namespace orthoweave
