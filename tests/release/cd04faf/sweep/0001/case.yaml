title: A strip over bedrock
geometry: plane-strain
method: implicit
formulation: condensed
tolerance: 0.3
materials:
  soil: {type: solid, density: 1, cs: 1, poisson: 0.3}
domain:
  layers:
  - {material: soil, thickness: 1}
  radius: 1
  top: free
  bottom: fixed
  side: absorbing
loads:
- {type: disk, radius: 0.5, z: 0, pressure: 1, signal: {type: haversine, duration: 3}}
mesh:
  order: 4
  r: [0, 0.5, 1]
  z: [-1, -0.252292699633, 0]
pml:
  form: stretched
  side: {thickness: 3.2, elements: 3, reflection: 0.0057, degree: 2, speed: 1.9, scale: 4, scale_degree: 2,
    shift: 0.3, shift_degree: 0, multiaxial: 0}
time:
  duration: 4
  step: 0.38
  scheme: trapezoidal
  dispersion_correction: true
  max_frequency: 0.796
receivers:
- {name: top, r: 0.8, z: 0}
output:
  interval: 0.4
  snapshots: 0
  energy: false
  segy: false
