#pragma once

#include <iosfwd>
#include <string>

#include "checker/search/options.hpp"

namespace railcheck::cli {

/// One line of a terminal that a long search keeps rewriting.
class ProgressLine {
 public:
  ProgressLine(std::ostream& terminal, std::size_t columns) : terminal_(terminal), columns_(columns) {}

  /// What is being searched, where a command has several models.
  void set_subject(std::string subject) { subject_ = std::move(subject); }
  void show(const search::Progress& progress);
  void wipe();

 private:
  std::ostream& terminal_;
  std::size_t columns_;
  std::string subject_;
  bool visible_ = false;
};

}  // namespace railcheck::cli
