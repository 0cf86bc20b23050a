#include "formats/index/indexed_file.hpp"

#include <fmt/core.h>
#include <htslib/hts_endian.h>
#include <htslib/sam.h>

#include <filesystem>
#include <utility>

#include "formats/index/bgzf_lines.hpp"
#include "formats/index/layouts.hpp"
#include "formats/io/bam.hpp"
#include "formats/io/whole_file.hpp"
#include "formats/text/record_lines.hpp"

namespace orthoweave {
namespace {

namespace fs = std::filesystem;

/// Walks through the stretches of a file that an index gave for some regions.
class Chunks {
public:
    Chunks(const hts_idx_t* index, std::span<const std::string> names, const WantedSpans& wanted) {
        std::vector<Interval> offsets;
        for (int id = 0; id < std::min<int>(std::ssize(names), hts_idx_nseq(index)); ++id) {
            for (const Interval span : wanted(names[id])) {
                const std::unique_ptr<hts_itr_t, void (*)(hts_itr_t*)> query(
                    hts_itr_query(index, id, span.begin, span.end, nullptr), hts_itr_destroy);
                if (!query) throw Error("its index is damaged; make it again");
                for (const hts_pair64_max_t& chunk : std::span(query->off, query->n_off))
                    offsets.push_back({static_cast<Position>(chunk.u), static_cast<Position>(chunk.v)});
            }
        }
        offsets_ = united(std::move(offsets));
    }

    /// Brings the file to the next record to read. False if there is none.
    bool advance(BgzfLines& file) {
        if (next_ > 0 && static_cast<Position>(file.offset()) < offsets_[next_ - 1].end) return true;
        if (next_ == offsets_.size()) return false;
        file.seek(offsets_[next_++].begin);
        return true;
    }

private:
    IntervalSet offsets_;
    std::size_t next_ = 0;
};

class TextPart final : public ByteSource {
public:
    TextPart(const std::string& path, const tbx_conf_t& columns, Chunks chunks)
        : lines_(path), chunks_(std::move(chunks)) {
        for (auto line = lines_.next(); line && is_header_line(*line, columns); line = lines_.next()) {
            text_.append(*line).push_back('\n');
            if (line->starts_with(text_opening)) closing_ = fmt::format("{}\n", text_closing);
        }
        // An input of no bytes at all would pass for a failure.
        if (text_.empty()) text_ = "#\n";
        unread_ = text_;
    }

    std::size_t read(std::span<char> buffer) override {
        if (unread_.empty()) {
            const auto line = chunks_.advance(lines_) ? lines_.next() : std::nullopt;
            unread_ = text_ = line ? std::string(*line) + '\n' : std::exchange(closing_, "");
        }
        const std::size_t count = unread_.copy(buffer.data(), buffer.size());
        unread_.remove_prefix(count);
        return count;
    }

private:
    BgzfLines lines_;
    Chunks chunks_;
    std::string text_;
    std::string_view unread_;
    std::string closing_;
};

class BamPart final : public ByteSource {
public:
    BamPart(const std::string& path, Chunks chunks)
        : file_(path),
          chunks_(std::move(chunks)),
          as_sam_(decode_bam(file_.file(), [this] { return chunks_.advance(file_); })) {}

