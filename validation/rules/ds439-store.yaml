# A full store with no mixing and no loss, topped up at 50 l/h through the DS 439 peak.
format: 1
name: ds439-store
water: {density: 1 kg/l, specific_heat: 4.2 kJ/(kg K), conductivity: 0 W/(m K)}
tank: {size_by: {rule: ds439-store}, nodes: 400, inlet_mixing: none, loss: none}
heaters:
  - source: {type: district-heating, supply: 60 °C}
    via: {type: direct, flow: 50 l/h}
    control: always
demand: {standard: ds439-peak}
