# Le Corff and Fort, particle Block Online EM, Figure 1: the stochastic volatility model.
name: particle-boem-volatility
seed: 1
replications: 50
model: stochastic-volatility
parameters: {phi: 0.95, state_var: 0.1, obs_var: 0.6}
reference: truth
data: {length: 45000}
methods:
  - method: boem
    label: paper
    beginning: literal
    block_scale: 1.8
    block_exponent: 1.2
    particle_scale: 0.25
    min_particles: 20 # not in the paper, whose first blocks have a single particle
    block_start: initial
    average_after: 1500
    start: {phi: 0.1, state_var: 0.6, obs_var: 2}
  - method: boem
    label: default
    beginning: literal
    min_particles: 100
    start: {phi: 0.1, state_var: 0.6, obs_var: 2}
quick: {replications: 4, data.length: 4000}
