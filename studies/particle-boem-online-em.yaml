# Le Corff and Fort, particle Block Online EM, Figure 3: against online EM with 70 particles.
name: particle-boem-online-em
seed: 1
replications: 50
model: stochastic-volatility
parameters: {phi: 0.95, state_var: 0.1, obs_var: 0.6}
reference: truth
data: {length: 45000}
record: [300, 1500, 5000, 10000, 20000]
methods:
  - method: boem
    label: p-boem
    beginning: literal
    block_scale: 1.8
    block_exponent: 1.2
    particle_scale: 0.25
    min_particles: 20 # not in the paper, whose first blocks have a single particle
    block_start: initial
    average_after: 1500
    start: {phi: 0.1, state_var: 0.6, obs_var: 2}
  - method: online-em
    beginning: literal
    particles: 70
    step_exponent: 0.55
    average_after: 1500
    start: {phi: 0.1, state_var: 0.6, obs_var: 2}
quick: {replications: 4, data.length: 5000, record: [300, 1500]}
