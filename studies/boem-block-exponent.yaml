# Le Corff and Fort, online EM in hidden Markov models, Figure 6.2: variance by block exponent.
name: boem-block-exponent
seed: 1
replications: 100
model: linear-gaussian
parameters: {phi: 0.9, state_var: 0.6, obs_var: 1}
reference: truth
data: {length: 350000}
record: [50000, 100000, 150000, 200000, 250000, 300000]
methods:
  - method: boem
    label: paper
    smoother: exact
    beginning: literal
    block_start: initial
    average_after: 0 # equation 6.6 averages every block
    start: {phi: 0.1, state_var: 1, obs_var: 2}
    sweep:
      block_exponent: [1.2, 1.8, 2, 2.5]
  - method: boem
    label: default # literal first blocks too, but they start from the last filter, and the later half is averaged
    smoother: exact
    beginning: literal
    start: {phi: 0.1, state_var: 1, obs_var: 2}
    sweep:
      block_exponent: [1.2, 1.8, 2, 2.5]
quick: {replications: 6, data.length: 35000, record: [5000, 10000, 20000]}
