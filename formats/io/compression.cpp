#include "formats/io/compression.hpp"

#include <fmt/core.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts_log.h>
#include <zstd.h>

#include <array>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <cstring>
#include <string>
#include <vector>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

namespace io = boost::iostreams;
using namespace std::string_view_literals;

constexpr std::streamsize filter_buffer = 1 << 16;

[[noreturn]] void fail_damaged(std::string_view format) {
    throw Error(fmt::format("the {} data is cut short or damaged; copy or make the file again", format));
}

class PlainSource final : public ByteSource {
public:
    explicit PlainSource(int descriptor) : file_(hdopen(descriptor, "r"), hclose_abruptly) {
        if (!file_) throw Error(std::strerror(errno));
    }

    std::string peek(std::size_t count) {
        std::string bytes(count, '\0');
        bytes.resize(checked(hpeek(file_.get(), bytes.data(), count)));
        return bytes;
    }
    std::size_t read(std::span<char> buffer) override { return checked(hread(file_.get(), buffer.data(), buffer.size())); }
    hFILE* release() { return file_.release(); }

private:
    static std::size_t checked(ssize_t count) {
        if (count < 0) throw Error(fmt::format("cannot read: {}", std::strerror(errno)));
        return count;
    }

    std::unique_ptr<hFILE, void (*)(hFILE*)> file_;
};

class GzipSource final : public ByteSource {
public:
    explicit GzipSource(PlainSource& raw) : file_(bgzf_hopen(raw.release(), "r"), bgzf_close) {
        if (!file_ || file_->is_compressed == 0) fail_damaged("gzip");
    }

    std::size_t read(std::span<char> buffer) override {
        const ssize_t count = bgzf_read(file_.get(), buffer.data(), buffer.size());
        // BGZF cut between two blocks is valid gzip, and only its missing last block tells.
        const bool lacks_last_block = count == 0 && file_->is_gzip == 0 && file_->last_block_eof == 0;
        if (count < 0 || lacks_last_block) fail_damaged("gzip");
        return count;
    }

private:
    std::unique_ptr<BGZF, int (*)(BGZF*)> file_;
};

/// Boost's zstd filter takes a cut file for a whole one, so this one calls the library itself.
class ZstdSource final : public ByteSource {
public:
    explicit ZstdSource(std::unique_ptr<ByteSource> raw) : raw_(std::move(raw)) {
        ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, 31);  // for `zstd --long`
    }

    std::size_t read(std::span<char> buffer) override {
        ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
        while (out.pos == 0) {
            if (in_.pos == in_.size) in_ = {bytes_.data(), raw_->read(bytes_), 0};
            if (in_.size == 0 && between_frames_) break;
            const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in_);
            if (ZSTD_isError(status) != 0 || (in_.size == 0 && out.pos == 0 && status != 0)) fail_damaged("zstd");
            between_frames_ = status == 0;
        }
        return out.pos;
    }

private:
    std::unique_ptr<ByteSource> raw_;
    std::unique_ptr<ZSTD_DCtx, std::size_t (*)(ZSTD_DCtx*)> context_{ZSTD_createDCtx(), ZSTD_freeDCtx};
    std::vector<char> bytes_ = std::vector<char>(ZSTD_DStreamInSize());
    ZSTD_inBuffer in_{};
    bool between_frames_ = false;
};

struct SourceDevice {
    using char_type = char;
    using category = io::source_tag;

    std::streamsize read(char* bytes, std::streamsize count) const {
        const auto got = static_cast<std::streamsize>(source->read({bytes, static_cast<std::size_t>(count)}));
        return got == 0 ? -1 : got;
    }

    ByteSource* source;
};

struct SinkDevice {
    using char_type = char;
    using category = io::sink_tag;

    std::streamsize write(const char* bytes, std::streamsize count) const {
        sink->write({bytes, static_cast<std::size_t>(count)});
        return count;
    }

    ByteSink* sink;
};

template <class Filter>
class FilteredSource final : public ByteSource {
public:
    FilteredSource(std::unique_ptr<ByteSource> raw, Filter filter, std::string_view format)
        : raw_(std::move(raw)), filter_(std::move(filter)), format_(format) {}

    std::size_t read(std::span<char> buffer) override {
        try {
            SourceDevice device{raw_.get()};
            return std::max<std::streamsize>(filter_.read(device, buffer.data(), std::ssize(buffer)), 0);
        } catch (const std::ios_base::failure&) {
            fail_damaged(format_);
        }
    }

private:
    std::unique_ptr<ByteSource> raw_;
    Filter filter_;
    std::string_view format_;
};

