# The DS 439 day against an even supply, with the paper's 15 % reserve, in a store with no mixing and no loss.
format: 1
name: supply-demand
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
tank: {size_by: {rule: supply-demand}, nodes: 200, inlet_mixing: none, loss: none}
heaters:
  - source: {type: electric, size_by: {rule: supply-demand}, supply: 55 °C}
    control: always
    via: {type: direct}
demand: {standard: ds439-day}
simulation: {duration: 3 d}
