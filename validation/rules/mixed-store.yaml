# The lecture's exercise: a fully mixed store is heated from cold for 5 h, and then gives 100 l at 40 °C in an hour.
format: 1
name: mixed-store
water: {density: 1 kg/l, specific_heat: 1 kcal/(kg K)}
building: {peak_volume: 100 l, preheat_time: 5 h, supply_time: 1 h, u_value: 0.8 kcal/(h m2 K), area: 1.3 m2}
tank:
  size_by: {rule: mixed-store}
  nodes: 1
  loss: {u_value: 0.8 kcal/(h m2 K), area: 1.3 m2}
  initial: 10 °C
heaters:
  - source: {type: electric, size_by: {rule: mixed-store}}
    control: always
demand:
  draws: [{at: 5 h, volume: 100 l, for: 1 h, temperature: 40 °C}]
