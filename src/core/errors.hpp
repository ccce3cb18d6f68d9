#pragma once

#include <fmt/format.h>

#include <string>
#include <utility>
#include <vector>

#include "thetafsi/error.hpp"

namespace thetafsi {

template <class... Arguments>
Error input_error(fmt::format_string<Arguments...> text, Arguments&&... arguments) {
  return {Error::Kind::input, fmt::format(text, std::forward<Arguments>(arguments)...)};
}

template <class... Arguments>
Error solve_error(fmt::format_string<Arguments...> text, Arguments&&... arguments) {
  return {Error::Kind::solve, fmt::format(text, std::forward<Arguments>(arguments)...)};
}

template <class... Arguments>
Error resource_error(fmt::format_string<Arguments...> text, Arguments&&... arguments) {
  return {Error::Kind::resource, fmt::format(text, std::forward<Arguments>(arguments)...)};
}

/// Runs a task whose solve errors, such as a value that is not finite, can only come from bad
/// input.
template <class Task>
auto before_the_run(const Task& task, const std::string& origin = "") {
  try {
    return task();
  } catch (const Error& error) {
    if (error.kind() != Error::Kind::solve) throw;
    throw input_error("{}{}{}", origin, origin.empty() ? "" : ": ", error.what());
  }
}

/// Any exception as the user should see it.
Error as_error(const std::exception& error);

/// The candidate that takes the fewest edits to reach from `word`.
std::string nearest_word(const std::string& word, const std::vector<std::string>& candidates);

}  // namespace thetafsi
