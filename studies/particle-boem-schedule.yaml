# Le Corff and Fort, particle Block Online EM, Figure 2: sqrt(L) against L particles for a block of L.
name: particle-boem-schedule
seed: 1
replications: 50
model: stochastic-volatility
parameters: {phi: 0.95, state_var: 0.1, obs_var: 0.6}
reference: truth
data: {length: 31976} # 150 blocks; the text gives neither their number nor block_scale
record: [1526, 3211, 5552, 8570, 12281, 16695, 23691] # the ends of blocks 35 to 130
methods:
  - method: boem
    label: p-boem
    beginning: literal
    block_scale: 1.8
    block_exponent: 1.1
    particle_scale: 1
    block_start: initial
    average_after: 758 # the end of block 25
    start: {phi: 0.1, state_var: 0.6, obs_var: 2}
    sweep:
      particle_exponent: [0.5, 1]
      min_particles: [1, 20]
quick: {replications: 4, data.length: 3211, record: [1526, 2231]}
