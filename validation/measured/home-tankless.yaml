# The same home with an instantaneous heater.
format: 1
name: One home, no store
heaters:
  - source: {type: electric, power: 30 kW}
demand: {temperature: 45 °C}
delivery: instantaneous
