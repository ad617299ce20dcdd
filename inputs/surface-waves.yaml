# A hammer blow on soft ground, and a line of geophones: see docs/surface-waves.md.
title: Surface-wave survey
domain:
  profile: {file: site-profile.csv}
loads:
  - {type: disk, radius: 0.25, force: 5 kN, signal: {type: ricker, frequency: 20 Hz}}
time: {duration: 1.4}
receivers:
  - {name: g, r: {from: 40, to: 134, count: 48}, z: 0}
output: {interval: 2 ms, quantities: [vz]}
tolerance: 0.03
