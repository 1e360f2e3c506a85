# A gas boiler that leaves the radiators while it reheats the store through a coil: Vavřička's 120 l tank, with its
# datasheet rating. The result says how long space heating has to wait.
format: 2
name: Boiler with priority charging
tank:
  volume: 120 l
  construction: ordinary
  loss: {standing_loss: 1.4 kWh/d}
heaters:
  - name: boiler
    source: {type: boiler, power: 18 kW, supply: 80 °C, efficiency: gas-condensing}
    via: {type: coil, rating: 34 kW at 80/10/45 °C, flow: 1300 l/h, from: 45 %, to: 5 %}
    control: {sensor: 55 %, on_below: 50 °C, off_above: 60 °C, priority: true}
demand: {standard: ds439-day}
simulation: {duration: 7 d}
