# The Danfoss micro-booster with its store on the secondary side. Network water at 40 °C preheats the drinking water,
# and a small heat pump lifts it to 60 °C.
format: 2
name: Micro-booster, secondary store
tank:
  volume: 120 l
  construction: ordinary
  loss: {class: B}
heaters:
  - name: booster
    source: {type: micro-booster, side: secondary, network: 40 °C, supply: 60 °C, capacity: 1.5 kW, carnot_fraction: 25 %}
    via: {type: direct, flow: 50 l/h}
    control: {sensor: 30 %, on_below: 45 °C, off_sensor: 5 %, off_above: 55 °C}
demand: {standard: ds439-day}
simulation: {duration: 7 d}
