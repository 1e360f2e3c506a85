# The peak hour of 100 occupants, just as the charge is spent, in a store with no mixing and no loss. The source refills
# that charge in an hour.
format: 1
name: sia-385
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K), conductivity: 0 W/(m K)}
tank: {size_by: {rule: sia-385, occupants: 100}, nodes: 200, inlet_mixing: none, loss: none, initial: 60 °C}
heaters:
  - source: {type: boiler, power: 131 kW, supply: 60 °C, lag: 1 h}
    via: {type: direct}
    control: {sensor: 67 %, on_below: 35 °C, off_sensor: 0 %, off_above: 55 °C}
demand:
  temperature: 60 °C
  draws:
    - {at: 0 h, for: 6 h, volume: 2250 l}
    - {at: 6 h, for: 1 h, volume: 791 l}
require: {setpoint: 55 °C}
