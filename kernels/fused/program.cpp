#include "kernels/fused/program.hpp"

#include "kernels/fused/operations.hpp"

namespace thetafsi::fused {

/// The one kernel of all light operations. No block ever waits for another.
struct Launch {
  Program program;
  /// The blocks that have finished their shares. It is zero between launches.
  Entries<int> finished;

  template <class Member>
  THETAFSI_INLINE void operator()(const Member& member) const {
    const device::Block<Member> team(member);
    int block = member.league_rank();
    for (int at = 0; at < program.bytes;) {
      if (at == program.wide_bytes) {
        if (program.blocks > 1 && !is_last(member)) return;
        block = 0;
      }
      const auto& instruction = *reinterpret_cast<const Instruction*>(program.code + at);
      int begin = block * instruction.share;
      if (begin < instruction.count) {
        const int left = instruction.count - begin;
        int end = begin + (left < instruction.share ? left : instruction.share);
        if (instruction.firsts != nullptr) {
          begin = instruction.firsts[begin];
          end = instruction.firsts[end];
        }
        run(AllKinds(), instruction.kind, program.code + at + sizeof(Instruction), team, begin,
            end);
        team.barrier();
      }
      at += instruction.bytes;
    }
  }

  /// The first fence publishes what this block wrote. The second lets the last block see what all
  /// the others did.
  template <class Member>
  [[nodiscard]] THETAFSI_INLINE bool is_last(const Member& member) const {
    Kokkos::memory_fence();
    member.team_barrier();
    int before = 0;
    Kokkos::single(
        Kokkos::PerTeam(member),
        [&](int& count) {
          count = Kokkos::atomic_fetch_add(&finished(0), 1);
          if (count == program.blocks - 1) finished(0) = 0;
          Kokkos::memory_fence();
        },
        before);
    Kokkos::memory_fence();
    return before == program.blocks - 1;
  }

  template <class Team, class... Operations>
  THETAFSI_INLINE static void run(Kinds<Operations...> /*all*/, int kind,
                                  const unsigned char* operation, const Team& team, int begin,
                                  int end) {
    int index = 0;
    static_cast<void>(
        ((kind == index++ &&
          (reinterpret_cast<const Operations*>(operation)->run(team, begin, end), true)) ||
         ...));
  }
};

namespace {

/// Two such blocks fit a multiprocessor with 96 registers for each thread. With 80 or fewer, nvcc
/// 13 spills the state of the outer loops.
constexpr int threads_per_block = 320;

template <class Where>
using Teams = Kokkos::TeamPolicy<Where, Kokkos::LaunchBounds<threads_per_block, 2>,
                                 Kokkos::Experimental::WorkItemProperty::HintLightWeight_t>;

}  // namespace

void launch(const char* label, const Program& program) {
  static_assert(sizeof(Launch) <= 3584, "Kokkos adds its own arguments, and all must fit 4 KB");
  const Launch kernel{program, scratch().finished_blocks};
#ifdef THETAFSI_GPU
  constexpr int lanes = device::lanes_per_row;
  Kokkos::parallel_for(
      label, Teams<device::Space>(program.blocks, threads_per_block / lanes, lanes), kernel);
#else
  // With several threads, both the blocks and the threads within one are put to the test.
  if (const int threads = device::start().threads; threads > 1) {
    const int together = program.blocks == 1 ? 2 : 1;
    Kokkos::parallel_for(label, Teams<device::Space>(program.blocks, together), kernel);
  } else {
    Kokkos::parallel_for(label, Teams<device::SmallSpace>(program.blocks, 1), kernel);
  }
#endif
}

Scratch& scratch() {
  static Scratch* const instance = device::until_kokkos_ends(
      Scratch{Array<int>("fused::finished_blocks", 1),
              Array<double>("fused::accumulators", Scratch::accumulator_count)});
  return *instance;
}

Span<double> Scratch::take_accumulators(int count) {
  assert(count <= accumulator_count);
  if (next_accumulator + count > accumulator_count) next_accumulator = 0;
  return accumulators.part(std::exchange(next_accumulator, next_accumulator + count), count);
}

}  // namespace thetafsi::fused
