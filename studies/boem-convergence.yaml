# Le Corff and Fort, online EM in hidden Markov models, Figure 6.1: exact BOEM finds phi.
name: boem-convergence
seed: 1
replications: 100
model: linear-gaussian
parameters: {phi: 0.9, state_var: 0.6, obs_var: 1}
reference: truth
data: {length: 100000} # the text gives no length
methods:
  - method: boem
    label: paper
    smoother: exact
    beginning: literal
    block_start: initial
    average_after: 0 # equation 6.6 averages every block
    start: {phi: 0.1, state_var: 1, obs_var: 2}
    block_exponent: 1.1
  - method: boem
    label: default # literal first blocks too, but they start from the last filter, and the later half is averaged
    smoother: exact
    beginning: literal
    start: {phi: 0.1, state_var: 1, obs_var: 2}
    block_exponent: 1.1
quick: {replications: 8, data.length: 10000}
