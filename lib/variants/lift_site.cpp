#include "lib/variants/lift_site.hpp"

#include <variant>

#include "lib/core/letters.hpp"

namespace orthoweave::variants {
namespace {

using Outcome = std::variant<LiftedSite, LiftFault>;

/// The furthest that an indel is followed through a repeat, in search of a base that holds it in place.
constexpr Position max_repeat = 10'000;
/// The most unaligned bases beside an indel, and the most by which its surroundings may grow.
constexpr Position max_unaligned = 50;
constexpr Position max_growth = 250;

Interval span_of(const Site& site) { return shifted({0, std::ssize(site.alleles[0])}, site.begin); }

std::string bases_at(const Genome& genome, RecordId record, Interval span) {
    std::string letters = genome.view(record).letters(span);
    std::ranges::transform(letters, letters.begin(), to_upper);
    return letters;
}

bool are_equally_long(const Site& site) {
    return std::ranges::all_of(site.alleles,
                               [&](const std::string& a) { return a.size() == site.alleles[0].size(); });
}

void add_base(Site& site, Direction side, char base) {
    for (std::string& allele : site.alleles)
        allele.insert(side == Direction::left ? 0 : allele.size(), 1, base);
    if (side == Direction::left) --site.begin;
}

void drop_base(Site& site, Direction side) {
    for (std::string& allele : site.alleles) allele.erase(side == Direction::left ? 0 : allele.size() - 1, 1);
    if (side == Direction::left) ++site.begin;
}

/// Whether all alleles have the same base at one end, and at least `keep` more.
bool share_base(const Site& site, Direction side, std::size_t keep = 0) {
    const auto at_end = [&](const std::string& a) { return side == Direction::left ? a.front() : a.back(); };
    return std::ranges::all_of(site.alleles, [&](const std::string& allele) {
        return allele.size() > keep && at_end(allele) == at_end(site.alleles[0]);
    });
}

/// Whether the difference between two alleles could as well lie further to one side.
bool can_slide(const Site& site, Direction side) {
    for (const std::string& longer : site.alleles) {
        for (const std::string& shorter : site.alleles) {
            if (shorter.size() < longer.size() &&
                (side == Direction::left ? longer.ends_with(shorter) : longer.starts_with(shorter)))
                return true;
        }
    }
    return false;
}

/// The leftmost and shortest spelling in which no allele is empty.
void normalise(Site& site, const Genome& genome) {
    if (are_equally_long(site)) return;
    const auto base = [&](Position at) {
        const char letter = bases_at(genome, site.record, {at, at + 1})[0];
        return base_code(letter) == not_a_base ? 'N' : letter;
    };
    for (;;) {
        while (share_base(site, Direction::right)) drop_base(site, Direction::right);
        if (std::ranges::count(site.alleles, "") == 0) break;
        if (site.begin == 0) {
            if (const Position end = span_of(site).end; end < genome[site.record].length)
                add_base(site, Direction::right, base(end));
            break;
        }
        add_base(site, Direction::left, base(site.begin - 1));
    }
    while (share_base(site, Direction::left, 1)) drop_base(site, Direction::left);
}

/// One chain, read from its target to its query or the other way. Positions are on the forward strands.
class Way {
public:
    Way(const Alignment& chain, const GenomePair& genomes, bool is_back)
        : chain_(chain),
          is_back_(is_back),
          from_(is_back ? *genomes.query : *genomes.target),
          to_(is_back ? *genomes.target : *genomes.query),
          from_record_(is_back ? chain.pairing.query : chain.pairing.target),
          to_record_(is_back ? chain.pairing.target : chain.pairing.query),
          query_length_((*genomes.query)[chain.pairing.query].length) {}

