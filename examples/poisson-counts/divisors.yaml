# A method with no model: n - 1 removes the bias of a sample variance, and n + 1 gives the least MSE.
name: divisors
seed: 1
replications: 2000
reference: {variance: 1}
methods:
  - method: sample-variance
    size: 5
    sweep:
      correction: [1, 0, -1]
