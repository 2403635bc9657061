#include "checker/report/html/html.hpp"

#include <sstream>

#include "checker/report/html/data/data.hpp"
#include "checker/report/text.hpp"

namespace railcheck::report {
namespace {

/// The text report, for a viewer that runs no script.
void write_fallback_text(std::ostream& out, const Report& report) {
  std::ostringstream text;
  for (const source::Diagnostic& diagnostic : report.diagnostics) print_diagnostic(text, diagnostic, {});
  print_report(text, report, {});
  for (const char byte : text.str()) {
    if (byte == '<' || byte == '&') {
      out << (byte == '<' ? "&lt;" : "&amp;");
    } else {
      out << byte;
    }
  }
}

/// Without indentation, and without the `<` that could end the element which holds it.
void write_embedded_json(std::ostream& out, const Json& json) {
  std::string compact;
  bool indenting = false;
  for (const char byte : json.dump()) {
    indenting = byte == '\n' || (indenting && byte == ' ');
    if (byte == '<') {
      compact += "\\u003c";
    } else if (!indenting) {
      compact += byte;
    }
  }
  out << compact;
}

}  // namespace

void write_html(std::ostream& out, const Report& report) {
  std::string_view rest = page_template();
  const auto write_up_to = [&](std::string_view mark) {
    const std::size_t at = rest.find(mark);
    out << rest.substr(0, at);
    rest.remove_prefix(at + mark.size());
  };
  write_up_to("{{text}}");
  write_fallback_text(out, report);
  write_up_to("{{data}}");
  write_embedded_json(out, page_data(report));
  out << rest;
}

}  // namespace railcheck::report
