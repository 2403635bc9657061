#include "checker/cli/session.hpp"

#include <sys/ioctl.h>
#include <unistd.h>

#include <cstdlib>
#include <iostream>

#include "checker/cli/memory.hpp"
#include "checker/cli/output_file.hpp"
#include "checker/cli/progress_line.hpp"
#include "checker/cli/watchdog.hpp"
#include "checker/report/formats.hpp"
#include "checker/report/text.hpp"
#include "frontend/source/read.hpp"

namespace railcheck::cli {
namespace {

std::string_view environment(const char* name) {
  const char* value = std::getenv(name);
  return value != nullptr ? value : "";
}

bool is_terminal(const std::ostream& stream) {
  const int descriptor = &stream == &std::cout ? STDOUT_FILENO : &stream == &std::cerr ? STDERR_FILENO : -1;
  return descriptor >= 0 && isatty(descriptor) != 0 && environment("TERM") != "dumb";
}

std::size_t terminal_columns() {
  constexpr std::size_t usual = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : usual;
}

}  // namespace

Session::Session(std::string command, Arguments arguments, std::istream& in, std::ostream& out, std::ostream& err)
    : command_(std::move(command)), arguments_(std::move(arguments)), in_(in), out_(out), err_(err) {
  if (is_terminal(err_)) progress_ = std::make_unique<ProgressLine>(err_, terminal_columns());
}

Session::~Session() {
  if (progress_) progress_->wipe();
}

std::ostream& Session::out() {
  if (progress_) progress_->wipe();
  return out_;
}

std::ostream& Session::err() {
  if (progress_) progress_->wipe();
  return err_;
}

bool Session::wants_json() const { return arguments_.text("--format") == "json"; }

bool Session::interactive() const { return &in_ == &std::cin && isatty(STDIN_FILENO) != 0; }

report::Style Session::style() const { return style_for(out_); }

report::Style Session::style_for(const std::ostream& stream) const {
  const std::string when = arguments_.text("--color", "auto");
  return {when == "always" || (when == "auto" && is_terminal(stream) && environment("NO_COLOR").empty())};
}

std::uint64_t Session::memory_limit() {
  if (!memory_limit_) memory_limit_ = arguments_.bytes("--max-memory");
  if (!memory_limit_) memory_limit_ = default_memory_limit();
  return *memory_limit_;
}

search::Options Session::search_options() {
  constexpr std::uint64_t max_threads = 1024;
  search::Options options;
  options.threads = static_cast<unsigned>(arguments_.count("--threads", 0, max_threads).value_or(0));
  options.max_states = arguments_.count("--max-states", 1);
  options.max_memory = memory_limit();
  const std::string strategy = arguments_.text("--strategy");
  if (strategy == "dfs") options.strategy = search::Strategy::depth_first;
  if (strategy == "random") options.strategy = search::Strategy::random;
  options.seed = arguments_.count("--seed").value_or(0);
  options.native_code = !arguments_.has("--no-native");
  options.compression = !arguments_.has("--no-compress");
  options.reduction = !arguments_.has("--no-por");
  if (progress_) options.on_progress = [this](const search::Progress& progress) { progress_->show(progress); };
  return options;
}

void Session::start_watching(bool catch_signals) {
  watchdog_ = std::make_unique<Watchdog>(arguments_.seconds("--timeout"), memory_limit(), catch_signals);
}

void Session::resume(const std::string& subject) {
  if (watchdog_) watchdog_->resume();
  if (progress_) progress_->set_subject(subject);
}

void Session::protect(const std::string& input) {
  for (const Option& option : report_options().options) {
    if (option.role != Role::output || !arguments_.has(option.name)) continue;
    if (!is_same_file(arguments_.text(option.name), input)) continue;
    arguments_.remove(option.name);
    usage_error("`" + input + "` would be overwritten by " + option.name + ", but it is an input");
  }
}

void Session::show_diagnostics() {
  if (wants_json() && !printed_json_) return;
  for (; shown_ < diagnostics_.all().size(); ++shown_) {
    report::print_diagnostic(err(), diagnostics_.all()[shown_], style_for(err_));
  }
}

void Session::print_json(const report::Json& body) {
  report::Json json = report::Json::object();
  json.set("schema", report::schema_version).set("command", command_).merge(body);
  json.set("diagnostics", report::Json::array_of(diagnostics_.all(),
                                                 [](const source::Diagnostic& one) { return report::to_json(one); }));
  out() << json.dump() << '\n';
  shown_ = diagnostics_.all().size();
  printed_json_ = true;
}

const report::Json& Session::baseline() {
  if (baseline_) return *baseline_;
  baseline_.emplace();
  if (!arguments_.has("--baseline")) return *baseline_;
  const auto file = source::read_file(arguments_.text("--baseline"), diagnostics_, {source::max_data_bytes});
  if (!file) throw InputRejected();
  auto json = report::Json::parse(file->text());
  if (!json || (*json)["schema"].count() != std::uint64_t{report::schema_version}) {
    throw source::InputError("bad-baseline", {file}, "this is not a JSON report of railcheck with schema 1");
  }
  if (const auto command = (*json)["command"].text(); command && command != command_) {
    throw source::InputError("bad-baseline", {file},
                             "this is a report of `" + *command + "`, not of `" + command_ + "`");
  }
  baseline_ = std::move(json);
  return *baseline_;
}

}  // namespace railcheck::cli
