# Every kind of axis, for the tests of the schema and as a seed for the fuzzer.
format: 1
name: Sampled
scenario:
  tank: {volume: 80 l, nodes: 8}
  heaters: [{source: {type: electric, power: 2 kW}}]
  demand: {draws: [{at: 1 min, volume: 60 l, for: 8 min, temperature: 40 °C}]}
set: {tank.inlet_mixing: none}
solver: fast
job: margin
margin: {vary: tank.volume}
traces: [supply_temperature]
vary:
  tank.advection: [upwind, limited]
  plant:
    together:
      heaters.0.source.power: {from: 1 kW, to: 4000 W, count: 3, spacing: log}
      tank.loss: [{class: A}, {class: C}, {ua: 2 W/K}]
  point:
    sample: sobol
    count: 4
    seed: 3
    over:
      cold_water: {from: 5 °C, to: 15 °C}
      tank.heads: [flat, dished]
