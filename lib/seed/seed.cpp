#include "lib/seed/seed.hpp"

#include <cmath>
#include <utility>

#include "lib/core/parallel.hpp"
#include "lib/seed/join_kernels.hpp"
#include "lib/seed/thinning.hpp"

namespace orthoweave {
namespace {

// The target first, then the strands of the query.
std::vector<WordSource> word_sources(const GenomePair& genomes, const SeedOptions& options) {
    std::vector<WordSource> sources{{genomes.target.get(), Strand::forward, options.step}};
    for (const Strand strand : {Strand::forward, Strand::reverse}) {
        if (includes(options.strands, strand)) sources.push_back({genomes.query.get(), strand});
    }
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
                                  Interval buckets, std::uint64_t budget, int threads) {
    const std::uint64_t max_words = budget / WordIndex::bytes_per_word;
    std::uint64_t word_bound = 0;
    for (const WordSource& source : sources) word_bound += source.genome->unmasked_length();
    if (word_bound <= max_words) return {buckets};

    std::vector<std::uint64_t> counts(layout.bucket_count());
    for (const WordSource& source : sources) count_words(source, layout, threads, counts);
    std::vector<Interval> passes{{buckets.begin, buckets.begin}};
    std::uint64_t words = 0;
    for (Position bucket = buckets.begin; bucket < buckets.end; ++bucket) {
        if (words > 0 && words + counts[bucket] > max_words) {
            passes.push_back({bucket, bucket});
            words = 0;
        }
        words += counts[bucket];
        ++passes.back().end;
    }
    return passes;
}

std::vector<Region> regions_of(std::span<const WordSource> strands) {
    IntervalSet forward;
    for (const WordSource& source : strands) {
        for (const Interval span : source.skipped)
            forward.push_back(on_strand(span, source.strand, source.view().length()));
    }
    std::vector<Region> regions;
    for (const Interval span : united(std::move(forward)))
        regions.push_back(WordSource{strands.front().genome}.locate(span));
    return regions;
}

Segment locate(const Candidate& candidate, const GenomePair& genomes, Position span) {
    const Region target = WordSource{genomes.target.get()}.locate(shifted({0, span}, candidate.start.target));
    const Region query =
        WordSource{genomes.query.get(), candidate.strand}.locate(shifted({0, span}, candidate.start.query));
    const Interval in_query = on_strand(query.span, candidate.strand, (*genomes.query)[query.record].length);
    return {{target.record, query.record, candidate.strand}, {target.span.begin, in_query.begin, span}};
}

/// Of a hit and its mirror image, the one whose target word comes first in the genome.
bool is_first_image(const Candidate& candidate, Position joined_length, Position span) {
    return candidate.start.target <
           on_strand(shifted({0, span}, candidate.start.query), candidate.strand, joined_length).begin;
}

struct Workspace {
    Bucket target;
    Bucket query;
    JoinBuffers buffers;
};

// A thread stalls when too many batches wait for an earlier bucket, so its share must hold a bucket's hits.
// Two mammals have some 100,000.
constexpr std::size_t hits_per_batch = 2048;
constexpr std::size_t waiting_batches_per_thread = 256;

struct HitBatch {
    std::size_t bucket;
    std::vector<Segment> hits;
};

using HitPipeline = OrderedPipeline<std::size_t, HitBatch>;

}  // namespace

double hit_chance(const SeedOptions& options) {
    const double weight = options.pattern.weight();
    const double variants = 1 + (options.transitions > 0 ? weight : 0) +
                            (options.transitions > 1 ? weight * (weight - 1) / 2 : 0);
    return variants * std::pow(0.25, weight);
}

bool has_seed_words(const Genome& genome, const SeedPattern& pattern) {
    const SequenceView view = genome.joined(Strand::forward);
    for (Position at = 0; at < view.length(); at += bases_per_word) {
        if (unmasked_starts(view, at, pattern.span()) != 0) return true;
    }
    return false;
}

Thinned find_hits(const GenomePair& genomes, const SeedOptions& options, const HspGoal& goal,
                  const Context& context, const Sink<Segment>& sink, KeptIndex* kept_index) {
    const PairGc gc = options.exhaustive ? PairGc{} : PairGc::of(genomes);
    const HitFilter filter(options, goal,
                           goal.affordable_share.value_or(affordable_share(genomes, options, gc)), gc);
    const WordLayout& layout = filter.layout();
    std::vector<WordSource> sources = word_sources(genomes, options);
    std::vector<Position> step_origins{1};
    if (options.steps_across_records) {
        for (const Genome::Record& record : *genomes.target)
            step_origins.push_back(step_origins.back() + record.length + 1);
        sources.front().step_origins = step_origins;
    }
    std::vector<IntervalSet> overcrowded;
    if (options.thinning > 0)
        overcrowded = find_overcrowded(sources, layout, options.thinning, context.threads);
    for (std::size_t i = 0; i < overcrowded.size(); ++i) sources[i].skipped = overcrowded[i];
    const Position joined_length = sources.back().view().length();
    const auto bucket_count = static_cast<Position>(layout.bucket_count());
    const Interval share{options.shard.index * bucket_count / options.shard.count,
                         (options.shard.index + 1) * bucket_count / options.shard.count};
    std::vector<Workspace> workspaces(context.threads);
    std::shared_ptr<const WordIndex> target_index;
    std::vector<WordIndex> query_indexes;

    const auto join = [&](std::size_t bucket, int worker, const HitPipeline::Emit& emit) {
        if (target_index->count(bucket) == 0) return;
        Workspace& space = workspaces[worker];
        space.query.load(query_indexes, bucket, layout);
        if (space.query.size() == 0) return;
        space.target.load({target_index.get(), 1}, bucket, layout);
        std::vector<Segment> hits;
        join_buckets(space.target, space.query, layout, filter.max_flank_penalty(), space.buffers,
                     [&](std::span<Candidate> candidates) {
                         for (const Candidate& kept : screen_candidates(candidates, genomes, filter)) {
                             if (options.self && !is_first_image(kept, joined_length, layout.span)) continue;
                             hits.push_back(locate(kept, genomes, layout.span));
                         }
                         if (hits.size() >= hits_per_batch) emit({bucket, std::exchange(hits, {})});
                     });
        if (!hits.empty()) emit({bucket, std::move(hits)});
    };
    const auto write = [&](const HitBatch& batch, int /*worker*/) {
        sink(batch.hits);
        context.progress((static_cast<double>(batch.bucket) - static_cast<double>(share.begin)) /
                         static_cast<double>(share.length()));
    };

    for (const Interval buckets :
         plan_passes(sources, layout, share, index_budget(genomes, context), context.threads)) {
        const auto index_target = [&] {
            return std::make_shared<const WordIndex>(sources.front(), layout, buckets, context.threads);
        };
        target_index.reset();
        query_indexes.clear();
        if (kept_index != nullptr && buckets.length() == bucket_count && sources.front().skipped.empty()) {
            std::call_once(kept_index->made, [&] { kept_index->words = index_target(); });
            target_index = kept_index->words;
        } else {
            target_index = index_target();
        }
        for (const WordSource& source : std::span(sources).subspan(1))
            query_indexes.emplace_back(source, layout, buckets, context.threads);
        HitPipeline::run(context.threads, waiting_batches_per_thread * context.threads,
                         {count_through(buckets.begin, buckets.end), join, write});
    }
    return {regions_of(std::span(sources).first(1)), regions_of(std::span(sources).subspan(1))};
}

}  // namespace orthoweave
