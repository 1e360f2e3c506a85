# A block of flats with an ordinary store, for every rule to size. blocks.py sets its size, its power and its demand.
format: 2
name: Block of flats
tank: {volume: 2000 l, construction: ordinary, nodes: 12}
heaters:
  - source: {type: boiler, power: 60 kW, supply: 60 °C}
    via: {type: direct}
    control: {sensor: 25 %, on_below: 50 °C, off_above: 55 °C}
demand: {temperature: 45 °C}
compare: {rules: {peak-hour: {fraction: 0.95}}}
