title: A buried force, stepped without the correction
geometry: axisymmetric
formulation: condensed
tolerance: 0.1
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3}
domain:
  layers:
  - {material: soil, thickness: 2.7}
  radius: 1.6
  top: absorbing
  bottom: absorbing
  side: absorbing
loads:
- {type: point, r: 0, z: -1, force: 1, signal: {type: ricker, frequency: 0.5, delay: 2.3390904037010283}}
mesh:
  order: 4
  r: [0, 0.230775392742, 0.885184405729, 1.6]
  z: [-2.7, -1.94967875762, -1.2501982069, -1, -0.732799568636, 0]
pml:
  form: stretched
  side: {thickness: 1.7, elements: 2, reflection: 0.0043, degree: 2, speed: 1.9, scale: 4, scale_degree: 2,
    shift: 0.45, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 1.7, elements: 2, reflection: 0.0043, degree: 2, speed: 1.9, scale: 1, scale_degree: 2,
    shift: 0.45, shift_degree: 0, multiaxial: 0}
  top: {thickness: 1.7, elements: 2, reflection: 0.0043, degree: 2, speed: 1.9, scale: 1, scale_degree: 2,
    shift: 0.45, shift_degree: 0, multiaxial: 0}
time:
  duration: 5
  step: 0.05
  scheme: average-acceleration
  dispersion_correction: false
  max_frequency: 1.18
receivers:
- {name: deep, r: 0.7, z: -1.8}
output:
  interval: 0.1
  snapshots: 0
  energy: true
  segy: false
