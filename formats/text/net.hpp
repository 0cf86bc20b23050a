#pragma once

#include "formats/text/record_lines.hpp"

namespace orthoweave {

/// The levels follow from what lies within what, so the indentation may have been lost.
Net parse_net(TextInput& input);

void write_net(const Net& net, const GenomePair& genomes, OutputFile& file,
               std::string_view target_prefix = {}, std::string_view query_prefix = {});

/// As a net spells it.
std::string_view synteny_name(SyntenyType type);

}  // namespace orthoweave
