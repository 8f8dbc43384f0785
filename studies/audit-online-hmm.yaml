# The audit: the online methods at their defaults on the hidden Markov model, against the exact maximum.
name: audit-online-hmm
seed: 1
replications: 5
model: gaussian-hmm
reference: exact
record: [10000]
sweep:
  data.length: [500, 10000]
  parameters: # the data on scales of 0.001, 1 and 1,000
    - {levels: [-0.001, 0.001], obs_var: 0.5e-6, transition: [[0.95, 0.05], [0.1, 0.9]]}
    - {levels: [-1, 1], obs_var: 0.5, transition: [[0.95, 0.05], [0.1, 0.9]]}
    - {levels: [-1000, 1000], obs_var: 0.5e6, transition: [[0.95, 0.05], [0.1, 0.9]]}
methods:
  - {method: boem, std_errors: true}
  - {method: online-em, std_errors: true}
  - {method: rml, std_errors: true}
quick: {replications: 1, data.length: 500}