    std::size_t read(std::span<char> buffer) override { return as_sam_->read(buffer); }

private:
    BgzfLines file_;
    Chunks chunks_;
    std::unique_ptr<ByteSource> as_sam_;
};

/// None if the file is not BAM.
std::optional<std::vector<std::string>> bam_names(const std::string& path) {
    BgzfLines file(path);
    const std::unique_ptr<sam_hdr_t, void (*)(sam_hdr_t*)> header(bam_hdr_read(file.file()), sam_hdr_destroy);
    if (!header) return std::nullopt;
    std::vector<std::string> names(sam_hdr_nref(header.get()));
    for (int id = 0; id < std::ssize(names); ++id) names[id] = sam_hdr_tid2name(header.get(), id);
    return names;
}

std::vector<std::string> tabix_names(tbx_t* index) {
    int count = 0;
    const std::unique_ptr<const char*, void (*)(void*)> names(tbx_seqnames(index, &count), std::free);
    return {names.get(), names.get() + count};
}

/// HTSlib 1.16 crashes on an index that is cut short within a bin, so that is looked for first.
bool is_whole_index(const std::string& path) {
    if (!path.ends_with(".bai")) {
        const std::unique_ptr<BGZF, int (*)(BGZF*)> file(bgzf_open(local_path(path).c_str(), "r"),
                                                         bgzf_close);
        return file && bgzf_check_EOF(file.get()) == 1;
    }
    // BAI is not compressed and has no mark at its end, so it is walked through.
    InputFile file(path);
    const WholeFile index = whole_file(file);
    std::uint64_t at = 4;
    const auto next_count = [&]() -> std::uint64_t {
        at += 4;
        return at <= index.bytes.size()
                   ? le_to_u32(reinterpret_cast<const std::uint8_t*>(&index.bytes[at - 4]))
                   : 0;
    };
    for (auto sequences = next_count(); sequences > 0 && at <= index.bytes.size(); --sequences) {
        for (auto bins = next_count(); bins > 0 && at <= index.bytes.size(); --bins) {
            next_count();  // the number of the bin
            const std::uint64_t chunks = next_count();
            at += 16 * chunks;
        }
        const std::uint64_t windows = next_count();
        at += 8 * windows;
    }
    return at <= index.bytes.size();
}

/// The newest of the indexes that a file may have; empty if it has none.
std::string index_beside(const std::string& path) {
    std::string newest;
    for (const char* extension : {".csi", ".tbi", ".bai"}) {
        const std::string candidate = path + extension;
        std::error_code absent;
        if (fs::is_regular_file(candidate, absent) &&
            (newest.empty() || fs::last_write_time(candidate) > fs::last_write_time(newest)))
            newest = candidate;
    }
    return newest;
}

std::optional<IndexedPart> open_part(const std::string& path, const std::string& index_path,
                                     const WantedSpans& wanted) {
    const auto named = [&](std::unique_ptr<ByteSource> source) {
        return std::make_unique<InputFile>(path + " (the part that its index gives)", std::move(source));
    };
    const auto unreadable = [&] {
        return Error(fmt::format("{} is damaged; make it again, or delete it", index_path));
    };
    if (!is_whole_index(index_path)) throw unreadable();
    if (auto names = bam_names(path)) {
        const std::unique_ptr<hts_idx_t, void (*)(hts_idx_t*)> index(
            hts_idx_load2(local_path(path).c_str(), local_path(index_path).c_str()), hts_idx_destroy);
        if (!index) throw unreadable();
        return IndexedPart{named(std::make_unique<BamPart>(path, Chunks(index.get(), *names, wanted))),
                           *names, "sam"};
    }
    const std::unique_ptr<tbx_t, void (*)(tbx_t*)> index(
        tbx_index_load2(local_path(path).c_str(), local_path(index_path).c_str()), tbx_destroy);
    if (!index) throw unreadable();
    // Another program may have indexed the file by other columns, such as those of the query.
    const tbx_conf_t& columns = index->conf;
    const auto* layout = std::ranges::find_if(text_layouts, [&](const TextLayout& known) {
        return known.columns.sc == columns.sc && known.columns.bc == columns.bc &&
               known.columns.ec == columns.ec && known.columns.preset == columns.preset;
    });
    if (layout == text_layouts.end()) return std::nullopt;
    const std::vector<std::string> names = tabix_names(index.get());
    return IndexedPart{named(std::make_unique<TextPart>(path, columns, Chunks(index->idx, names, wanted))),
                       names, layout->format};
}

}  // namespace

std::optional<IndexedPart> open_indexed_part(const std::string& path, const WantedSpans& wanted,
                                             const Warn& warn) {
    std::error_code absent;
    const std::string index_path = fs::is_regular_file(path, absent) ? index_beside(path) : "";
    if (index_path.empty()) return std::nullopt;
    if (fs::last_write_time(index_path) < fs::last_write_time(path)) {
        warn(fmt::format("{} is older than {}, so the whole file is read; make the index again", index_path,
                         path));
        return std::nullopt;
    }
    hts_set_log_level(HTS_LOG_OFF);
    try {
        return open_part(path, index_path, wanted);
    } catch (const Error& error) {
        throw Error(fmt::format("{}: {}", path, error.what()));
    }
}

}  // namespace orthoweave
