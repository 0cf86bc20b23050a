#include "lib/core/feature.hpp"
#include "lib/genes/draft.hpp"

namespace orthoweave {

namespace {

constexpr Position search_reach = 900;   // how far past the outer exons a start or stop may have moved
constexpr Position longest_detour = 90;  // source bases between frameshifts that make up for each other

/// The spliced transcript in the query, with some of the genome beyond both its ends. A place in it is a
/// `Position` that counts from its first base.
class Messenger {
public:
    Messenger(std::span<const Piece> coding, std::span<const Piece> exons, const GeneStrand& query) {
        // The coding pieces differ from the exons where they overlap at a ribosomal slip.
        const Interval core = hull(coding.front().span, coding.back().span);
        for (const Piece& exon : exons) {
            if (exon.span.begin < core.begin)
                parts_.push_back({exon.span.begin, std::min(exon.span.end, core.begin)});
        }
        for (const Piece& piece : coding) add(piece.span, &piece == coding.data());
        bool is_first = true;
        for (const Piece& exon : exons) {
            if (exon.span.end > core.end)
                add({std::max(exon.span.begin, core.end), exon.span.end}, std::exchange(is_first, false));
        }
        parts_.front().begin = std::max(parts_.front().begin - search_reach, query.bounds().begin);
        parts_.back().end = std::min(parts_.back().end + search_reach, query.bounds().end);
        for (const Interval part : parts_) {
            starts_.push_back(bases_.size());
            query.append_to(bases_, part);
        }
    }

    Position size() const { return bases_.size(); }
    Codon codon(Position place) const {
        return place < 0 || place + 3 > size() ? unknown_codon : codon_at(bases_.at(place));
    }

    /// Of the first base at or after a query position.
    Position place_of(Position query) const {
        const auto part = std::partition_point(parts_.begin(), parts_.end() - 1,
                                               [&](Interval p) { return p.end <= query; });
        return starts_[part - parts_.begin()] + std::clamp<Position>(query - part->begin, 0, part->length());
    }

    std::vector<Interval> query_parts(Interval places) const {
        std::vector<Interval> result;
        for (std::size_t i = 0; i < parts_.size(); ++i) {
            const Interval part = intersection(parts_[i], shifted(places, parts_[i].begin - starts_[i]));
            if (!part.empty()) result.push_back(part);
        }
        return result;
    }
    Position query_at(Position place) const { return query_parts({place, place + 1}).front().begin; }

private:
    void add(Interval part, bool may_join) {
        if (may_join && !parts_.empty() && parts_.back().end == part.begin) {
            parts_.back().end = part.end;
        } else {
            parts_.push_back(part);
        }
    }

    std::vector<Interval> parts_;
    std::vector<Position> starts_;
    Codes bases_;
};

class FrameSettler {
public:
    FrameSettler(const SourceTranscript& source, CodingDraft& draft, const Messenger& messenger,
                 double spared_ends, const GeneticCode& code)
        : source_(source),
          draft_(draft),
          events_(draft.events),
          messenger_(messenger),
          code_(code),
          length_(source.bases.size()),
          spared_(static_cast<Position>(spared_ends * static_cast<double>(length_))) {}

    ReadingFrame settle() {
        excuse_compensated_frameshifts();
        Interval places{messenger_.place_of(draft_.pieces.front().span.begin),
                        messenger_.place_of(draft_.pieces.back().span.end - 1) + 1};
        frame_.phase = static_cast<std::uint8_t>((place_of(draft_.pairs.front()) - places.begin + 3) % 3);
        if (source_.has_start) settle_start(places.begin);
        if (source_.has_stop) settle_stop(places);
        frame_.coding = messenger_.query_parts(places);
        translate(places);
        std::ranges::stable_sort(events_, {}, &CodingEvent::offset);
        return std::move(frame_);
    }

private:
    using Kind = Finding::Kind;

    static bool is_point_damage(const CodingEvent& event) {
        return event.kind == Kind::frameshift || event.kind == Kind::stop;
    }
    Position place_of(const CodonPair& pair) const { return messenger_.place_of(pair.query); }
    Position place_of(const CodingEvent& event) const { return messenger_.place_of(event.query.value_or(0)); }
    bool has_event(Kind kind) const { return std::ranges::count(events_, kind, &CodingEvent::kind) > 0; }

