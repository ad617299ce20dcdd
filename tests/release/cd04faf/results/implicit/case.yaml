title: Lossy soil that slips on rock, under a slanted load
geometry: axisymmetric
method: implicit
formulation: condensed
tolerance: 0.2
orders: [0, 1]
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3, q: 30, reference_frequency: 0.5, q_tolerance: 0.16}
  rock: {type: solid, density: 1.2, cs: 1.5, poisson: 0.25}
domain:
  layers:
  - {material: soil, thickness: 0.4, bond: 3}
  - {material: rock, thickness: 0.6}
  radius: 1.6
  top: free
  bottom: absorbing
  side: absorbing
loads:
- {type: disk, radius: 0.5, z: 0, pressure: 1, horizontal: 0.3, signal: {type: ricker, frequency: 0.5,
    delay: 2.3390904037010283}}
mesh:
  order: 4
  r: [0, 0.5, 0.831087373437, 1.6]
  z: [-1, -0.4, 0]
pml:
  form: stretched
  side: {thickness: 2, elements: 2, reflection: 0.0036, degree: 2, speed: 2.4, scale: 4, scale_degree: 2,
    shift: 0.73, shift_degree: 0, multiaxial: 0}
  bottom: {thickness: 3, elements: 2, reflection: 0.00029, degree: 2, speed: 2.6, scale: 1, scale_degree: 2,
    shift: 0.37, shift_degree: 0, multiaxial: 0}
time:
  duration: 5
  step: 0.33
  scheme: trapezoidal
  dispersion_correction: true
  max_frequency: 0.925
receivers:
- {name: top, r: 1, z: 0}
output:
  interval: 0.1
  snapshots: 0
  energy: false
  segy: false
