title: Lossy soil on rock
geometry: axisymmetric
formulation: condensed
tolerance: 0.2
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3, q: 30, reference_frequency: 1}
  rock: {type: solid, density: 1.2, cs: 1.5, poisson: 0.25}
domain:
  layers:
  - {material: soil, thickness: 0.4}
  - {material: rock, thickness: 0.6}
  radius: 1.6
  top: free
  bottom: absorbing
  side: absorbing
loads:
- {type: disk, radius: 0.5, z: 0, pressure: 1, signal: {type: ricker, frequency: 0.5, delay: 2.3390904037010283}}
mesh:
  order: 4
  r: [0, 0.5, 0.843542807867, 1.6]
  z: [-1, -0.4, 0]
pml:
  form: stretched
  side: {thickness: 1.9, elements: 2, reflection: 0.0092, degree: 2, speed: 2.4, scale: 4, scale_degree: 2,
    shift: 0.81, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 2.9, elements: 2, reflection: 0.0012, degree: 2, speed: 2.6, scale: 4, scale_degree: 2,
    shift: 0.41, shift_degree: 0, multiaxial: 0}
time:
  duration: 5
  step: 0.29
  scheme: trapezoidal
  dispersion_correction: true
  max_frequency: 1.03
receivers:
- {name: top, r: 1, z: 0}
output:
  interval: 0.1
  snapshots: 1
  energy: true
  segy: false
