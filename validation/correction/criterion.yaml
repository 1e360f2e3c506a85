# The taps' own temperatures, against 50 °C at the store's outlet, which is 47 °C behind the exchanger.
format: 1
scenario: store.yaml
job: margin
vary:
  case:
    together:
      heaters.0.source.supply: [60 °C, 60 °C, 55 °C, 55 °C]
      delivery: [mixing-valve, mixing-valve, exchanger, exchanger]
      require.setpoint: [tap, 50 °C, tap, 47 °C]
