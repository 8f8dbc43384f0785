# Olsson, Cappé, Douc and Moulines, Figure 3.1: the paths of 50 particles collapse to one ancestor.
name: fixed-lag-degeneracy
seed: 1
replications: 200
model: linear-gaussian
model_options: {initial: diffuse}
parameters: {phi: 0.98, state_var: 0.04, obs_var: 1}
data: {length: 500, fixed: true} # the text gives no length
record: [1, 100, 200, 300, 350, 400, 436, 468, 484, 492, 496, 498, 499]
methods:
  - method: genealogy
    particles: 50
    at: {phi: 0.8, state_var: 0.25, obs_var: 4}
    sweep:
      resampling: [systematic, multinomial]
quick: {replications: 20}
