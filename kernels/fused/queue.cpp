#include "kernels/fused/queue.hpp"

#include <algorithm>
#include <cstring>

#include "kernels/fused/program.hpp"
#include "kernels/runtime/stream.hpp"

namespace thetafsi::fused {
namespace {

/// So many entries of a vector update take one block some 50 turns, each a trip to the cache. That
/// should be about the time of a launch, but has not been measured.
constexpr long most_tail_work = 16384;

/// Enough blocks to fill a large GPU. More would only contend for the sums' atomics.
constexpr int wanted_blocks = 512;
/// Up to this share, what one operation writes is still in the cache for the next.
constexpr int largest_share = 64 * granule;

int share_for(long entries) {
  int share = granule;
  while (share < largest_share && entries > long{share} * wanted_blocks) share *= 2;
  return share;
}

/// Operations in their order, with what they touch.
struct Part {
  struct Use {
    Access access;
    /// The entries that each block takes.
    int share;
  };

  void append(const Request& request, const Footprint& footprint, int count, int items_per_block,
              int share) {
    const Instruction instruction{request.kind, bytes_of(request), count, items_per_block,
                                  share > 0 ? request.items.firsts.data() : nullptr};
    const std::size_t at = code.size();
    code.resize(at + instruction.bytes);
    std::memcpy(&code[at], &instruction, sizeof instruction);
    std::memcpy(&code[at + sizeof instruction], request.operation, request.bytes);
    for (const Access& access : footprint) uses.push_back({access, share});
  }

  static int bytes_of(const Request& request) {
    constexpr int word = alignof(Instruction);
    return int{sizeof(Instruction)} + (request.bytes + word - 1) / word * word;
  }

  void clear() {
    code.clear();
    uses.clear();
  }

  std::vector<unsigned char> code;
  std::vector<Use> uses;
};

/// Of one launch, for tools. Work is items times their cost, which is about the multiply-adds.
struct Counts {
  [[nodiscard]] std::string event() const {
    return "ThetaFSI::operations " + std::to_string(operations) + " " + std::to_string(in_tail) +
           " " + std::to_string(float_work) + " " + std::to_string(double_work);
  }

  int operations = 0;
  int in_tail = 0;
  long float_work = 0;
  long double_work = 0;
};

class Queue {
 public:
  void add(const Request& request, const Footprint& footprint) {
    if (length(wide_.code) + length(tail_.code) + Part::bytes_of(request) > Program::capacity)
      device::launch_held_work();
    const Items& items = request.items;
    const long work = long{items.count} * items.cost;
    long entries = items.firsts.empty() ? long{items.count} * items.width : 0;
    for (const Access& access : footprint)
      entries = std::max(entries, access.column_bytes / access.entry_bytes);

    if (const int share = request.is_indivisible ? 0 : share_beside_others(footprint, entries)) {
      add_wide(request, footprint, share);
    } else if (request.is_indivisible || work <= most_tail_work) {
      tail_.append(request, footprint, items.count, items.count, /*share=*/0);
      ++counts_.in_tail;
    } else {
      device::launch_held_work();
      add_wide(request, footprint, share_for(entries));
    }
    ++counts_.operations;
    (request.is_double ? counts_.double_work : counts_.float_work) += work;
    if (work >= heaviest_work_) label_ = request.label;
    heaviest_work_ = std::max(heaviest_work_, work);
  }

  void launch_all() {
    Program program;
    program.blocks = std::max(std::exchange(blocks_, 0), 1);
    program.wide_bytes = length(wide_.code);
    program.bytes = program.wide_bytes + length(tail_.code);
    std::copy(tail_.code.begin(), tail_.code.end(),
              std::copy(wide_.code.begin(), wide_.code.end(), program.code));
    wide_.clear();
    tail_.clear();
    heaviest_work_ = 0;
    if (device::has_tool()) device::tell_tool(counts_.event());
    counts_ = {};
    launch(label_, program);
  }

 private:
  /// The share with which all blocks could run it now, or zero if there is none.
  [[nodiscard]] int share_beside_others(const Footprint& footprint, long entries) const {
    int share = 0;
    for (const Access& access : footprint) {
      for (const Part::Use& use : tail_.uses) {
        if (dependence(use.access, access) != Dependence::none) return 0;
      }
      for (const Part::Use& use : wide_.uses) {
        const Dependence found = dependence(use.access, access);
        if (found == Dependence::none) continue;
        if (found == Dependence::across_blocks || (share > 0 && share != use.share)) return 0;
        share = use.share;
      }
    }
    if (share == 0) return share_for(entries);
    return 4 * share >= share_for(entries) ? share : 0;
  }

  void add_wide(const Request& request, const Footprint& footprint, int share) {
    const Items& items = request.items;
    assert(granule % items.width == 0);
    const bool is_listed = !items.firsts.empty();
    const int count = is_listed ? items.firsts.size() - 1 : items.count;
    const int per_block = share / (is_listed ? granule : items.width);
    wide_.append(request, footprint, count, per_block, share);
    blocks_ = std::max(blocks_, (count - 1) / per_block + 1);
  }

  Part wide_;
  Part tail_;
  int blocks_ = 0;
  /// A launch is named after its heaviest operation.
  const char* label_ = nullptr;
  long heaviest_work_ = 0;
  Counts counts_;
};

/// Never destroyed: static Arrays that are freed at exit still launch what it holds.
Queue& queue() {
  static auto* const instance = new Queue;
  return *instance;
}

}  // namespace

void enqueue(const Request& request, const Footprint& footprint) {
  if (request.items.count == 0) return;
  // It must exist before any work is held back, or the launch at exit might be the first to ask.
  scratch();
  queue().add(request, footprint);
  device::hold_back([] { queue().launch_all(); });
}

}  // namespace thetafsi::fused
