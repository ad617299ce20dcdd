title: A strip over bedrock
geometry: plane-strain
tolerance: 0.3
materials:
  soil: {density: 1, cs: 1, poisson: 0.3}
domain:
  radius: 1
  layers: [{material: soil, thickness: 1}]
  bottom: fixed
loads: [{type: disk, radius: 0.5, pressure: 1, signal: {type: haversine, duration: 3}}]
time: {duration: 4}
receivers: [{name: top, r: 0.8, z: 0}]
output: {interval: 0.4, snapshots: 0, energy: false}
