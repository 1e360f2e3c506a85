# From the ideal store to an ordinary one, one part at a time, and on to worse inlets.
format: 1
scenario: store.yaml
job: margin
set: {tank.construction: ordinary}
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, {type: exchanger, return: 17 °C, approach: 3 K}]
  step:                      # wall, jet, inlet height; a thin wall; the gas heater's inlet; two that nobody measured
    together:
      tank.wall: [{}, {}, {}, {thickness: 2 mm}, {}, {}, {}]
      tank.inlet_mixing: [jet, wide-jet, wide-jet, wide-jet, wide-jet, wide-jet, wide-jet]
      tank.inlet: [0 %, 0 %, {}, {}, 53 %, {type: dip-tube}, {type: from-below, at: 0 %}]
  tank.nodes: [100, 200]
