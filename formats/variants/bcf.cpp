#include "formats/variants/bcf.hpp"

#include <fmt/core.h>
#include <htslib/bgzf.h>
#include <htslib/hfile.h>
#include <htslib/vcf.h>

#include "lib/core/error.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

using BcfHeader = std::unique_ptr<bcf_hdr_t, void (*)(bcf_hdr_t*)>;
using BcfRecord = std::unique_ptr<bcf1_t, void (*)(bcf1_t*)>;

class BcfSource final : public ByteSource {
public:
    explicit BcfSource(hFILE* raw) : file_(hts_hopen(raw, "-", "r"), hts_close) {
        if (!file_) {
            hclose_abruptly(raw);
            fail();
        }
        header_.reset(bcf_hdr_read(file_.get()));
        if (!header_) fail();
        if (bcf_hdr_format(header_.get(), 0, &text_) < 0) fail();
        unread_ = {text_.s, text_.l};
    }
    BcfSource(const BcfSource&) = delete;
    BcfSource& operator=(const BcfSource&) = delete;
    ~BcfSource() override { ks_free(&text_); }

    std::size_t read(std::span<char> buffer) override {
        if (unread_.empty()) {
            const int status = bcf_read(file_.get(), header_.get(), record_.get());
            // A file that is cut between two blocks is valid gzip, and only its missing last block tells.
            if (status == -1 && (file_->format.compression != bgzf || file_->fp.bgzf->last_block_eof != 0))
                return 0;
            if (status < 0 || record_->errcode != 0 ||
                vcf_format(header_.get(), record_.get(), ks_clear(&text_)) < 0)
                fail();
            unread_ = {text_.s, text_.l};
        }
        const std::size_t count = unread_.copy(buffer.data(), buffer.size());
        unread_.remove_prefix(count);
        return count;
    }

private:
    [[noreturn]] static void fail() {
        throw Error("the BCF data is cut short or damaged; copy or make the file again");
    }

    std::unique_ptr<htsFile, int (*)(htsFile*)> file_;
    BcfHeader header_{nullptr, bcf_hdr_destroy};
    BcfRecord record_{bcf_init(), bcf_destroy};
    kstring_t text_{};
    std::string_view unread_;
};

class BcfSink final : public ByteSink {
public:
    explicit BcfSink(OutputFile& file) : file_(file) {
        hts_set_log_level(HTS_LOG_OFF);  // an error is one line, and ours
        hFILE* raw = hdopen(file.copy_of_descriptor(), "w");
        if (raw != nullptr) encoder_.reset(hts_hopen(raw, "-", "wb2"));
        if (!encoder_) file_.fail("cannot write");
    }

    void write(std::string_view bytes) override {
        text_ = bytes;
        if (!header_) {
            header_.reset(bcf_hdr_init("r"));
            if (bcf_hdr_parse(header_.get(), text_.data()) != 0)
                throw Error(fmt::format("{}: HTSlib refuses the header; write VCF instead", file_.name()));
            if (bcf_hdr_write(encoder_.get(), header_.get()) != 0) file_.fail("cannot write");
            return;
        }
        text_.pop_back();
        kstring_t line{text_.size(), text_.size() + 1, text_.data()};
        if (vcf_parse(&line, header_.get(), record_.get()) != 0 || record_->errcode != 0 ||
            record_->pos + record_->rlen > INT32_MAX) {
            const std::string_view sequence = take_word(bytes);
            throw Error(fmt::format(
                "{}: BCF cannot hold the variant at {}:{}: the header must declare its sequence, filters and "
                "fields with their types, and positions have 31 bits; write VCF instead",
                file_.name(), sequence, take_word(bytes)));
        }
        if (bcf_write(encoder_.get(), header_.get(), record_.get()) != 0) file_.fail("cannot write");
    }

    void finish() override {
        if (hts_close(encoder_.release()) != 0) file_.fail("cannot write");
    }

private:
    OutputFile& file_;
    // Closing writes the mark of a whole file, so after a failure the encoder is left open.
    std::unique_ptr<htsFile, void (*)(htsFile*)> encoder_{nullptr, [](htsFile*) {}};
    BcfHeader header_{nullptr, bcf_hdr_destroy};
    BcfRecord record_{bcf_init(), bcf_destroy};
    std::string text_;
};

}  // namespace

bool is_bcf(hFILE* file) {
    htsFormat format{};
    return hts_detect_format(file, &format) == 0 && format.format == bcf;
}

std::unique_ptr<ByteSource> decode_bcf(hFILE* file) { return std::make_unique<BcfSource>(file); }

std::unique_ptr<ByteSink> encode_bcf(OutputFile& file) { return std::make_unique<BcfSink>(file); }

}  // namespace orthoweave