template <class Filter>
class FilteredSink final : public ByteSink {
public:
    explicit FilteredSink(std::unique_ptr<ByteSink> file) : file_(std::move(file)) {}

    void write(std::string_view bytes) override { filter_.write(device_, bytes.data(), std::ssize(bytes)); }
    void finish() override { filter_.close(device_, std::ios_base::out); }

private:
    std::unique_ptr<ByteSink> file_;
    SinkDevice device_{file_.get()};
    Filter filter_{{}, filter_buffer};
};

/// BGZF and zstd files are both a series of blocks that are compressed one by one.
class BlockSink final : public ByteSink {
public:
    using Compress = std::string (*)(std::string_view block);

    BlockSink(std::unique_ptr<ByteSink> file, std::size_t block_size, Compress compress)
        : file_(std::move(file)), block_size_(block_size), compress_(compress) {}

    void write(std::string_view bytes) override {
        pending_ += bytes;
        std::string_view left = pending_;
        for (; left.size() >= block_size_; left.remove_prefix(block_size_)) file_->write(compress_(left.substr(0, block_size_)));
        pending_.erase(0, pending_.size() - left.size());
    }
    void finish() override {
        if (!pending_.empty()) file_->write(compress_(pending_));
        file_->write(compress_({}));  // BGZF's end marker
    }

private:
    std::unique_ptr<ByteSink> file_;
    std::size_t block_size_;
    Compress compress_;
    std::string pending_;
};

std::string bgzf_block(std::string_view block) {
    std::string packed(BGZF_MAX_BLOCK_SIZE, '\0');
    std::size_t size = packed.size();
    if (bgzf_compress(packed.data(), &size, block.data(), block.size(), -1) != 0) throw Error("gzip compression failed");
    return packed.substr(0, size);
}

std::string zstd_frame(std::string_view block) {
    std::string packed(ZSTD_compressBound(block.size()), '\0');
    const std::size_t size = ZSTD_compress(packed.data(), packed.size(), block.data(), block.size(), ZSTD_CLEVEL_DEFAULT);
    if (ZSTD_isError(size) != 0) throw Error("zstd compression failed");
    return packed.substr(0, size);
}

}  // namespace

std::unique_ptr<ByteSource> open_decompressed(int descriptor, bool& compressed) {
    hts_set_log_level(HTS_LOG_OFF);  // an error is one line, and ours
    auto raw = std::make_unique<PlainSource>(descriptor);
    const std::string magic = raw->peek(6);
    compressed = true;
    if (magic.starts_with("\x1f\x8b")) return std::make_unique<GzipSource>(*raw);
    // pzstd opens with a skippable frame.
    if (magic.starts_with("\x28\xb5\x2f\xfd") || magic.starts_with("\x50\x2a\x4d\x18")) {
        return std::make_unique<ZstdSource>(std::move(raw));
    }
    if (magic.starts_with("BZh") && magic.ends_with("1A")) {
        return std::make_unique<FilteredSource<io::bzip2_decompressor>>(
            std::move(raw), io::bzip2_decompressor(false, filter_buffer), "bzip2");
    }
    if (magic == "\xfd\x37zXZ\0"sv) {
        return std::make_unique<FilteredSource<io::lzma_decompressor>>(std::move(raw),
                                                                       io::lzma_decompressor(filter_buffer), "xz");
    }
    compressed = false;
    return raw;
}

std::string_view without_compression_suffix(std::string_view path) {
    for (const std::string_view suffix : {".gz", ".bgz", ".bz2", ".xz", ".zst"}) {
        if (path.ends_with(suffix)) return path.substr(0, path.size() - suffix.size());
    }
    return path;
}

std::unique_ptr<ByteSink> compress_by_suffix(std::string_view path, std::unique_ptr<ByteSink> file) {
    const std::string_view suffix = path.substr(without_compression_suffix(path).size());
    if (suffix.empty()) return file;
    if (suffix == ".bz2") return std::make_unique<FilteredSink<io::bzip2_compressor>>(std::move(file));
    if (suffix == ".xz") return std::make_unique<FilteredSink<io::lzma_compressor>>(std::move(file));
    if (suffix == ".zst") return std::make_unique<BlockSink>(std::move(file), std::size_t{4} << 20, zstd_frame);
    return std::make_unique<BlockSink>(std::move(file), BGZF_BLOCK_SIZE, bgzf_block);
}

}  // namespace orthoweave
