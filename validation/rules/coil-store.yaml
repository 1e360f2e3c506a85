# The lecture's fixtures: a fully mixed store is heated from cold for 2 h, gives 247 l at 40 °C in an hour, and may fall
# to 45 °C.
format: 1
name: coil-store
water: {density: 1 kg/l, specific_heat: 1 kcal/(kg K)}
building: {peak_volume: 247 l, supply_time: 1 h}
tank: {size_by: {rule: coil-store}, nodes: 1, loss: none, initial: 10 °C}
heaters:
  - source: {type: boiler, size_by: {rule: coil-store}, supply: 90 °C}
    via: {type: coil, ua: 600 W/K, flow: 600 l/h}
    control: always
demand:
  draws: [{at: 2 h, volume: 247 l, for: 1 h, temperature: 40 °C}]
require: {setpoint: 45 °C}
