# Le Corff and Fort, online EM in hidden Markov models, Figures 6.3 and 6.4: BOEM against online EM.
name: boem-hmm-levels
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
    estimate: [levels, obs_var]
    start: {levels: [-1, 0, 0.5, 2, 3, 4], obs_var: 2}
    block_exponent: 1.1
    block_start: initial
    average_after: 10000 # stated for Figure 6.5 alone
    sweep:
      min_block: [1, 20, 370] # 1 is the text read literally, and 370 the default for six states
  - method: online-em
    label: online-em
    smoother: exact
    estimate: [levels, obs_var]
    start: {levels: [-1, 0, 0.5, 2, 3, 4], obs_var: 2}
    step_exponent: 0.53
    min_window: 1
    warm_up: 20 # the text gives none
    average_after: 10000
  - method: online-em
    label: online-em-default # pools 370 observations from the first update on
    smoother: exact
    estimate: [levels, obs_var]
    start: {levels: [-1, 0, 0.5, 2, 3, 4], obs_var: 2}
    step_exponent: 0.53
    average_after: 10000
quick: {replications: 4, data.length: 20000}
