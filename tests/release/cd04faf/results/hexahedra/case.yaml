title: A buried force in three dimensions
geometry: 3d
method: explicit
formulation: condensed
tolerance: 0.3
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3}
domain:
  layers:
  - {material: soil, thickness: 1.57}
  x: [-0.57, 1.37]
  y: [-0.57, 0.87]
  top: free
  bottom: absorbing
  side: absorbing
loads:
- {type: point, z: -1, force: 1, signal: {type: ricker, frequency: 0.25, delay: 4.6781808074020566}}
mesh:
  order: 2
  size: 1
  x: [-0.57, 0.4, 1.37]
  y: [-0.57, 0.15, 0.87]
  z: [-1.57, -0.785, 0]
pml:
  form: nearly
  side: {thickness: 1.8, elements: 2, reflection: 0.0056, degree: 2, speed: 1.9, scale: 1, scale_degree: 2,
    shift: 0.18, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 1.8, elements: 2, reflection: 0.0036, degree: 2, speed: 1.9, scale: 1, scale_degree: 2,
    shift: 0.18, shift_degree: 0, multiaxial: 0}
time:
  duration: 9
  step: 0.132
  dispersion_correction: true
  max_frequency: 0.45
receivers:
- {name: g, x: 0.8, y: 0.3, z: -0.6}
output:
  interval: 0.2
  snapshots: 0
  energy: false
  segy: false
