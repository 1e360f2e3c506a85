# The EU's cycle XL against 3 kW, in a charged store with no mixing and no loss. Charging starts 4 min after the cold water
# reaches the middle, and ends when the store is full.
format: 1
name: en-12831-3
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
tank: {size_by: {rule: en-12831-3, power: 3 kW}, nodes: 400, inlet_mixing: none, loss: none, initial: 60 °C}
heaters:
  - source: {type: electric, power: 3 kW, supply: 60 °C, lag: 4 min}
    via: {type: direct, flow: 51.588 l/h}
    control: {sensor: 50 %, on_below: 35 °C, off_sensor: 0 %, off_above: 55 °C}
demand: {standard: eu-xl}
