#include "formats/io/compress.hpp"

#include <htslib/bgzf.h>
#include <zstd.h>

#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/lzma.hpp>
#include <string>
#include <vector>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

namespace io = boost::iostreams;

constexpr std::streamsize encoder_buffer = 1 << 16;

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
class FilteredSink final : public ByteSink {
public:
    explicit FilteredSink(std::unique_ptr<ByteSink> file) : file_(std::move(file)) {}

    void write(std::string_view bytes) override { filter_.write(device_, bytes.data(), std::ssize(bytes)); }
    void finish() override { filter_.close(device_, std::ios_base::out); }

private:
    std::unique_ptr<ByteSink> file_;
    SinkDevice device_{file_.get()};
    Filter filter_{{}, encoder_buffer};
};

class BgzfSink final : public ByteSink {
public:
    explicit BgzfSink(std::unique_ptr<ByteSink> file) : file_(std::move(file)) {}

    void write(std::string_view bytes) override {
        while (!bytes.empty()) {
            const std::string_view part = bytes.substr(0, BGZF_BLOCK_SIZE - block_.size());
            block_ += part;
            bytes.remove_prefix(part.size());
            if (block_.size() == BGZF_BLOCK_SIZE) write_block();
        }
    }
    void finish() override {
        if (!block_.empty()) write_block();
        write_block();  // an empty block marks the end
    }

private:
    void write_block() {
        std::size_t size = packed_.size();
        if (bgzf_compress(packed_.data(), &size, block_.data(), block_.size(), -1) != 0)
            throw Error("gzip compression failed");
        file_->write({packed_.data(), size});
        block_.clear();
    }

    std::unique_ptr<ByteSink> file_;
    std::string block_;
    std::vector<char> packed_ = std::vector<char>(BGZF_MAX_BLOCK_SIZE);
};

class ZstdSink final : public ByteSink {
public:
    explicit ZstdSink(std::unique_ptr<ByteSink> file) : file_(std::move(file)) {
        ZSTD_CCtx_setParameter(context_.get(), ZSTD_c_checksumFlag, 1);
    }

    void write(std::string_view bytes) override {
        for (ZSTD_inBuffer in{bytes.data(), bytes.size(), 0}; in.pos < in.size;)
            compress(in, ZSTD_e_continue);
    }
    void finish() override {
        for (ZSTD_inBuffer nothing{}; compress(nothing, ZSTD_e_end) > 0;) {}
    }

private:
    /// Gives the bytes that are still held back.
    std::size_t compress(ZSTD_inBuffer& in, ZSTD_EndDirective directive) {
        ZSTD_outBuffer out{packed_.data(), packed_.size(), 0};
        const std::size_t held = ZSTD_compressStream2(context_.get(), &out, &in, directive);
        if (ZSTD_isError(held) != 0) throw Error("zstd compression failed");
        file_->write({packed_.data(), out.pos});
        return held;
    }

    std::unique_ptr<ByteSink> file_;
    std::unique_ptr<ZSTD_CCtx, std::size_t (*)(ZSTD_CCtx*)> context_{ZSTD_createCCtx(), ZSTD_freeCCtx};
    std::vector<char> packed_ = std::vector<char>(ZSTD_CStreamOutSize());
};

}  // namespace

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
    if (suffix == ".zst") return std::make_unique<ZstdSink>(std::move(file));
    return std::make_unique<BgzfSink>(std::move(file));
}

}  // namespace orthoweave
