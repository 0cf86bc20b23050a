#include "formats/annotation/gff_file.hpp"

#include <fmt/format.h>

#include "formats/annotation/bed_file.hpp"
#include "formats/io/fields.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

/// GFF3 writes a site between two bases as the base to its left.
bool is_site_between_bases(const GffRow& row) {
    return row.span.length() == 1 &&
           (row.type().ends_with("insertion_site") || row.type().ends_with("junction"));
}

}  // namespace

/// Builds the tree. Names are looked up only once all rows are read, since a parent may follow its child.
class GffFile::Linker {
public:
    explicit Linker(GffFile& file) : file_(file), nodes_(file.tree_.nodes) {}

    void add(const GffRow& row) {
        using Role = FeatureNode::Role;
        const auto [sequence, is_new] = sequences_.try_emplace(row.sequence(), sequences_.size());
        if (is_new) file_.tree_.sequences.push_back(sequence->first);
        FeatureNode node{row.type() == "exon"  ? Role::exon
                         : row.type() == "CDS" ? Role::coding
                                               : Role::other,
                         row.strand(),
                         std::nullopt,
                         sequence->second,
                         row.span,
                         nodes_.size()};
        if (const std::string_view phase = row.fields[7]; phase == "0" || phase == "1" || phase == "2")
            node.phase = phase[0] - '0';
        if (is_site_between_bases(row)) node.span.begin = node.span.end;

        Names names;
        std::string_view text = row.attributes();
        while (const auto attribute = take_attribute(text)) {
            const std::string_view key = attribute->key;
            if (attribute->is_gtf) {
                if (key == "gene_id") names.gene = attribute->value;
                if (key == "transcript_id") names.transcript = attribute->value;
                if (key == "name") names.jgi_name = attribute->value;
                if (!names.gene.empty() && !names.transcript.empty()) break;
            } else if (key == "ID") {
                names.id = percent_decoded(attribute->value);
            } else if (key == "Parent") {
                std::ranges::move(attribute->values(), std::back_inserter(names.parents));
            } else if (key == "Is_circular" && attribute->value == "true") {
                node.role = Role::circular_sequence;
            }
        }
        char space = gff3_space;
        if (names.id.empty() && names.parents.empty()) {
            space = name_gtf_row(row, names);
        } else {
            file_.is_gff3_ = true;
        }
        if (!names.id.empty()) {
            std::size_t& first =
                by_name_.try_emplace(key_of(node, space, names.id), nodes_.size()).first->second;
            // gffread gives a transcript its gene's ID if GTF did. The exons then mean the transcript.
            if (first != nodes_.size() && std::erase(names.parents, names.id) > 0)
                node.parents.push_back(std::exchange(first, nodes_.size()));
            node.first_part = first;
            if (node.first_part != nodes_.size()) later_parts_[node.first_part].push_back(nodes_.size());
        }
        nodes_.push_back(std::move(node));
        file_.ids_.push_back(std::move(names.id));
        names_.push_back(std::move(names));
    }

    void link(const Warn& warn) {
        std::optional<std::size_t> first_orphan;
        for (std::size_t row = 0; row < names_.size(); ++row) {
            const Names& names = names_[row];
            for (const std::string& name : names.parents) {
                if (attach(row, gff3_space, name) >= names_.size() && !first_orphan) first_orphan = row;
            }
            if (!names.parents.empty()) continue;
            const std::size_t top =
                names.transcript.empty() ? row : attach(row, transcript_space, names.transcript);
            if (!names.gene.empty() && nodes_[top].parents.empty()) attach(top, gene_space, names.gene);
        }
        order_nodes();
        if (first_orphan)
            warn(fmt::format("{}: the Parent of this row, and perhaps of others, has no row on its sequence",
                             file_.location(*first_orphan)));
    }

private:
    // GTF may give a gene and its transcript the same name.
    static constexpr char gff3_space = 'i';
    static constexpr char gene_space = 'g';
    static constexpr char transcript_space = 't';

    struct Names {
        std::string id;
        std::vector<std::string> parents;
        std::string gene;
        std::string transcript;
        std::string jgi_name;  // JGI's older files tie the rows of a transcript by `name` alone
    };

    static std::string key_of(const FeatureNode& node, char space, std::string_view name) {
        return fmt::format("{}{}{}", node.sequence, space, name);
    }

