title: A monopole in a hole
method: explicit
tolerance: 0.2
materials:
  mud: {type: fluid, density: 1, cp: 1}
  rock: {density: 2, cs: 1.5, poisson: 0.25, q: 40, reference_frequency: 0.5}
domain:
  top: absorbing
  layers: [{material: rock}]
  regions: [{material: mud, r: [0, 0.4]}]
loads: [{type: monopole, z: -2, pressure: 1, signal: {type: ricker, frequency: 0.5}}]
time: {duration: 6}
receivers: [{name: hole, r: 0, z: -1}]
output: {interval: 0.1, snapshots: 0, quantities: [p]}
