#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <string_view>

namespace orthoweave {

/// In code order. Bit 0 of a code marks a pyrimidine and bit 1 a keto base, so a transition flips
/// bit 1 alone and the complement flips both.
inline constexpr std::string_view plain_bases = "ACGT";
inline constexpr std::string_view ambiguous_letters = "NRYSWKMBDHVX";
inline constexpr int not_a_base = 4;

constexpr bool is_lower(char letter) { return letter >= 'a' && letter <= 'z'; }
constexpr bool is_upper(char letter) { return letter >= 'A' && letter <= 'Z'; }
constexpr char to_upper(char letter) { return is_lower(letter) ? static_cast<char>(letter - 32) : letter; }
constexpr char to_lower(char letter) { return is_upper(letter) ? static_cast<char>(letter + 32) : letter; }

namespace detail {

constexpr std::array<char, 256> letter_table(char fallback, std::string_view from, std::string_view to) {
    std::array<char, 256> table{};
    table.fill(fallback);
    for (std::size_t i = 0; i < from.size(); ++i) {
        table[static_cast<unsigned char>(from[i])] = to[i];
        table[static_cast<unsigned char>(to_lower(from[i]))] = to_lower(to[i]);
    }
    return table;
}

inline constexpr auto base_codes = letter_table(not_a_base, plain_bases, {"\0\1\2\3", 4});
inline constexpr auto complements = letter_table(0, "ACGTNRYSWKMBDHVX", "TGCANYRSWMKVHDBX");

}  // namespace detail

/// 0 to 3 for A, C, G and T in either case; otherwise `not_a_base`.
constexpr int base_code(char letter) { return detail::base_codes[static_cast<unsigned char>(letter)]; }

/// Keeps the case.
constexpr char complement(char letter) { return detail::complements[static_cast<unsigned char>(letter)]; }

/// A plain base or an ambiguous letter, in either case.
constexpr bool is_sequence_letter(char letter) { return complement(letter) != 0; }

inline std::string reverse_complement(std::string_view letters) {
    std::string result(letters.rbegin(), letters.rend());
    for (char& letter : result) letter = complement(letter);
    return result;
}

/// Other programs change the case, and show masked or ambiguous letters as N or X.
inline bool spell_the_same(std::string_view a, std::string_view b) {
    return std::equal(a.begin(), a.end(), b.begin(), b.end(), [](char x, char y) {
        return base_code(x) == base_code(y) || base_code(x) == not_a_base || base_code(y) == not_a_base;
    });
}

}  // namespace orthoweave
