# Lindholm and Lindsten, PSAEM, Figure 4: the length scale of a Gaussian process, learned or fixed.
name: psaem-gp-state-space
seed: 1
replications: 40
model: gp-state-space
parameters: {length_scale: 3, signal_var: 16, state_var: 1, obs_var: 1}
data: {length: 40}
reference: none # f_error is already an error, and the paper's two functions have no true length scale
record: [50, 100, 200, 300, 400]
sweep:
  model_options.function: [prior, arctan-cosine, sine]
methods:
  - method: empirical-bayes
    label: fixed
    learn: false
    iterations: 500
    particles: 20
    estimate: [length_scale]
    sweep:
      start.length_scale: [0.6, 3, 15]
  - method: empirical-bayes
    label: learned
    iterations: 500
    particles: 20
    estimate: [length_scale]
    sweep:
      start.length_scale: [0.6, 15]
      statistics: [integrated, sampled] # sampled is the paper's M-step
quick: {replications: 2, methods.fixed.iterations: 100, methods.learned.iterations: 100, record: [50]}
