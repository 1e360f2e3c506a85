# A block of flats under random draws. "compare" sizes it by every rule that applies, and tries each size.
format: 2
name: Block of 60 flats
building: {flats: 60, occupants: 150}     # what the rules need to know
tank:
  size_by: {rule: peak-hour, fraction: 0.85}
  construction: ordinary
  nodes: 30
heaters:
  - name: charger
    source: {type: district-heating, supply: 60 °C, power: 40 kW}
    via: {type: direct, flow: 700 l/h}
    control: {sensor: 25 %, on_below: 50 °C, off_above: 55 °C}
demand:
  random: {flats: 60, daily_volume: 110 l, seed: 1}
  temperature: 45 °C
compare:
  rules: {peak-hour: {fraction: 0.85}}
  designs: [{name: as built, volume: 1500 l, power: 40 kW}]
simulation: {duration: 28 d}
