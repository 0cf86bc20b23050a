#include "formats/multiple/newick.hpp"

#include <fmt/format.h>

#include <utility>

#include "formats/io/line_reader.hpp"
#include "lib/core/text.hpp"

namespace orthoweave {
namespace {

/// Names and numbers, and the marks between them, one at a time.
class NewickTokens {
public:
    explicit NewickTokens(InputFile& file) : lines_(file) {}

    /// The next character that is no blank and in no comment, or 0 at the end.
    char peek() {
        for (bool in_comment = false;;) {
            rest_ = trimmed(rest_);
            if (rest_.empty()) {
                const auto line = lines_.next();
                if (!line) return 0;
                rest_ = *line;
            }
            if (!in_comment && rest_.front() != '[') return rest_.front();
            const std::size_t close = rest_.find(']');
            in_comment = close == std::string_view::npos;
            rest_.remove_prefix(in_comment ? rest_.size() : close + 1);
        }
    }

    bool take(char mark) {
        if (peek() != mark) return false;
        rest_.remove_prefix(1);
        return true;
    }

    /// Empty if a mark comes next. Blanks within a name become underscores, which is what those stand for.
    std::string take_word() {
        const char quote = peek();
        const bool is_quoted = quote == '\'' || quote == '"';
        const std::size_t end =
            is_quoted ? rest_.find(quote, 1) : std::min(rest_.find_first_of("(),:;["), rest_.size());
        if (end == std::string_view::npos) fail("a quoted name does not end on its line");
        std::string word(trimmed(is_quoted ? rest_.substr(1, end - 1) : rest_.substr(0, end)));
        rest_.remove_prefix(is_quoted ? end + 1 : end);
        std::ranges::replace(word, ' ', '_');
        // Two quotes in a row stand for one.
        while (is_quoted && rest_.starts_with(quote)) {
            const std::size_t next = std::min(rest_.find(quote, 1), rest_.size() - 1);
            word += rest_.substr(0, next);
            rest_.remove_prefix(next + 1);
        }
        return word;
    }

    [[noreturn]] void fail(std::string_view cause) const { lines_.fail(cause); }
    [[noreturn]] void refuse(std::string_view expected) {
        fail(fmt::format("expected {} in a Newick tree such as ((a:0.1,b:0.1):0.2,c:0.3); but found {}",
                         expected, peek() == 0 ? "the end" : excerpt(rest_)));
    }

private:
    LineReader lines_;
    std::string_view rest_;
};

Tree::Node finished_node(NewickTokens& tokens, std::vector<std::size_t> children) {
    Tree::Node node{tokens.take_word(), std::nullopt, std::move(children)};
    if (node.children.empty() && node.name.empty()) tokens.refuse("a name");
    if (!node.children.empty()) node.name.clear();
    if (!tokens.take(':')) return node;
    const std::string text = tokens.take_word();
    node.length = parse_real(text);
    if (!node.length) tokens.fail(fmt::format("{} is not the length of a branch", excerpt(text)));
    node.length = std::max(*node.length, 0.0);  // neighbour joining can give a little less
    return node;
}

}  // namespace

Tree read_newick(InputFile& file) {
    NewickTokens tokens(file);
    if (tokens.peek() != '(') tokens.refuse("'('");
    Tree tree;
    std::vector<std::vector<std::size_t>> open;  // the children so far of each node that has not ended
    do {
        while (tokens.take('(')) open.emplace_back();
        open.back().push_back(tree.add(finished_node(tokens, {})));
        while (!open.empty() && tokens.take(')')) {
            const std::size_t node = tree.add(finished_node(tokens, std::move(open.back())));
            open.pop_back();
            if (!open.empty()) open.back().push_back(node);
        }
    } while (!open.empty() && tokens.take(','));
    if (!open.empty()) tokens.refuse("',' or ')'");
    tokens.take(';');
    if (tokens.peek() != 0) tokens.refuse("the end after one tree");
    return tree;
}

std::string newick_text(const Tree& tree) {
    std::vector<std::string> texts;
    for (const Tree::Node& node : tree.nodes) {
        std::string text = node.name;
        for (const std::size_t child : node.children)
            (text += text.empty() ? '(' : ',') += std::exchange(texts[child], {});
        if (!node.children.empty()) text += ')';
        if (node.length) text += fmt::format(":{:.6f}", *node.length);
        texts.push_back(std::move(text));
    }
    return texts.back() + ";\n";
}

}  // namespace orthoweave
