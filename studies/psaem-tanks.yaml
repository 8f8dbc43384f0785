# Lindholm and Lindsten, particle stochastic approximation EM, Table I: the cascaded water tanks.
name: psaem-tanks
seed: 1
replications: 20
model: cascaded-tanks
data:
  name: cascaded-tanks
  column: yEst
  inputs: uEst
  test: {column: yVal, inputs: uVal}
methods: # with no start, the model's guess is the paper's
  - method: psaem
    label: paper
    particles: 100
    iterations: 50
    unit_steps: 30
    most_unit_steps: 500
    step_exponent: 0.7
  - method: psaem
    label: longer
    particles: 100
    iterations: 300
    unit_steps: 250
    most_unit_steps: 500
    step_exponent: 0.7
quick: {replications: 2, methods.longer.iterations: 60, methods.longer.unit_steps: 50}
