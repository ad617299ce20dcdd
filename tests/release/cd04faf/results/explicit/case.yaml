title: A monopole in a hole
geometry: axisymmetric
method: explicit
formulation: condensed
tolerance: 0.2
materials:
  mud: {type: fluid, density: 1, cp: 1}
  rock: {type: solid, density: 2, cs: 1.5, poisson: 0.25, q: 40, reference_frequency: 0.5, q_tolerance: 0.16}
domain:
  layers:
  - {material: rock}
  regions:
  - {material: mud, r: [0, 0.4]}
  radius: 1
  z: [-2.6, -0.4]
  top: absorbing
  bottom: absorbing
  side: absorbing
loads:
- {type: monopole, r: 0, z: -2, pressure: 1, signal: {type: ricker, frequency: 0.5, delay: 2.3390904037010283}}
mesh:
  order: 4
  r: [0, 0.211962601284, 0.4, 0.58232611024, 1]
  z: [-2.6, -2.2850235981, -2, -1.7, -1.35083410474, -0.945435110498, -0.4]
pml:
  form: stretched
  side: {thickness: 8.1, elements: 6, reflection: 0.0036, degree: 2, speed: 2.7, scale: 1, scale_degree: 2,
    shift: 0.37, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 0.97, elements: 2, reflection: 0.00029, degree: 2, speed: 2.4, scale: 1, scale_degree: 2,
    shift: 0.22, shift_degree: 0, multiaxial: 0}
  top: {thickness: 0.97, elements: 2, reflection: 0.00029, degree: 2, speed: 2.4, scale: 1, scale_degree: 2,
    shift: 0.22, shift_degree: 0, multiaxial: 0}
time:
  duration: 6
  step: 0.00864
  dispersion_correction: true
  max_frequency: 0.917
receivers:
- {name: hole, r: 0, z: -1}
output:
  interval: 0.1
  quantities: [p]
  snapshots: 0
  energy: true
  segy: false
