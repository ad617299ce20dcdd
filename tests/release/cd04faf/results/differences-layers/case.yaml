title: A force under an interface, which the release misplaces
geometry: 3d
method: finite-difference
formulation: condensed
tolerance: 0.3
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3}
  rock: {type: solid, density: 1.2, cs: 1.5, poisson: 0.25}
domain:
  layers:
  - {material: soil, thickness: 0.8}
  - {material: rock}
  x: [-0.5, 1.2]
  y: [-0.5, 0.7]
  z: [-1.5, -0.2]
  top: absorbing
  bottom: absorbing
  side: absorbing
loads:
- {type: point, z: -1, force: 1, signal: {type: ricker, frequency: 0.25, delay: 4.6781808074020566}}
mesh:
  size: 0.3
pml:
  form: nearly
  elements: 4
  side: {thickness: 1.2, elements: 4, reflection: 0.003, degree: 3, speed: 2.3, scale: 1, scale_degree: 3,
    shift: 0.67, shift_degree: 1, multiaxial: 0}
  bottom: {thickness: 1.2, elements: 4, reflection: 0.003, degree: 3, speed: 2.6, scale: 1, scale_degree: 3,
    shift: 0.67, shift_degree: 1, multiaxial: 0}
  top: {thickness: 1.2, elements: 4, reflection: 0.003, degree: 3, speed: 1.9, scale: 1, scale_degree: 3,
    shift: 0.67, shift_degree: 1, multiaxial: 0}
time:
  duration: 9
  step: 0.0588
  dispersion_correction: true
  max_frequency: 0.422
receivers:
- {name: g, x: 0.8, y: 0.3, z: -0.6}
output:
  interval: 0.2
  snapshots: 0
  energy: false
  segy: false
