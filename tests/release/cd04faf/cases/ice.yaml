# The release's first guess misses the bending wave, and is far off.
materials:
  ice: {density: 917, cp: 3800, cs: 1850}
  water: {type: fluid, density: 1000, cp: 1450}
domain:
  layers:
    - {material: ice, thickness: 0.3}
    - {material: water}
loads:
  - {type: disk, radius: 0.2, force: 1 kN, signal: {type: ricker, frequency: 30}}
time: {duration: 0.15}
tolerance: 0.03
receivers:
  - {name: g, r: 8, z: 0}
output: {interval: 1 ms, quantities: [uz], snapshots: 0}
