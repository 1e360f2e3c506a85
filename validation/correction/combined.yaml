# The narrowest pipes, the squattest store and the stricter criterion, all at once.
format: 1
scenario: store.yaml
job: margin
set: {tank.aspect_ratio: 1, tank.inlet.diameter: 12 mm, heaters.0.via.to.diameter: 12 mm}
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      delivery: [mixing-valve, exchanger]
      require.setpoint: [50 °C, 47 °C]
