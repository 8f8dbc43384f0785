package io.smclab.models.hmm;

/** Where each element stands in theta: the levels first, then the variance, then the matrix. */
record Layout(int states) {
  int level(int state) {
    return state;
  }

  int variance() {
    return states;
  }

  int transition(int from, int to) {
    return states * (from + 1) + 1 + to;
  }

  int size() {
    return transition(states, 0);
  }
}
