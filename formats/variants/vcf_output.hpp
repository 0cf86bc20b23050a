#pragma once

#include <memory>
#include <string>

#include "formats/io/input_file.hpp"
#include "formats/io/output_file.hpp"
#include "lib/core/genome.hpp"

namespace orthoweave {

/// Whether the file's name asks for BCF.
bool is_named_bcf(const OutputFile& file);

/// A file of VCF or BCF. It is given text either way.
class VcfOutput {
public:
    VcfOutput(OutputFile& file, bool as_bcf);

    /// The file that `finish` is to write a CSI index to. Gives its name, or throws a `UsageError` if this
    /// output cannot have an index.
    std::string index_path() const;
    void set_index(OutputFile& index) { index_ = &index; }

    /// First the whole header, and then one record at a time, each with its line end.
    void write(std::string_view text) { encoder_ ? encoder_->write(text) : file_.write(text); }
    void finish();

private:
    OutputFile& file_;
    std::unique_ptr<ByteSink> encoder_;
    OutputFile* index_ = nullptr;
};

/// With each of the given characters as a percent sign and its code, which is how VCF escapes them.
std::string percent_coded(std::string_view text, std::string_view characters);

/// The names of a genome's sequences as CHROM can hold them. A warning says if any had to be changed.
std::vector<std::string> contig_names(const Genome& genome, const Warn& warn);
/// The `##contig` lines of a header.
std::string contig_lines(const Genome& genome, std::span<const std::string> names);

}  // namespace orthoweave
