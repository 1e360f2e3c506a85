# A store with no physical mixing at all, so that every litre above the closed form is numerical.
format: 1
scenario: store.yaml
job: margin
set: {water.conductivity: 0 W/(m K), tank.wall.thickness: 0 mm, tank.loss: none, tank.inlet_mixing: none}
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  tank.advection: [upwind, limited]
  tank.nodes: [4, 5, 6, 8, 10, 12, 15, 20, 50, 100, 200]
