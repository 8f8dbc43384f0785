# Lindholm and Lindsten, Figure 2: the error of five kinds of EM against their CPU time.
name: psaem-linear
seed: 1
replications: 200
model: linear-gaussian
model_options: {initial: fixed} # so that EM's limit is the maximiser itself
parameters: {phi: 0.8, state_var: 1, obs_var: 0.3} # the text gives neither phi nor the start
reference: exact
data: {length: 300, fixed: true}
record: [1, 3, 10, 30, 100, 300, 1000, 3000, 10000, 30000, 100000]
methods:
  - method: psaem
    iterations: 1000
    unit_steps: 0
    most_unit_steps: 500
    step_exponent: 0.99
    estimate: [phi]
    start: {phi: 0.1}
    sweep:
      particles: [2, 10, 100]
  - method: pimh-saem
    iterations: 1000
    unit_steps: 0
    most_unit_steps: 500
    step_exponent: 0.99
    estimate: [phi]
    start: {phi: 0.1}
    sweep:
      particles: [100, 1000]
  - method: em
    label: mcem
    iterations: 1000
    estimate: [phi]
    start: {phi: 0.1}
    sweep:
      smoother: [ffbsi, paris]
      particles: [10, 100]
  - method: online-em
    beginning: literal
    smoother: paris
    passes: 1000
    step_exponent: 0.99 # the text gives this for the first two methods only
    estimate: [phi]
    start: {phi: 0.1}
    sweep:
      particles: [3, 10, 100]
quick:
  replications: 3
  record: [1, 3, 10, 300, 1000, 3000]
  methods.psaem.iterations: 30
  methods.pimh-saem.iterations: 30
  methods.mcem.iterations: 30
  methods.online-em.passes: 30
