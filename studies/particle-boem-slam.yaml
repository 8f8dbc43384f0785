# Le Corff and Fort, particle Block Online EM, Figures 4 and 5: SLAM, against marginal SLAM.
name: particle-boem-slam
seed: 1
replications: 50
model: slam # by default the paper's noises, and 15 landmarks around one lap of 2,000 steps
data: {length: 2000}
methods:
  - method: boem
    label: p-boem
    smoother: path
    particles: 50
    block_scale: 0.78 # about 60 blocks, as in the paper
    block_exponent: 1.1
    average_after: 0
  - method: boem
    label: p-boem-500 # not in the paper: how much of the error is the particles'
    smoother: path
    particles: 500
    block_scale: 0.78
    block_exponent: 1.1
    average_after: 0
  - method: marginal-slam # each clock has its best step_scale from particle-boem-slam-tuning
    label: marginal
    particles: 50
    step_clock: sightings
    step_scale: 0.2
  - method: marginal-slam
    label: marginal-one-clock
    particles: 50
    step_clock: time
    step_scale: 0.3
quick: {replications: 2}
