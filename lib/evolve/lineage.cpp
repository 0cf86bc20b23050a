#include "lib/evolve/lineage.hpp"

namespace orthoweave {
namespace {

constexpr double min_young_age = 0.01;
constexpr double max_young_age = 0.12;
constexpr double max_indels_per_step = 0.05;  // for each site

void add_copy(TransposonFamilies::Copy copy, Stretch& stretch) {
    const Position begin = std::ssize(stretch.letters);
    stretch.letters += copy.letters;
    copy.annotation.span = {begin, std::ssize(stretch.letters)};
    stretch.repeats.push_back(std::move(copy.annotation));
}

/// Follows the ancestor's repeats into a descendant as it is written. An inserted transposon splits one in
/// two.
class RepeatTracker {
public:
    explicit RepeatTracker(const Stretch& ancestor)
        : next_(ancestor.repeats.begin()), end_(ancestor.repeats.end()) {}

    void inherit(Block block, std::vector<Repeat>& repeats) {
        for (; next_ != end_ && next_->span.begin < block.end().target; ++next_, continues_ = false) {
            const Interval part = intersection(next_->span, block.target_span());
            if (!part.empty()) {
                const Position shift = block.query - block.target;
                if (!continues_) repeats.emplace_back(*next_).span.begin = part.begin + shift;
                repeats.back().span.end = part.end + shift;
                continues_ = true;
            }
            if (next_->span.end > block.end().target) return;
        }
    }
    void interrupt() { continues_ = false; }

private:
    std::vector<Repeat>::const_iterator next_;
    std::vector<Repeat>::const_iterator end_;
    bool continues_ = false;
};

/// Whether a span has a constrained base. An empty one does if it lies within a block.
bool touches_constraint(const Stretch& stretch, Interval span) {
    const auto next = std::ranges::upper_bound(stretch.constrained, span.begin, {}, &Interval::end);
    return next != stretch.constrained.end() && next->begin < span.end;
}

IntervalSet draw_constrained_blocks(Position length, const EvolveOptions& options, Random& random) {
    IntervalSet blocks;
    if (options.constrained_share == 0) return blocks;
    const double mean_block =
        options.block_length * std::exp(options.block_spread * options.block_spread / 2);
    const double mean_spacer = mean_block * (1 - options.constrained_share) / options.constrained_share;
    for (Position at = 0; (at += 1 + random.geometric(1 / mean_spacer)) < length; at = blocks.back().end) {
        const double size = options.block_length * std::exp(options.block_spread * random.normal());
        blocks.push_back({at, at + std::llround(std::clamp(size, 1.0, static_cast<double>(length - at)))});
    }
    return blocks;
}

}  // namespace

Lineage::Lineage(const EvolveOptions& options, const std::string& family_prefix, Random& random)
    : model_(options.gc_share, options.kappa),
      steps_(std::max(
          1, static_cast<int>(std::ceil(options.indel_rate * options.distance / 2 / max_indels_per_step)))),
      changes_(model_.changes(options.distance / 2 / steps_)),
      constrained_changes_(model_.changes(options.constrained_rate * options.distance / 2 / steps_)),
      transposons_(family_prefix, min_young_age, max_young_age, model_, random),
      indel_chance_(-std::expm1(-options.indel_rate * options.distance / 2 / steps_)),
      transposon_chance_(options.young_repeat_share / transposons_.mean_copy_length() / steps_),
      indel_lengths_(options.indel_lengths) {}

Stretch Lineage::descend(const Stretch& ancestor, Random& random) const {
    Stretch latest = step_from(ancestor, random);
    for (int step = 1; step < steps_; ++step) {
        Stretch child = step_from(latest, random);
        for (Block& block : latest.inherited) std::swap(block.target, block.query);
        child.inherited = shared_bases(latest, child);
        latest = std::move(child);
    }
    return latest;
}

Stretch Lineage::step_from(const Stretch& parent, Random& random) const {
    const Position length = std::ssize(parent.letters);
    Stretch child;
    RepeatTracker tracker(parent);
    Position next_indel = 1 + random.geometric(indel_chance_);
    Position next_transposon = 1 + random.geometric(transposon_chance_);
    for (Position at = 0; at < length;) {
        const Position stop = std::clamp(std::min(next_indel, next_transposon), at, length);
        const Block block{at, std::ssize(child.letters), stop - at};
        const auto copy_up_to = [&](Position end, const Hky85::Changes& changes) {
            for (; at < end; ++at) child.letters += descendant_base(parent.letters[at], changes, random);
        };
        for (const Interval constrained : overlapping(parent.constrained, block.target_span())) {
            const Interval part = intersection(constrained, block.target_span());
            copy_up_to(part.begin, changes_);
            copy_up_to(part.end, constrained_changes_);
            append_interval(child.constrained, shifted(part, block.query - block.target));
        }
        copy_up_to(stop, changes_);
        append_block(child.inherited, block);
        tracker.inherit(block, child.repeats);
        if (at == length) break;

        const bool takes_insertion = !touches_constraint(parent, {at, at});
        if (next_transposon <= at) {
            if (takes_insertion) {
                add_copy(transposons_.make_copy(0, random), child);
                tracker.interrupt();
            }
            next_transposon += 1 + random.geometric(transposon_chance_);
            continue;
        }
        const Position indel = indel_lengths_.draw(random);
        if (!random.chance(0.5)) {
            if (!touches_constraint(parent, {at, at + indel})) at += indel;
        } else if (takes_insertion) {
            const bool in_repeat = is_lower(parent.letters[at - 1]) && is_lower(parent.letters[at]);
            for (const char base : model_.random_bases(indel, random))
                child.letters += in_repeat ? to_lower(base) : base;
        }
        next_indel = at + 1 + random.geometric(indel_chance_);
    }
    return child;
}

Stretch make_ancestor(Position length, const EvolveOptions& options, const TransposonFamilies& families,
                      Random& random) {
    const Hky85 model(options.gc_share, options.kappa);
    const double repeat_chance =
        options.repeat_share / (families.mean_copy_length() * (1 - options.repeat_share));
    Stretch ancestor;
    const auto room = [&] { return length - std::ssize(ancestor.letters); };
    while (room() > 0) {
        const Position unique = std::min(random.geometric(repeat_chance), room());
        ancestor.letters += options.markov_chain ? options.markov_chain->random_bases(unique, random)
                                                 : model.random_bases(unique, random);
        if (room() == 0) break;
        TransposonFamilies::Copy copy = families.make_copy(options.distance / 2, random);
        copy.letters.resize(std::min(std::ssize(copy.letters), room()));
        add_copy(std::move(copy), ancestor);
    }
    ancestor.constrained = draw_constrained_blocks(length, options, random);
    return ancestor;
}

std::vector<Block> shared_bases(const Stretch& target, const Stretch& query) {
    std::vector<Block> blocks;
    auto a = target.inherited.begin();
    auto b = query.inherited.begin();
    while (a != target.inherited.end() && b != query.inherited.end()) {
        const Interval both = intersection(a->target_span(), b->target_span());
        append_block(blocks,
                     {a->query + both.begin - a->target, b->query + both.begin - b->target, both.length()});
        ++(a->end().target < b->end().target ? a : b);
    }
    return blocks;
}

}  // namespace orthoweave
