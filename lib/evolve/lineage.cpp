#include "lib/evolve/lineage.hpp"

namespace orthoweave {
namespace {

constexpr double min_young_age = 0.01;
constexpr double max_young_age = 0.12;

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

}  // namespace

Lineage::Lineage(const EvolveOptions& options, const std::string& family_prefix, Random& random)
    : model_(options.gc_share, options.kappa),
      changes_(model_.changes(options.distance / 2)),
      transposons_(family_prefix, min_young_age, max_young_age, model_, random),
      indel_chance_(-std::expm1(-options.indel_rate * options.distance / 2)),
      transposon_chance_(options.young_repeat_share / transposons_.mean_copy_length()),
      indel_length_(options.indel_length) {}

Stretch Lineage::descend(const Stretch& ancestor, Random& random) const {
    const Position length = std::ssize(ancestor.letters);
    Stretch child;
    RepeatTracker tracker(ancestor);
    Position next_indel = 1 + random.geometric(indel_chance_);
    Position next_transposon = 1 + random.geometric(transposon_chance_);
    for (Position at = 0; at < length;) {
        const Position stop = std::clamp(std::min(next_indel, next_transposon), at, length);
        const Block block{at, std::ssize(child.letters), stop - at};
        for (; at < stop; ++at) child.letters += descendant_base(ancestor.letters[at], changes_, random);
        append_block(child.inherited, block);
        tracker.inherit(block, child.repeats);
        if (at == length) break;

        if (next_transposon <= at) {
            add_copy(transposons_.make_copy(0, random), child);
            tracker.interrupt();
            next_transposon += 1 + random.geometric(transposon_chance_);
            continue;
        }
        const Position indel = 1 + random.geometric(1 / indel_length_);
        if (random.chance(0.5)) {
            const bool in_repeat = is_lower(ancestor.letters[at - 1]) && is_lower(ancestor.letters[at]);
            for (const char base : model_.random_bases(indel, random))
                child.letters += in_repeat ? to_lower(base) : base;
        } else {
            at += indel;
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
        ancestor.letters += model.random_bases(std::min(random.geometric(repeat_chance), room()), random);
        if (room() == 0) break;
        TransposonFamilies::Copy copy = families.make_copy(options.distance / 2, random);
        copy.letters.resize(std::min(std::ssize(copy.letters), room()));
        add_copy(std::move(copy), ancestor);
    }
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
