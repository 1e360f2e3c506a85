# The note's 152 l reference: network water stored at 50 °C and returned at 16 °C, charged at 50 l/h.
format: 1
scenario: store.yaml
job: margin
set: {heaters.0.source.supply: 50 °C, delivery: {type: exchanger, return: 16 °C, approach: 3 K}}
vary:
  model:
    together:
      tank.advection: [limited, upwind, upwind]
      tank.nodes: [200, 12, 20]
      tank.inlet_mixing: [jet, none, none]
