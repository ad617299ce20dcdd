title: The paper's own pairs
geometry: axisymmetric
method: implicit
formulation: nodal
tolerance: 0.3
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3}
domain:
  layers:
  - {material: soil, thickness: 1.2}
  radius: 1.2
  top: free
  bottom: absorbing
  side: absorbing
loads:
- {type: disk, radius: 0.4, z: 0, pressure: 1, signal: {type: ricker, frequency: 0.5, delay: 2.3390904037010283}}
mesh:
  order: 2
  size: 0.4
  r: [0, 0.4, 0.8, 1.2]
  z: [-1.2, -0.8, -0.4, 0]
pml:
  form: stretched
  side: {thickness: 0.87, elements: 3, reflection: 0.00055, degree: 2, speed: 1.9, scale: 1, scale_degree: 2,
    shift: 0, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 0.87, elements: 3, reflection: 0.0057, degree: 2, speed: 1.9, scale: 1, scale_degree: 2,
    shift: 0, shift_degree: 0, multiaxial: 0}
time:
  duration: 5
  step: 0.05
  scheme: average-acceleration
  dispersion_correction: false
  max_frequency: 0.84
receivers:
- {name: top, r: 0.8, z: 0}
output:
  interval: 0.1
  snapshots: 2
  energy: true
  segy: false
