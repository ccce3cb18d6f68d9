// peak_pressure CASE PROBE: steps a case, and prints the largest value of a probe and its time.

#include <iostream>
#include <limits>
#include <thetafsi/simulation.hpp>

int main(int argc, char** argv) {
  if (argc != 3) {
    std::cerr << "usage: peak_pressure CASE PROBE\n";
    return 2;
  }
  try {
    thetafsi::Simulation simulation{thetafsi::Case(argv[1])};
    double peak = -std::numeric_limits<double>::infinity();
    double when = 0;
    while (!simulation.finished()) {
      simulation.step();
      if (const double value = simulation.probes().at(argv[2]); value > peak) {
        peak = value;
        when = simulation.time();
      }
    }
    std::cout << peak << " at t = " << when << "\n";
  } catch (const std::exception& error) {
    std::cerr << error.what() << "\n";
    return 1;
  }
}
