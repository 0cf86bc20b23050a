#pragma once

#include "formats/records.hpp"

// orthoweave-formats(5) describes each format and its variants.

namespace orthoweave {

using OpenWriter = std::unique_ptr<RecordWriter>(OutputFile& file, const WriteRequest& request);

OpenWriter open_aligned_fasta_writer;
OpenWriter open_axt_writer;
OpenWriter open_bam_writer;
OpenWriter open_bed_writer;
OpenWriter open_chain_writer;
OpenWriter open_cram_writer;
OpenWriter open_gff_writer;
OpenWriter open_maf_writer;
OpenWriter open_paf_writer;
OpenWriter open_psl_writer;
OpenWriter open_sam_writer;
OpenWriter open_segment_table_writer;
OpenWriter open_softsam_writer;

}  // namespace orthoweave
