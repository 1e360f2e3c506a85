# An air-source heat pump from its datasheet, with an immersion heater that helps when it falls behind, and that
# disinfects the store once a week. The map's figures are illustrative, not a product's.
format: 2
name: Air-source heat pump with backup
tank:
  volume: 300 l
  construction: ordinary
  loss: {class: B}
heaters:
  - name: heat pump
    source:
      type: heat-pump
      supply: 60 °C
      # Or a weather file: {file: weather.csv, column: Outdoor, unit: °C}
      source_temperature: {daily: {"00:00": -2 °C, "09:00": 5 °C, "18:00": 1 °C}}
      map:
        source: [-7 °C, 2 °C, 7 °C, 20 °C]
        sink: [15 °C, 35 °C, 60 °C]
        capacity: [[4.4 kW, 4.0 kW, 3.4 kW], [5.4 kW, 5.0 kW, 4.3 kW], [6.4 kW, 6.0 kW, 5.2 kW], [8.2 kW, 7.8 kW, 7.0 kW]]
        cop: [[4.1, 2.9, 1.7], [5.2, 3.7, 2.1], [6.2, 4.5, 2.5], [7.5, 5.8, 3.2]]
        outside: lock-out
      min_run: 10 min
      min_rest: 15 min
    via: {type: coil, tube: {length: 28 m, diameter: 28 mm}, flow: 900 l/h, from: 60 %, to: 5 %}
    control: {sensor: 45 %, on_below: 45 °C, off_above: 52 °C}
  - name: backup
    source: {type: electric, power: 3 kW}
    via: {type: element, at: 62 %}
    control:
      sensor: 75 %
      on_below: 44 °C
      off_above: 50 °C
      backs_up: heat pump
      after: 30 min
      disinfection: {day: sunday, at: "02:00", for: 2 h, temperature: 65 °C}
demand: {standard: ds439-day}
simulation: {duration: 7 d}
