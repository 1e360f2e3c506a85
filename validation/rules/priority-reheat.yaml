# The paper's 120 l store on an 18 kW boiler, which reheats well within the limit. The demand is its extreme case: a
# bath and a shower for 15 min, when the store is just about to be reheated. The paper warns that this needs 28 kW.
format: 1
name: priority-reheat
water: {density: 1 kg/l, specific_heat: 4187 J/(kg K)}
tank: {size_by: {rule: priority-reheat, volume: 120 l, power: 18 kW}, nodes: 1, loss: none, initial: 50 °C}
heaters:
  - source: {type: boiler, power: 18 kW, supply: 80 °C}
    via: {type: coil, rating: 34 kW at 80/10/45 °C}
    control: {sensor: 55 %, on_below: 50 °C, off_above: 60 °C, priority: true}
demand:
  draws: [{at: 0 s, flow: 720 l/h, for: 15 min, temperature: 45 °C}]
