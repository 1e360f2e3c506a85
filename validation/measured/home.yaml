# One home's electric heater. The validation adds the measured demand, as it is and averaged to hours.
format: 1
name: One home
tank: {volume: 150 l, nodes: 20}
heaters:
  - source: {type: electric, power: 2 kW}
    control: {sensor: 20 %, on_below: 55 °C, off_above: 60 °C}
demand: {temperature: 45 °C}