    bool reads_through(Interval places) const {
        for (Position place = places.begin; place < places.end; place += 3) {
            if (code_.is_stop(messenger_.codon(place))) return false;
        }
        return true;
    }

    void excuse_compensated_frameshifts() {
        for (std::size_t first = 0; first < events_.size(); ++first) {
            if (events_[first].kind != Kind::frameshift) continue;
            Position shift = 0;
            for (std::size_t last = first;
                 last < events_.size() &&
                 events_[last].offset - events_[first].offset <= std::max(longest_detour, spared_);
                 ++last) {
                if (events_[last].kind != Kind::frameshift || (shift += events_[last].bases) % 3 != 0)
                    continue;
                if (!reads_through({place_of(events_[first]), place_of(events_[last]) + 1})) break;
                const auto between = std::span(events_).subspan(first, last + 1 - first);
                for (CodingEvent& event : between) {
                    if (event.kind == Kind::frameshift) event.kind = Kind::compensated_frameshift;
                }
                // These stops lie in the old frame, which is not the one that is read.
                const auto end = events_.begin() + static_cast<std::ptrdiff_t>(last + 1);
                const auto is_stop = [](const CodingEvent& event) { return event.kind == Kind::stop; };
                events_.erase(std::remove_if(end - std::ssize(between), end, is_stop), end);
                break;
            }
        }
    }

    /// The start codon nearest to where the source's would be, of those from which the frame reads through
    /// to the anchor. One after the anchor may cost the protein up to `most_lost` bases.
    std::optional<Position> find_start(CodonPair anchor, Position most_lost) const {
        const Position place = place_of(anchor);
        const Position expected = place - anchor.offset;
        const Codon own_start = codon_at(source_.bases.at(0));
        std::optional<Position> best;
        const auto consider = [&](Position at) {
            const Codon codon = messenger_.codon(at);
            if ((code_.is_start(codon) || (at == expected && codon == own_start)) &&
                (!best || std::abs(at - expected) < std::abs(*best - expected)))
                best = at;
            return codon != unknown_codon && !code_.is_stop(codon);
        };
        for (Position at = place - 3; draft_.has_first && consider(at);) at -= 3;
        Position last = expected + most_lost;
        for (const CodingEvent& event : events_) {
            if (event.offset >= anchor.offset && Finding{event.kind}.breaks_gene())
                last = std::min(last, place_of(event) - 3);
        }
        for (Position at = place; at <= std::max(last, anchor.offset == 0 ? place : last) && consider(at);)
            at += 3;
        return best;
    }

    void settle_start(Position& begin) {
        const auto is_early = [&](const CodingEvent& event) {
            return event.offset < spared_ &&
                   (is_point_damage(event) || event.kind == Kind::compensated_frameshift);
        };
        CodonPair anchor = draft_.pairs.front();
        std::optional<Position> start;
        const auto damage = std::find_if(events_.rbegin(), events_.rend(), [&](const CodingEvent& event) {
            return is_early(event) && is_point_damage(event);
        });
        if (damage != events_.rend()) {
            const auto after = std::ranges::partition_point(
                draft_.pairs, [&](const CodonPair& pair) { return pair.query <= damage->query; });
            if (after != draft_.pairs.end()) {
                std::vector<CodingEvent> all = events_;
                std::erase_if(events_, [&](const CodingEvent& event) {
                    return is_early(event) && event.query < after->query;
                });
                if ((start = find_start(*after, spared_))) {
                    anchor = *after;
                } else {
                    events_ = std::move(all);
                }
            }
        }
        const bool is_in_gap = !events_.empty() && events_.front().kind == Kind::assembly_gap &&
                               events_.front().offset <= anchor.offset;
        if (!start && !is_in_gap) start = find_start(anchor, length_ / 3);
        if (!start) {
            if (draft_.has_first && !is_in_gap)
                events_.push_back({Kind::no_start, 0, messenger_.query_at(begin)});
            return;
        }
        const Position gained = place_of(anchor) - anchor.offset - *start;
        if (gained != 0 || *start != begin)
            events_.push_back({Kind::moved_start, 0, messenger_.query_at(*start), gained});
        frame_.is_truncated = -gained > spared_;
        frame_.has_start = true;
        frame_.phase = 0;
        begin = *start;
    }

