# Two equal buffers in parallel feed a fresh-water station, which also keeps the circulation warm.
format: 2
name: Fresh-water station
tanks:
  - {name: buffers, volume: 500 l, construction: ordinary, count: 2, nodes: 25}
heaters:
  - name: boiler
    source: {type: boiler, power: 40 kW, supply: 72 °C}
    via: {type: direct}
    control: {sensor: 60 %, on_below: 65 °C, off_sensor: 20 %, off_above: 68 °C}
delivery: {type: exchanger, rating: 140 kW at 70/25/10/60 °C, max_flow: 2800 l/h, temperature: 60 °C}
circulation: {flow: 600 l/h, ua: 70 W/K}
demand: {random: {flats: 24, daily_volume: 120 l, seed: 1}, temperature: 45 °C}
require: {hygiene: w551}
simulation: {duration: 7 d}
