# The Czech day of 200 occupants against an even supply, in a store with no mixing. The first draw stands for the
# standard's even loss of 430 kWh; the others are 35, 50 and 15 % of 860 kWh.
format: 1
name: csn-06-0320
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
building: {occupants: 200}
tank: {size_by: {rule: csn-06-0320}, nodes: 200, inlet_mixing: none, loss: none}
heaters:
  - source: {type: electric, size_by: {rule: csn-06-0320}, supply: 55 °C}
    via: {type: direct}
    control: always
demand:
  repeat: 24 h
  temperature: 55 °C
  draws:
    - {at: "00:00", for: 24 h, volume: 8215.9 l}
    - {at: "05:00", for: 12 h, volume: 5751.1 l}
    - {at: "17:00", for: 3 h, volume: 8215.9 l}
    - {at: "20:00", for: 4 h, volume: 2464.8 l}
require: {setpoint: 45 °C}
simulation: {duration: 3 d}
