# The Danfoss micro-booster with its store on the primary side. A small heat pump lifts 40 °C network water to 55 °C;
# the store holds that water, and a plate exchanger heats the taps from it.
format: 2
name: Micro-booster, primary store
tank:
  volume: 160 l
  construction: ordinary
  loss: {class: B}
heaters:
  - name: booster
    source: {type: micro-booster, side: primary, network: 40 °C, supply: 55 °C, capacity: 1 kW, carnot_fraction: 25 %}
    via: {type: direct, flow: 50 l/h}
    control: {sensor: 30 %, on_below: 45 °C, off_sensor: 5 %, off_above: 50 °C}
demand: {standard: ds439-day}
delivery: {type: exchanger, rating: 32.3 kW at 48/17/10/45 °C, max_flow: 1000 l/h}
simulation: {duration: 7 d}
