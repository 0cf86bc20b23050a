#include "formats/io/decompress.hpp"

#include <fmt/core.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/hts_log.h>
#include <zstd.h>
#include <zstd_errors.h>
#include <boost/iostreams/filter/bzip2.hpp>
#include <boost/iostreams/filter/lzma.hpp>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <string>
#include <vector>

#include "formats/io/bam.hpp"
#include "formats/variants/bcf.hpp"
#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

namespace io = boost::iostreams;
using namespace std::string_view_literals;

constexpr std::streamsize decoder_buffer = 1 << 16;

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
    std::size_t read(std::span<char> buffer) override {
        return checked(hread(file_.get(), buffer.data(), buffer.size()));
    }
    hFILE* get() { return file_.get(); }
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
        if (bgzf_read_block(file_.get()) != 0) fail_damaged("gzip");
        if (std::string_view(static_cast<const char*>(file_->uncompressed_block), file_->block_length)
                .starts_with("BAM\1"))
            as_sam_ = decode_bam(file_.get());
    }

    std::size_t read(std::span<char> buffer) override {
        const ssize_t count = as_sam_ ? static_cast<ssize_t>(as_sam_->read(buffer))
                                      : bgzf_read(file_.get(), buffer.data(), buffer.size());
        // BGZF cut between two blocks is valid gzip, and only its missing last block tells.
        const bool lacks_last_block = count == 0 && file_->is_gzip == 0 && file_->last_block_eof == 0;
        if (count < 0 || lacks_last_block) fail_damaged("gzip");
        return count;
    }

private:
    std::unique_ptr<BGZF, int (*)(BGZF*)> file_;
    std::unique_ptr<ByteSource> as_sam_;
};

/// Boost's zstd filter takes a cut file for a whole one, so this one calls the library itself.
class ZstdSource final : public ByteSource {
public:
    explicit ZstdSource(std::unique_ptr<ByteSource> raw) : raw_(std::move(raw)) {
        in_ = {bytes_.data(), raw_->read(bytes_), 0};
        // `zstd --long` asks for up to 2 GiB, which a file that fits in one buffer cannot justify.
        if (in_.size == bytes_.size()) ZSTD_DCtx_setParameter(context_.get(), ZSTD_d_windowLogMax, 31);
    }

    std::size_t read(std::span<char> buffer) override {
        ZSTD_outBuffer out{buffer.data(), buffer.size(), 0};
        while (out.pos == 0) {
            if (in_.pos == in_.size) in_ = {bytes_.data(), raw_->read(bytes_), 0};
            if (in_.size == 0 && between_frames_) break;
            const std::size_t status = ZSTD_decompressStream(context_.get(), &out, &in_);
            if (ZSTD_getErrorCode(status) == ZSTD_error_frameParameter_windowTooLarge)
                throw Error("the zstd data asks for too large a window; unpack it with zstd -d --long=31");
            if (ZSTD_isError(status) != 0 || (in_.size == 0 && out.pos == 0 && status != 0))
                fail_damaged("zstd");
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

}  // namespace

std::unique_ptr<ByteSource> open_decompressed(int descriptor, bool& compressed) {
    hts_set_log_level(HTS_LOG_OFF);  // an error is one line, and ours
    auto raw = std::make_unique<PlainSource>(descriptor);
    const std::string magic = raw->peek(6);
    compressed = true;
    if (is_bcf(raw->get())) return decode_bcf(raw->release());
    if (magic.starts_with("\x1f\x8b")) return std::make_unique<GzipSource>(*raw);
    // pzstd opens with a skippable frame.
    if (magic.starts_with("\x28\xb5\x2f\xfd") || magic.starts_with("\x50\x2a\x4d\x18")) {
        return std::make_unique<ZstdSource>(std::move(raw));
    }
    if (magic.starts_with("BZh") && magic.ends_with("1A")) {
        return std::make_unique<FilteredSource<io::bzip2_decompressor>>(
            std::move(raw), io::bzip2_decompressor(false, decoder_buffer), "bzip2");
    }
    if (magic == "\xfd\x37zXZ\0"sv) {
        return std::make_unique<FilteredSource<io::lzma_decompressor>>(
            std::move(raw), io::lzma_decompressor(decoder_buffer), "xz");
    }
    compressed = false;
    return raw;
}

}  // namespace orthoweave
