format: 2
tank: {volume: 200 l, nodes: 8}
heaters:
  - source: {type: electric, power: 6 kW}
    control: {sensor: 85 %, on_below: 46 °C, off_above: 65 °C, windows: [01:00-05:00]}
demand:
  draws:
   - {at: "07:00", volume: 40 l, for: 10 min, temperature: 42 °C}
   - {at: "19:00", volume: 99 l, for: 15 min, temperature: 42 °C}
  repeat: 24 h
require: {reliability: 90 %}
