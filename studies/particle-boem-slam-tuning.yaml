# Chooses the settings of particle-boem-slam, on other series than those that it reports.
name: particle-boem-slam-tuning
seed: 2
replications: 50
model: slam
data: {length: 2000}
record: [2000]
methods:
  - method: marginal-slam
    label: marginal
    particles: 50
    sweep:
      step_clock: [time, sightings]
      step_scale: [0.03, 0.1, 0.2, 0.3, 0.5, 1]
  - method: boem
    label: p-boem
    smoother: path
    particles: 50
    block_exponent: 1.1
    average_after: 0
    sweep:
      block_scale: [0.1, 0.3, 0.78, 2, 5, 15]
quick: {replications: 2, data.length: 400, record: [400]}
