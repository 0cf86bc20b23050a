#pragma once

#include <string_view>

// The files beside this one that go into every page. cmake/Embed.cmake defines them when the project is
// built.

namespace orthoweave::assets {

extern const std::string_view page_css;
extern const std::string_view explorer_html;
/// The modules of script/, bundled with the parts of D3 that they use.
extern const std::string_view explorer_js;

}  // namespace orthoweave::assets
