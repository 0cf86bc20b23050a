#include "lib/seed/seed.hpp"

#include "lib/core/parallel.hpp"
#include "lib/seed/join_kernels.hpp"

namespace orthoweave {
namespace {

// The target first, then the strands of the query.
std::vector<WordSource> word_sources(const GenomePair& genomes, const SeedOptions& options) {
    std::vector<WordSource> sources{{genomes.target.get(), Strand::forward, options.step}};
    if (options.strands != Strands::minus) sources.push_back({genomes.query.get(), Strand::forward});
    if (options.strands != Strands::plus) sources.push_back({genomes.query.get(), Strand::reverse});
    return sources;
}

std::uint64_t index_budget(const GenomePair& genomes, const Context& context) {
    // The next two stages hold the genomes too while this one runs.
    constexpr std::uint64_t copies = 3;
    const std::uint64_t held = copies * (genomes.target->packed_bytes() + genomes.query->packed_bytes());
    const std::uint64_t free = context.memory - std::min(held, context.memory);
    return std::max(free / 4 * 3, context.memory / 16);
}

/// Splits the buckets into ranges whose index fits the budget, or that hold a single bucket.
std::vector<Interval> plan_passes(std::span<const WordSource> sources, const WordLayout& layout,
                                  std::uint64_t budget, int threads) {
    const auto bucket_count = static_cast<Position>(layout.bucket_count());
    const std::uint64_t max_words = budget / WordIndex::bytes_per_word;
    std::uint64_t word_bound = 0;
    for (const WordSource& source : sources) word_bound += source.genome->unmasked_length();
    if (word_bound <= max_words) return {{0, bucket_count}};

    std::vector<std::uint64_t> counts(bucket_count);
    for (const WordSource& source : sources) count_words(source, layout, threads, counts);
    std::vector<Interval> passes{{0, 0}};
    std::uint64_t words = 0;
    for (Position bucket = 0; bucket < bucket_count; ++bucket) {
        if (words > 0 && words + counts[bucket] > max_words) {
            passes.push_back({bucket, bucket});
            words = 0;
        }
        words += counts[bucket];
        ++passes.back().end;
    }
    return passes;
}

Segment locate(const Candidate& candidate, const GenomePair& genomes, Position span) {
    const Genome& target = *genomes.target;
    const Genome& query = *genomes.query;
    const bool forward = candidate.strand == Strand::forward;
    Interval in_query{candidate.start.query, candidate.start.query + span};
    if (!forward) in_query = on_other_strand(in_query, query.joined(Strand::reverse).length());

    const Pairing pairing{target.record_at(candidate.start.target), query.record_at(in_query.begin),
                          candidate.strand};
    const Genome::Record& record = query[pairing.query];
    const Position query_start =
        forward ? in_query.begin - record.offset : record.offset + record.length - in_query.end;
    return {pairing, {candidate.start.target - target[pairing.target].offset, query_start, span}};
}

struct Workspace {
    Bucket target;
    Bucket query;
    JoinBuffers buffers;
};

struct HitBatch {
    std::size_t bucket;
    std::vector<Segment> hits;
};

using HitPipeline = OrderedPipeline<std::size_t, HitBatch>;

}  // namespace

bool has_seed_words(const Genome& genome, const SeedPattern& pattern) {
    const SequenceView view = genome.joined(Strand::forward);
    for (Position at = 0; at < view.length(); at += bases_per_word) {
        if (unmasked_starts(view, at, pattern.span()) != 0) return true;
    }
    return false;
}

void find_hits(const GenomePair& genomes, const SeedOptions& options, const HspGoal& goal,
               const Context& context, const Sink<Segment>& sink) {
    const HitFilter filter(options, goal);
    const WordLayout& layout = filter.layout();
    const std::vector<WordSource> sources = word_sources(genomes, options);
    std::vector<Workspace> workspaces(context.threads);
    std::vector<WordIndex> indexes;

    const auto join = [&](std::size_t bucket, int worker, const HitPipeline::Emit& emit) {
        if (indexes.front().count(bucket) == 0) return;
        Workspace& space = workspaces[worker];
        space.query.load(std::span(indexes).subspan(1), bucket, layout);
        if (space.query.size() == 0) return;
        space.target.load(std::span(indexes).first(1), bucket, layout);
        join_buckets(space.target, space.query, layout, filter.max_flank_penalty(), space.buffers,
                     [&](std::span<Candidate> candidates) {
                         HitBatch batch{bucket, {}};
                         for (const Candidate& kept : screen_candidates(candidates, genomes, filter)) {
                             batch.hits.push_back(locate(kept, genomes, layout.span));
                         }
                         if (!batch.hits.empty()) emit(std::move(batch));
                     });
    };
    const auto write = [&](const HitBatch& batch, int /*worker*/) {
        sink(batch.hits);
        context.progress(static_cast<double>(batch.bucket) / static_cast<double>(layout.bucket_count()));
    };

    constexpr std::size_t waiting_batches_per_thread = 256;
    for (const Interval buckets :
         plan_passes(sources, layout, index_budget(genomes, context), context.threads)) {
        indexes.clear();
        for (const WordSource& source : sources)
            indexes.emplace_back(source, layout, buckets, context.threads);
        HitPipeline::run(context.threads, waiting_batches_per_thread * context.threads,
                         {count_through(buckets.begin, buckets.end), join, write});
    }
}

}  // namespace orthoweave