    Outcome carry(Site site) const {
        if (are_equally_long(site)) {
            const auto first = locate(site.begin);
            const auto last = locate(span_of(site).end - 1);
            if (!first && !last) return LiftFault::deleted;
            if (!first || !last || first->block != last->block) return LiftFault::split;
            return placed(std::move(site), hull(first->image, last->image));
        }
        // The chain may put a gap anywhere in a repeat, so an indel is held by a base beyond it on each side.
        const Site given = site;
        while (share_base(site, Direction::right)) drop_base(site, Direction::right);
        while (share_base(site, Direction::left)) drop_base(site, Direction::left);
        Site wide = site;
        for (const Direction side : {Direction::right, Direction::left}) {
            if (const auto fault = widen(wide, side, given)) return *fault;
        }
        const Place first = *locate(wide.begin);
        const Place last = *locate(span_of(wide).end - 1);
        const Interval both = hull(first.image, last.image);
        if (first.block == last.block) {
            // Substitutions in the rest of the repeat are no concern of this variant.
            const Interval core = on_strand(shifted(span_of(site), -wide.begin), strand(), both.length());
            return placed(std::move(site), shifted(core, both.begin));
        }
        const auto longest = std::ssize(std::ranges::max(wide.alleles, {}, &std::string::size));
        if (both.length() > longest + max_growth) return LiftFault::split;
        drop_base(wide, Direction::left);
        drop_base(wide, Direction::right);
        return placed(std::move(wide), widened(both, -1));
    }

private:
    struct Place {
        const Block* block;
        Interval image;  // one base
    };

    Strand strand() const { return chain_.pairing.strand; }
    Position turned(Position base) const {
        return on_strand({base, base + 1}, strand(), query_length_).begin;
    }

    /// The place just outside a sequence goes with the sequence's first or last base.
    std::optional<Place> locate(Position base) const {
        const Position length = from_[from_record_].length;
        const Position inside =
            std::max<Position>(0, length == unknown_length ? base : std::min(base, length - 1));
        const Position along = is_back_ ? turned(inside) : inside;
        const auto span = [&](const Block& block) {
            return is_back_ ? block.query_span() : block.target_span();
        };
        const auto block =
            std::ranges::partition_point(chain_.blocks, [&](const Block& b) { return span(b).end <= along; });
        if (block == chain_.blocks.end() || !span(*block).contains(along)) return std::nullopt;
        const Position diagonal = block->begin().diagonal();
        const Position image = is_back_ ? turned(base) + diagonal : turned(base - diagonal);
        return Place{&*block, {image, image + 1}};
    }

    /// Without the old genome, an aligned base is taken to be the same as in the new one.
    std::optional<char> old_base(Position at, const Site& given) const {
        if (span_of(given).contains(at)) return given.alleles[0][at - given.begin];
        if (at < 0 || at == from_[from_record_].length) return outside;
        if (from_.has_bases()) return bases_at(from_, from_record_, {at, at + 1})[0];
        const auto place = locate(at);
        if (!place) return std::nullopt;
        const char base = bases_at(to_, to_record_, place->image)[0];
        return strand() == Strand::forward ? base : complement(base);
    }

    std::optional<LiftFault> widen(Site& site, Direction side, const Site& given) const {
        Position unaligned = 0;
        for (Position added = 0; added < max_repeat && unaligned <= max_unaligned; ++added) {
            const Position at = side == Direction::left ? site.begin - 1 : span_of(site).end;
            const auto base = old_base(at, given);
            if (!base) return LiftFault::needs_old_genome;
            add_base(site, side, *base);
            if (can_slide(site, side) && *base != outside) continue;
            if (locate(at)) return std::nullopt;
            if (*base == outside) break;
            ++unaligned;
        }
        return LiftFault::split;
    }

    /// The site's alleles as those of a stretch of the new genome.
    Outcome placed(Site site, Interval span) const {
        const std::string own = bases_at(to_, to_record_, span);
        if (std::ranges::count(own, not_a_base, base_code) > 0) return LiftFault::ambiguous_bases;
        LiftedSite lifted{{to_record_, span.begin, std::move(site.alleles)}, strand()};
        std::vector<std::string>& alleles = lifted.site.alleles;
        for (std::size_t i = 0; i < alleles.size(); ++i) {
            if (strand() == Strand::reverse) alleles[i] = reverse_complement(alleles[i]);
            lifted.sources.emplace_back(i);
        }
        auto old_first = std::ranges::find(alleles, own) - alleles.begin();
        if (old_first == std::ssize(alleles)) {
            alleles.insert(alleles.begin(), own);
            lifted.sources.insert(lifted.sources.begin(), std::nullopt);
            lifted.site.first_is_unused = true;
            old_first = 1;
        } else {
            std::swap(alleles[0], alleles[old_first]);
            std::swap(lifted.sources[0], lifted.sources[old_first]);
            lifted.site.first_is_unused = site.first_is_unused && old_first == 0;
        }
        if (site.first_is_unused && old_first > 0) {
            alleles.erase(alleles.begin() + old_first);
            lifted.sources.erase(lifted.sources.begin() + old_first);
        }
        normalise(lifted.site, to_);
        if (std::ranges::count(alleles, "") > 0) return LiftFault::split;
        return lifted;
    }

