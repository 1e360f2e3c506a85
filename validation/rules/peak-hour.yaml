# The mean peak hour of 200 occupants, spread evenly, with 30 % of the heat lost in the pipes. The rule gives both a
# store for that hour and a source that could carry it alone.
format: 1
name: peak-hour
water: {density: 983.15 kg/m3, specific_heat: 1.1622 Wh/(kg K)}
building: {occupants: 200, fraction: 0.7}
tank: {size_by: {rule: peak-hour}, nodes: 1, loss: none, initial: 55 °C}
heaters:
  - source: {type: boiler, size_by: {rule: peak-hour}}
    control: {sensor: 50 %, on_below: 50 °C, off_above: 55 °C}
demand:
  draws: [{at: 0 s, volume: 850 l, for: 1 h, temperature: 55 °C}]
delivery: {distribution_loss: 42.86 %}
require: {setpoint: 45 °C}
