# 70 l at 60 °C, 25 min without a draw, and a bath of 100 l at 40 °C, against 3 kW. The rule takes both draws to be
# instant, but here each lasts 5 min. The store has no mixing and no loss.
format: 1
name: bs-6700
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
tank: {size_by: {rule: bs-6700, power: 3 kW}, nodes: 400, inlet_mixing: none, loss: none, initial: 60 °C}
heaters:
  - source: {type: electric, power: 3 kW, supply: 60 °C}
    via: {type: direct, flow: 51.588 l/h}
    control: always
demand:
  draws:
    - {at: 0 min, for: 5 min, volume: 70 l}
    - {at: 30 min, for: 5 min, volume: 100 l, temperature: 40 °C}
