# Ecosizer's design day for 100 occupants, in a store with no mixing and no loss that a heat pump fills in a single pass.
format: 1
name: ecosizer
water: {density: 1 kg/l, specific_heat: 4190.9 J/(kg K), conductivity: 0 W/(m K)}
cold_water: 50 °F
building: {occupants: 100, cold: 50 °F, sensor: 40 %}
tank: {size_by: {rule: ecosizer}, nodes: 200, inlet_mixing: none, loss: none, initial: 150 °F}
heaters:
  - source: {type: heat-pump, size_by: {rule: ecosizer}, cop: 3, supply: 150 °F}
    control: {sensor: 40 %, on_below: 120 °F, off_sensor: 10 %, off_above: 140 °F}
demand: {standard: ecosizer, occupants: 100}
simulation: {duration: 3 d}
