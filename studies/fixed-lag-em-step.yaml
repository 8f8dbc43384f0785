# Olsson, Cappé, Douc and Moulines, Figure 5.3: one step of Monte Carlo EM, by fixed lag and by paths.
name: fixed-lag-em-step
seed: 1
replications: 200
model: linear-gaussian
model_options: {initial: diffuse}
parameters: {phi: 0.98, state_var: 0.04, obs_var: 1}
reference: exact-step
data: {length: 10000, fixed: true}
sweep:
  data.length: [100, 1000, 10000]
methods:
  - method: em
    label: exact-step
    smoother: exact
    iterations: 1
    start: {phi: 0.8, state_var: 0.25, obs_var: 4}
  - method: em
    label: fixed-lag
    smoother: fixed-lag
    particles: 1000
    iterations: 1
    start: {phi: 0.8, state_var: 0.25, obs_var: 4}
    sweep:
      lag: [16, 32] # the paper takes 16, 16 and 32 for the three lengths
  - method: em
    label: path
    smoother: path
    particles: 1000
    iterations: 1
    start: {phi: 0.8, state_var: 0.25, obs_var: 4}
quick: {replications: 4}