    /// The row of a gene or transcript has as its own ID what its children have as their parent's.
    char name_gtf_row(const GffRow& row, Names& names) {
        const bool is_gene = row.type() == "gene";
        const bool is_part = row.type() == "exon" || row.type() == "CDS" || row.type().ends_with("_codon");
        if (is_part && names.gene.empty() && names.transcript.empty()) names.transcript = names.jgi_name;
        if (!names.gene.empty() || !names.transcript.empty()) file_.is_gtf_ = true;
        if (!is_gene && row.type() != "transcript" && row.type() != "mRNA") return gff3_space;
        names.id = std::exchange(is_gene ? names.gene : names.transcript, "");
        if (is_gene) names.transcript.clear();
        // AUGUSTUS writes the bare name.
        if (const std::string_view text = trimmed(row.attributes());
            names.id.empty() && text != "." && text.find_first_of(" =;") == std::string_view::npos)
            names.id = text;
        return is_gene ? gene_space : transcript_space;
    }

    /// Gives the parent, which is made up if it has no row. Of a parent with several rows, the child goes to
    /// the one that holds it.
    std::size_t attach(std::size_t child, char space, const std::string& name) {
        const auto [found, is_new] = by_name_.try_emplace(key_of(nodes_[child], space, name), nodes_.size());
        std::size_t parent = found->second;
        if (is_new) {
            const FeatureNode& of_child = nodes_[child];
            nodes_.push_back({FeatureNode::Role::implied_parent, of_child.strand, std::nullopt,
                              of_child.sequence, of_child.span, parent});
            file_.ids_.push_back(name);
        } else if (const auto parts = later_parts_.find(parent); parts != later_parts_.end()) {
            const auto holder = std::ranges::find_if(parts->second, [&](std::size_t part) {
                return nodes_[part].span.contains(nodes_[child].span);
            });
            if (holder != parts->second.end()) parent = *holder;
        }
        if (std::ranges::count(nodes_[child].parents, parent) == 0) nodes_[child].parents.push_back(parent);
        return parent;
    }

    void order_nodes() {
        std::vector<std::size_t> waiting(nodes_.size());
        for (const FeatureNode& node : nodes_) {
            for (const std::size_t parent : node.parents) ++waiting[parent];
        }
        std::vector<std::size_t>& order = file_.tree_.children_first;
        for (std::size_t node = 0; node < nodes_.size(); ++node) {
            if (waiting[node] == 0) order.push_back(node);
        }
        for (std::size_t next = 0; next < order.size(); ++next) {
            const FeatureNode& child = nodes_[order[next]];
            for (const std::size_t parent : child.parents) {
                if (parent >= names_.size()) nodes_[parent].span = hull(nodes_[parent].span, child.span);
                if (--waiting[parent] == 0) order.push_back(parent);
            }
        }
        if (order.size() < nodes_.size()) {
            const auto stuck =
                std::ranges::find_if(waiting, [](std::size_t children) { return children > 0; });
            throw Error(fmt::format("{}: the Parent attributes at or below this row go round in a circle",
                                    file_.location(stuck - waiting.begin())));
        }
    }

    GffFile& file_;
    std::vector<FeatureNode>& nodes_;
    std::vector<Names> names_;  // of each row
    std::unordered_map<std::string, std::uint32_t> sequences_;
    std::unordered_map<std::string, std::size_t> by_name_;
    std::unordered_map<std::size_t, std::vector<std::size_t>> later_parts_;
};

std::string copy_suffix(int copy) { return copy == 0 ? "" : fmt::format("_copy{}", copy + 1); }

GffFile::GffFile(LineReader& lines, std::vector<std::string> earlier_comments, const Warn& warn)
    : name_(lines.file().name()) {
    for (std::string& comment : earlier_comments) comments_.emplace_back(0, std::move(comment));
    Linker linker(*this);
    while (const auto line = lines.next()) {
        if (line->starts_with("##FASTA") || line->starts_with('>')) {
            lines.put_back();
            break;
        }
        if (is_annotation_comment(*line)) {
            comments_.emplace_back(rows_.size(), lines.as_written());
        } else {
            linker.add(parse_gff_row(*line, lines));
            rows_.push_back({std::string(lines.as_written()), lines.line_number()});
        }
    }
    linker.link(warn);
}

