title: Lossy soil that slips on rock, under a slanted load
method: implicit
tolerance: 0.2
materials:
  soil: {density: 1, cs: 1, poisson: 0.3, q: 30, reference_frequency: 0.5}
  rock: {density: 1.2, cs: 1.5, poisson: 0.25}
domain:
  layers: [{material: soil, thickness: 0.4, bond: 3}, {material: rock}]
loads: [{type: disk, radius: 0.5, pressure: 1, horizontal: 0.3, signal: {type: ricker, frequency: 0.5}}]
time: {duration: 5}
receivers: [{name: top, r: 1, z: 0}]
output: {interval: 0.1, snapshots: 0, energy: false}
