#include "lib/genes/genetic_code.hpp"

#include <fmt/format.h>

#include "lib/core/error.hpp"
#include "lib/core/letters.hpp"

namespace orthoweave {

namespace {

/// For AAA, AAC, AAG, AAT, ACA and so on.
constexpr std::string_view standard_code = "KNKNTTTTRSRSIIMIQHQHPPPPRRRRLLLLEDEDAAAAGGGGVVVV*Y*YSSSS*CWCLFLF";

struct CodeTable {
    int number;
    std::string_view changes;  // each codon that differs from the standard code, with its amino acid
    std::string_view starts;   // besides ATG
};

constexpr std::array<CodeTable, 21> code_tables{{
    {1, "", ""},
    {2, "AGA* AGG* ATAM TGAW", "ATT ATC ATA GTG"},
    {3, "ATAM CTAT CTCT CTGT CTTT TGAW", "ATA GTG"},
    {4, "TGAW", "TTG ATT ATA GTG"},
    {5, "AGAS AGGS ATAM TGAW", "TTG ATT ATC ATA GTG"},
    {6, "TAAQ TAGQ", ""},
    {9, "AAAN AGAS AGGS TGAW", "GTG"},
    {10, "TGAC", ""},
    {11, "", "TTG GTG"},
    {12, "CTGS", ""},
    {13, "AGAG AGGG ATAM TGAW", "TTG ATA GTG"},
    {14, "AAAN AGAS AGGS TAAY TGAW", ""},
    {16, "TAGL", ""},
    {21, "AAAN AGAS AGGS ATAM TGAW", "GTG"},
    {22, "TAGL TCA*", ""},
    {23, "TTA*", "ATT GTG"},
    {24, "AGAS AGGK TGAW", "TTG CTG GTG"},
    {25, "TGAG", "TTG GTG"},
    {26, "CTGA", ""},
    {29, "TAAY TAGY", ""},
    {30, "TAAE TAGE", ""},
}};

/// BLOSUM62 (Henikoff and Henikoff 1992) in half bits: the lower triangle, row by row.
constexpr std::string_view blosum_order = "ARNDCQEGHILKMFPSTWYV";
// clang-format off
constexpr std::array<std::int8_t, 210> blosum62{
     4,
    -1,  5,
    -2,  0,  6,
    -2, -2,  1,  6,
     0, -3, -3, -3,  9,
    -1,  1,  0,  0, -3,  5,
    -1,  0,  0,  2, -4,  2,  5,
     0, -2,  0, -1, -3, -2, -2,  6,
    -2,  0,  1, -1, -3,  0,  0, -2,  8,
    -1, -3, -3, -3, -1, -3, -3, -4, -3,  4,
    -1, -2, -3, -4, -1, -2, -3, -4, -3,  2,  4,
    -1,  2,  0, -1, -3,  1,  1, -2, -1, -3, -2,  5,
    -1, -1, -2, -3, -1,  0, -2, -3, -2,  1,  2, -1,  5,
    -2, -3, -3, -3, -2, -3, -3, -3, -1,  0,  0, -3,  0,  6,
    -1, -2, -2, -1, -3, -1, -1, -2, -2, -3, -3, -1, -2, -4,  7,
     1, -1,  1,  0, -1,  0,  0,  0, -1, -2, -2,  0, -1, -2, -1,  4,
     0, -1,  0, -1, -1, -1, -1, -2, -2, -1, -1, -1, -1, -2, -1,  1,  5,
    -3, -3, -4, -4, -2, -2, -3, -2, -2, -3, -2, -3, -1,  1, -4, -3, -2, 11,
    -2, -2, -2, -3, -2, -1, -2, -3,  2, -1, -1, -2, -1,  3, -3, -2, -2,  2,  7,
     0, -3, -3, -3, -1, -2, -2, -3, -3,  3,  1, -2,  1, -1, -2, -2,  0, -3, -1,  4,
};
// clang-format on

Codon spelled_codon(std::string_view letters) {
    return codon_of(base_code(letters[0]), base_code(letters[1]), base_code(letters[2]));
}

Bits amino_acid_score(char source, char query) {
    if (source == '*') return query == '*' ? 4 * one_bit : -one_bit;
    const std::size_t row = std::max(blosum_order.find(source), blosum_order.find(query));
    const std::size_t column = std::min(blosum_order.find(source), blosum_order.find(query));
    // Three quarters of the matrix, since the bases tell part of the same story.
    return blosum62[row * (row + 1) / 2 + column] * one_bit * 3 / 8;
}

}  // namespace

GeneticCode::GeneticCode(int table) {
    const auto* const chosen = std::ranges::find(code_tables, table, &CodeTable::number);
    if (chosen == code_tables.end()) {
        std::vector<int> numbers;
        numbers.reserve(code_tables.size());
        for (const CodeTable& known : code_tables) numbers.push_back(known.number);
        throw UsageError(fmt::format("the genetic codes are NCBI's tables {}", fmt::join(numbers, ", ")));
    }
    std::ranges::copy(standard_code, amino_acids_.begin());
    amino_acids_[unknown_codon] = 'X';
    for (std::size_t at = 0; at < chosen->changes.size(); at += 5)
        amino_acids_[spelled_codon(chosen->changes.substr(at))] = chosen->changes[at + 3];
    starts_[atg_codon] = true;
    for (std::size_t at = 0; at < chosen->starts.size(); at += 4)
        starts_[spelled_codon(chosen->starts.substr(at))] = true;

    for (Codon source = 0; source < unknown_codon; ++source) {
        for (Codon query = 0; query < unknown_codon; ++query) {
            Bits score = 0;
            for (const int base : {0b110000, 0b1100, 0b11})
                score += ((source ^ query) & base) == 0 ? one_bit / 2 : -one_bit / 2;
            const bool is_new_stop = is_stop(query) && !is_stop(source);
            scores_[source][query] = static_cast<std::int16_t>(
                score + (is_new_stop ? -stop_cost : amino_acid_score(amino_acid(source), amino_acid(query))));
        }
    }
}

}  // namespace orthoweave