std::string GffFile::location(std::size_t node) const {
    return node < rows_.size() ? fmt::format("{}:{}", name_, rows_[node].line_number) : name_;
}

std::string GffFile::renamed_attributes(std::string_view text, const PlacedNode& place) const {
    const std::string suffix = copy_suffix(place.copy);
    std::string renamed;
    const char* copied = text.data();
    std::string_view rest = text;
    while (const auto attribute = take_attribute(rest)) {
        const std::string_view key = attribute->key;
        const bool is_name = attribute->is_gtf ? key == "gene_id" || key == "transcript_id"
                                               : key == "ID" || key == "Parent" || key == "Derives_from";
        if (!is_name || attribute->value.empty()) continue;
        std::vector<std::string> names;
        for (const std::string_view name : attribute->is_gtf || key == "ID" ? std::vector{attribute->value}
                                                                            : split_list(attribute->value)) {
            const auto is_it = [&](std::size_t parent) { return ids_[parent] == percent_decoded(name); };
            if (key != "Parent" || std::ranges::none_of(place.lost_parents, is_it))
                names.push_back(std::string(name) + suffix);
        }
        if (key == "ID" && place.variant > 0) names.front() += fmt::format("_{}", place.variant + 1);
        renamed +=
            fmt::format("{}{}", std::string_view(copied, attribute->value.data()), fmt::join(names, ","));
        copied = attribute->value.data() + attribute->value.size();
    }
    return renamed.append(copied, text.data() + text.size());
}

std::string GffFile::moved_row(const PlacedNode& place, const Genome& genome) const {
    std::vector<std::string_view> fields = gff_fields(rows_[place.node].text);
    const std::string& name = genome[place.record].name;
    const std::string sequence =
        percent_decoded(fields[0]) == name ? std::string(fields[0]) : encoded_sequence_name(name);
    const Position end = std::max<Position>(place.span.end, 1);
    const fmt::format_int start_text(std::min(place.span.begin + 1, end));
    const fmt::format_int end_text(end);
    fields[0] = sequence;
    fields[3] = start_text.c_str();
    fields[4] = end_text.c_str();
    if (place.turned && (fields[6] == "+" || fields[6] == "-")) fields[6] = fields[6] == "+" ? "-" : "+";
    if (place.phase) fields[7] = std::string_view("012").substr(*place.phase, 1);
    std::string attributes;
    if (fields.size() > 8 && (place.copy > 0 || !place.lost_parents.empty()))
        fields[8] = attributes = renamed_attributes(fields[8], place);
    return fmt::format("{}\n", fmt::join(fields, "\t"));
}

void GffFile::write_moved(const PlacedTree& places, const Genome& genome, bool same_sequences,
                          OutputFile& file) const {
    const bool has_version = !comments_.empty() && comments_.front().second.starts_with("##gff-version");
    if (is_gff3_ && !has_version && !same_sequences) file.write("##gff-version 3\n");
    auto comment = comments_.begin();
    const auto write_comments_before = [&](std::size_t node) {
        for (; comment != comments_.end() && comment->first <= node; ++comment) {
            const bool is_late_version =
                comment != comments_.begin() && comment->second.starts_with("##gff-version");
            if (same_sequences || !(is_late_version || describes_sequences(comment->second)))
                file.write(comment->second + '\n');
        }
    };
    for (const PlacedNode& place : places.placed) {
        write_comments_before(place.node);
        file.write(moved_row(place, genome));
    }
    write_comments_before(rows_.size());
}

void GffFile::write_unmapped(const PlacedTree& places, OutputFile& file) const {
    for (std::size_t node = 0; node < rows_.size(); ++node) {
        if (!places.reasons[node].empty())
            file.write(fmt::format("#{}\n{}\n", places.reasons[node], fmt::join(row(node).fields, "\t")));
    }
}

std::size_t GffFile::count_stale_attributes(const PlacedTree& places) const {
    return std::ranges::count_if(places.placed, [&](const PlacedNode& place) {
        const std::string& text = rows_[place.node].text;
        return (place.turned || place.span != tree_.nodes[place.node].span) &&
               (text.find("(pos:") != std::string::npos || text.find("_range=") != std::string::npos ||
                text.find(";Gap=") != std::string::npos);
    });
}

}  // namespace orthoweave
