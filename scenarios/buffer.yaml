# A boiler charges a buffer of heating water, which feeds the drinking-water store through its coil.
format: 2
name: Buffer and store
tanks:
  - {name: buffer, volume: 600 l, construction: ordinary, role: buffer}
  - {name: store, volume: 200 l, construction: ordinary}
heaters:
  - name: boiler
    tank: buffer
    source: {type: boiler, power: 12 kW, supply: 78 °C, lag: 5 min, min_power: 30 %}
    control: {sensor: 60 %, on_below: 66 °C, off_sensor: 15 %, off_above: 72 °C}
    via: {type: direct}
  - name: coil pump
    tank: store
    source: {type: buffer, tank: buffer}      # from its top, and back to its floor
    via: {type: coil, ua: 700 W/K, flow: 600 l/h}
    control: {on_below: 56 °C, off_above: 60 °C}
demand: {standard: eu-xl}
simulation: {duration: 7 d}
