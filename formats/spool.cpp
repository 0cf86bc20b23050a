#include "formats/spool.hpp"

namespace orthoweave {
namespace {

struct SpooledHead {
    Pairing pairing;
    Score score;
    std::size_t blocks;
    std::size_t id_size;
    std::optional<Position> matches;
    std::optional<std::size_t> introns;
    std::optional<Strand> gene_strand;
    std::optional<double> evalue;
    std::optional<Mapping> mapping;
    bool inner;
    bool carries;
};

template <class Item>
void put(TemporaryFile& file, std::span<Item> items) {
    file.write({reinterpret_cast<const char*>(items.data()), items.size_bytes()});
}

template <class Item>
void get(TemporaryFile& file, std::span<Item> items) {
    file.read({reinterpret_cast<char*>(items.data()), items.size_bytes()});
}

}  // namespace

void AlignmentSpool::write(const Alignment& alignment) {
    const Remarks& remarks = alignment.remarks;
    const SpooledHead head{alignment.pairing,
                           alignment.score,
                           alignment.blocks.size(),
                           remarks.id.size(),
                           remarks.matches,
                           remarks.introns ? std::optional(remarks.introns->size()) : std::nullopt,
                           remarks.gene_strand,
                           remarks.evalue,
                           remarks.mapping,
                           alignment.inner,
                           alignment.carried != nullptr};
    put(file_, std::span(&head, 1));
    put(file_, std::span(remarks.id));
    if (remarks.introns) put(file_, std::span(*remarks.introns));
    put(file_, std::span(alignment.blocks));
    if (alignment.carried) {
        put(file_, std::span(alignment.carried->target_at(alignment.target_span())));
        put(file_, std::span(alignment.carried->query_at(alignment.query_span())));
    }
    ++count_;
}

bool AlignmentSpool::advance() {
    if (count_ == 0) return false;
    --count_;
    SpooledHead head{};
    get(file_, std::span(&head, 1));
    front = {head.pairing,
             head.score,
             std::vector<Block>(head.blocks),
             head.inner,
             nullptr,
             {std::string(head.id_size, 0), head.matches, std::nullopt, head.gene_strand, head.evalue,
              head.mapping}};
    get(file_, std::span(front.remarks.id));
    if (head.introns) get(file_, std::span(front.remarks.introns.emplace(*head.introns)));
    get(file_, std::span(front.blocks));
    if (head.carries) {
        SpanLetters letters{front.begin(), std::string(front.target_span().length(), 0),
                            std::string(front.query_span().length(), 0)};
        get(file_, std::span(letters.target));
        get(file_, std::span(letters.query));
        front.carried = std::make_shared<SpanLetters>(std::move(letters));
    }
    return true;
}

}  // namespace orthoweave
