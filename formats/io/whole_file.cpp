#include "formats/io/whole_file.hpp"

#include <boost/iostreams/device/mapped_file.hpp>

namespace orthoweave {

WholeFile whole_file(InputFile& file) {
    const auto mapping = std::make_shared<boost::iostreams::mapped_file_source>();
    try {
        if (file.is_mappable()) mapping->open(file.name());
    } catch (const std::ios_base::failure&) {
        mapping->close();  // some file systems cannot map, and reading still works
    }
    if (mapping->is_open()) return {{mapping->data(), mapping->size()}, mapping};
    const auto copy = std::make_shared<std::vector<char>>();
    for (std::string_view piece = file.peek(1); !piece.empty(); piece = file.peek(1)) {
        copy->insert(copy->end(), piece.begin(), piece.end());
        file.consume(piece.size());
    }
    return {{copy->data(), copy->size()}, copy};
}

}  // namespace orthoweave
