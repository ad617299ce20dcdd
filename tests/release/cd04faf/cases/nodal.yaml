title: The paper's own pairs
formulation: nodal
tolerance: 0.3
materials:
  soil: {density: 1, cs: 1, poisson: 0.3}
domain: {radius: 1.2, layers: [{material: soil, thickness: 1.2}]}
mesh: {order: 2, size: 0.4}
loads: [{type: disk, radius: 0.4, pressure: 1, signal: {type: ricker, frequency: 0.5}}]
time: {duration: 5, step: 0.05}
receivers: [{name: top, r: 0.8, z: 0}]
output: {interval: 0.1, snapshots: 2}
