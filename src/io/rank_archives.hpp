#pragma once

#include "linalg/archive.hpp"

namespace thetafsi {

// Only the first rank touches a checkpoint's file. All go through its records together.

/// What the other ranks write to.
class DiscardingArchive final : public Archive {
 public:
  [[nodiscard]] bool is_reading() const override { return false; }
  void serialize(const std::string& /*name*/, std::vector<double>& /*values*/) override {}
  void serialize(const std::string& /*name*/, std::vector<float>& /*values*/) override {}
  void serialize(const std::string& /*name*/, std::string& /*text*/) override {}
  void require(bool /*is_sound*/, const std::string& /*name*/) const override {}
};

/// Gives every rank the records that the first one reads, one at a time.
class BroadcastArchive final : public Archive {
 public:
  /// `source` is null on the other ranks.
  BroadcastArchive(Archive* source, Ranks ranks) : source_(source), ranks_(std::move(ranks)) {}

  [[nodiscard]] bool is_reading() const override { return true; }
  [[nodiscard]] bool has(const std::string& name) const override {
    return ranks_.any(source_ != nullptr && source_->has(name));
  }
  void serialize(const std::string& name, std::vector<double>& values) override {
    read(name, values);
  }
  void serialize(const std::string& name, std::vector<float>& values) override {
    read(name, values);
  }
  void serialize(const std::string& name, std::string& text) override { read(name, text); }
  /// All ranks judge the same record, and so agree.
  void require(bool is_sound, const std::string& name) const override {
    if (!is_sound) ranks_.on_first([&] { source_->require(false, name); });
  }

 private:
  template <class Container>
  void read(const std::string& name, Container& values) {
    ranks_.on_first([&] { source_->serialize(name, values); });
    ranks_.broadcast(values);
  }

  Archive* source_;
  Ranks ranks_;
};

}  // namespace thetafsi
