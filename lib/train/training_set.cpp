#include "lib/train/training_set.hpp"

#include "lib/core/letters.hpp"
#include "lib/core/sample.hpp"
#include "lib/gapped/gapalign.hpp"
#include "lib/train/maximal_chain.hpp"
#include "lib/train/scheme.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <span>
#include <string>
#include <utility>
#include <vector>

namespace orthoweave {

namespace {

constexpr Position sampled_stretch = 250'000;
/// Each unit of score at +1 and -1 is three to one against chance.
const double unit_nats = std::log(3.0);

std::span<const Interval> excluded_in(const Exclusions& exclusions, const Genome::Record& record) {
    const auto found = exclusions.find(record.name);
    return found == exclusions.end() ? std::span<const Interval>() : found->second;
}

std::shared_ptr<const SpanLetters> in_upper_case(SpanLetters letters) {
    for (std::string* row : {&letters.target, &letters.query})
        std::ranges::transform(*row, row->begin(), to_upper);
    return std::make_shared<SpanLetters>(std::move(letters));
}

double cells_of(const GenomePair& genomes) {
    return 2 * static_cast<double>(1 + genomes.target->unmasked_length()) *
           static_cast<double>(1 + genomes.query->unmasked_length());
}

/// The lightest start of 12of19 that can be afforded, since the weak HSPs are the ones wanted. It lets no
/// transition through, or it would find more of them.
SeedOptions seeds_for(double cells) {
    constexpr double most_hits = 3e7;
    constexpr int lightest = 8;
    const std::string whole = SeedPattern().digits();
    SeedOptions seeds{.transitions = 0};
    for (std::size_t end = whole.rfind('1', whole.size() - 2);
         seeds.pattern.weight() > lightest && 4 * hit_chance(seeds) * cells <= most_hits;
         end = whole.rfind('1', end - 1))
        seeds.pattern = SeedPattern(whole.substr(0, end + 1));
    return seeds;
}

/// About ten HSPs reach it by chance.
Score threshold_for(double cells) {
    constexpr double starts_per_cell = 1.0 / 3;  // Karlin and Altschul's K
    constexpr double by_chance = 10;
    constexpr Score least = 20;
    return std::max<Score>(least, std::lround(std::log(starts_per_cell * cells / by_chance) / unit_nats));
}

}  // namespace

std::shared_ptr<const Genome> masked_excerpts(const Genome& target, std::span<const Region> regions,
                                              const Exclusions& exclusions) {
    const auto result = std::make_shared<Genome>();
    for (const auto& [record, span] : regions) {
        std::string letters = target.view(record).letters(span);
        for (const Interval excluded : overlapping(excluded_in(exclusions, target[record]), span)) {
            const Interval part = shifted(intersection(excluded, span), -span.begin);
            for (Position at = part.begin; at < part.end; ++at) letters[at] = to_lower(letters[at]);
        }
        result->add_record(std::to_string(result->size()));
        result->append(letters);
    }
    return result;
}

TrainingSearch::TrainingSearch(const GenomePair& genomes, const Exclusions& exclusions, Position sample_bases,
                               std::optional<Score> unit_threshold, Context context)
    : sample_(even_sample(*genomes.target, sample_bases, std::min(sampled_stretch, sample_bases))),
      context_(std::move(context)) {
    searched_ = {masked_excerpts(*genomes.target, sample_, exclusions), genomes.query};
    const double cells = cells_of(searched_);
    seeds_ = seeds_for(cells);
    unit_threshold_ = unit_threshold.value_or(threshold_for(cells));
}

std::vector<Observation> TrainingSearch::observe(const TrainedScores* trained) {
    const Scheme scheme{trained != nullptr ? trained->scoring.unrefined() : Scoring{.matrix = unit_matrix}};
    const Score threshold =
        trained != nullptr ? std::lround(static_cast<double>(unit_threshold()) * unit_nats * trained->scale)
                           : unit_threshold();
    std::vector<Segment> hsps = find_hsps(searched_, seeds_, scheme, threshold, context_).hsps;
    chain_.clear();
    std::vector<Observation> observations;
    for (const std::span<const Segment> of_record : sort_by_target_record(hsps)) {
        for (const ChainLink& link : maximal_chain(lay_out(of_record))) {
            const Segment& hsp = chain_.emplace_back(*link.hsp);
            Observation& seen = observations.emplace_back(
                hsp.pairing, hsp.block, letters_of({&hsp.block, 1}, searched_.views(hsp.pairing)),
                IntervalSet{});
            seen.pairing.target = sample_[hsp.pairing.target].record;
            seen.block.target += sample_[hsp.pairing.target].span.begin;
        }
    }
    return observations;
}

GapCounts TrainingSearch::count_gaps(const TrainedScores& trained) const {
    constexpr Position enough_bases = 2'500'000;
    const Position stride = std::min<Position>(1 + sampled_bases() / enough_bases, std::ssize(sample_));
    std::vector<Segment> hsps = chain_;
    std::erase_if(hsps, [&](const Segment& hsp) {
        return (hsp.pairing.target - chain_.front().pairing.target) % stride != 0;
    });
    return count_gaps_round(std::move(hsps), searched_, trained, context_);
}

GapCounts count_gaps_round(std::vector<Segment> hsps, const GenomePair& genomes, const TrainedScores& trained,
                           const Context& context) {
    const Scoring usual;
    const Scoring scoring{trained.scoring.matrix, on_scale_of(trained, usual.gap_open),
                          on_scale_of(trained, usual.gap_extend)};
    const GappedOptions options{.y_drop = scoring.gap_cost(300),
                                .min_score = on_scale_of(trained, GappedOptions{}.min_score)};
    GapCounts counts;
    align_hsps(genomes, scoring, options, context, source_of(std::move(hsps)),
               [&](std::span<const Alignment> alignments) {
                   for (const Alignment& alignment : alignments) counts.add(alignment);
               });
    return counts;
}

bool BlockSample::is_chosen(const Block& block) const {
    return (scrambled(scrambled(block.target) + block.query) & low_bits(halvings_)) == 0;
}

void BlockSample::add(const Alignment& alignment, const GenomePair& genomes) {
    auto letters = letters_of(alignment, genomes);
    if (unmask_) letters = in_upper_case(*letters);
    const auto excluded = excluded_in(exclusions_, (*genomes.target)[alignment.pairing.target]);
    for (const Block& block : alignment.blocks) {
        if (is_chosen(block))
            held_pairs_ += held_.emplace_back(alignment.pairing, block, *letters, excluded).block.length;
    }
    while (held_pairs_ > most_pairs_ && held_.size() > 1 && halvings_ < 63) {
        ++halvings_;
        std::erase_if(held_, [&](const Observation& held) {
            held_pairs_ -= is_chosen(held.block) ? 0 : held.block.length;
            return !is_chosen(held.block);
        });
    }
}

}  // namespace orthoweave
