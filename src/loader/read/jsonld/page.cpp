#include "loader/read/jsonld/page.h"

#include "types/ascii.h"
#include "types/name_characters.h"
#include "types/xsd.h"

namespace rqlstore::read::jsonld {

namespace {

constexpr std::string_view kSpace = " \t\r\n\f";

// Takes what comes before the offset.
std::string_view take(std::string_view& text, size_t offset) {
  const std::string_view taken = text.substr(0, offset);
  text.remove_prefix(taken.size());
  return taken;
}

// Takes the rest of a start tag, and gives the value of one attribute.
std::optional<std::string_view> take_tag(std::string_view& html, std::string_view wanted) {
  std::optional<std::string_view> found;
  while (take(html, html.find_first_not_of(" \t\r\n\f/")), !html.empty() && html[0] != '>') {
    const std::string name = ascii::lower(take(html, html.find_first_of(" \t\r\n\f/>=", 1)));
    take(html, html.find_first_not_of(kSpace));
    if (!html.starts_with('=')) continue;
    take(html, html.find_first_not_of(kSpace, 1));
    const std::string_view quote = take(html, html.starts_with('"') || html.starts_with('\'') ? 1 : 0);
    const std::string_view value = take(html, html.find_first_of(quote.empty() ? " \t\r\n\f>" : quote));
    take(html, quote.size());
    if (name == wanted && !found) found = value;
  }
  take(html, 1);
  return found;
}

// The content of an element in which nothing is markup.
std::string_view take_raw_text(std::string_view& html, const std::string& name) {
  size_t end = html.find("</");
  while (end != std::string_view::npos && ascii::lower(html.substr(end + 2, name.size())) != name)
    end = html.find("</", end + 1);
  return take(html, end);
}

// Pages that were written for XHTML or old browsers wrap their scripts.
std::string_view unwrapped(std::string_view script) {
  for (const auto& [start, end] : {std::pair<std::string_view, std::string_view>{"<!--", "-->"},
                                   {"<![CDATA[", "]]>"},
                                   {"//<![CDATA[", "//]]>"},
                                   {"/*<![CDATA[*/", "/*]]>*/"}}) {
    const std::string_view text = xsd::trim(script);
    if (text.size() >= start.size() + end.size() && text.starts_with(start) && text.ends_with(end))
      return text.substr(start.size(), text.size() - start.size() - end.size());
  }
  return script;
}

}  // namespace

Page::Page(std::string_view html) {
  while (take(html, html.find('<')), take(html, 1), !html.empty()) {
    if (html.starts_with("!--")) take(html, html.find("-->"));
    if (html.empty() || !name_characters::is_letter(html[0])) continue;
    const std::string name = ascii::lower(take(html, html.find_first_of(" \t\r\n\f/>")));
    const std::optional<std::string_view> value = take_tag(html, name == "base" ? "href" : "type");
    if (name == "base" && value && !base) base = xsd::trim(*value);
    if (name != "script" && name != "style" && name != "textarea" && name != "title") continue;
    const std::string_view text = take_raw_text(html, name);
    if (name == "script" && ascii::lower(xsd::trim(value.value_or(""))).starts_with("application/ld+json"))
      scripts.push_back(unwrapped(text));
  }
}

}  // namespace rqlstore::read::jsonld
