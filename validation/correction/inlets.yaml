# Pipe sizes, devices that spread the inflow, and ports in the wall.
format: 1
scenario: store.yaml
job: margin
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  inlet:
    together:
      tank.inlet.diameter: [12 mm, 16 mm, 20 mm, 28 mm, 40 mm, 20 mm, 20 mm, 20 mm, 20 mm]
      tank.inlet.type: [pipe, pipe, pipe, pipe, pipe, baffle, diffuser, pipe, pipe]
      tank.inlet.at: [0 %, 0 %, 0 %, 0 %, 0 %, 0 %, 0 %, 10 %, 15 %]
      tank.outlet: [100 %, 100 %, 100 %, 100 %, 100 %, 100 %, 100 %, 90 %, 85 %]
