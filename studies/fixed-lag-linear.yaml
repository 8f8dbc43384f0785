# Olsson, Cappé, Douc and Moulines, Figures 5.1 and 5.2: bias and variance by lag, against whole paths.
name: fixed-lag-linear
seed: 1
replications: 1000
model: linear-gaussian
model_options: {initial: diffuse}
parameters: {phi: 0.98, state_var: 0.04, obs_var: 1}
reference: exact
data: {length: 10000, fixed: true}
record: [100, 1000]
methods:
  - method: smooth
    label: fixed-lag
    smoother: fixed-lag
    particles: 1000
    at: {phi: 0.8, state_var: 0.25, obs_var: 4}
    sweep:
      lag: [2, 4, 8, 16, 32, 64] # the text names only 16 and 32 of its six
  - method: smooth
    label: path
    smoother: path
    particles: 1000
    at: {phi: 0.8, state_var: 0.25, obs_var: 4}
quick: {replications: 8, data.length: 1000, record: [100]}
