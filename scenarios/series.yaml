# Two stores in series, which one heat pump charges in a single pass. While it gives more than the taps take, the water
# between them flows backwards.
format: 2
name: Two stores in series
tanks:                            # from the mains to the taps
  - {name: first, volume: 500 l, construction: ordinary}
  - {name: second, volume: 500 l, construction: ordinary}
heaters:
  - name: heat pump               # a loop that names no tank runs from the first one's floor to the last one's top
    source: {type: heat-pump, capacity: 18 kW, supply: 62 °C, cop: 3}
    control:
      sensor: {tank: first, at: 70 %}
      on_below: 45 °C
      off_sensor: {tank: first, at: 10 %}
      off_above: 50 °C
demand: {random: {flats: 20, daily_volume: 110 l, seed: 1}, temperature: 45 °C}
simulation: {duration: 7 d}
