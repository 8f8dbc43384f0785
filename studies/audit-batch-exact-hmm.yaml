# The audit: exact-mle at its defaults on the hidden Markov model, against many more starts.
name: audit-batch-exact-hmm
seed: 1
replications: 10
model: gaussian-hmm
sweep:
  data.length: [100, 2000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {levels: [-0.001, 0.001], obs_var: 0.5e-6, transition: [[0.95, 0.05], [0.1, 0.9]]}
    - {levels: [-1, 1], obs_var: 0.5, transition: [[0.95, 0.05], [0.1, 0.9]]}
    - {levels: [-1000, 1000], obs_var: 0.5e6, transition: [[0.95, 0.05], [0.1, 0.9]]}
methods:
  - {method: exact-mle, reference: many-starts}
  - {method: exact-mle, label: many-starts, starts: 200}
quick: {replications: 1, data.length: 100}