    static constexpr char outside = '$';

    const Alignment& chain_;
    bool is_back_;
    const Genome& from_;
    const Genome& to_;
    RecordId from_record_;
    RecordId to_record_;
    Position query_length_;
};

bool comes_back(Site site, const Site& lifted, const Alignment& chain, const GenomePair& genomes) {
    const Outcome back = Way(chain, genomes, true).carry(lifted);
    const auto* returned = std::get_if<LiftedSite>(&back);
    normalise(site, *genomes.target);
    return returned != nullptr && returned->site.begin == site.begin &&
           std::ranges::is_permutation(returned->site.alleles, site.alleles);
}

Outcome lift_spelt(const Site& site, const Alignment& chain, const GenomePair& genomes) {
    Outcome outcome = Way(chain, genomes, false).carry(site);
    const auto* lifted = std::get_if<LiftedSite>(&outcome);
    if (lifted != nullptr && genomes.has_bases() && !are_equally_long(site) &&
        !comes_back(site, lifted->site, chain, genomes))
        return LiftFault::irreversible;
    return outcome;
}

/// The bases that a named variant affects, or the two on either side of it if it affects none.
Interval footing(const Site& site) {
    return *site.extent > 0 ? shifted({0, *site.extent}, site.begin + 1) : shifted({0, 2}, site.begin);
}

Outcome lift_named(const Site& site, const Alignment& chain, const Liftover& liftover) {
    const auto image = liftover.image(chain, footing(site));
    const bool is_point = site.extent == 0;
    if (!image || (is_point ? image->length() != 2 : image->begin == 0)) return LiftFault::split;
    const Position before = is_point ? image->begin : image->begin - 1;
    const std::string base = bases_at(*liftover.genomes().query, chain.pairing.query, {before, before + 1});
    if (base_code(base[0]) == not_a_base) return LiftFault::ambiguous_bases;
    return LiftedSite{
        {chain.pairing.query, before, {base}, is_point ? 0 : image->length()}, chain.pairing.strand, {0}};
}

bool fits_old_genome(const Site& site, const Genome& genome) {
    const Position length = genome[site.record].length;
    if (length != unknown_length && span_of(site).end > length) return false;
    return !genome.has_bases() ||
           spell_the_same(site.alleles[0], bases_at(genome, site.record, span_of(site)));
}

Liftover::Choice chains_for(const Site& site, const Liftover& liftover) {
    const auto choose = [&](Interval span) { return liftover.choose(site.record, std::span(&span, 1)); };
    if (site.extent) return choose(footing(site));
    // The new genome may itself lack the bases of a deletion, so one base on either side is enough.
    Liftover::Choice choice = choose(shifted({0, 1}, site.begin));
    if (choice.reason == deleted_reason && site.alleles[0].size() + site.alleles.back().size() > 2)
        return choose(shifted({0, 1}, span_of(site).end - (are_equally_long(site) ? 1 : 0)));
    return choice;
}

}  // namespace

SiteImages lift_site(const Site& site, const Liftover& liftover) {
    const GenomePair& genomes = liftover.genomes();
    if (!fits_old_genome(site, *genomes.target)) return {{}, LiftFault::wrong_reference};
    const Liftover::Choice choice = chains_for(site, liftover);
    SiteImages images{{},
                      choice.reason == deleted_reason      ? LiftFault::deleted
                      : choice.reason == duplicated_reason ? LiftFault::duplicated
                                                           : LiftFault::split};
    for (const Alignment* chain : choice.chains) {
        Outcome outcome =
            site.extent ? lift_named(site, *chain, liftover) : lift_spelt(site, *chain, genomes);
        if (auto* lifted = std::get_if<LiftedSite>(&outcome)) {
            images.sites.push_back(std::move(*lifted));
        } else {
            images.fault = std::get<LiftFault>(outcome);
        }
    }
    return images;
}

}  // namespace orthoweave::variants
