#include "case/waveform.hpp"

#include <algorithm>
#include <cmath>

namespace thetafsi {

double Waveform::at(double t) const {
  if (period > 0) t -= period * std::floor((t - times.front()) / period);
  const auto between = [t](double start, double from, double end, double to) {
    return from + (to - from) * ((t - start) / (end - start));
  };
  if (t <= times.front()) return values.front();
  if (t >= times.back()) {
    const double next_beat = times.front() + period;
    return next_beat > times.back()
               ? between(times.back(), values.back(), next_beat, values.front())
               : values.back();
  }
  const auto k = std::upper_bound(times.begin(), times.end(), t) - times.begin();
  return between(times[k - 1], values[k - 1], times[k], values[k]);
}

double Waveform::mean() const {
  double integral = 0;
  for (std::size_t k = 1; k < times.size(); ++k) {
    integral += (times[k] - times[k - 1]) * (values[k] + values[k - 1]) / 2;
  }
  return integral / (times.back() - times.front());
}

}  // namespace thetafsi
