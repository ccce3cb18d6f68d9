#pragma once

#include "case/value.hpp"

namespace thetafsi::test {

inline Value parse(const std::string& text) {
  return Value::parse(text, text);
}

}  // namespace thetafsi::test
