# A central heat-pump plant: two stores charged in one pass, and a swing tank that covers the circulation's loss.
format: 2
name: Swing tank
tanks:                                  # in series, from the mains to the taps
  - {name: cold, volume: 900 l, construction: ordinary}
  - {name: hot, volume: 900 l, construction: ordinary}
  - {name: swing, volume: 300 l, construction: ordinary}
heaters:
  - name: heat pump
    source: {type: heat-pump, capacity: 32 kW, supply: 65 °C, cop: 3.2}
    via: {type: direct, from: {tank: cold, at: 0 %}, to: {tank: hot, at: 100 %}}
    control:
      sensor: {tank: cold, at: 80 %}
      on_below: 49 °C
      off_sensor: {tank: cold, at: 15 %}
      off_above: 55 °C
  - name: swing element
    tank: swing                         # for all of its heights
    source: {type: electric, power: 8 kW}
    control: {sensor: 30 %, on_below: 51 °C, off_above: 55 °C}
circulation: {flow: 700 l/h, ua: 130 W/K, to: {tank: swing, at: 10 %}}
delivery: {type: mixing-valve, temperature: 50 °C}      # a central valve ahead of the loop
demand: {random: {flats: 50, daily_volume: 110 l, seed: 1}, temperature: 49 °C}
simulation: {duration: 7 d}
