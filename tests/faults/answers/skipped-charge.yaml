format: 2
tank: {volume: 500 l, nodes: 6}
heaters:
  - {source: {type: electric, power: 3 kW}, control: {sensor: 55 %, on_below: 50 °C, off_above: 62 °C, windows: [22:00-06:00]}}
demand: {random: {flats: 1}, temperature: 45 °C}
