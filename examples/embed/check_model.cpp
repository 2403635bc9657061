// Checks a model from C++: check_model MODEL [FORMULA.mcf]...

#include <iostream>
#include <railcheck/railcheck.hpp>

int main(int argc, char** argv) {
  if (argc < 2) {
    std::cerr << "usage: check_model MODEL [FORMULA.mcf]...\n";
    return 2;
  }
  const railcheck::Answer answer = railcheck::check({.model = argv[1], .formulas = {argv + 2, argv + argc}});
  for (const railcheck::Message& message : answer.messages) {
    std::cerr << message.file << ':' << message.line << ": " << message.text << '\n';
  }
  for (const railcheck::Property& property : answer.properties) {
    std::cout << property.name << (property.verdict == railcheck::Verdict::holds ? " holds\n" : " does not hold\n");
    for (const std::string& action : property.trace) std::cout << "  " << action << '\n';
  }
  return answer.holds() ? 0 : 1;
}
