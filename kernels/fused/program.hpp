#pragma once

#include "kernels/runtime/array.hpp"

namespace thetafsi::fused {

/// Stands before each operation of a Program.
struct Instruction {
  /// The operation's place in the list of all kinds.
  int kind;
  /// Of this and the operation together.
  int bytes;
  /// The items, and how many of them a block takes. With `firsts`, both count granules.
  int count;
  int share;
  const int* firsts;
};

/// The operations of one launch, which travel as its argument. Every block runs its share of the
/// first `wide_bytes`. The block that finishes last then runs the rest, the tail, by itself.
struct Program {
  /// A GPU takes up to 4 KB of arguments.
  static constexpr int capacity = 3072;

  int blocks;
  int wide_bytes;
  int bytes;
  alignas(Instruction) unsigned char code[capacity];
};

void launch(const char* label, const Program& program);

/// The device memory that all programs share. It is zero whenever it is not in use.
struct Scratch {
  static constexpr int accumulator_count = 1024;

  /// They are dealt out in turn, so that sums which share a launch are independent.
  Span<double> take_accumulators(int count);

  Array<int> finished_blocks;
  Array<double> accumulators;
  int next_accumulator = 0;
};

Scratch& scratch();

}  // namespace thetafsi::fused
