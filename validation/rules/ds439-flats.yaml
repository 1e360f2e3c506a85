# A hundred days of 24 standard flats, with other times than the rule's own, in a store with no mixing and no loss.
format: 1
name: ds439-flats
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
building: {flats: 24}
tank: {size_by: {rule: ds439-flats}, nodes: 100, inlet_mixing: none, loss: none, initial: 55 °C}
heaters:
  - source: {type: district-heating, size_by: {rule: ds439-flats}, supply: 55 °C}
    via: {type: direct}
    control: always
demand: {standard: ds439, flats: 24, seed: 2}
simulation: {duration: 100 d}
