# Le Corff and Fort, online EM in hidden Markov models, Figure 6.5: BOEM against recursive maximum likelihood.
name: boem-hmm-transition
seed: 1
replications: 100
model: gaussian-hmm
parameters:
  levels: [1, 2, 3, 4, 5, 6]
  obs_var: 0.5
  transition:
    - [0.5, 0.05, 0.1, 0.15, 0.15, 0.05]
    - [0.2, 0.35, 0.1, 0.15, 0.05, 0.15]
    - [0.1, 0.1, 0.6, 0.05, 0.05, 0.1]
    - [0.02, 0.03, 0.1, 0.7, 0.1, 0.05]
    - [0.1, 0.05, 0.13, 0.02, 0.6, 0.1]
    - [0.1, 0.1, 0.13, 0.12, 0.1, 0.45]
reference: truth
data: {length: 100000} # the text gives no length
methods:
  - method: boem
    label: boem
    smoother: exact
    estimate: [obs_var, transition]
    start: &start
      obs_var: 2
      transition: [&row [0.1666667, 0.1666667, 0.1666667, 0.1666667, 0.1666666, 0.1666666], *row, *row, *row, *row, *row]
    block_exponent: 1.1
    block_start: initial
    average_after: 10000
    sweep:
      min_block: [1, 20, 370] # 1 is the text read literally, and 370 the default for six states
  - method: rml
    label: rml
    smoother: exact
    beginning: literal
    estimate: [obs_var, transition]
    start: *start
    step_exponent: 0.53
    average_after: 10000
    sweep:
      preconditioner: [none, diagonal] # none is the paper's
quick: {replications: 3, data.length: 20000}
