title: Floating ice, which the release solves far too coarsely
geometry: axisymmetric
formulation: condensed
tolerance: 0.01
materials:
  ice: {type: solid, density: 917, cp: 3800, cs: 1850}
  water: {type: fluid, density: 1000, cp: 1450}
domain:
  layers:
  - {material: ice, thickness: 0.3}
  - {material: water, thickness: 17}
  radius: 47
  top: free
  bottom: absorbing
  side: absorbing
loads:
- {type: disk, radius: 0.2, z: 0, force: 1000, signal: {type: ricker, frequency: 30, delay: 0.038984840061683804}}
mesh:
  order: 4
  r: [0, 0.141847917498, 0.2, 0.299701179226, 0.650013341593, 1.8808775305, 6.20566785839, 16.1611035799,
    26.464665363, 36.7682271461, 47]
  z: [-17.3, -8.47202077738, -2.87601520864, -0.959698846964, -0.3, -0.0767648777976, 0]
pml:
  form: stretched
  side: {thickness: 22, elements: 2, reflection: 5.1e-08, degree: 2, speed: 1600, scale: 4, scale_degree: 2,
    shift: 17, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 22, elements: 2, reflection: 9.3e-06, degree: 2, speed: 1500, scale: 1, scale_degree: 2,
    shift: 27, shift_degree: 0, multiaxial: 0}
time:
  duration: 0.2
  step: 0.0036
  scheme: trapezoidal
  dispersion_correction: true
  max_frequency: 84.1
receivers:
- {name: g, r: 30, z: 0}
output:
  interval: 0.004
  snapshots: 0
  energy: false
  segy: false
