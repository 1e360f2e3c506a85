# From the closed form to the ideal store, one effect at a time, on two grids.
format: 1
scenario: store.yaml
job: margin
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  step:                      # nothing, conduction, along the wall, the wall's heat, envelope loss, inlet mixing
    together:
      water.conductivity: [0 W/(m K), 0.64 W/(m K), 0.64 W/(m K), 0.64 W/(m K), 0.64 W/(m K), 0.64 W/(m K)]
      tank.wall.thickness: [0 mm, 0 mm, 2 mm, 2 mm, 2 mm, 2 mm]
      tank.wall.density: [0 kg/m3, 0 kg/m3, 0 kg/m3, 7900 kg/m3, 7900 kg/m3, 7900 kg/m3]
      tank.loss: [none, none, none, none, {class: C}, {class: C}]
      tank.inlet_mixing: [none, none, none, none, none, jet]
  tank.nodes: [200, 400]
