package io.smclab.equations.internal.program;

import io.smclab.equations.internal.program.Instruction.Code;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.List;
import java.util.Map;

/** Pass 13: shares out as few work arrays as it can, so that a step stays in the cache. */
final class Registers {
  private static final int NONE = -1;

  private final List<Instruction> instructions;
  private final int fixedCount;
  private final int[] places;
  private final int[] lastUses;
  private final Deque<Integer> free = new ArrayDeque<>();
  private int next;

  /** {@code homes} names the fixed register in which a result must end up. */
  Registers(
      List<Instruction> instructions, int fixedCount, int count, Map<Integer, Integer> homes) {
    this.instructions = instructions;
    this.fixedCount = fixedCount;
    next = fixedCount;
    places = new int[count];
    lastUses = new int[count];
    Arrays.fill(places, NONE);
    for (int register = 0; register < fixedCount; register++) {
      places[register] = register;
    }
    for (Map.Entry<Integer, Integer> home : homes.entrySet()) {
      places[home.getKey()] = home.getValue();
    }
  }

  /** Renumbers the registers of the instructions. */
  void allocate() {
    for (int i = 0; i < instructions.size(); i++) {
      noteUses(instructions.get(i).in, i);
      noteUses(instructions.get(i).outs, i);
    }
    for (int i = instructions.size() - 1; i >= 0; i--) {
      moveIntoHome(instructions.get(i), i);
    }
    for (int i = 0; i < instructions.size(); i++) {
      Instruction instruction = instructions.get(i);
      if (instruction.code.worksInPlace()) {
        release(instruction.in, i);
      }
      for (int out : instruction.outs) {
        if (places[out] == NONE) {
          places[out] = free.isEmpty() ? next++ : free.pop();
        }
      }
      release(instruction.in, i);
      release(instruction.outs, i);
      rename(instruction.in);
      rename(instruction.outs);
    }
  }

  private void noteUses(int[] operands, int position) {
    for (int operand : operands) {
      if (operand >= 0) {
        lastUses[operand] = position;
      }
    }
  }

  // An operand that dies here can wait in the home of the result, which is unused until now.
  private void moveIntoHome(Instruction instruction, int position) {
    if (instruction.code.worksInPlace()
        && instruction.code != Code.COPY
        && places[instruction.outs[0]] != NONE) {
      for (int operand : instruction.in) {
        if (operand >= 0 && places[operand] == NONE && lastUses[operand] == position) {
          places[operand] = places[instruction.outs[0]];
          return;
        }
      }
    }
  }

  private void release(int[] operands, int position) {
    for (int operand : operands) {
      if (operand >= 0 && lastUses[operand] == position && places[operand] >= fixedCount) {
        lastUses[operand] = NONE;
        free.push(places[operand]);
      }
    }
  }

  private void rename(int[] operands) {
    for (int k = 0; k < operands.length; k++) {
      operands[k] = operands[k] < 0 ? operands[k] : places[operands[k]];
    }
  }
}
