# Vavřička's warning about where the thermostat's sensor sits. As it stands, at 55 %, the taps stay warm. Try:
#   --set heaters.0.control.sensor=95%   too high: the boiler starts late, and the taps go cold
#   --set heaters.0.control.sensor=8%    too low: every small draw starts the boiler
format: 2
name: Sensor height
tank:
  volume: 160 l
  loss: {class: B}
  initial: 60 °C
heaters:
  - name: boiler
    source: {type: boiler, power: 12 kW, supply: 80 °C, efficiency: gas-condensing}
    via: {type: coil, ua: 600 W/K, flow: 1000 l/h, from: 45 %, to: 5 %}
    control: {sensor: 55 %, on_below: 55 °C, off_above: 60 °C, priority: true}
demand: {standard: eu-l}
require: {setpoint: 45 °C}
simulation: {duration: 7 d}
