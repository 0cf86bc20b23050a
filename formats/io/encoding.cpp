#include "formats/io/encoding.hpp"

#include <fmt/core.h>
#include <unicode/ucnv.h>

#include <algorithm>
#include <array>
#include <string>

#include "lib/core/error.hpp"

namespace orthoweave {
namespace {

class ConvertedSource final : public ByteSource {
public:
    ConvertedSource(std::unique_ptr<ByteSource> raw, std::string_view already_read, const char* encoding)
        : raw_(std::move(raw)), encoding_(encoding), bytes_(already_read), unread_(bytes_) {
        UErrorCode status = U_ZERO_ERROR;
        from_.adoptInstead(ucnv_open(encoding, &status));
        to_.adoptInstead(ucnv_open("UTF-8", &status));
        ucnv_setToUCallBack(from_.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr, &status);
        if (U_FAILURE(status) != 0)
            throw Error(fmt::format("this system cannot read {}; save the file as plain text", encoding));
    }

    std::size_t read(std::span<char> buffer) override {
        char* out = buffer.data();
        while (out == buffer.data() && !finished_) {
            if (unread_.empty() && !raw_ended_) refill();
            const char* in = unread_.data();
            UErrorCode status = U_ZERO_ERROR;
            ucnv_convertEx(to_.getAlias(), from_.getAlias(), &out, buffer.data() + buffer.size(), &in,
                           in + unread_.size(), pivot_.data(), &pivot_begin_, &pivot_end_,
                           pivot_.data() + pivot_.size(), 0, static_cast<UBool>(raw_ended_), &status);
            unread_.remove_prefix(in - unread_.data());
            if (status == U_BUFFER_OVERFLOW_ERROR) break;
            if (U_FAILURE(status) != 0)
                throw Error(fmt::format("the {} text is damaged", encoding_.substr(0, 6)));
            finished_ = raw_ended_;
        }
        return out - buffer.data();
    }

private:
    void refill() {
        bytes_.resize(1 << 16);
        unread_ = {bytes_.data(), raw_->read(bytes_)};
        raw_ended_ = unread_.empty();
    }

    std::unique_ptr<ByteSource> raw_;
    std::string encoding_;
    std::string bytes_;
    std::string_view unread_;
    bool raw_ended_ = false;
    bool finished_ = false;
    icu::LocalUConverterPointer from_;
    icu::LocalUConverterPointer to_;
    std::array<UChar, 1024> pivot_{};  // ICU converts by way of UTF-16, and keeps its place here
    UChar* pivot_begin_ = pivot_.data();
    UChar* pivot_end_ = pivot_.data();
};

}  // namespace

const char* marked_encoding(std::string_view start) {
    UErrorCode status = U_ZERO_ERROR;
    const char* name = ucnv_detectUnicodeSignature(
        start.data(), static_cast<std::int32_t>(std::min(start.size(), longest_encoding_mark)), nullptr,
        &status);
    return name == nullptr || std::string_view(name) == "UTF-8" ? nullptr : name;
}

std::unique_ptr<ByteSource> convert_to_utf8(std::unique_ptr<ByteSource> raw, std::string_view already_read,
                                            const char* encoding) {
    return std::make_unique<ConvertedSource>(std::move(raw), already_read, encoding);
}

}  // namespace orthoweave
