# A thermostat in place of the note's steady charge, through the peak alone and through two whole days.
format: 1
scenario: store.yaml
job: margin
vary:
  side:                      # secondary, then primary
    together:
      heaters.0.source.supply: [60 °C, 55 °C]
      tank.initial: [60 °C, 55 °C]
      delivery: [mixing-valve, exchanger]
  span:
    together:
      demand.standard: [ds439-peak, ds439]
      simulation.duration: [65 min, 2 d]
  heaters.0.control:
    - always
    - {sensor: 10 %, on_below: 45 °C, off_above: 50 °C}
    - {sensor: 30 %, on_below: 45 °C, off_above: 50 °C}
    - {sensor: 50 %, on_below: 45 °C, off_above: 50 °C}
