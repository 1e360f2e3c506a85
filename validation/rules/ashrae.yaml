# The table's medium use for 100 occupants, heaviest first, from a full store with no mixing and no loss. The source
# starts once a fifth of the store is cold.
format: 1
name: ashrae
water: {density: 1 kg/l, specific_heat: 4190.9 J/(kg K), conductivity: 0 W/(m K)}
cold_water: 50 °F
building: {occupants: 100, cold: 50 °F}
tank: {size_by: {rule: ashrae}, nodes: 200, inlet_mixing: none, loss: none, initial: 150 °F}
heaters:
  - source: {type: heat-pump, size_by: {rule: ashrae}, cop: 3, supply: 150 °F}
    control: {sensor: 20 %, on_below: 120 °F, off_sensor: 0 %, off_above: 140 °F}
demand:
  temperature: 120 °F
  draws:
    - {at: 0 min, for: 5 min, volume: 70 gal}
    - {at: 5 min, for: 10 min, volume: 100 gal}
    - {at: 15 min, for: 15 min, volume: 120 gal}
    - {at: 30 min, for: 30 min, volume: 190 gal}
    - {at: 60 min, for: 60 min, volume: 320 gal}
    - {at: 120 min, for: 60 min, volume: 300 gal}
