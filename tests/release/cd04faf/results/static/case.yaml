title: A pavement under a standing load
geometry: axisymmetric
analysis: static
method: implicit
formulation: condensed
tolerance: 0.01
materials:
  asphalt: {type: solid, density: 2400, young: 3000000000, poisson: 0.35}
  subgrade: {type: solid, density: 1800, young: 100000000, poisson: 0.4}
domain:
  layers:
  - {material: asphalt, thickness: 0.2}
  - {material: subgrade, thickness: 0.34}
  radius: 0.84
  far: 4200
  top: free
  bottom: absorbing
  side: absorbing
loads:
- {type: disk, radius: 0.15, z: 0, force: 50000}
mesh:
  order: 6
  r: [0, 0.107948129209, 0.15, 0.253778704191, 0.43004157407, 0.84]
  z: [-0.54, -0.2, -0.0512367664366, 0]
receivers:
- {name: d, r: [0, 0.6], z: 0}
output:
  snapshots: 0
  energy: true
  segy: false
