# A low-strain integrity test: the neck's echo comes back before the toe's.
title: Pile with a neck
materials:
  concrete: {density: 2400, young: 35 GPa, poisson: 0.2}
  soil: {density: 1900, cs: 250, poisson: 0.3}
mesh: {file: pile.msh, order: 6}
loads:
  - {type: boundary, name: head, pressure: 20 kPa, signal: {type: ricker, frequency: 600}}
time: {duration: 9 ms}
receivers:
  - {name: head, r: 0.15, z: 0}
output: {interval: 20 us, quantities: [vz]}