    void settle_stop(Interval& places) {
        if (!draft_.has_last) return;
        const auto is_late = [&](const CodingEvent& event) {
            return is_point_damage(event) && event.offset >= length_ - 3 - spared_;
        };
        const auto damage = std::ranges::find_if(events_, is_late);
        auto after = draft_.pairs.end();
        if (damage != events_.end())
            after = std::ranges::partition_point(
                draft_.pairs, [&](const CodonPair& pair) { return pair.query < damage->query; });
        if (after == draft_.pairs.begin()) return;
        const CodonPair anchor = *std::prev(after);
        Position place = place_of(anchor);
        if (anchor.offset != length_ - 3) place += 3;
        while (messenger_.codon(place) != unknown_codon && !code_.is_stop(messenger_.codon(place)))
            place += 3;
        if (!code_.is_stop(messenger_.codon(place)) || place < places.begin) {
            if (!has_event(Kind::assembly_gap))
                events_.push_back({Kind::no_stop, length_ - 1, messenger_.query_at(places.end - 1)});
            return;
        }
        const bool was_damaged = damage != events_.end();
        const Position at = messenger_.query_at(place);
        // What lies after the new stop is no longer part of the protein.
        std::erase_if(events_, [&](const CodingEvent& event) {
            return is_late(event) || (event.offset > anchor.offset && event.query > at);
        });
        const Position gained = (place - place_of(anchor)) - (length_ - 3 - anchor.offset);
        if (gained != 0 || was_damaged || place + 3 != places.end)
            events_.push_back({Kind::moved_stop, length_ - 1, at, gained});
        frame_.is_truncated = frame_.is_truncated || -gained > spared_ + 3;
        frame_.has_stop = true;
        places.end = place + 3;
    }

    /// It also makes sure that a model with no reported damage does read.
    void translate(Interval places) {
        const bool is_sound = std::ranges::none_of(
            events_, [](const CodingEvent& event) { return Finding{event.kind}.breaks_gene(); });
        int stops = 0;
        for (Position place = places.begin + frame_.phase; place + (frame_.has_stop ? 6 : 3) <= places.end;
             place += 3) {
            const Codon codon = messenger_.codon(place);
            char letter = place == places.begin && frame_.has_start ? 'M' : code_.amino_acid(codon);
            if (letter == '*' && is_sound && ++stops <= source_.inner_stops) {
                letter = codon == codon_of(3, 2, 0) ? 'U' : 'X';
            } else if (letter == '*' && is_sound && stops == source_.inner_stops + 1 &&
                       !has_event(Kind::assembly_gap)) {
                const Position at = messenger_.query_at(place);
                const auto pair = std::partition_point(draft_.pairs.begin(), draft_.pairs.end() - 1,
                                                       [&](const CodonPair& p) { return p.query < at; });
                events_.push_back({Kind::stop, pair->offset, at});
            }
            frame_.protein += letter;
        }
    }

    const SourceTranscript& source_;
    const CodingDraft& draft_;
    std::vector<CodingEvent>& events_;
    const Messenger& messenger_;
    const GeneticCode& code_;
    Position length_;  // of the source's coding part
    Position spared_;  // bases at each end of it
    ReadingFrame frame_;
};

}  // namespace

ReadingFrame settle_reading_frame(const SourceTranscript& source, CodingDraft& draft,
                                  std::vector<Piece>& exons, const GeneStrand& query, double spared_ends,
                                  const GeneticCode& code) {
    const Messenger messenger(draft.pieces, exons, query);
    ReadingFrame frame = FrameSettler(source, draft, messenger, spared_ends, code).settle();
    exons.front().span.begin = std::min(exons.front().span.begin, frame.coding.front().begin);
    exons.back().span.end = std::max(exons.back().span.end, frame.coding.back().end);
    return frame;
}

}  // namespace orthoweave
