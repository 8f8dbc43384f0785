# The audit: em, psaem, pimh-saem and if2 at their defaults on the hidden Markov model, against the exact maximum.
name: audit-batch-hmm
seed: 1
replications: 1
model: gaussian-hmm
reference: exact
record: []
sweep:
  data.length: [100, 300]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {levels: [-0.001, 0.001], obs_var: 0.5e-6, transition: [[0.95, 0.05], [0.1, 0.9]]}
    - {levels: [-1, 1], obs_var: 0.5, transition: [[0.95, 0.05], [0.1, 0.9]]}
    - {levels: [-1000, 1000], obs_var: 0.5e6, transition: [[0.95, 0.05], [0.1, 0.9]]}
methods:
  - {method: em, std_errors: true}
  - {method: psaem, std_errors: true}
  - {method: pimh-saem, std_errors: true}
  - {method: if2, std_errors: true}
quick: {data.length: 100, methods.*.iterations: 100}
