# From the closed form to the realistic store, one effect at a time, on three grids.
format: 1
scenario: store.yaml
job: margin
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  step:                      # nothing, conduction, wall, envelope loss, inlet mixing
    together:
      water.conductivity: [0 W/(m K), 0.64 W/(m K), 0.64 W/(m K), 0.64 W/(m K), 0.64 W/(m K)]
      tank.wall.thickness: [0 mm, 0 mm, 2 mm, 2 mm, 2 mm]
      tank.loss: [none, none, none, {class: C}, {class: C}]
      tank.inlet_mixing: [none, none, none, none, jet]
  tank.nodes: [100, 200, 400]
