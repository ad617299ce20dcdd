title: A pavement under a standing load
analysis: static
materials:
  asphalt: {density: 2400, young: 3 GPa, poisson: 0.35}
  subgrade: {density: 1800, young: 100 MPa, poisson: 0.4}
domain: {layers: [{material: asphalt, thickness: 200 mm}, {material: subgrade}]}
loads: [{type: disk, radius: 150 mm, force: 50 kN}]
receivers: [{name: d, r: [0, 0.6], z: 0}]
output: {snapshots: 0}
