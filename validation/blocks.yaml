# A block of flats with an ordinary store, for every rule to size. blocks.py sets the number of flats, and 2.5
# occupants for each, who draw 40 l a day at 60 °C.
format: 1
name: Block of flats
building: {flats: 50, occupants: 125}
tank: {volume: 2000 l, construction: ordinary, nodes: 12}
heaters:
  - source: {type: boiler, power: 60 kW, supply: 60 °C}
    via: {type: direct}
    control: {sensor: 25 %, on_below: 50 °C, off_sensor: 5 %, off_above: 55 °C}
demand: {random: {flats: 50, daily_volume: 143 l, seed: 1}, temperature: 45 °C}
simulation: {duration: 28 d}
