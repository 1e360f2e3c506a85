#include "engine/questions/margin/risk_curve.hpp"

#include <Eigen/Dense>
#include <algorithm>
#include <cmath>

namespace thermocline {
namespace {

/// A sample counts less as its share departs from the wanted one, by this much in the logarithm.
constexpr double bandwidth = 1.1;
constexpr double flattest = -0.3;
constexpr double steepest = -60;
/// By how much the slope may differ from the guess, in the logarithm.
constexpr double slope_doubt = 0.6;

/// How many times more a count varies than a Poisson count would.
double weight_factor(const std::vector<RiskSample>& samples, const std::vector<double>& nearness) {
  double count = 1;
  double variance = 1;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    count += nearness[i] * samples[i].cold_days;
    variance += nearness[i] * samples[i].variance;
  }
  return variance / count;
}

}  // namespace

Crossing find_crossing(const std::vector<RiskSample>& samples, double share, Crossing guess) {
  Crossing found = guess;
  std::vector<double> nearness(samples.size());
  double dispersion = 1;
  for (int pass = 0; pass < 60; ++pass) {
    // The noisier the samples, the nearer the slope stays to the guess. One that is too steep narrows the range.
    const double stiffness = dispersion / std::pow(slope_doubt * found.slope, 2);
    Eigen::Matrix2d information{{1e-9, 0}, {0, stiffness}};
    Eigen::Matrix2d noise = information;
    Eigen::Vector2d score{0, stiffness * found.slope * std::log(guess.slope / found.slope)};
    double scatter = 0;
    double counted = 0;
    for (std::size_t i = 0; i < samples.size(); ++i) {
      const Eigen::Vector2d place{1, samples[i].log_size - found.log_size};
      const double offset = found.slope * place[1];
      // The far tail keeps a hold on a guess that no sample is near.
      const double weight = nearness[i] = 1 / (1 + std::pow(std::abs(offset) / bandwidth, 6));
      const double expected = samples[i].days * std::min(1.0, share * std::exp(offset));
      const double residual = samples[i].cold_days - expected;
      score += weight * residual * place;
      information += weight * expected * place * place.transpose();
      noise += weight * weight * expected * place * place.transpose();
      scatter += weight * residual * residual / std::max(expected, 1e-3);
      counted += weight;
    }
    const Eigen::Matrix2d inverse = information.inverse();
    const Eigen::Vector2d change = inverse * score;
    dispersion = std::max(weight_factor(samples, nearness), scatter / std::max(counted - 2, 1.0));
    found.error = std::sqrt(dispersion * (inverse * noise * inverse)(0, 0)) / -found.slope;
    found.slope =
        std::clamp(found.slope + std::clamp(change[1], found.slope, -found.slope / 2) / 2, steepest, flattest);
    found.log_size -= std::clamp(change[0], -1.0, 1.0) / found.slope / 2;
  }
  return found;
}

}  // namespace thermocline
