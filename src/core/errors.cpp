#include "core/errors.hpp"

#include <algorithm>
#include <cctype>
#include <filesystem>
#include <numeric>

namespace thetafsi {
namespace {

std::size_t edit_distance(const std::string& a, const std::string& b) {
  const auto lower = [](char c) { return std::tolower(static_cast<unsigned char>(c)); };
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t replaced = diagonal + (lower(letter) == lower(b[j - 1]) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({replaced, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

Error as_error(const std::exception& error) {
  if (const auto* known = dynamic_cast<const Error*>(&error)) return *known;
  if (dynamic_cast<const std::bad_alloc*>(&error) != nullptr)
    return resource_error("out of memory; `thetafsi check` prints what the case needs");
  const bool is_of_files =
      dynamic_cast<const std::filesystem::filesystem_error*>(&error) != nullptr;
  return {is_of_files ? Error::Kind::resource : Error::Kind::solve, error.what()};
}

std::string nearest_word(const std::string& word, const std::vector<std::string>& candidates) {
  // Shortened and lengthened names ("poisson", "time_step") are many edits from their target.
  const auto distance = [&word](const std::string& candidate) {
    const bool contained =
        std::min(word.size(), candidate.size()) >= 3 &&
        (candidate.find(word) != std::string::npos || word.find(candidate) != std::string::npos);
    const std::size_t edits = edit_distance(word, candidate);
    return std::pair(contained ? std::min<std::size_t>(edits, 2) : edits, edits);
  };
  const auto nearest =
      std::min_element(candidates.begin(), candidates.end(),
                       [&](const auto& a, const auto& b) { return distance(a) < distance(b); });
  return nearest == candidates.end() ? "" : *nearest;
}

}  // namespace thetafsi
