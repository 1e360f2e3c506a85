# The demand period for N = 53 against 62.5 kW, in a store with no mixing and no loss.
format: 1
name: din-4708
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
tank: {size_by: {rule: din-4708, demand_number: 53, power: 62.5 kW}, nodes: 400, inlet_mixing: none, loss: none}
heaters:
  - source: {type: boiler, power: 62.5 kW, supply: 60 °C}
    via: {type: direct, flow: 1074.76 l/h}
    control: always
demand: {standard: din-4708, demand_number: 53}
