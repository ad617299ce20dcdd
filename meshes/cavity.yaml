# A pressure pulse in a spherical cavity, on a mesh of the user's own.
title: Pressurised spherical cavity
materials:
  rock: {density: 2500, cp: 3000, cs: 1700}
mesh: {file: cavity.msh, order: 3}
loads:
  - {type: boundary, name: wall, pressure: 1 MPa, signal: {type: ricker, frequency: 600}}
time: {duration: 10 ms}
receivers:
  - {name: wall, r: 0.6, z: 0.8}
  - {name: side, r: 3, z: 0}
  - {name: axis, r: 0, z: -3}
  - {name: corner, r: 3.9, z: 3.9}
output: {interval: 25 us, quantities: [ur, uz]}
